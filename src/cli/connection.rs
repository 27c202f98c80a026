//! The link options as they apply to one target: flag or environment first, then the map, then the default.

use std::fmt;
use std::time::Duration;

use clap::ValueEnum;
use humantime::format_duration;

use super::parse::List;
use super::{LinkArgs, Target, Usage};
use crate::acquire::{Limits, MaxGap};
use crate::client::{EchoMode, Settings};
use crate::link::{Dtr, Endpoint, Rs485, SerialOptions, TlsFiles};
use crate::map::LinkSettings;
use crate::protocol::{Line, Unit};
use crate::text::shell_word;

const CONNECT_TIMEOUT: Duration = Duration::from_secs(3);

#[derive(Clone, Debug)]
pub struct Connection {
    pub target: Target,
    /// Never empty.
    pub units: Vec<Unit>,
    pub settings: Settings,
    pub limits: Limits,
    pub serial: SerialOptions,
    pub connect_timeout: Duration,
    pub tls: TlsFiles,
    pub tls_name: Option<String>,
    pub trace: bool,
}

impl LinkArgs {
    pub fn resolve(&self, target: Target, map: &LinkSettings) -> Result<Connection, Usage> {
        let default = Line::default_for(target.framing);
        let line = Line {
            baud: single("--baud", &self.baud)?.or(map.baud).unwrap_or(default.baud),
            parity: single("--parity", &self.parity)?.or(map.parity).unwrap_or(default.parity),
            data_bits: self.data_bits.or(map.data_bits).unwrap_or(default.data_bits),
            stop_bits: self.stop_bits.or(map.stop_bits).unwrap_or(default.stop_bits),
        };
        let is_serial = matches!(target.endpoint, Endpoint::Serial(_) | Endpoint::Pty);
        let default = Settings::new(target.framing, is_serial.then_some(line));
        let settings = Settings {
            datagrams: matches!(target.endpoint, Endpoint::Udp(_)),
            timeout: self.timeout.or(map.timeout).unwrap_or(default.timeout),
            retries: self.retries.unwrap_or(default.retries),
            frame_gap: self.frame_gap.or(map.frame_gap).unwrap_or(default.frame_gap),
            byte_timeout: self.byte_timeout.unwrap_or(default.byte_timeout),
            turnaround: self.turnaround.unwrap_or(default.turnaround),
            connect_delay: self.connect_delay.or(map.connect_delay).unwrap_or(default.connect_delay),
            echo: self.echo.unwrap_or_default(),
            quirks: self.quirk.iter().copied().chain(map.quirks.iter()).collect(),
            broadcast: map.broadcast.unwrap_or(default.broadcast),
            pipeline: self.requests.pipeline.unwrap_or(default.pipeline),
            ..default
        };
        Ok(Connection {
            target,
            units: self.unit.clone().map_or_else(|| vec![map.unit.unwrap_or(Unit::DEFAULT)], |units| units.0),
            settings,
            limits: self.requests.limits(map),
            serial: SerialOptions { rs485: self.rs485.unwrap_or_default(), dtr: self.dtr.unwrap_or_default() },
            connect_timeout: self.connect_timeout.unwrap_or(CONNECT_TIMEOUT),
            tls: TlsFiles { ca: self.tls_ca.clone(), cert: self.tls_cert.clone(), key: self.tls_key.clone() },
            tls_name: self.tls_name.clone(),
            trace: self.trace,
        })
    }

    /// For the commands that take one target and no map.
    pub fn connection(&self, target: &str) -> Result<Connection, Usage> {
        self.resolve(Target::one(target)?, &LinkSettings::default())
    }
}

fn single<T: Copy>(flag: &str, list: &Option<List<T>>) -> Result<Option<T>, Usage> {
    match list.as_ref().map(|list| &list.0[..]) {
        Some([_, _, ..]) => Err(Usage::about(flag, "give one value; only scan tries a list")),
        other => Ok(other.and_then(|list| list.first().copied())),
    }
}

impl Connection {
    /// For the commands that talk to one unit.
    pub fn single_unit(&self) -> Result<Unit, Usage> {
        match self.units[..] {
            [unit] => Ok(unit),
            _ => Err(Usage::about("--unit", "this command talks to one unit at a time")),
        }
    }

    /// A command line that reaches a unit in this way, ready to paste: `mbq read TARGET -b 9600 ... h:0`.
    pub fn command(&self, command: &str, unit: Unit, operands: &[&str]) -> String {
        let target = std::iter::once(self.target.text.clone());
        let words = target.chain(self.flags(unit)).chain(operands.iter().map(|word| (*word).to_owned()));
        words.fold(format!("mbq {command}"), |line, word| format!("{line} {}", shell_word(&word)))
    }

    /// The baud rate, parity and unit are always spelt out, so that the line holds whatever the environment says.
    fn flags(&self, unit: Unit) -> Vec<String> {
        let Self { settings, serial, tls, limits, .. } = self;
        let (default, default_line) =
            (Settings::new(settings.framing, settings.line), Line::default_for(settings.framing));
        let mut flags = Vec::new();
        let mut add = |flag: &str, value: Option<String>| {
            flags.extend(value.into_iter().flat_map(|value| [flag.to_owned(), value]))
        };
        let number = |value: u8, default: u8| (value != default).then(|| value.to_string());
        let time = |value, default| (value != default).then(|| format_duration(value).to_string().replace(' ', ""));
        if let Some(line) = settings.line {
            add("-b", Some(line.baud.to_string()));
            add("-P", Some(line.parity.name().into()));
            add("-d", number(line.data_bits, default_line.data_bits));
            add("-s", number(line.stop_bits, default_line.stop_bits));
        }
        add("-u", Some(unit.to_string()));
        add("-t", time(settings.timeout, default.timeout));
        add("--retries", number(settings.retries, default.retries));
        add("--frame-gap", time(settings.frame_gap, default.frame_gap));
        add("--byte-timeout", time(settings.byte_timeout, default.byte_timeout));
        add("--connect-timeout", time(self.connect_timeout, CONNECT_TIMEOUT));
        add("--connect-delay", time(settings.connect_delay, default.connect_delay));
        add("--echo", choice::<EchoMode>(settings.echo));
        add("--rs485", choice::<Rs485>(serial.rs485));
        add("--dtr", choice::<Dtr>(serial.dtr));
        add("--max-count", limits.max_count.map(|count| count.to_string()));
        add(
            "--max-gap",
            match limits.max_gap {
                MaxGap::UpTo(gap) => (gap > 0).then(|| gap.to_string()),
                MaxGap::Auto => Some("auto".into()),
            },
        );
        settings.quirks.iter().for_each(|quirk| add("--quirk", Some(quirk.to_string())));
        for (flag, path) in [("--tls-ca", &tls.ca), ("--tls-cert", &tls.cert), ("--tls-key", &tls.key)] {
            add(flag, path.as_ref().map(|path| path.display().to_string()));
        }
        add("--tls-name", self.tls_name.clone());
        flags
    }
}

/// A choice's name, unless it is the default.
fn choice<T: ValueEnum + Default + PartialEq>(value: T) -> Option<String> {
    value.to_possible_value().filter(|_| value != T::default()).map(|value| value.get_name().to_owned())
}

/// The target with its settings: `/dev/ttyUSB0 (RTU, 19200 8E1)`.
impl fmt::Display for Connection {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.settings.line {
            _ if self.target.endpoint == Endpoint::Demo => write!(f, "{}", self.target),
            Some(line) => write!(f, "{} ({}, {line})", self.target, self.settings.framing),
            None => write!(f, "{} ({})", self.target, self.settings.framing),
        }
    }
}
