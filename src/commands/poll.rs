//! `mbq poll`: a thread for each target, so that a dead or slow one delays no other.

use std::collections::HashMap;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use super::setup::Reading;
use super::tally::Tally;
use super::{Exit, explain};
use crate::acquire::{FailureKind, Poller, Record, Schedule};
use crate::cli::args::Poll;
use crate::cli::{Connection, Usage};
use crate::client::Stats;
use crate::output::live::{self, Board};
use crate::output::{Changes, Format, Printer, Sink, console};
use crate::protocol::Unit;
use crate::stop::{self, lock};
use crate::text::{counted, millis, timestamp};

/// How long the end waits for a thread that is stuck in a connect. Serial ports let go sooner.
const STRAGGLERS: Duration = Duration::from_millis(250);
/// A unit that flaps is reported at most this often.
const COMPLAINT_PACE: Duration = Duration::from_secs(10);

/// What the threads share.
struct Run {
    interval: Duration,
    count: Option<u64>,
    start: Instant,
    end: Option<Instant>,
    on_change: bool,
    printer: Printer,
    sink: Arc<Sink>,
    /// Present where the live view takes the records in place of stdout.
    board: Option<Mutex<Board>>,
    /// For each target.
    totals: Vec<Mutex<(Tally, Stats)>>,
}

pub fn run(args: &Poll) -> Result<Exit> {
    let reading = Reading::of_several(&args.read)?;
    let printer = reading.printer(&args.read.output);
    if printer.format == Format::Prometheus {
        return Err(Usage::new("the prometheus format is a snapshot, not a stream: run `mbq read` from a timer").into());
    }
    let pollers = reading.pollers()?;
    stop::catch_signals();
    // A trace or a log of changes is there to be scrolled through.
    let is_live = printer.format == Format::Table && live::is_possible() && !args.on_change && !args.read.link.trace;
    let sink = Sink::start(args.interval.is_zero());
    if !is_live {
        sink.push(|out| out.push_str(&printer.stream_opening()));
    }
    let start = Instant::now();
    let run = Arc::new(Run {
        interval: args.interval,
        count: args.count,
        start,
        end: args.duration.map(|duration| start + duration),
        on_change: args.on_change,
        printer,
        sink,
        board: is_live.then(Mutex::default),
        totals: pollers.iter().map(|_| Mutex::default()).collect(),
    });

    let supervised = supervise(&run, &reading, pollers);
    let elapsed = start.elapsed();
    if let Some(board) = &run.board {
        let records = lock(board).records();
        run.sink.push(|out| run.printer.batch(out, &records));
    }
    run.sink.finish()?;
    supervised?;
    let totals: Vec<_> = run.totals.iter().map(|totals| *lock(totals)).collect();
    let mut tally = Tally::default();
    totals.iter().for_each(|(part, _)| tally.absorb(part));
    console::note(tally.summary(&totals.iter().map(|(_, stats)| stats).sum(), elapsed));
    Ok(if stop::requested() { Exit::Success } else { tally.exit() })
}

/// Starts the threads, shows the live view if there is one, and waits for the end.
fn supervise(run: &Arc<Run>, reading: &Reading, pollers: Vec<Poller>) -> Result<()> {
    // Nothing is ever sent: the channel closes when the last thread is done.
    let (running, all_done) = mpsc::channel::<()>();
    let mut outcome =
        pollers.into_iter().zip(&reading.connections).enumerate().try_for_each(|(index, (poller, connection))| {
            let (run, connection, running) = (run.clone(), connection.clone(), running.clone());
            let work = move || {
                run.poll(index, poller, &connection);
                drop(running);
            };
            thread::Builder::new().spawn(work).map(drop).context("cannot start a thread for each target")
        });
    drop(running);
    let is_done = |wait| all_done.recv_timeout(wait) == Err(RecvTimeoutError::Disconnected);
    if let (Some(board), Ok(())) = (&run.board, &outcome) {
        outcome = live::show(board, &title(reading, run.interval), || is_done(Duration::ZERO))
            .context("cannot draw on the terminal");
    }
    if outcome.is_err() {
        stop::request();
    }
    loop {
        let stopping = stop::requested();
        if is_done(STRAGGLERS) || stopping {
            return outcome;
        }
        outcome = outcome.and(console::check_reader().inspect_err(|_| stop::request()).map_err(Into::into));
    }
}

fn title(reading: &Reading, interval: Duration) -> String {
    let what = match (&reading.connections[..], &reading.selections[..]) {
        ([connection], [selection]) => format!("{connection}, unit {}", selection.unit),
        ([connection], _) => connection.to_string(),
        (all, _) => counted(all.len(), "target"),
    };
    if interval.is_zero() {
        format!("{what}, flat out")
    } else {
        format!("{what}, every {}", humantime::format_duration(interval))
    }
}

impl Run {
    fn poll(&self, index: usize, mut poller: Poller, connection: &Connection) {
        let mut schedule = Schedule::new(self.start, self.interval);
        let (mut changes, mut complaints) = (Changes::default(), Complaints::default());
        let mut warned = false;
        poller.end = self.end;
        for cycle in 1.. {
            let (began, mut link_down, mut healthy) = (Instant::now(), false, true);
            poller.cycle(self.interval, |record, client| {
                link_down |= record.failures().any(|(_, failure)| failure.kind() == FailureKind::Link);
                healthy &= record.failures().next().is_none();
                let mut totals = lock(&self.totals[index]);
                totals.0.add(&record);
                totals.1 = *client.stats();
                drop(totals);
                complaints.review(connection, &record);
                match &self.board {
                    Some(board) => lock(board).update(index, record, client.stats(), Instant::now()),
                    None if self.on_change && !changes.is_news(&record) => {}
                    None => self.sink.push(|out| self.printer.record(out, &record)),
                }
            });
            if self.count == Some(cycle) || stop::requested() {
                return;
            }
            let now = Instant::now();
            let took = now - began;
            // The first cycle also connects and learns, so it says little about the rest.
            if healthy
                && cycle > 1
                && !self.interval.is_zero()
                && took > self.interval
                && !std::mem::replace(&mut warned, true)
            {
                let advice = "so starts are skipped; try a longer --interval, or --max-gap auto";
                poller.client.notice(&format!("a cycle took {}, longer than the interval, {advice}", millis(took)));
            }
            let due = schedule.next(began, now, link_down);
            if due > now {
                stop::sleep_until(self.end.map_or(due, |end| end.min(due)));
            }
            if self.end.is_some_and(|end| due >= end) || stop::requested() {
                return;
            }
        }
    }
}

/// Says on stderr when a unit begins to fail and when it is well again, not in every cycle between.
#[derive(Default)]
struct Complaints(HashMap<Unit, (Option<FailureKind>, Instant)>);

impl Complaints {
    fn review(&mut self, connection: &Connection, record: &Record) {
        let state = record.failures().map(|(_, failure)| failure.kind()).min();
        let reported = self.0.get(&record.unit).copied();
        let flapping = state.is_some() && reported.is_some_and(|(_, when)| when.elapsed() < COMPLAINT_PACE);
        if state == reported.and_then(|(state, _)| state) || flapping {
            return;
        }
        let time = timestamp(record.time);
        explain::record(connection, record).iter().for_each(|message| console::error(format_args!("{time} {message}")));
        if state.is_none() {
            console::note(format_args!("{time} {connection}, unit {}: all values are read again", record.unit));
        }
        self.0.insert(record.unit, (state, Instant::now()));
    }
}
