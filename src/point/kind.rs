//! Value types and byte orders.

use std::fmt;
use std::str::FromStr;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// A coil, a discrete input or one bit of a register.
    Bit,
    U8,
    I8,
    U16,
    I16,
    U32,
    I32,
    U64,
    I64,
    F16,
    F32,
    F64,
    Bcd16,
    Bcd32,
    /// Sign and magnitude.
    Sm16,
    Sm32,
    Hex,
    Bin,
    /// Text in this many registers, 1 to [`Kind::LONGEST_TEXT`].
    Str(u8),
}

/// Each type's own name first, then the manuals' spellings that mean one thing only.
/// `int` and `long` are absent, since their width differs from vendor to vendor.
const NAMES: [(Kind, &[&str]); 18] = [
    (Kind::Bit, &["bit", "bool"]),
    (Kind::U8, &["u8", "uint8", "byte"]),
    (Kind::I8, &["i8", "int8", "s8"]),
    (Kind::U16, &["u16", "uint16", "word", "ushort"]),
    (Kind::I16, &["i16", "int16", "s16", "short"]),
    (Kind::U32, &["u32", "uint32", "dword", "udint"]),
    (Kind::I32, &["i32", "int32", "s32", "dint"]),
    (Kind::U64, &["u64", "uint64"]),
    (Kind::I64, &["i64", "int64", "s64"]),
    (Kind::F16, &["f16", "float16", "half"]),
    (Kind::F32, &["f32", "float32", "float", "real"]),
    (Kind::F64, &["f64", "float64", "double", "lreal"]),
    (Kind::Bcd16, &["bcd16", "bcd"]),
    (Kind::Bcd32, &["bcd32"]),
    (Kind::Sm16, &["sm16"]),
    (Kind::Sm32, &["sm32"]),
    (Kind::Hex, &["hex"]),
    (Kind::Bin, &["bin"]),
];

impl Kind {
    /// A value is read in one request, which holds at most this many registers.
    pub const LONGEST_TEXT: u8 = 125;

    pub fn text(registers: usize) -> Option<Self> {
        u8::try_from(registers).ok().filter(|n| (1..=Self::LONGEST_TEXT).contains(n)).map(Self::Str)
    }

    /// How many 16-bit words the value takes; 1 for a bit.
    pub fn words(self) -> u16 {
        match self {
            Self::U32 | Self::I32 | Self::F32 | Self::Bcd32 | Self::Sm32 => 2,
            Self::U64 | Self::I64 | Self::F64 => 4,
            Self::Str(registers) => registers.into(),
            _ => 1,
        }
    }

    pub fn is_number(self) -> bool {
        !matches!(self, Self::Bit | Self::Hex | Self::Bin | Self::Str(_))
    }

    pub fn is_float(self) -> bool {
        matches!(self, Self::F16 | Self::F32 | Self::F64)
    }

    pub fn is_text(self) -> bool {
        matches!(self, Self::Str(_))
    }
}

impl FromStr for Kind {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text = text.to_ascii_lowercase();
        if let Some(count) = text.strip_prefix("string").or_else(|| text.strip_prefix("str")) {
            let kind = count.parse().ok().and_then(Self::text);
            return kind.ok_or("text takes 1 to 125 registers, as in str8 for 16 characters");
        }
        NAMES.iter().find(|(_, names)| names.contains(&text.as_str())).map(|(kind, _)| *kind).ok_or(
            "the types are u16, i16, u32, i32, u64, i64, f16, f32, f64, u8, i8, bcd16, bcd32, sm16, sm32, hex, bin and strN",
        )
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match NAMES.iter().find(|(kind, _)| kind == self) {
            Some((_, names)) => f.write_str(names[0]),
            None => write!(f, "str{}", self.words()),
        }
    }
}

/// A value's bytes, most significant first, as they lie on the wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Order {
    Abcd,
    Cdab,
    Badc,
    Dcba,
}

impl Order {
    pub const ALL: [Self; 4] = [Self::Abcd, Self::Cdab, Self::Badc, Self::Dcba];

    pub fn new(reverses_words: bool, swaps_bytes: bool) -> Self {
        Self::ALL[usize::from(reverses_words) + 2 * usize::from(swaps_bytes)]
    }

    pub fn reverses_words(self) -> bool {
        matches!(self, Self::Cdab | Self::Dcba)
    }

    pub fn swaps_bytes(self) -> bool {
        matches!(self, Self::Badc | Self::Dcba)
    }

    pub fn name(self) -> &'static str {
        ["abcd", "cdab", "badc", "dcba"][self as usize]
    }

    /// Turns wire order into most significant first, and back: each order is its own inverse.
    pub fn arrange(self, words: &[u16]) -> impl Iterator<Item = u16> {
        (0..words.len()).map(move |index| {
            let word = words[if self.reverses_words() { words.len() - 1 - index } else { index }];
            if self.swaps_bytes() { word.swap_bytes() } else { word }
        })
    }
}

impl FromStr for Order {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let order = Self::ALL.into_iter().find(|order| text.eq_ignore_ascii_case(order.name()));
        order.ok_or("the orders are abcd, cdab, badc and dcba")
    }
}

impl fmt::Display for Order {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}
