//! The Linux serial ioctls that the serialport crate lacks. This is the only `unsafe` code.
#![allow(unsafe_code)]

use std::io;
use std::os::fd::{AsRawFd, RawFd};

/// Room for the kernel's `serial_struct` (72 bytes at most) or `serial_rs485` (32 bytes).
/// Only their flags are touched, and both begin with 32-bit fields on every architecture.
#[derive(Clone, Copy, Default)]
#[repr(C, align(8))]
struct Block([u32; 32]);

/// One flag in a structure that the driver gives and takes.
struct Flag {
    get: libc::Ioctl,
    set: libc::Ioctl,
    field: usize,
    bits: u32,
}

/// `ASYNC_LOW_LATENCY`, with which FTDI adapters deliver bytes after 1 ms instead of 16.
const LOW_LATENCY: Flag = Flag { get: libc::TIOCGSERIAL, set: libc::TIOCSSERIAL, field: 4, bits: 1 << 13 };
/// `SER_RS485_ENABLED`. The board's own choice of RTS polarity is kept; without one the kernel takes RTS on send.
const RS485: Flag = Flag { get: libc::TIOCGRS485, set: libc::TIOCSRS485, field: 0, bits: 1 };

/// Changes to a port's driver, undone on drop. It must be dropped before the port.
pub struct Tuning {
    fd: RawFd,
    undo: Vec<(libc::Ioctl, Block)>,
}

impl Tuning {
    pub fn new(port: &impl AsRawFd) -> Self {
        Self { fd: port.as_raw_fd(), undo: Vec::new() }
    }

    /// Many drivers have no such mode, and work well without.
    pub fn lower_latency(&mut self) {
        let _ = self.raise(&LOW_LATENCY);
    }

    pub fn enable_rs485(&mut self) -> io::Result<()> {
        self.raise(&RS485)
    }

    /// A pty's exclusive mode outlives a process that is killed, while `flock` does not.
    pub fn keep_advisory_lock_only(&self) {
        let _ = self.call(libc::TIOCNXCL, &mut Block::default());
    }

    fn raise(&mut self, flag: &Flag) -> io::Result<()> {
        let mut before = Block::default();
        self.call(flag.get, &mut before)?;
        if before.0[flag.field] & flag.bits == 0 {
            let mut after = before;
            after.0[flag.field] |= flag.bits;
            self.call(flag.set, &mut after)?;
            self.undo.push((flag.set, before));
        }
        Ok(())
    }

    fn call(&self, request: libc::Ioctl, block: &mut Block) -> io::Result<()> {
        // SAFETY: each request used here reads or writes at most one structure, which is smaller
        // than `Block` and no more strictly aligned; and every bit pattern is a valid `Block`.
        match unsafe { libc::ioctl(self.fd, request, &raw mut *block) } {
            0 => Ok(()),
            _ => Err(io::Error::last_os_error()),
        }
    }
}

impl Drop for Tuning {
    fn drop(&mut self) {
        for (request, mut before) in std::mem::take(&mut self.undo) {
            let _ = self.call(request, &mut before);
        }
    }
}
