//! Enums whose values users choose by name, in a flag or in a file.

pub trait Choice: Copy + PartialEq + 'static {
    /// Every value, with its name and a line of help that may be empty.
    const CHOICES: &[(Self, &str, &str)];

    fn all() -> impl Iterator<Item = Self> {
        Self::CHOICES.iter().map(|(value, ..)| *value)
    }

    fn name(self) -> &'static str {
        Self::CHOICES.iter().find(|(value, ..)| *value == self).map_or("", |(_, name, _)| name)
    }

    fn help(self) -> &'static str {
        Self::CHOICES.iter().find(|(value, ..)| *value == self).map_or("", |(.., help)| help)
    }

    /// The value with this name, in any letter case.
    fn named(text: &str) -> Result<Self, String> {
        let names = || Self::all().map(Self::name).collect::<Vec<_>>().join(", ");
        let value = Self::all().find(|value| text.eq_ignore_ascii_case(value.name()));
        value.ok_or_else(|| format!("use one of {}", names()))
    }
}
