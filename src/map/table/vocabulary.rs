//! The words that tables use, looked up in `vocabulary.txt`. A new language or spelling is a change to that file.

use std::sync::LazyLock;

use super::cell::types::Part;
use super::cell::units::Sort;
use super::halves::Half;
use super::heading::{Hint, Role};
use super::lexicon::{Lexicon, Words};
use crate::point::Access;
use crate::protocol::Table;

const SOURCE: &str = include_str!("vocabulary.txt");

pub static HEADINGS: LazyLock<Lexicon<Role>> = LazyLock::new(|| load("heading", Role::NAMES));
pub static HINTS: LazyLock<Lexicon<Hint>> = LazyLock::new(|| load("hint", Hint::NAMES));
pub static TYPES: LazyLock<Lexicon<Part>> = LazyLock::new(|| load("type", Part::NAMES));
pub static HALVES: LazyLock<Lexicon<Half>> = LazyLock::new(|| load("half", Half::NAMES));
pub static UNITS: LazyLock<Lexicon<Sort>> = LazyLock::new(|| load("units", Sort::NAMES));
pub static WORDS: LazyLock<Lexicon<Word>> = LazyLock::new(|| load("word", Word::NAMES));
pub static TABLES: LazyLock<Lexicon<Table>> = LazyLock::new(|| load("table", &table_names()));
pub static TITLES: LazyLock<Lexicon<Table>> = LazyLock::new(|| load("title", &table_names()));
pub static ANSWERS: LazyLock<Lexicon<bool>> = LazyLock::new(|| load("answer", &[("yes", true), ("no", false)]));
pub static ACCESS: LazyLock<Lexicon<Access>> = LazyLock::new(|| {
    load("access", &[("read", Access::Read), ("write", Access::Write), ("read-write", Access::ReadWrite)])
});

fn table_names() -> [(&'static str, Table); 4] {
    Table::ALL.map(|table| (table.name(), table))
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Word {
    Nothing,
    Reserved,
    Appendix,
    Function,
    Limit,
    Tenths,
    Offset,
    Linear,
    SunSpec,
}

impl Word {
    const NAMES: &[(&str, Self)] = &[
        ("nothing", Self::Nothing),
        ("reserved", Self::Reserved),
        ("appendix", Self::Appendix),
        ("function", Self::Function),
        ("limit", Self::Limit),
        ("tenths", Self::Tenths),
        ("offset", Self::Offset),
        ("linear", Self::Linear),
        ("sunspec", Self::SunSpec),
    ];

    pub fn occurs_in(self, text: &str) -> bool {
        WORDS.within(&Words::new(text)).any(|found| found.meaning == self)
    }
}

fn load<T: Copy>(lexicon: &str, meanings: &[(&str, T)]) -> Lexicon<T> {
    let meaning = |name| meanings.iter().find(|(known, _)| *known == name).map(|&(_, meaning)| meaning);
    entries(lexicon).filter_map(|(name, phrase)| Some((phrase, meaning(name)?))).collect()
}

/// Each phrase of a lexicon, after the name of its meaning.
fn entries(lexicon: &str) -> impl Iterator<Item = (&'static str, &'static str)> {
    let sections = SOURCE.split("\n[").filter_map(|section| section.split_once(']'));
    let own = sections.filter_map(move |(title, body)| Some((title.strip_prefix(lexicon)?.strip_prefix(' ')?, body)));
    own.flat_map(|(name, body)| {
        let phrases = body.lines().filter(|line| !line.starts_with('#')).flat_map(|line| line.split(','));
        phrases.map(str::trim).filter(|phrase| !phrase.is_empty()).map(move |phrase| (name, phrase))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check<T: Copy + PartialEq>(name: &str, lexicon: &Lexicon<T>, meanings: &[(&str, T)]) {
        for (meaning, phrase) in entries(name) {
            let expected = meanings.iter().find(|(known, _)| *known == meaning).map(|&(_, value)| value);
            assert!(expected.is_some() && lexicon.get(phrase) == expected, "[{name} {meaning}] {phrase}");
        }
        assert!(meanings.iter().all(|(meaning, _)| entries(name).any(|entry| entry.0 == *meaning)), "{name}");
    }

    #[test]
    fn every_phrase_has_the_one_meaning_of_its_section() {
        check("heading", &HEADINGS, Role::NAMES);
        check("hint", &HINTS, Hint::NAMES);
        check("type", &TYPES, Part::NAMES);
        check("half", &HALVES, Half::NAMES);
        check("units", &UNITS, Sort::NAMES);
        check("word", &WORDS, Word::NAMES);
        check("table", &TABLES, &table_names());
        check("title", &TITLES, &table_names());
    }
}
