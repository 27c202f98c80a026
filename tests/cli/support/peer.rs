//! A device that a test scripts byte for byte. It shares no code with the binary.

use std::fs::File;
use std::io::{Read, Write};
use std::net::TcpListener;
use std::os::fd::{AsFd, OwnedFd};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{Mode, OFlags};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{OptionalActions, tcgetattr, tcsetattr};

/// What a peer does about a request.
#[derive(Clone)]
pub enum Act {
    Send(Vec<u8>),
    Wait(Duration),
    Close,
}

/// Each read from the link counts as one request, since a request leaves in one write.
pub struct Peer {
    /// A pty's path, or `127.0.0.1:PORT`.
    pub target: String,
    shared: Arc<Shared>,
    thread: Option<JoinHandle<()>>,
}

#[derive(Default)]
struct Shared {
    requests: Mutex<Vec<Vec<u8>>>,
    stopped: AtomicBool,
}

impl Peer {
    pub fn pty(mut script: impl FnMut(&[u8]) -> Vec<Act> + Send + 'static) -> Self {
        let (master, slave, path) = pty_pair();
        Self::start(path, move |shared| {
            shared.talk(master, &mut script);
            drop(slave);
        })
    }

    /// Serves one connection at a time.
    pub fn tcp(mut script: impl FnMut(&[u8]) -> Vec<Act> + Send + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        Self::start(listener.local_addr().unwrap().to_string(), move |shared| {
            while shared.await_input(&listener) {
                let (stream, _) = listener.accept().unwrap();
                stream.set_nodelay(true).unwrap();
                shared.talk(stream, &mut script);
            }
        })
    }

    fn start(target: String, work: impl FnOnce(&Shared) + Send + 'static) -> Self {
        let shared = Arc::<Shared>::default();
        let theirs = shared.clone();
        Self { target, shared, thread: Some(thread::spawn(move || work(&theirs))) }
    }

    /// Every request so far, as whole frames.
    pub fn requests(&self) -> Vec<Vec<u8>> {
        self.shared.requests.lock().unwrap().clone()
    }
}

impl Drop for Peer {
    fn drop(&mut self) {
        self.shared.stopped.store(true, Ordering::Relaxed);
        let _ = self.thread.take().map(JoinHandle::join);
    }
}

impl Shared {
    /// False once the peer is dropped.
    fn await_input(&self, source: &impl AsFd) -> bool {
        let slice = Timespec { tv_sec: 0, tv_nsec: 20_000_000 };
        while !self.stopped.load(Ordering::Relaxed) {
            if poll(&mut [PollFd::new(source, PollFlags::IN)], Some(&slice)).is_ok_and(|ready| ready > 0) {
                return true;
            }
        }
        false
    }

    fn talk(&self, mut link: impl Read + Write + AsFd, script: &mut impl FnMut(&[u8]) -> Vec<Act>) {
        let mut buffer = [0; 4096];
        while self.await_input(&link) {
            let Ok(count @ 1..) = link.read(&mut buffer) else { return };
            self.requests.lock().unwrap().push(buffer[..count].to_vec());
            for act in script(&buffer[..count]) {
                match act {
                    Act::Send(bytes) => drop(link.write_all(&bytes)),
                    Act::Wait(time) => thread::sleep(time),
                    Act::Close => return,
                }
            }
        }
    }
}

/// A raw pseudo-terminal: the test's end, the binary's end, which must be kept open, and its path.
pub fn pty_pair() -> (File, OwnedFd, String) {
    let master = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
    rustix::io::fcntl_setfd(&master, rustix::io::FdFlags::CLOEXEC).unwrap();
    grantpt(&master).and_then(|()| unlockpt(&master)).unwrap();
    let path = ptsname(&master, Vec::new()).unwrap().into_string().unwrap();
    let slave = rustix::fs::open(&path, OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC, Mode::empty()).unwrap();
    let mut settings = tcgetattr(&slave).unwrap();
    settings.make_raw();
    tcsetattr(&slave, OptionalActions::Now, &settings).unwrap();
    (File::from(master), slave, path)
}

/// The bytes of `01 03 006B`.
pub fn hex(text: &str) -> Vec<u8> {
    let digits: Vec<_> = text.split_whitespace().flat_map(str::chars).map(|c| c.to_digit(16).unwrap() as u8).collect();
    digits.chunks(2).map(|pair| pair[0] << 4 | pair[1]).collect()
}

/// A unit and PDU with their CRC.
pub fn rtu(body: &[u8]) -> Vec<u8> {
    [body, &crc16::State::<crc16::MODBUS>::calculate(body).to_le_bytes()].concat()
}
