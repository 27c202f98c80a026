//! From a host's name to its addresses, within a time limit.
//!
//! The system's look-up cannot be interrupted, so it runs in a thread that may be left behind. Whoever wants the same
//! host meanwhile waits for that thread, so there is at most one for each host. No answer is kept for later.

use std::io;
use std::net::{Ipv4Addr, SocketAddr, ToSocketAddrs};
use std::sync::{Arc, Condvar, Mutex, OnceLock};
use std::thread;
use std::time::Duration;

use super::{Host, LinkError};
use crate::sync::lock;

type Answer = Result<Vec<SocketAddr>, LinkError>;

/// The look-ups that are under way.
static PENDING: Mutex<Vec<(Host, Arc<OnceLock<Answer>>)>> = Mutex::new(Vec::new());
static ANSWERED: Condvar = Condvar::new();

/// At least one address.
pub fn addresses(host: &Host, timeout: Duration) -> Answer {
    let is_address = host.name.contains(':') || host.name.parse::<Ipv4Addr>().is_ok();
    if is_address { ask_system(host) } else { within(timeout, host, ask_system) }
}

fn within(timeout: Duration, host: &Host, ask: fn(&Host) -> Answer) -> Answer {
    let mut pending = lock(&PENDING);
    let answer = match pending.iter().find(|(other, _)| other == host) {
        Some((_, answer)) => Arc::clone(answer),
        None => {
            let answer = start(host.clone(), ask).map_err(|error| not_found(host, error, "give the IP address"))?;
            pending.push((host.clone(), Arc::clone(&answer)));
            answer
        }
    };
    drop(ANSWERED.wait_timeout_while(pending, timeout, |_| answer.get().is_none()));
    answer.get().cloned().unwrap_or_else(|| {
        let advice = "check the name server, give the IP address, or raise --connect-timeout";
        Err(not_found(host, "the look-up timed out", advice))
    })
}

fn start(host: Host, ask: fn(&Host) -> Answer) -> io::Result<Arc<OnceLock<Answer>>> {
    let answer = Arc::new(OnceLock::new());
    let theirs = Arc::clone(&answer);
    thread::Builder::new().spawn(move || {
        let found = ask(&host);
        let mut pending = lock(&PENDING);
        pending.retain(|(other, _)| *other != host);
        let _ = theirs.set(found);
        ANSWERED.notify_all();
    })?;
    Ok(answer)
}

fn ask_system(host: &Host) -> Answer {
    let advice = match &host.name {
        name if name.contains(':') => "check the name of the network interface after the %",
        name if name.contains('.') => "check the spelling or give the IP address",
        _ => "check the spelling or give the IP address; a serial port is a path such as /dev/ttyUSB0, or COM3",
    };
    match (host.name.as_str(), host.port).to_socket_addrs().map(Vec::from_iter) {
        Ok(addresses) if addresses.is_empty() => Err(not_found(host, "it has no address", advice)),
        found => found.map_err(|error| not_found(host, error, advice)),
    }
}

fn not_found(host: &Host, cause: impl std::fmt::Display, advice: &str) -> LinkError {
    LinkError::Open { cause: format!("cannot find the host {}: {cause}", host.name), advice: advice.into() }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicU16, Ordering};

    use super::*;

    #[test]
    fn a_stalled_look_up_is_shared_and_a_finished_one_is_made_again() {
        static CALLS: AtomicU16 = AtomicU16::new(0);
        static STALL: Mutex<()> = Mutex::new(());
        fn ask(_: &Host) -> Answer {
            drop(lock(&STALL));
            Ok(vec![(Ipv4Addr::LOCALHOST, CALLS.fetch_add(1, Ordering::Relaxed)).into()])
        }
        let host = Host { name: "meter".into(), port: 502 };
        let stall = lock(&STALL);
        for _ in 0..10 {
            assert!(within(Duration::from_millis(1), &host, ask).unwrap_err().to_string().contains("timed out"));
        }
        drop(stall);
        let [one, next] = [(); 2].map(|()| within(Duration::from_secs(60), &host, ask).unwrap()[0].port());
        assert!(one <= 1 && next == one + 1, "{one}, {next}");
    }
}
