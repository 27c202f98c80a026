//! Listing the units of a target: find the mode in which any answers, then call all of them in it.

use std::ops::ControlFlow;
use std::time::Duration;

use super::hunt::Hunt;
use super::plan::{Leg, Pace, Space, first_of};
pub use super::sweep::Remarks;
use super::sweep::Sweep;
use super::{Found, Halt, Mode, Site, Stage, listen};
use crate::client::Settings;
use crate::protocol::{Request, Table, Unit};

/// A short list of units shares this much time, so that fewer replies come late.
const LEISURE: Duration = Duration::from_millis(1500);
/// Where the mode is settled, the most units that are called in any other way at a time.
const GLANCED: usize = 10;

pub struct Scan {
    pub settings: Settings,
    /// With their weights, the likeliest first. Never empty.
    pub modes: Vec<(Mode, f64)>,
    /// The first mode is as good as certain, so all units are called in it before anything else is tried.
    pub is_settled: bool,
    pub units: Vec<Unit>,
    /// How long to wait for each unit, if not as briefly as can be.
    pub patience: Option<Duration>,
    /// Whether to listen for another master first.
    pub listens: bool,
}

impl Scan {
    /// How long it takes if nobody answers.
    pub fn longest(&self) -> Duration {
        self.legs().iter().map(Leg::duration).sum()
    }

    /// Gives each unit to `report` as it is found, until that breaks.
    pub fn run(&self, site: &Site, mut report: impl FnMut(Found) -> ControlFlow<()>) -> Result<Remarks, Halt> {
        let legs = self.legs();
        if let Some(leg) = legs.first().filter(|_| self.listens) {
            listen::ensure_quiet(site, &leg.settings)?;
        }
        let mut hunt = Hunt::new(site, legs, None);
        let (leg, mut sweep) = match hunt.run(|_, _| false)? {
            Some((found, mut sweep)) => {
                let leg = self.whole(found.mode);
                sweep.widen(&leg);
                if report(found).is_break() {
                    return Ok(sweep.remarks());
                }
                (leg, sweep)
            }
            None => {
                let Some(garbled) = hunt.garbled().first() else { return Ok(hunt.remarks) };
                if self.is_settled && garbled.mode == self.modes[0].0 {
                    let _ = hunt.garbled().iter().cloned().try_for_each(report);
                    return Ok(hunt.remarks);
                }
                let leg = self.whole(garbled.mode);
                let sweep = Sweep::start(site, &leg)?;
                (leg, sweep)
            }
        };
        let total = leg.duration();
        while let Some(found) = sweep.next(|unit, left| {
            site.show(Stage::Asking { mode: leg.mode(), unit, done: leg.done(left), total });
        })? {
            if report(found).is_break() {
                break;
            }
        }
        Ok(sweep.remarks())
    }

    /// Every unit in one mode.
    fn whole(&self, mode: Mode) -> Leg {
        let settings = mode.apply(&self.settings);
        let leisure = (LEISURE / self.units.len().max(1) as u32).min(Pace::REACH);
        let pace = Pace::of(&settings, self.patience.max(Some(leisure)));
        self.space(&[], &[]).leg(&settings, &first_of(Table::Holding), &self.units, pace)
    }

    fn legs(&self) -> Vec<Leg> {
        let probes = [(Table::Holding, 1.0), (Table::Input, 0.05), (Table::Coil, 0.015), (Table::Discrete, 0.005)];
        let probes = probes.map(|(table, weight)| (first_of(table), weight));
        let mut legs = self.space(&self.modes, &probes).legs();
        if self.is_settled {
            let whole = self.whole(self.modes[0].0);
            let pace = Pace::of(&whole.settings, self.patience);
            let again = Leg { probe: first_of(Table::Input), pace, ..whole.clone() };
            // What is left is a glance at the rarer cases, in this mode and in those that the options leave open.
            legs.retain(|leg| {
                let is_covered = leg.mode() == whole.mode()
                    && leg.settings.quirks == whole.settings.quirks
                    && [&whole.probe, &again.probe].contains(&&leg.probe);
                !is_covered && leg.units.len() <= GLANCED && (leg.mode() == whole.mode() || leg.probe == whole.probe)
            });
            legs.splice(0..0, [whole, again]);
        }
        legs
    }

    fn space<'a>(&'a self, modes: &'a [(Mode, f64)], probes: &'a [(Request, f64)]) -> Space<'a> {
        Space { settings: &self.settings, modes, probes, units: &self.units, patience: self.patience }
    }
}
