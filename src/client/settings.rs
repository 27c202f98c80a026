//! How a client talks.

use std::time::Duration;

use crate::protocol::{Framing, Line, Quirk, Quirks, Unit};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum EchoMode {
    #[default]
    Auto,
    On,
    Off,
}

#[derive(Clone, Debug)]
pub struct Settings {
    pub framing: Framing,
    /// Present on a serial port, where bytes take wire time.
    pub line: Option<Line>,
    /// Each read gives one datagram, and there is no connection.
    pub datagrams: bool,
    /// For the reply to begin, once the request has left.
    pub timeout: Duration,
    pub retries: u8,
    pub frame_gap: Duration,
    pub byte_timeout: Duration,
    pub turnaround: Duration,
    pub connect_delay: Duration,
    pub echo: EchoMode,
    pub quirks: Quirks,
    pub broadcast: Unit,
    pub pipeline: u16,
}

impl Settings {
    /// The defaults for a framing, on a serial line or else on a network.
    pub fn new(framing: Framing, line: Option<Line>) -> Self {
        Self {
            framing,
            line,
            datagrams: false,
            timeout: Duration::from_secs(1),
            retries: 1,
            frame_gap: line.map_or(Duration::ZERO, Line::frame_gap),
            byte_timeout: Duration::from_millis(if framing == Framing::Ascii { 1000 } else { 100 }),
            turnaround: Duration::from_millis(100),
            connect_delay: Duration::ZERO,
            echo: EchoMode::Auto,
            quirks: Quirks::default(),
            broadcast: Unit::BROADCAST,
            pipeline: 1,
        }
    }

    /// How long this many bytes take on the wire; nothing on a network.
    pub fn wire_time(&self, bytes: usize) -> Duration {
        self.line.map_or(Duration::ZERO, |line| line.wire_time(bytes))
    }

    /// Whether a write to this unit goes to every device and gets no reply.
    pub fn is_broadcast(&self, unit: Unit) -> bool {
        self.framing.is_serial() && (unit == Unit::BROADCAST || unit == self.broadcast)
    }

    /// Whether a reply names its request. If not, the ledger has to prove whose it is.
    pub fn has_transaction_ids(&self) -> bool {
        self.framing == Framing::Mbap && !self.quirks.has(Quirk::AnyTransaction)
    }

    pub(super) fn is_connection(&self) -> bool {
        self.line.is_none() && !self.datagrams
    }
}
