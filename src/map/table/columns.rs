//! Which column holds what. A heading suggests a role, and the cells confirm or correct it: "Type" may hold data types,
//! tables or access rights, and a column without a known heading may hold any of them.

use super::address_columns::AddressColumns;
use super::cell::{address, is_blank};
use super::content::Content;
use super::heading::{Heading, Hint, Role};
use super::overrides::Overrides;
use crate::map::error::Cause;
use crate::map::grid::Row;
use crate::map::notes::Notes;

/// How many rows, spread over the table, stand for its content.
const SAMPLE_ROWS: usize = 200;

pub struct Columns {
    /// One for each column. A column without a heading in the file has an empty one.
    headings: Vec<Heading>,
    /// The best column for a role comes first.
    ranking: Vec<(Role, usize)>,
    pub addresses: AddressColumns,
    /// How many columns the row of headings has; 0 without one.
    pub headed: usize,
}

impl Columns {
    pub fn new(
        mut headings: Vec<Heading>,
        rows: &[Row],
        overrides: &Overrides,
        notes: &mut Notes,
    ) -> Result<Self, Cause> {
        let headed = headings.len();
        let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        headings.resize(width.max(headed), Heading::default());
        let fixed = overrides.apply(&mut headings);
        let addresses = AddressColumns::find(&mut headings, rows, &fixed, notes)?;

        let data = register_rows(rows, &addresses);
        let sample: Vec<_> = data.iter().step_by(data.len() / SAMPLE_ROWS + 1).collect();
        let contents: Vec<_> = (0..headings.len())
            .map(|at| Content(sample.iter().map(|row| row.cell(at)).filter(|cell| !is_blank(cell)).collect()))
            .collect();
        let is_open = |at: &usize| !fixed.contains(at) && !addresses.uses(*at);
        for at in (0..headings.len()).filter(is_open) {
            headings[at].role = headings[at].role.and_then(|role| contents[at].corrects(role, &headings[at]));
        }

        let unknown: Vec<_> = (0..headings.len()).filter(|at| is_open(at) && headings[*at].role.is_none()).collect();
        guess(&mut headings, &contents, &unknown, overrides, headed > 0);
        report(&headings, &contents, &unknown, addresses.guessed(), notes);

        let mut ranking: Vec<_> = headings.iter().zip(0..).filter_map(|(one, at)| Some((one.role?, at))).collect();
        ranking.sort_by_key(|&(role, at)| (!contents[at].suits(role), !headings[at].is_exact, headings[at].rank));
        Ok(Self { headings, ranking, addresses, headed })
    }

    pub fn all(&self, wanted: Role) -> impl Iterator<Item = usize> {
        self.ranking.iter().filter(move |(role, _)| *role == wanted).map(|&(_, at)| at)
    }

    pub fn first(&self, role: Role) -> Option<usize> {
        self.all(role).next()
    }

    pub fn heading(&self, role: Role) -> Option<&Heading> {
        self.first(role).map(|at| &self.headings[at])
    }

    /// The best column for a role among those whose heading has the hint, or lacks it.
    pub fn hinted(&self, role: Role, hint: Hint, has_it: bool) -> Option<usize> {
        self.all(role).find(|&at| self.headings[at].has(hint) == has_it)
    }

    /// Empty if no column has the role.
    pub fn cell<'a>(&self, row: &'a Row, role: Role) -> &'a str {
        self.first(role).map_or("", |at| row.cell(at))
    }
}

/// The rows with an address, but for those of narrower tables further down, such as fault codes.
fn register_rows<'a>(rows: &'a [Row], addresses: &AddressColumns) -> Vec<&'a Row> {
    let (mut data, mut other_width) = (Vec::new(), 0);
    for row in rows {
        if !addresses.cell(row).contains(char::is_numeric) {
            let is_header = !data.is_empty() && !row.cell(0).is_empty() && !row.filled().any(address::is_plausible);
            other_width = if is_header && row.cells.len() > 1 { row.cells.len() } else { other_width };
        } else if row.cells.len() > other_width {
            data.push(row);
            other_width = 0;
        }
    }
    data
}

/// Gives roles to the `unknown` columns by their content.
fn guess(headings: &mut [Heading], contents: &[Content], unknown: &[usize], overrides: &Overrides, is_headed: bool) {
    let has = |headings: &[Heading], role| overrides.names(role) || headings.iter().any(|one| one.role == Some(role));
    let suggestions: Vec<_> = unknown.iter().map(|&at| (at, contents[at].suggests())).collect();
    let texts = |role| suggestions.iter().filter(move |&&(at, other)| other == role && contents[at].are_names());
    // A column of names such as "Volts" looks like units. It is taken as the names only if no other column has text.
    let mut texts = texts(None).chain(texts(Some(Role::Units)).take(1)).map(|&(at, _)| at);
    if !has(headings, Role::Name)
        && !has(headings, Role::Description)
        && let Some(at) = texts.next()
    {
        headings[at].role = Some(Role::Name);
    }
    for &(at, role) in &suggestions {
        let role = role.filter(|&role| !has(headings, role));
        let role = if is_headed && role == Some(Role::Scale) { Some(Role::Suspect) } else { role };
        headings[at].role = headings[at].role.or(role);
    }
    if !is_headed && let Some(at) = texts.find(|&at| headings[at].role.is_none()) {
        headings[at].role = Some(Role::Description);
    }
}

/// Says what was guessed, and which numbers were not used: they might have changed a value.
fn report(headings: &[Heading], contents: &[Content], unknown: &[usize], address: Option<usize>, notes: &mut Notes) {
    let guessed = unknown.iter().filter_map(|&at| Some((at, headings[at].role.filter(|&role| role != Role::Suspect)?)));
    let mut guesses: Vec<_> = guessed.chain(address.map(|at| (at, Role::Address))).collect();
    guesses.sort_by_key(|&(at, _)| at);
    if !guesses.is_empty() {
        let pairs: Vec<_> = guesses.iter().map(|(at, role)| format!("{}={}", role.name(), at + 1)).collect();
        notes.general(&format!("by their content, took the columns for --map-columns {}", pairs.join(",")));
    }
    let unused = unknown.iter().filter(|&&at| headings[at].role.is_none() && contents[at].are_numbers());
    let unused: Vec<_> = unused.map(|at| (at + 1).to_string()).collect();
    if !unused.is_empty() {
        notes.general(&format!("ignored the numbers in column {}; --map-columns gives them a role", unused.join(", ")));
    }
}
