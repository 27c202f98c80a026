//! What was assumed, skipped or not understood. However long the file, a remark takes one line.

use super::error::{Place, excerpt};

/// How many runs of lines, and how many of the file's own words, a note lists.
const LISTED: usize = 4;

#[derive(Debug, Default)]
pub struct Notes(Vec<Note>);

#[derive(Debug, Default)]
struct Note {
    remark: String,
    samples: Vec<String>,
    /// The first place and the last line of each run of neighbouring lines.
    runs: Vec<(Place, usize)>,
    last: Option<Place>,
    unlisted: usize,
}

impl Notes {
    /// A remark on the whole file.
    pub fn general(&mut self, remark: &str) {
        self.entry(remark);
    }

    /// A remark on one line. What varies from line to line goes in `sample`, which may be empty.
    pub fn at(&mut self, place: &Place, remark: &str, sample: &str) {
        let note = self.entry(remark);
        if !sample.is_empty() && note.samples.len() < LISTED && !note.samples.contains(&excerpt(sample)) {
            note.samples.push(excerpt(sample));
        }
        if note.last.replace(place.clone()).as_ref() == Some(place) {
            return;
        }
        let has_room = note.runs.len() < LISTED;
        match note.runs.last_mut() {
            Some((first, last)) if first.part == place.part && *last + 1 == place.line => *last = place.line,
            _ if has_room => note.runs.push((place.clone(), place.line)),
            _ => note.unlisted += 1,
        }
    }

    fn entry(&mut self, remark: &str) -> &mut Note {
        let index = self.0.iter().position(|note| note.remark == remark).unwrap_or_else(|| {
            self.0.push(Note { remark: remark.to_owned(), ..Note::default() });
            self.0.len() - 1
        });
        &mut self.0[index]
    }

    pub fn into_lines(self) -> Vec<String> {
        self.0.iter().map(Note::line).collect()
    }
}

impl Note {
    fn line(&self) -> String {
        let mut line = String::new();
        for (index, (first, last)) in self.runs.iter().enumerate() {
            line += match index {
                0 if self.runs.len() == 1 && first.line == *last => "line ",
                0 => "lines ",
                _ => ", ",
            };
            line += &if first.line == *last { last.to_string() } else { format!("{}-{last}", first.line) };
            let part_ends = self.runs.get(index + 1).is_none_or(|(next, _)| next.part != first.part);
            if let Some(part) = first.part.as_ref().filter(|_| part_ends) {
                line += &format!(" of {part}");
            }
        }
        if self.unlisted > 0 {
            line += &format!(" and {} more", self.unlisted);
        }
        if !line.is_empty() {
            line += ": ";
        }
        line += &self.remark;
        if !self.samples.is_empty() {
            line += &format!(" ({})", self.samples.join(", "));
        }
        line
    }
}
