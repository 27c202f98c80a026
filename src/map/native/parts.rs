//! Cuts a native map into parts that are each TOML by themselves. Parsed whole, a large snapshot would take forty
//! times its size in memory.

use toml_parser::Source;
use toml_parser::lexer::TokenKind;

use crate::map::error::Cause;
use crate::map::limits;

#[derive(Default)]
pub struct Parts<'a> {
    /// The file without most of its points. Each line that is left keeps its number.
    pub settings: String,
    /// The whole file, cut before each `[[point]]` but the first, with the number of each part's first line.
    pub points: Vec<(&'a str, usize)>,
}

impl<'a> Parts<'a> {
    pub fn of(text: &'a str) -> Result<Self, Cause> {
        let (mut cuts, mut has_point) = (vec![(0, true)], false);
        for (start, header) in headers(text) {
            let key = header.trim_matches(['[', ']', ' ', '\t']);
            if matches!(key, "point" | "\"point\"" | "'point'") && header.starts_with("[[") {
                if std::mem::replace(&mut has_point, true) {
                    cuts.push((start, false));
                    limits::check(cuts.len(), limits::POINTS, "points")?;
                }
            } else if let Some((_, has_settings)) = cuts.last_mut() {
                *has_settings |= !key.starts_with("point.");
            }
        }
        let ends = cuts.iter().skip(1).map(|&(start, _)| start).chain([text.len()]);
        let (mut parts, mut line, mut left_out) = (Self::default(), 1, 0);
        for (&(start, has_settings), end) in cuts.iter().zip(ends) {
            let part = &text[start..end];
            let lines = part.matches('\n').count();
            if has_settings {
                parts.settings.extend([&"\n".repeat(std::mem::take(&mut left_out)), part]);
            } else {
                left_out += lines;
            }
            parts.points.push((part, line));
            line += lines;
        }
        Ok(parts)
    }
}

/// Each table's header, such as `[link]`, and where it starts.
fn headers(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let (mut depth, mut is_line_start, mut header) = (0usize, true, None);
    Source::new(text).lex().filter_map(move |token| {
        let (kind, span) = (token.kind(), token.span());
        match kind {
            TokenKind::LeftSquareBracket if depth == 0 && is_line_start => (depth, header) = (1, Some(span.start())),
            TokenKind::LeftSquareBracket | TokenKind::LeftCurlyBracket => depth += 1,
            TokenKind::RightSquareBracket | TokenKind::RightCurlyBracket => depth = depth.saturating_sub(1),
            _ => {}
        }
        is_line_start = kind == TokenKind::Newline || (is_line_start && kind == TokenKind::Whitespace);
        header.take_if(|_| depth == 0).map(|start| (start, &text[start..span.end()]))
    })
}
