//! A serial port, locked while it is open and put back as it was when it is dropped.

use std::io::{self, Read, Write};
use std::time::{Duration, Instant};

#[cfg(windows)]
use serialport::COMPort as Port;
#[cfg(unix)]
use serialport::TTYPort as Port;
use serialport::{ClearBuffer, DataBits, SerialPort, StopBits};

use super::{Link, LinkError, OpenOptions, WRITE_TIMEOUT, is_no_data, ports, wait_until};
use crate::choice::Choice;
use crate::protocol::{Line, Parity};

/// A sleep overshoots by about this much, so the end of a wait is spent polling. That keeps the
/// inter-frame gap within microseconds of its minimum.
const OVERSHOOT: Duration = Duration::from_micros(200);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rs485 {
    Auto,
    Kernel,
    RtsHigh,
    RtsLow,
}

impl Choice for Rs485 {
    const CHOICES: &[(Self, &str, &str)] = &[
        (Self::Auto, "auto", "The adapter switches direction by itself"),
        (Self::Kernel, "kernel", "The Linux driver switches it, with RTS"),
        (Self::RtsHigh, "rts-high", "mbq sets RTS while it sends"),
        (Self::RtsLow, "rts-low", "mbq clears RTS while it sends"),
    ];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dtr {
    Keep,
    On,
    Off,
}

impl Choice for Dtr {
    const CHOICES: &[(Self, &str, &str)] = &[(Self::Keep, "keep", ""), (Self::On, "on", ""), (Self::Off, "off", "")];
}

pub struct Serial {
    // Declared before the port, so that it is dropped while the port is still open.
    #[cfg(target_os = "linux")]
    tuning: super::ioctl::Tuning,
    port: Port,
    line: Line,
    /// The level of RTS while sending, where it is switched from here.
    rts_to_send: Option<bool>,
    timeout: Option<Duration>,
    /// Set on a pseudo-terminal that hears nothing at another baud rate.
    checks_baud: bool,
    warnings: Vec<String>,
}

impl Serial {
    pub fn open(path: &str, line: Line, options: &OpenOptions) -> Result<Self, LinkError> {
        // macOS refuses to set a baud rate on a pseudo-terminal, and serialport sets none for 0.
        let baud = if cfg!(target_os = "macos") && ports::is_pty(path) { 0 } else { line.baud };
        let port = serialport::new(path, baud)
            .parity(match line.parity {
                Parity::None => serialport::Parity::None,
                Parity::Even => serialport::Parity::Even,
                Parity::Odd => serialport::Parity::Odd,
            })
            .data_bits(DataBits::try_from(line.data_bits).unwrap_or(DataBits::Eight))
            .stop_bits(StopBits::try_from(line.stop_bits).unwrap_or(StopBits::One))
            .preserve_dtr_on_open()
            .open_native()
            .map_err(|error| ports::explain(path, &error))?;
        // What an earlier program left unread could pass for a reply.
        let _ = port.clear(ClearBuffer::Input);
        let mut serial = Self::new(port, line);
        serial.tune(path, options);
        Ok(serial)
    }

    /// A new pseudo-terminal: this end, the other end's path, and the other end, which must be kept open.
    /// With `checks_baud` it hears nothing while the other end is set to another baud rate, as a real device would.
    #[cfg(unix)]
    pub fn pty(line: Line, checks_baud: bool) -> Result<(Self, String, impl Send), LinkError> {
        let (ours, theirs) = Port::pair().map_err(|error| LinkError::Open {
            cause: format!("cannot make a pseudo-terminal: {error}"),
            advice: "serve on a TCP port instead".into(),
        })?;
        Ok((Self { checks_baud, ..Self::new(ours, line) }, theirs.name().unwrap_or_default(), theirs))
    }

    #[cfg(windows)]
    pub fn pty(_: Line, _: bool) -> Result<(Self, String, ()), LinkError> {
        Err(LinkError::Open {
            cause: "Windows has no pseudo-terminals".into(),
            advice: "serve on a TCP port, or on one end of a virtual COM port pair".into(),
        })
    }

    fn new(port: Port, line: Line) -> Self {
        Self {
            #[cfg(target_os = "linux")]
            tuning: super::ioctl::Tuning::new(&port),
            port,
            line,
            rts_to_send: None,
            timeout: None,
            checks_baud: false,
            warnings: Vec::new(),
        }
    }

    /// None of this is needed to talk, so a driver that lacks it causes a warning at most.
    fn tune(&mut self, path: &str, options: &OpenOptions) {
        #[cfg(target_os = "linux")]
        if ports::is_pty(path) {
            self.tuning.keep_advisory_lock_only();
        } else {
            self.tuning.lower_latency();
        }
        // On Windows serialport always opens with DTR off, which starves converters that draw power from it.
        if cfg!(windows) && options.dtr == Dtr::Keep {
            let _ = self.port.write_data_terminal_ready(true);
        }
        if options.dtr != Dtr::Keep
            && let Err(error) = self.port.write_data_terminal_ready(options.dtr == Dtr::On)
        {
            self.warnings.push(format!("{path} does not support --dtr ({error}); going on without"));
        }
        if let Err(error) = self.control_direction(options.rs485) {
            self.warnings.push(format!("{path} does not support this --rs485 mode ({error}); going on without"));
        }
    }

    fn control_direction(&mut self, mode: Rs485) -> io::Result<()> {
        match mode {
            Rs485::Auto => {}
            #[cfg(target_os = "linux")]
            Rs485::Kernel => self.tuning.enable_rs485()?,
            #[cfg(not(target_os = "linux"))]
            Rs485::Kernel => return Err(io::Error::other("only Linux has it")),
            Rs485::RtsHigh | Rs485::RtsLow => {
                self.port.write_request_to_send(mode != Rs485::RtsHigh)?;
                self.rts_to_send = Some(mode == Rs485::RtsHigh);
            }
        }
        Ok(())
    }

    fn set_timeout(&mut self, timeout: Duration) -> io::Result<()> {
        // Other systems cut timeouts to whole milliseconds, and Windows gives zero a meaning of its own.
        let timeout =
            if cfg!(target_os = "linux") { timeout } else { Duration::from_millis(timeout.as_millis().max(1) as u64) };
        if self.timeout.replace(timeout) != Some(timeout) {
            self.port.set_timeout(timeout)?;
        }
        Ok(())
    }

    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.set_timeout(WRITE_TIMEOUT)?;
        let Some(level) = self.rts_to_send else { return self.port.write_all(bytes) };
        self.port.write_request_to_send(level)?;
        // `flush` returns before a USB adapter has sent the last byte, so the wire time is waited out too.
        let sent = Instant::now() + self.line.wire_time(bytes.len() + 1);
        let result = self.port.write_all(bytes).and_then(|()| self.port.flush());
        std::thread::sleep(sent.saturating_duration_since(Instant::now()));
        self.port.write_request_to_send(!level)?;
        result
    }
}

impl Link for Serial {
    fn write(&mut self, bytes: &[u8]) -> Result<(), LinkError> {
        self.send(bytes).map_err(lost)
    }

    fn read(&mut self, buffer: &mut [u8], deadline: Instant) -> Result<usize, LinkError> {
        self.set_timeout(wait_until(deadline).saturating_sub(OVERSHOOT)).map_err(lost)?;
        match self.port.read(buffer) {
            // A port that is readable and yet gives nothing has been hung up.
            Ok(0) => Err(lost(io::ErrorKind::UnexpectedEof.into())),
            Ok(_) if self.checks_baud && self.port.baud_rate().is_ok_and(|baud| baud != self.line.baud) => Ok(0),
            Err(error) if is_no_data(&error) => Ok(0),
            other => other.map_err(lost),
        }
    }

    fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

fn lost(error: io::Error) -> LinkError {
    LinkError::Lost { cause: format!("the port is gone ({error}); was the adapter unplugged?") }
}
