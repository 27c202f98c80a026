//! The lines of a text that comes in pieces, whatever its line ends and whether it is UTF-8 or UTF-16.

use encoding_rs::{Decoder, UTF_8};

pub struct Lines {
    decoder: Decoder,
    /// The line that has not ended yet.
    line: String,
    follows_cr: bool,
}

impl Default for Lines {
    fn default() -> Self {
        // A byte-order mark makes this decoder take UTF-16.
        Self { decoder: UTF_8.new_decoder(), line: String::new(), follows_cr: false }
    }
}

impl Lines {
    /// The lines that end in these bytes. A CR ends one at once, without a wait for the LF that may follow.
    pub fn push(&mut self, bytes: &[u8]) -> Vec<String> {
        let mut text = String::with_capacity(self.decoder.max_utf8_buffer_length(bytes.len()).unwrap_or_default());
        let _ = self.decoder.decode_to_string(bytes, &mut text, false);
        let mut lines = Vec::new();
        // Without its zeros, UTF-16 that has no byte-order mark reads as plain text.
        for c in text.chars().filter(|c| !matches!(c, '\0' | '\u{FEFF}' | &char::REPLACEMENT_CHARACTER)) {
            match c {
                '\n' if self.follows_cr => {}
                '\r' | '\n' => lines.push(std::mem::take(&mut self.line)),
                _ => self.line.push(c),
            }
            self.follows_cr = c == '\r';
        }
        lines
    }

    /// What follows the last line end.
    pub fn finish(self) -> String {
        self.line
    }
}
