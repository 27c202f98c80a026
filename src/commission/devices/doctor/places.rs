//! The addresses that may have been meant, for a device that refuses or ignores the one asked.

use std::time::{Duration, Instant};

use super::trial::{Progress, Trial};
use super::{Doctor, Finding, Remedy};
use crate::client::Cause;
use crate::commission::devices::Halt;
use crate::point::{Point, parse_reference};
use crate::protocol::{Quirk, Request, Table};

/// Once a place works, how long others are still tried, to warn that they work too.
const ALTERNATIVES_TIME: Duration = Duration::from_millis(700);
/// Where the registers of many devices begin, when they do not at 0.
const USUAL_STARTS: [u16; 5] = [0, 1, 100, 1000, 40000];

/// Where a point is moved to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub table: Table,
    pub address: u16,
    pub mistake: Mistake,
}

/// The mistake that a move corrects.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mistake {
    /// `40071` was the wire address, not a reference.
    WireAddress,
    /// `h:40001` was a reference, not the wire address.
    Reference,
    OffByOne,
    Table,
    TableAndOffByOne,
    /// There was no mistake: no point was named.
    Unnamed,
}

impl Mistake {
    /// Whether it is likely enough to be mentioned beside another that works.
    fn is_simple(self) -> bool {
        matches!(self, Self::WireAddress | Self::Reference | Self::OffByOne | Self::Table)
    }
}

impl Doctor<'_> {
    /// A trial that works at another place, the likeliest if several do.
    pub(super) fn relocate_point(&mut self) -> Result<Option<Trial>, Halt> {
        if self.remedy.place.is_some() || self.remedy.within.is_some() {
            return Ok(None);
        }
        let mut best: Option<(Trial, Instant)> = None;
        let mut others = Vec::new();
        for remedy in self.moves() {
            let is_rival = remedy.place.is_some_and(|place| place.mistake.is_simple());
            if best.as_ref().is_some_and(|(_, since)| !is_rival || self.target.now() > *since + ALTERNATIVES_TIME) {
                break;
            }
            // One value first, since a refused range is split down to its single values.
            let Some(request) = self.first_value(&remedy) else { continue };
            let is_readable =
                matches!(self.ask(&remedy, &request)?, Ok(()) | Err(Cause::Corrupt { quirk: Some(_), .. }));
            let place = remedy.place;
            match &best {
                _ if !is_readable => {}
                None => {
                    let works = |trial: &Trial| !matches!(trial.progress(), Progress::Refuses | Progress::Garbled);
                    best = self.explore(remedy)?.filter(works).map(|trial| (trial, self.target.now()));
                }
                Some(_) => others.extend(self.explore(remedy)?.filter(|trial| trial.outcome.is_ok()).and(place)),
            }
        }
        let Some((trial, _)) = best else { return Ok(None) };
        self.adopt(&trial);
        others.into_iter().take(2).for_each(|place| self.note(Finding::AlsoReadable(place)));
        Ok(Some(trial))
    }

    /// The current remedy with its point at each place that may have been meant, the likeliest first.
    pub(super) fn moves(&self) -> Vec<Remedy> {
        let Some(device) = (self.case.select)(&self.remedy) else { return Vec::new() };
        let Some(first) = device.points.first() else { return Vec::new() };
        let mut places = Vec::new();
        if self.case.takes_any_place {
            let starts = USUAL_STARTS.into_iter().flat_map(|address| Table::ALL.map(|table| (table, address)));
            places.extend(starts.map(|(table, address)| Place { table, address, mistake: Mistake::Unnamed }));
        } else {
            places = mistakes(first, self.case.is_reference);
        }
        let mut seen = vec![(first.table, first.address)];
        places.retain(|place| {
            let is_new = !seen.contains(&(place.table, place.address));
            seen.push((place.table, place.address));
            is_new
        });
        places.into_iter().map(|place| Remedy { place: Some(place), ..self.remedy.clone() }).collect()
    }

    /// The smallest read that a remedy's point begins with.
    pub(super) fn first_value(&self, remedy: &Remedy) -> Option<Request> {
        let device = (self.case.select)(remedy)?;
        let first = device.points.first()?;
        let wide = first.wide && remedy.settings.device.quirks.has(Quirk::WideRegisters);
        Some(Request::Read { table: first.table, range: first.range(), wide })
    }
}

fn mistakes(point: &Point, is_reference: bool) -> Vec<Place> {
    let (table, address, sibling) = (point.table, point.address, point.table.sibling());
    let mut places = Vec::new();
    let mut offer = |table: Table, address: Option<u16>, mistake: Mistake| {
        places.extend(address.map(|address| Place { table, address, mistake }));
    };
    if let Some(number) = table.reference(address).parse::<u16>().ok().filter(|_| is_reference) {
        for table in [table, sibling] {
            offer(table, Some(number), Mistake::WireAddress);
            offer(table, number.checked_sub(1), Mistake::WireAddress);
        }
    } else if let Some((table, address)) = parse_reference(&address.to_string()).filter(|_| !is_reference) {
        offer(table, Some(address), Mistake::Reference);
    }
    // Manuals that count from 1 are commoner than the opposite, but a reference has had its 1 taken off.
    let (below, above) = (address.checked_sub(1), address.checked_add(1));
    let (likelier, other) = if is_reference { (above, below) } else { (below, above) };
    offer(sibling, Some(address), Mistake::Table);
    offer(table, likelier, Mistake::OffByOne);
    offer(table, other, Mistake::OffByOne);
    offer(sibling, likelier, Mistake::TableAndOffByOne);
    offer(sibling, other, Mistake::TableAndOffByOne);
    for other in Table::ALL.into_iter().filter(|other| other.holds_bits() != table.holds_bits()) {
        offer(other, Some(address), Mistake::Table);
    }
    places
}
