//! Checking a map's points against a unit, and looking for the one change that would make them fit.
//!
//! Only what cannot be right is reported: a refused address, a value outside the map's own range, or an absurd float.
//! Values that are merely odd count only when one change would mend several.

use std::sync::Arc;

use super::plausibility::{Look, look};
use crate::acquire::{Device, Failure, FailureKind, Reader, Reading, Record};
use crate::client::{Cause, Master};
use crate::point::{Decimal, Order, Point, Value, parse_number};

/// The points of an ignored request are asked for one by one, until this many in a row have timed out.
const LONE_SILENCES: usize = 3;

pub struct Audit {
    /// The points as the map has them.
    pub record: Record,
    pub cure: Option<Cure>,
    /// The points that still do not fit after the cure, and every one that could not be read.
    pub misfits: Vec<Misfit>,
}

/// A change to the whole map.
#[derive(Debug, PartialEq)]
pub struct Cure {
    pub moved: Option<Move>,
    /// What becomes of `abcd` in the numbers of several registers.
    pub reorder: Option<Order>,
    /// The points as they would be.
    pub points: Vec<Point>,
    /// How many points fit only with it.
    pub mends: usize,
    /// Moving the map instead would fit as well.
    pub rival: Option<Move>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Down,
    Up,
    OtherTable,
}

pub struct Misfit {
    /// In the record.
    pub index: usize,
    pub problem: Problem,
    pub is_cured: bool,
    /// An order in which this point alone would fit, and its value then.
    pub reordered: Option<(Order, Value)>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Problem {
    Unreadable(Arc<Failure>),
    Undecodable(Arc<Failure>),
    OutOfRange(Value),
    Absurd(Value),
}

/// The points under one supposition, and how badly each fits.
struct Trial {
    moved: Option<Move>,
    reorder: Option<Order>,
    points: Vec<Point>,
    looks: Vec<Look>,
}

pub fn audit(master: &mut dyn Master, device: &Device) -> Audit {
    let record = observe(master, device);
    let stated = Trial::of(&record, None, None);
    let mut cure = None;
    if stated.looks.iter().filter(|look| **look == Look::Odd).count() > 1 || stated.looks.contains(&Look::Absurd) {
        let moves = [Move::Down, Move::Up, Move::OtherTable].into_iter();
        let moved: Vec<_> = moves.filter_map(|how| Some((how, how.observe(master, &record, device)?))).collect();
        cure = best_cure(&record, &stated, &moved);
    }
    let misfit = |(index, (point, reading)): (usize, (&Point, &Reading))| {
        let problem = problem(point, reading)?;
        let is_cured = cure.as_ref().is_some_and(|(trial, _)| trial.looks[index] < Look::Absurd);
        let is_news = !is_cured || matches!(problem, Problem::Unreadable(_));
        is_news.then(|| Misfit { index, problem, is_cured, reordered: better_order(point, reading) })
    };
    let misfits = record.entries().enumerate().filter_map(misfit).collect();
    let cure = cure.map(|(trial, rival)| {
        let mends = trial.mends(&stated).count();
        Cure { moved: trial.moved, reorder: trial.reorder, points: trial.points, mends, rival }
    });
    Audit { record, cure, misfits }
}

impl Audit {
    /// Whether the link held, and the unit answered: at the map's addresses, or at those of the cure.
    pub fn is_conclusive(&self) -> bool {
        !is_cut_short(&self.record) && (self.cure.is_some() || was_heard(&self.record))
    }
}

fn was_heard(record: &Record) -> bool {
    record.readings.iter().any(|reading| match reading.value.as_ref().err().and_then(|failure| failure.cause()) {
        Some(cause) => cause.is_refusal(),
        None => true,
    })
}

fn is_cut_short(record: &Record) -> bool {
    record.failures().any(|(_, failure)| failure.kind() == FailureKind::Link)
}

/// Reads the points. A unit may ignore a whole request for one bad address, so those are asked for one by one.
fn observe(master: &mut dyn Master, device: &Device) -> Record {
    let mut record = Reader::new("".into(), device.clone()).read(master);
    let is_ignored = |reading: &Reading| {
        reading.value.as_ref().is_err_and(|failure| matches!(failure.cause(), Some(Cause::Timeout { .. })))
    };
    let mut patience = if was_heard(&record) { LONE_SILENCES } else { usize::from(device.points.len() > 1) };
    for (point, reading) in device.points.iter().zip(&mut record.readings) {
        if patience > 0 && is_ignored(reading) {
            let mut alone = read(master, device, vec![point.clone()]);
            *reading = alone.readings.swap_remove(0);
            patience = if is_ignored(reading) { patience - 1 } else { LONE_SILENCES };
        }
    }
    record
}

/// Reads points without the map, whose list of readable addresses is in doubt.
fn read(master: &mut dyn Master, device: &Device, points: Vec<Point>) -> Record {
    Reader::new("".into(), Device::new(device.settings, None, points.into())).read(master)
}

impl Move {
    fn apply(self, point: &Point) -> Option<Point> {
        let shift = |address: u16| match self {
            Self::Down => address.checked_sub(1),
            Self::Up => address.checked_add(1),
            Self::OtherTable => Some(address),
        };
        let table = if self == Self::OtherTable { point.table.sibling() } else { point.table };
        let scale_register = point.scale_register.map_or(Some(None), |address| shift(address).map(Some))?;
        let moved = Point { table, address: shift(point.address)?, scale_register, ..point.clone() };
        moved.validate().is_ok().then_some(moved)
    }

    /// Reads the points where this move puts them, unless it is ruled out.
    fn observe(self, master: &mut dyn Master, stated: &Record, device: &Device) -> Option<Record> {
        let unread = stated.readings.iter().filter(|reading| reading.words.is_empty()).count();
        if is_cut_short(stated) || (self == Self::OtherTable && 2 * unread <= stated.readings.len()) {
            return None;
        }
        let points: Vec<_> = stated.points.iter().map(|point| self.apply(point)).collect::<Option<_>>()?;
        // A unit that may be dead gets one request for each move.
        if !was_heard(stated) && !was_heard(&read(master, device, vec![points.first()?.clone()])) {
            return None;
        }
        Some(read(master, device, points))
    }
}

impl Trial {
    fn of(record: &Record, moved: Option<Move>, reorder: Option<Order>) -> Self {
        let judge = |(point, reading): (&Point, &Reading)| {
            let Some(change) = reorder.filter(|_| has_word_order(point)) else {
                return (point.clone(), fit(point, reading));
            };
            let (old, swaps) = (point.order, change.swaps_bytes());
            let order = Order::new(old.reverses_words() != change.reverses_words(), old.swaps_bytes() != swaps);
            let (point, reading) = reordered(point, reading, order);
            let look = fit(&point, &reading);
            (point, look)
        };
        let (points, looks) = record.entries().map(judge).unzip();
        Self { moved, reorder, points, looks }
    }

    fn penalty(&self) -> usize {
        self.looks.iter().map(|look| *look as usize).sum()
    }

    /// The points that fit here, and not in the other trial.
    fn mends<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = usize> + 'a {
        (0..self.looks.len()).filter(|&at| self.looks[at] == Look::Ordinary && other.looks[at] != Look::Ordinary)
    }
}

/// The simplest change that leaves the least wrong. If it changes the order, also a move that would fit as well.
fn best_cure(record: &Record, stated: &Trial, moved: &[(Move, Record)]) -> Option<(Trial, Option<Move>)> {
    let is_read = |record: &Record, index: usize| !record.readings[index].words.is_empty();
    let mut trials = Vec::new();
    for (how, seen) in std::iter::once((None, record)).chain(moved.iter().map(|(how, seen)| (Some(*how), seen))) {
        for reorder in [None, Some(Order::Cdab), Some(Order::Badc), Some(Order::Dcba)] {
            let trial = Trial::of(seen, how, reorder);
            // One value that becomes plausible may be luck. An address that becomes readable is not, so it counts
            // twice.
            let evidence: usize = trial.mends(stated).map(|index| if is_read(record, index) { 1 } else { 2 }).sum();
            let concerned = || {
                (0..trial.looks.len())
                    .filter(|&at| how.is_some() || (has_word_order(&trial.points[at]) && is_read(record, at)))
            };
            let penalty = |trial: &Trial| concerned().map(|at| trial.looks[at] as usize).sum::<usize>();
            let loses_address = concerned().any(|at| is_read(record, at) && !is_read(seen, at));
            if evidence >= 2 && !loses_address && 3 * penalty(&trial) <= penalty(stated) {
                trials.push(trial);
            }
        }
    }
    trials.sort_by_key(|trial| (trial.penalty(), trial.moved.is_some() && trial.reorder.is_some()));
    let mut trials = trials.into_iter();
    let best = trials.next()?;
    let is_rival = |trial: &Trial| best.moved.is_none() && trial.reorder.is_none() && trial.penalty() == best.penalty();
    let rival = trials.find(is_rival).and_then(|trial| trial.moved);
    Some((best, rival))
}

fn has_word_order(point: &Point) -> bool {
    point.kind.is_number() && point.kind.words() > 1
}

/// A point with a scale register keeps its reading, since what that register held is not on record.
fn reordered(point: &Point, reading: &Reading, order: Order) -> (Point, Reading) {
    let point = Point { order, ..point.clone() };
    let is_known = !reading.words.is_empty() && point.scale_register.is_none();
    let reading = if is_known { Reading::of(&point, reading.words.clone(), None) } else { reading.clone() };
    (point, reading)
}

fn better_order(point: &Point, reading: &Reading) -> Option<(Order, Value)> {
    let mut others = Order::ALL.into_iter().filter(|_| has_word_order(point) && point.scale_register.is_none());
    others.find_map(|order| {
        let (point, reading) = reordered(point, reading, order);
        (fit(&point, &reading) == Look::Ordinary).then_some((order, reading.value.ok()?))
    })
}

fn fit(point: &Point, reading: &Reading) -> Look {
    match problem(point, reading) {
        Some(_) => Look::Absurd,
        None if is_expected_by_map(point, reading) => Look::Ordinary,
        None => look(point, &reading.words),
    }
}

/// Whether the map itself expects such a value.
fn is_expected_by_map(point: &Point, reading: &Reading) -> bool {
    reading.value == Ok(Value::Missing) || (point.max.is_some() && !point.kind.is_float())
}

fn problem(point: &Point, reading: &Reading) -> Option<Problem> {
    match &reading.value {
        Err(failure) if reading.words.is_empty() && failure.cause().is_some() => {
            Some(Problem::Unreadable(failure.clone()))
        }
        Err(failure) => Some(Problem::Undecodable(failure.clone())),
        Ok(Value::Missing) => None,
        Ok(value) if look(point, &reading.words) == Look::Absurd => Some(Problem::Absurd(value.clone())),
        // A value with a label of its own, such as 0 for "off", may lie outside the range of the others.
        Ok(_) if !point.labels.is_empty() && point.label(&reading.words).is_some() => None,
        Ok(value) => {
            let number: Decimal = parse_number(&value.to_string()).filter(|_| point.kind.is_number())?;
            (!point.admits(number)).then(|| Problem::OutOfRange(value.clone()))
        }
    }
}
