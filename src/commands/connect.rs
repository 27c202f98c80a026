//! From resolved settings to a client. Nothing is opened until the first request.

use std::fmt::Display;
use std::sync::{Arc, Mutex};
use std::time::SystemTime;

use anyhow::Result;

use crate::cli::Connection;
use crate::client::{Client, Observer};
use crate::link::{Dial, Endpoint, Serial, SystemClock, Tcp, TlsClient, Udp};
use crate::output::console;
use crate::protocol::{Direction, Framing, Hex, Line};
use crate::simulator::{Bus, Local};
use crate::stop;
use crate::text::timestamp;

pub fn client(connection: &Connection) -> Result<Client> {
    client_among(connection, false)
}

/// A client that names its target in what it says, if it is one of `several`.
pub fn client_among(connection: &Connection, several: bool) -> Result<Client> {
    let prefix = if several { format!("{}: ", connection.target) } else { String::new() };
    let narrator = Narrator { prefix, trace: connection.trace, framing: connection.settings.framing };
    Ok(Client::new(connection.settings.clone(), dial(connection)?, Arc::new(SystemClock), Box::new(narrator)))
}

pub fn dial(connection: &Connection) -> Result<Dial> {
    let (framing, timeout, options) = (connection.settings.framing, connection.connect_timeout, connection.serial);
    Ok(match connection.target.endpoint.clone() {
        Endpoint::Serial(path) => {
            // The port must be put back as it was, however the command ends.
            stop::catch_signals();
            let line = connection.settings.line.unwrap_or(Line::default_for(framing));
            Box::new(move || Ok(Box::new(Serial::open(&path, line, options)?)))
        }
        Endpoint::Tcp(host) => Box::new(move || Ok(Box::new(Tcp::connect(&host, timeout)?))),
        Endpoint::Udp(host) => Box::new(move || Ok(Box::new(Udp::connect(&host)?))),
        Endpoint::Tls(host) => {
            let tls = TlsClient::new(&connection.tls, connection.tls_name.as_ref().unwrap_or(&host.name))?;
            Box::new(move || tls.connect(&host, timeout))
        }
        Endpoint::Demo | Endpoint::Pty => {
            let bus = Arc::new(Mutex::new(Bus::demo(&connection.units)));
            Box::new(move || Ok(Box::new(Local::new(bus.clone(), framing))))
        }
    })
}

/// Puts a client's notices and frames on stderr.
struct Narrator {
    prefix: String,
    trace: bool,
    framing: Framing,
}

impl Observer for Narrator {
    fn frame(&mut self, direction: Direction, bytes: &[u8], meaning: &dyn Display) {
        if self.trace {
            trace(&self.prefix, self.framing, direction, bytes, meaning);
        }
    }

    fn notice(&mut self, text: &str) {
        console::note(format_args!("{}{text}", self.prefix));
    }
}

/// One line of `--trace`. An ASCII frame is also shown as the text that it is.
pub fn trace(prefix: &str, framing: Framing, direction: Direction, bytes: &[u8], meaning: &dyn Display) {
    let arrow = if direction == Direction::Request { '>' } else { '<' };
    let text = if framing == Framing::Ascii { format!("  {}", bytes.escape_ascii()) } else { String::new() };
    console::tell(format_args!("{} {prefix}{arrow} {}{text}  {meaning}", timestamp(SystemTime::now()), Hex(bytes)));
}
