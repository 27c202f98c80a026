//! Named departures from the specification. Each weakens a check, so each must be asked for.

use std::fmt;
use std::str::FromStr;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quirk {
    SwappedCrcReply,
    SwappedCrc,
    AnyTransaction,
    AnyUnit,
    AnyLength,
    AnyWriteAck,
    WideRegisters,
}

impl Quirk {
    pub const ALL: [Self; 7] = [
        Self::SwappedCrcReply,
        Self::SwappedCrc,
        Self::AnyTransaction,
        Self::AnyUnit,
        Self::AnyLength,
        Self::AnyWriteAck,
        Self::WideRegisters,
    ];

    pub fn name(self) -> &'static str {
        self.texts().0
    }

    /// What a device with this quirk does.
    pub fn symptom(self) -> &'static str {
        self.texts().1
    }

    fn texts(self) -> (&'static str, &'static str) {
        match self {
            Self::SwappedCrcReply => ("swapped-crc-reply", "the reply's CRC bytes are swapped"),
            Self::SwappedCrc => ("swapped-crc", "the CRC bytes are swapped in requests and replies"),
            Self::AnyTransaction => ("any-transaction", "the reply carries another transaction id"),
            Self::AnyUnit => ("any-unit", "the reply carries another unit id"),
            Self::AnyLength => ("any-length", "the length in the reply's header is wrong"),
            Self::AnyWriteAck => ("any-write-ack", "the write is acknowledged in a private way"),
            Self::WideRegisters => ("wide-registers", "each address holds 32 bits (Enron)"),
        }
    }
}

impl FromStr for Quirk {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Self::ALL
            .into_iter()
            .find(|quirk| text.eq_ignore_ascii_case(quirk.name()))
            .ok_or_else(|| format!("the quirks are {}", Self::ALL.map(Self::name).join(", ")))
    }
}

impl fmt::Display for Quirk {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// A set of quirks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Quirks(u8);

impl Quirks {
    pub fn has(self, quirk: Quirk) -> bool {
        self.0 >> quirk as u8 & 1 == 1
    }

    pub fn with(self, quirk: Quirk) -> Self {
        Self(self.0 | 1 << quirk as u8)
    }

    pub fn iter(self) -> impl Iterator<Item = Quirk> {
        Quirk::ALL.into_iter().filter(move |quirk| self.has(*quirk))
    }
}

impl FromIterator<Quirk> for Quirks {
    fn from_iter<I: IntoIterator<Item = Quirk>>(quirks: I) -> Self {
        quirks.into_iter().fold(Self::default(), Self::with)
    }
}
