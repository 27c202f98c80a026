//! `mbq sniff`. The link is only ever read.

use std::fs::{File, OpenOptions};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use anyhow::{Context, Result, bail};

use super::report::Report;
use crate::cli::traffic_args::Sniff;
use crate::cli::{Catalogue, Connection, Target, Usage};
use crate::commands::connect;
use crate::commands::exit::{Exit, Failed};
use crate::commission::traffic::{Event, Monitor, Pcap, Rules, Tally};
use crate::link::Endpoint;
use crate::output::console;
use crate::protocol::Framing;
use crate::stop;
use crate::text::{shell_word, since_epoch};

/// Longer than a master's own limit, since a frame that is cut in two here cannot be asked for again.
const BYTE_TIMEOUT: Duration = Duration::from_millis(250);
/// How often a silent line is looked at, for requests whose time is up.
const TICK: Duration = Duration::from_millis(50);
/// The rates to suggest, each after the one before it.
const USUAL_BAUDS: [u32; 8] = [19200, 9600, 38400, 115_200, 57600, 4800, 2400, 1200];

pub fn run(args: &Sniff) -> Result<Exit> {
    let catalogue = Catalogue::new(args.map.load()?, &args.map.values, &args.link);
    let connection = catalogue.connection(&args.link, listenable(&args.port)?)?;
    let settings = &connection.settings;
    stop::catch_signals();
    let mut link = connect::dial(&connection)?().map_err(Failed::from)?;
    link.warnings().iter().for_each(console::note);
    let (began, start) = (Instant::now(), SystemTime::now());
    let mut capture = args.pcap.as_deref().map(|path| Capture::create(path, start)).transpose()?;
    console::note(format_args!("listening on {connection}; Ctrl-C stops"));

    let rules = Rules { timeout: settings.timeout, broadcast: settings.broadcast };
    let byte_timeout = args.link.byte_timeout.unwrap_or(settings.byte_timeout.max(BYTE_TIMEOUT));
    let mut monitor = Monitor::new(&framings(&connection.target), rules, byte_timeout);
    let units = args.link.unit.as_ref().map(|units| &units.0[..]);
    let mut report = Report::new(&args.output, Some(start), units, &catalogue);
    let mut warned = false;
    let mut pass_on = |events: Vec<Event>| -> Result<()> {
        capture.as_mut().map_or(Ok(()), |capture| capture.add(&events))?;
        report.show(&events)?;
        if report.tally.is_mostly_garbage() && !std::mem::replace(&mut warned, true) {
            console::note(garbage_hint(&connection));
        }
        Ok(())
    };

    let mut buffer = [0; 4096];
    let mut outcome = Ok(());
    while outcome.is_ok() && !stop::requested() && args.duration.is_none_or(|duration| began.elapsed() < duration) {
        match link.read(&mut buffer, Instant::now() + TICK) {
            Ok(count) => pass_on(monitor.hear(&buffer[..count], began.elapsed()))?,
            Err(error) => outcome = Err(Failed::from(error)),
        }
    }
    pass_on(monitor.finish(began.elapsed()))?;
    report.sum_up();
    outcome.with_context(|| connection.to_string())?;
    advise(args, &connection, &report.tally);
    Ok(Exit::Success)
}

/// The other links carry nothing until something has been sent on them.
fn listenable(text: &str) -> Result<Target, Usage> {
    let target = Target::one(text)?;
    match target.endpoint {
        Endpoint::Serial(_) | Endpoint::Tcp(_) => Ok(target),
        _ => Err(Usage::about(
            text,
            "there is nothing to overhear there; name a serial port, or a gateway as in rtu+tcp://host:4001",
        )),
    }
}

/// A serial port whose framing was not named may carry either.
fn framings(target: &Target) -> Vec<Framing> {
    match target.framing {
        Framing::Rtu if !target.framing_named => vec![Framing::Ascii, Framing::Rtu],
        framing => vec![framing],
    }
}

fn garbage_hint(connection: &Connection) -> String {
    let cause = match connection.settings.line {
        Some(line) => format!("the baud rate or parity is probably not {line}, or the wires A and B are swapped"),
        None if connection.settings.framing == Framing::Mbap => {
            "a gateway that passes a bus on needs rtu+tcp://".into()
        }
        None => "check the framing, and the baud rate and parity that the gateway is set to".into(),
    };
    format!("most of what arrives is no {} frame: {cause}", connection.settings.framing)
}

fn advise(args: &Sniff, connection: &Connection, tally: &Tally) {
    if let Some(path) = args.pcap.as_ref().filter(|path| path.is_file()) {
        console::next_step("to open the capture", &format!("wireshark {}", shell_word(&path.to_string_lossy())));
    }
    match (connection.settings.line, tally.example) {
        (Some(line), _) if tally.is_mostly_garbage() => {
            let after = USUAL_BAUDS.iter().position(|&baud| baud == line.baud).map_or(0, |at| at + 1);
            let (port, baud) = (shell_word(&connection.target.text), USUAL_BAUDS[after % USUAL_BAUDS.len()]);
            console::next_step(
                "to try another baud rate",
                &format!("mbq sniff {port} -b {baud} -P {}", line.parity.name()),
            );
        }
        (_, Some(example)) => {
            let mut connection = connection.clone();
            if example.framing != connection.settings.framing {
                connection.target = Target::of(connection.target.endpoint, example.framing);
                connection.settings.framing = example.framing;
            }
            let command = connection.command("read", example.unit, &[&example.point()]);
            console::next_step("to read the same once the other master is off the line", &command);
        }
        _ if tally.requests + tally.replies + tally.bad_checksums + tally.junk_bytes == 0 => {
            console::note("nothing was heard: check that a master is polling, and the wires A, B and ground");
        }
        _ => {}
    }
}

/// A pcap file that is whole after every write.
struct Capture {
    path: PathBuf,
    file: File,
    pcap: Pcap,
    start: SystemTime,
}

impl Capture {
    fn create(path: &Path, start: SystemTime) -> Result<Self> {
        // A named pipe has no content to lose, and lets Wireshark show the traffic live.
        let is_pipe = path.metadata().is_ok_and(|metadata| is_pipe(&metadata));
        let file = match OpenOptions::new().write(true).create_new(!is_pipe).open(path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                bail!("{} exists already; name a new file, or remove that one", path.display())
            }
            file => file.with_context(|| format!("cannot create {}", path.display()))?,
        };
        let mut capture = Self { path: path.into(), file, pcap: Pcap::default(), start };
        capture.write(&Pcap::header())?;
        Ok(capture)
    }

    fn add(&mut self, events: &[Event]) -> Result<()> {
        let start = since_epoch(self.start);
        let records = events.iter().filter_map(|event| self.pcap.record(event, start + event.origin().at));
        let records: Vec<_> = records.flatten().collect();
        self.write(&records)
    }

    fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.file.write_all(bytes).with_context(|| format!("cannot write to {}", self.path.display()))
    }
}

#[cfg(unix)]
fn is_pipe(metadata: &std::fs::Metadata) -> bool {
    std::os::unix::fs::FileTypeExt::is_fifo(&metadata.file_type())
}

#[cfg(not(unix))]
fn is_pipe(_: &std::fs::Metadata) -> bool {
    false
}
