//! Finding out whose reply was destroyed.
//!
//! A reply that comes after its wait may run into a later request, and spoil both. The stray bytes tell
//! when that was. So each unit asked shortly before has one reply time that would explain them, and if
//! those units are asked again in the same order but faster, the reply lands in the silence after the last.

use std::ops::Range;
use std::time::{Duration, Instant};

use super::plan::Pace;
use super::unit_tester::{Disturbance, UnitTester};
use super::{Found, Halt, Trouble};
use crate::protocol::{Direction, Framing, Parsed, Quirk, Unit, function, rtu};

/// How long after a collision its bytes may reach us: a USB adapter's 16 ms, and some to spare.
const LATENCY: Duration = Duration::from_millis(25);
/// How far back the late unit is sought if it is not within the usual reach: a little over the default timeout.
const LONG_REACH: Duration = Duration::from_millis(1200);
/// After this many checks in a row that explain nothing, disturbances shorter than a frame are ignored.
const GLITCHY: u8 = 2;
/// After this many, the line counts as noisy and all disturbances are ignored.
const NOISY: u8 = 5;

/// What the collision checks of one sweep have shown.
#[derive(Default)]
pub(super) struct CollisionCheck {
    fruitless: u8,
    /// Units that answer, but only with a quirk or with garbled bytes.
    faulty_units: Vec<Found>,
}

impl CollisionCheck {
    /// For a line that is already known to be noisy.
    pub fn for_noisy_line() -> Self {
        Self { fruitless: NOISY, faulty_units: Vec::new() }
    }

    /// Whether no unit of this sweep explains the latest disturbance.
    pub fn has_unexplained(&self) -> bool {
        self.fruitless > 0 && !self.is_noisy()
    }

    /// Whether stray bytes come so often that they say nothing about any unit.
    pub fn is_noisy(&self) -> bool {
        self.fruitless >= NOISY
    }

    /// Hands over the units whose replies a quirk would accept. At the end of a sweep it adds those whose replies were
    /// garbled, unless noise on the line may have been the cause.
    pub fn take_faulty_units(&mut self, tester: &UnitTester, is_over: bool) -> Vec<Found> {
        let garbled_too = is_over && !self.is_noisy();
        let due = self.faulty_units.extract_if(.., |found| found.is_clear() || garbled_too);
        due.filter(|found| !tester.answers.contains_key(&found.unit)).collect()
    }

    /// Looks into what has disturbed the line, if anything has. Says whether it sent any request.
    pub fn check(&mut self, tester: &mut UnitTester, pace: Pace) -> Result<bool, Halt> {
        let Some(Disturbance { moment, .. }) = self.disturbance(tester)? else { return Ok(false) };
        // The rest of the damaged bytes must not pass for a new disturbance.
        tester.listen_until(tester.target.now() + LATENCY + tester.settings.bus.frame_time(4))?;
        tester.take_disturbance()?;
        let reach = pace.reach.max(Pace::REACH);
        let hit = self.asked(tester, moment, Duration::ZERO..LATENCY);
        let recent = self.asked(tester, moment, LATENCY..reach);
        let earlier = self.asked(tester, moment, reach..LONG_REACH);
        let known: Vec<Unit> = tester.answers.keys().copied().collect();
        let explanations = |check: &Self, tester: &UnitTester| {
            let prompt = tester.settings.bus.frame_time(5) + pace.wait;
            let slow = tester.answers.iter().filter(|(unit, answer)| !known.contains(unit) && answer.took > prompt);
            slow.count() + check.faulty_units.len()
        };
        let explained = explanations(self, tester);

        self.replay(tester, &recent, pace, reach)?;
        if self.disturbance(tester)?.is_some() {
            self.isolate(tester, &[recent, hit].concat(), pace, reach)?;
        } else {
            // These requests may have been destroyed, and one may be that of a unit just too slow for the wait.
            hit.iter().try_for_each(|&unit| tester.probe_unit(unit, pace.wait + LATENCY * 2).map(drop))?;
            if self.disturbance(tester)?.is_some() {
                self.isolate(tester, &hit, pace, reach)?;
            }
        }
        if explanations(self, tester) == explained {
            self.replay(tester, &earlier, pace, LONG_REACH)?;
        }
        // Only fruitless checks in a row count, so that a crowded bus is not taken for a noisy one.
        let is_fruitless = explanations(self, tester) == explained;
        self.fruitless = if is_fruitless || self.is_noisy() { NOISY.min(self.fruitless + 1) } else { 0 };
        Ok(true)
    }

    fn disturbance(&self, tester: &mut UnitTester) -> Result<Option<Disturbance>, Halt> {
        let disturbance = tester.take_disturbance()?;
        // Modbus TCP has no collisions, and its stray bytes are heartbeats.
        let is_ignored = self.is_noisy() || !tester.settings.bus.framing.is_serial();
        let heeds_short = self.fruitless < GLITCHY && !tester.is_glitchy();
        Ok(disturbance.filter(|disturbance| !is_ignored && (heeds_short || disturbance.is_long)))
    }

    /// The units, unheard so far, whose request ended this long before the moment, in the order asked.
    fn asked(&self, tester: &UnitTester, moment: Instant, ages: Range<Duration>) -> Vec<Unit> {
        let mut units = Vec::new();
        for request in
            tester.sent.iter().filter(|request| ages.contains(&moment.saturating_duration_since(request.ends)))
        {
            if self.is_unheard(tester, request.unit) && !units.contains(&request.unit) {
                units.push(request.unit);
            }
        }
        units
    }

    fn is_unheard(&self, tester: &UnitTester, unit: Unit) -> bool {
        !tester.answers.contains_key(&unit) && self.faulty_units.iter().all(|found| found.unit != unit)
    }

    fn replay(&self, tester: &mut UnitTester, units: &[Unit], pace: Pace, reach: Duration) -> Result<(), Halt> {
        let Some(first) = units.first() else { return Ok(()) };
        let asked = tester.sent.iter().rfind(|request| request.unit == *first).map(|request| request.at);
        let start = tester.target.now();
        let span = asked.map_or(reach, |asked| start.saturating_duration_since(asked).min(reach + pace.wait));
        units.iter().try_for_each(|&unit| tester.probe_unit(unit, pace.wait / 2).map(drop))?;
        tester.listen_until((start + span).max(tester.target.now()) + LATENCY * 2)
    }

    /// For a disturbance that came again: halves the suspected units, and probes each half with silence around it.
    fn isolate(&mut self, tester: &mut UnitTester, units: &[Unit], pace: Pace, reach: Duration) -> Result<(), Halt> {
        tester.await_late_replies(reach)?;
        tester.take_disturbance()?;
        let (left, right) = units.split_at(units.len() / 2);
        for half in [right, left] {
            let half: Vec<Unit> = half.iter().copied().filter(|&unit| self.is_unheard(tester, unit)).collect();
            if half.is_empty() || self.is_noisy() {
                continue;
            }
            let Some(strays) = Self::ask_apart(tester, &half, pace, reach)? else { continue };
            match half[..] {
                [unit] if !self.is_unheard(tester, unit) => {}
                [unit] => self.judge(tester, faulty_unit(tester, unit, &strays), pace, reach)?,
                _ => self.isolate(tester, &half, pace, reach)?,
            }
        }
        Ok(())
    }

    /// A unit is blamed for garbage only if the garbage comes again when it is probed, and does not come for a request
    /// that nobody answers.
    fn judge(&mut self, tester: &mut UnitTester, faulty_unit: Found, pace: Pace, reach: Duration) -> Result<(), Halt> {
        let mut brings_strays = |unit| Self::ask_apart(tester, &[unit], pace, reach).map(|strays| strays.is_some());
        if !brings_strays(faulty_unit.unit)? {
            self.fruitless += 1;
        } else if faulty_unit.is_clear() || !brings_strays(Unit::BROADCAST)? {
            self.faulty_units.push(faulty_unit);
        } else {
            self.fruitless = NOISY;
        }
        Ok(())
    }

    /// The stray bytes that asking just these units brings, if there are enough for a frame.
    fn ask_apart(
        tester: &mut UnitTester,
        units: &[Unit],
        pace: Pace,
        reach: Duration,
    ) -> Result<Option<Vec<u8>>, Halt> {
        units.iter().try_for_each(|&unit| tester.probe_unit(unit, pace.wait).map(drop))?;
        tester.await_late_replies(reach)?;
        Ok(tester.take_disturbance()?.filter(|disturbance| disturbance.is_long).map(|disturbance| disturbance.bytes))
    }
}

/// What to make of a unit that brings these bytes whenever it is asked.
fn faulty_unit(tester: &UnitTester, unit: Unit, bytes: &[u8]) -> Found {
    let (found, framing) = (tester.found(unit), tester.settings.bus.framing);
    let answers_probe = |pdu: &[u8]| pdu[0] & !function::EXCEPTION_FLAG == tester.probe.function();
    let explain = |bytes: &[u8]| match framing.parse(bytes, Direction::Reply) {
        Parsed::Frame { adu, .. } if adu.unit == unit && answers_probe(&adu.pdu) => Some(found.quirks),
        Parsed::Frame { adu, .. } if answers_probe(&adu.pdu) => Some(found.quirks.with(Quirk::AnyUnit)),
        Parsed::BadChecksum { adu, length } if framing == Framing::Rtu && adu.unit == unit => {
            let mut frame = bytes[..length].to_vec();
            rtu::swap_crc(&mut frame);
            (frame == framing.encode(&adu)).then(|| found.quirks.with(Quirk::SwappedCrcReply))
        }
        _ => None,
    };
    match (0..bytes.len()).find_map(|start| explain(&bytes[start..])) {
        Some(quirks) => Found { quirks, ..found },
        None => Found { trouble: Some(Trouble::Garbled), ..found },
    }
}
