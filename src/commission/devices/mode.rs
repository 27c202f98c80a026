//! The ways in which a device may be set to talk, and how common each is.
//!
//! The weights are rough judgements of what devices ship with. They only order a search.

use std::fmt;

use crate::client::{BusSettings, Settings};
use crate::protocol::{Framing, Line, Parity};

const BAUDS: [(u32, f64); 12] = [
    (9600, 1.0),
    (19200, 0.6),
    (38400, 0.3),
    (115_200, 0.25),
    (4800, 0.2),
    (57600, 0.1),
    (2400, 0.12),
    (1200, 0.08),
    (14400, 0.004),
    (28800, 0.002),
    (76800, 0.004),
    (230_400, 0.004),
];

/// Framing, data bits, parity and stop bits. The first of each framing and parity is its usual form.
const FORMATS: [(Framing, u8, Parity, u8, f64); 9] = [
    (Framing::Rtu, 8, Parity::None, 1, 1.0),
    (Framing::Rtu, 8, Parity::Even, 1, 0.7),
    (Framing::Rtu, 8, Parity::Odd, 1, 0.12),
    (Framing::Rtu, 8, Parity::None, 2, 0.08),
    (Framing::Ascii, 7, Parity::Even, 1, 0.1),
    (Framing::Ascii, 8, Parity::None, 1, 0.07),
    (Framing::Ascii, 7, Parity::Odd, 1, 0.005),
    (Framing::Ascii, 7, Parity::None, 2, 0.005),
    (Framing::Ascii, 8, Parity::Even, 1, 0.005),
];

/// What must be right before a device understands anything.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mode {
    pub framing: Framing,
    pub line: Option<Line>,
}

/// What is known of a serial line. Whatever is `None` is searched.
#[derive(Clone, Debug, Default)]
pub struct SerialChoices {
    pub framing: Option<Framing>,
    pub bauds: Option<Vec<u32>>,
    pub parities: Option<Vec<Parity>>,
    pub data_bits: Option<u8>,
    pub stop_bits: Option<u8>,
}

impl Mode {
    pub fn of(settings: &Settings) -> Self {
        Self { framing: settings.bus.framing, line: settings.bus.line }
    }

    /// The settings in this mode. Times that follow from the mode change with it, unless they were chosen.
    pub fn apply(self, &Settings { bus, device }: &Settings) -> Settings {
        let (old, new) = (BusSettings::new(bus.framing, bus.line), BusSettings::new(self.framing, self.line));
        let follow = |value, old, new| if value == old { new } else { value };
        let bus = BusSettings {
            framing: self.framing,
            line: self.line,
            frame_gap: follow(bus.frame_gap, old.frame_gap, new.frame_gap),
            byte_timeout: follow(bus.byte_timeout, old.byte_timeout, new.byte_timeout),
            ..bus
        };
        bus.with(device)
    }

    /// Whether it is one of the 15 commonest: RTU at a usual rate from 9600 baud up, in any parity, with one stop bit.
    pub fn is_common(self) -> bool {
        let is_usual = |line: Line| [9600, 19200, 38400, 57600, 115_200].contains(&line.baud) && line.stop_bits == 1;
        self.framing == Framing::Rtu && self.line.is_some_and(is_usual)
    }

    /// The framings that a host may speak, with their weights.
    pub fn of_a_host() -> Vec<(Self, f64)> {
        let weights = [(Framing::Mbap, 1.0), (Framing::Rtu, 0.5), (Framing::Ascii, 0.05)];
        weights.map(|(framing, weight)| (Self { framing, line: None }, weight)).into()
    }
}

/// As in `RTU, 9600 8N1`.
impl fmt::Display for Mode {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", self.framing)?;
        self.line.map_or(Ok(()), |line| write!(f, ", {line}"))
    }
}

impl SerialChoices {
    /// The modes that remain, with their weights, the likeliest first. Never empty.
    pub fn modes(&self) -> Vec<(Mode, f64)> {
        let bauds: Vec<_> =
            self.bauds.as_ref().map_or(BAUDS.into(), |bauds| bauds.iter().map(|&baud| (baud, 1.0)).collect());
        let mut modes: Vec<(Mode, f64)> = Vec::new();
        for (baud, share) in bauds {
            for (framing, data_bits, parity, stop_bits, weight) in FORMATS {
                let data_bits = self.data_bits.unwrap_or(data_bits);
                let line = Line { baud, parity, data_bits, stop_bits: self.stop_bits.unwrap_or(stop_bits) };
                let mode = Mode { framing, line: Some(line) };
                // RTU needs all eight bits.
                let fits = self.framing.map_or(data_bits == 8 || framing == Framing::Ascii, |own| own == framing);
                let allowed = self.parities.as_ref().is_none_or(|parities| parities.contains(&parity));
                if fits && allowed && modes.iter().all(|(other, _)| *other != mode) {
                    modes.push((mode, share * weight));
                }
            }
        }
        modes.sort_by(|a, b| b.1.total_cmp(&a.1));
        modes
    }

    /// Whether the user has said what the line is set to, as far as people usually do.
    pub fn is_settled(&self) -> bool {
        matches!((self.bauds.as_deref(), self.parities.as_deref()), (Some([_]), Some([_])))
    }
}
