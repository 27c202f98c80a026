//! A Modbus TCP device with registers that a test can look at and change. It shares no code with the binary.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use super::{Act, Peer};

/// Has holding registers only. Other functions get exception 01, and other addresses 02.
pub struct Registers {
    pub target: String,
    words: Arc<Mutex<BTreeMap<u16, u16>>>,
    peer: Peer,
}

impl Registers {
    /// Blocks of words, each from its first address on.
    pub fn holding(blocks: &[(u16, &[u16])]) -> Self {
        Self::stubborn(blocks, None)
    }

    /// As [`Registers::holding`]; a write to the `frozen` address is acknowledged, and has no effect.
    pub fn stubborn(blocks: &[(u16, &[u16])], frozen: Option<u16>) -> Self {
        let words = blocks.iter().flat_map(|(first, words)| (*first..).zip(words.iter().copied()));
        let words = Arc::new(Mutex::new(words.collect()));
        let theirs = Arc::clone(&words);
        let peer = Peer::tcp(move |frame| {
            let pdu = answer(&mut theirs.lock().unwrap(), &frame[7..], frozen);
            vec![Act::Send([&frame[..5], &[pdu.len() as u8 + 1, frame[6]], &pdu].concat())]
        });
        Self { target: peer.target.clone(), words, peer }
    }

    pub fn get(&self, address: u16) -> u16 {
        self.words.lock().unwrap()[&address]
    }

    pub fn set(&self, first: u16, words: &[u16]) {
        self.words.lock().unwrap().extend((first..).zip(words.iter().copied()));
    }

    pub fn remove(&self, address: u16) {
        self.words.lock().unwrap().remove(&address);
    }

    /// The unit and PDU of each request with a function other than 01 to 04.
    pub fn other_than_reads(&self) -> Vec<Vec<u8>> {
        let requests = self.peer.requests();
        assert!(!requests.is_empty(), "nothing was sent at all");
        requests.iter().filter(|frame| !(1..=4).contains(&frame[7])).map(|frame| frame[6..].to_vec()).collect()
    }
}

fn answer(words: &mut BTreeMap<u16, u16>, pdu: &[u8], frozen: Option<u16>) -> Vec<u8> {
    let word = |at: usize| u16::from_be_bytes([pdu[at], pdu[at + 1]]);
    let (count, data) = match pdu[0] {
        3 => (word(3), None),
        6 => (1, Some(3)),
        16 => (word(3), Some(6)),
        other => return vec![other | 0x80, 1],
    };
    let addresses = word(1)..=word(1) + (count - 1);
    if !addresses.clone().all(|address| words.contains_key(&address)) {
        return vec![pdu[0] | 0x80, 2];
    }
    let Some(data) = data else {
        return [3, 2 * count as u8].into_iter().chain(addresses.flat_map(|at| words[&at].to_be_bytes())).collect();
    };
    words.extend(addresses.zip((data..pdu.len()).step_by(2).map(word)).filter(|(at, _)| Some(*at) != frozen));
    pdu[..5].to_vec()
}
