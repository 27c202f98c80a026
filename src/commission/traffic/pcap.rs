//! Events as a pcap file.
//!
//! Wireshark needs a setting to decode serial Modbus, and cannot tell its direction. So each frame
//! is written as Modbus TCP, on one made-up connection to port 502, and a reply gets the transaction id of the request
//! that mbq paired it with. Junk and damaged frames are kept as they came, in UDP packets to the discard port, so that
//! Wireshark does not decode them as values.

use std::time::Duration;

use super::Event;
use crate::protocol::{Adu, Direction, Framing, push_words, words};

/// The addresses are from a block that is reserved for documentation (RFC 5737).
const MASTER: ([u8; 4], u16) = ([192, 0, 2, 1], 49152);
const DEVICE: ([u8; 4], u16) = ([192, 0, 2, 2], 502);
const DISCARD_PORT: u16 = 9;
const TCP: u8 = 6;
const UDP: u8 = 17;

/// The sequence numbers of the connection's two ends.
#[derive(Default)]
pub struct Pcap {
    master: u32,
    device: u32,
}

impl Pcap {
    /// Version 2.4, with times in microseconds and packets that begin at the IP header.
    pub fn header() -> Vec<u8> {
        const LINKTYPE_RAW: u32 = 101;
        [0xA1B2_C3D4, 0x0002_0004, 0, 0, 65535, LINKTYPE_RAW].into_iter().flat_map(u32::to_be_bytes).collect()
    }

    /// A whole record, so that the file is valid after each. `time` counts from 1970.
    pub fn record(&mut self, event: &Event, time: Duration) -> Option<Vec<u8>> {
        let packet = match event {
            Event::Unanswered(_) => return None,
            Event::Junk { bytes, .. } => discarded(bytes),
            Event::Message(message) if !message.frame.is_intact() => discarded(&message.frame.bytes),
            Event::Message(message) => {
                let adu = Adu { transaction: message.number as u16, ..message.frame.adu.clone() };
                self.segment(message.direction(), &Framing::Mbap.encode(&adu))
            }
        };
        let length = packet.len() as u32;
        let head = [time.as_secs() as u32, time.subsec_micros(), length, length];
        Some(head.into_iter().flat_map(u32::to_be_bytes).chain(packet).collect())
    }

    fn segment(&mut self, direction: Direction, payload: &[u8]) -> Vec<u8> {
        /// Five words of header, with the flags PSH and ACK.
        const SIZE_AND_FLAGS: u16 = 0x5018;
        let (from, to, sent, acknowledged) = match direction {
            Direction::Request => (MASTER, DEVICE, &mut self.master, self.device),
            Direction::Reply => (DEVICE, MASTER, &mut self.device, self.master),
        };
        let mut segment = Vec::new();
        push_words(&mut segment, &[from.1, to.1]);
        segment.extend([*sent, acknowledged].into_iter().flat_map(u32::to_be_bytes));
        push_words(&mut segment, &[SIZE_AND_FLAGS, u16::MAX, 0, 0]);
        segment.extend(payload);
        *sent = sent.wrapping_add(payload.len() as u32);
        let pseudo_header = [from.0, to.0, (u32::from(TCP) << 16 | segment.len() as u32).to_be_bytes()].concat();
        let sum = checksum(&[&pseudo_header[..], &segment].concat());
        segment[16..18].copy_from_slice(&sum);
        ip_packet(from.0, to.0, TCP, &segment)
    }
}

/// A UDP checksum of zero means that there is none.
fn discarded(bytes: &[u8]) -> Vec<u8> {
    let mut datagram = Vec::new();
    push_words(&mut datagram, &[MASTER.1, DISCARD_PORT, 8 + bytes.len() as u16, 0]);
    datagram.extend(bytes);
    ip_packet(MASTER.0, DEVICE.0, UDP, &datagram)
}

fn ip_packet(from: [u8; 4], to: [u8; 4], protocol: u8, payload: &[u8]) -> Vec<u8> {
    const VERSION_AND_SIZE: u16 = 0x4500;
    const DO_NOT_FRAGMENT: u16 = 0x4000;
    const HOPS: u8 = 64;
    let mut packet = Vec::new();
    push_words(&mut packet, &[VERSION_AND_SIZE, 20 + payload.len() as u16, 0, DO_NOT_FRAGMENT]);
    packet.extend([[HOPS, protocol, 0, 0], from, to].concat());
    let sum = checksum(&packet);
    packet[10..12].copy_from_slice(&sum);
    packet.extend(payload);
    packet
}

/// The Internet checksum (RFC 1071).
fn checksum(bytes: &[u8]) -> [u8; 2] {
    let padded = [bytes, &[0]].concat();
    let sum = words(&padded).fold(0u16, |sum, word| {
        let (sum, carry) = sum.overflowing_add(word);
        sum + u16::from(carry)
    });
    (!sum).to_be_bytes()
}
