//! From received bytes to the frames of the replies.

use super::Handler;
use crate::protocol::{Adu, Direction, Framing, Parsed, rtu};

/// Answers the whole requests at the front of `pending`, and removes them and any junk.
/// Once the line `is_silent`, what is left can only be a request that does not state its length.
pub(super) fn answer(handler: &dyn Handler, framing: Framing, pending: &mut Vec<u8>, is_silent: bool) -> Vec<Vec<u8>> {
    let mut replies = Vec::new();
    let mut start = 0;
    while start < pending.len() {
        let rest = &pending[start..];
        let request = match framing.parse(rest, Direction::Request) {
            Parsed::Frame { adu, length } => Some((adu, length)),
            Parsed::Incomplete | Parsed::Unsized if !is_silent && rest.len() < Framing::MAX_FRAME => break,
            Parsed::Unsized => rtu::parse_longest(rest),
            _ => None,
        };
        start += request.as_ref().map_or(1, |(_, length)| *length);
        if let Some((request, _)) = request {
            replies.extend(handler.answer(framing, &request).map(|pdu| framing.encode(&Adu { pdu, ..request })));
        }
    }
    pending.drain(..start);
    replies
}
