//! Refuses TOML that is past the limits before it is parsed, since the parser's memory has no bound.

use toml_parser::Source;
use toml_parser::lexer::TokenKind;

use super::error::Cause;
use super::limits;

/// A table takes about as much memory as this many other tokens.
const TABLE: usize = 16;

pub fn check(text: &str) -> Result<(), Cause> {
    let (mut tokens, mut points, mut follows_address) = (0usize, 0, false);
    for token in Source::new(text).lex() {
        match token.kind() {
            TokenKind::LeftCurlyBracket | TokenKind::LeftSquareBracket | TokenKind::Dot => tokens += TABLE,
            _ => tokens += 1,
        }
        // In a native map and in Telegraf's, each point has this key.
        match token.kind() {
            TokenKind::Whitespace => {}
            TokenKind::Equals if follows_address => points += 1,
            _ => {
                let word = &text[token.span().start()..token.span().end()];
                follows_address = matches!(word, "address" | "\"address\"" | "'address'");
            }
        }
        limits::check(points, limits::POINTS, "points")?;
        let others = tokens.saturating_sub(points * limits::TOML_TOKENS_OF_A_POINT);
        limits::check(others, limits::TOML_TOKENS, "TOML tokens besides those of its points")?;
    }
    Ok(())
}
