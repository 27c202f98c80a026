//! Bytes to and from hex, as manuals and logs print them.

use std::fmt;

/// Displays as `01 03 A0`.
pub struct Hex<'a>(pub &'a [u8]);

impl fmt::Display for Hex<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (index, byte) in self.0.iter().enumerate() {
            write!(f, "{}{byte:02X}", if index == 0 { "" } else { " " })?;
        }
        Ok(())
    }
}

#[derive(Debug, PartialEq, thiserror::Error)]
#[error("{word:?} is not hex: give two digits a byte, as in 01 03 00 6B")]
pub struct NotHex {
    word: String,
}

/// Reads `01 03`, `0103`, `0x01,0x3`, `[01][03]`, `<01><03>`, `01-03`, `01h 03h` and `\x01\x03`.
pub fn parse_hex(text: &str) -> Result<Vec<u8>, NotHex> {
    let separator = |c: char| c.is_whitespace() || ",;:-[]<>{}()\\$".contains(c);
    let mut bytes = Vec::new();
    for word in text.split(separator).filter(|word| !word.is_empty()) {
        let digits = ["0x", "0X", "x"]
            .iter()
            .find_map(|prefix| word.strip_prefix(prefix))
            .or_else(|| word.strip_suffix(['h', 'H']))
            .unwrap_or(word)
            .as_bytes();
        let refuse = || NotHex { word: word.chars().take(40).collect() };
        match digits {
            [] => return Err(refuse()),
            [digit] => bytes.push(byte_of(b'0', *digit).ok_or_else(refuse)?),
            _ => bytes.extend(decode_pairs(digits).ok_or_else(refuse)?),
        }
    }
    Ok(bytes)
}

pub(super) fn decode_pairs(digits: &[u8]) -> Option<Vec<u8>> {
    let (pairs, []) = digits.as_chunks() else { return None };
    pairs.iter().map(|&[high, low]| byte_of(high, low)).collect()
}

fn byte_of(high: u8, low: u8) -> Option<u8> {
    let digit = |c: u8| char::from(c).to_digit(16);
    Some((digit(high)? << 4 | digit(low)?) as u8)
}
