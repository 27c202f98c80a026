//! What holds for any traffic.

use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::protocol::{AddressRange, Exception, Request, Table, reply};
use crate::testing::seeded;

/// Small numbers and few units, so that frames often resemble each other.
fn request() -> impl Strategy<Value = (Unit, Request)> {
    let address = prop_oneof![0..4u16, 0x200..0x500u16];
    let request =
        (0..8usize, address, prop_oneof![1..3u16, 17..25u16], any::<u16>()).prop_map(|(kind, first, count, value)| {
            match kind {
                0..4 => Request::read(Table::ALL[kind], AddressRange::between(first, first + count - 1)),
                4 => Request::WriteCoil { address: first, on: value % 2 == 0 },
                5 => Request::WriteRegister { address: first, value: value % 2 },
                6 => Request::WriteCoils { first, values: vec![true; count.into()] },
                _ => Request::WriteRegisters { first, words: vec![value; count.into()], wide: false },
            }
        });
    ((1..3u8).prop_map(Unit), request)
}

/// A device whose registers hold their own address. It refuses address 3.
fn answer(request: &Request) -> Vec<u8> {
    match (request, request.place()) {
        (_, Some((_, range))) if range.first() == 3 => Exception::ILLEGAL_ADDRESS.reply_to(request.function()),
        (Request::Read { table, range, .. }, _) => {
            let value = |address: u16| if table.holds_bits() { u16::from(address.is_multiple_of(19)) } else { address };
            reply::with_values(request.function(), &range.addresses().map(value).collect::<Vec<_>>())
        }
        _ => request.reply_head(),
    }
}

fn framing() -> impl Strategy<Value = Framing> {
    prop_oneof![3 => Just(Framing::Rtu), 1 => Just(Framing::Ascii), 1 => Just(Framing::Mbap)]
}

fn messages(events: &[Event]) -> impl Iterator<Item = &Message> {
    events.iter().filter_map(|event| if let Event::Message(message) = event { Some(message) } else { None })
}

fn chunked(bytes: &[u8], size: usize) -> impl Iterator<Item = (u64, Vec<u8>)> {
    bytes.chunks(size).map(|chunk| (0, chunk.to_vec()))
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn every_exchange_is_found_and_paired_whatever_the_chunking(
        framing in framing(),
        exchanges in vec((request(), vec(prop_oneof![Just(0xFFu8), Just(0xAA)], 0..3)), 1..12),
        size in 1..40usize,
    ) {
        let (mut bytes, mut expected) = (Vec::new(), Vec::new());
        for (((unit, request), junk), transaction) in exchanges.into_iter().zip(1..) {
            for (pdu, is_request) in [(request.pdu(), true), (answer(&request), false)] {
                let frame = framing.encode(&Adu { transaction, unit, pdu });
                bytes.extend(junk.iter().chain(&frame));
                expected.push((frame, is_request, request.place()));
            }
        }
        let events = listen(&[framing], chunked(&bytes, size));
        let seen = |message: &Message| (message.frame.bytes.clone(), matches!(message.role, Role::Request { .. }), message.place());
        prop_assert_eq!(messages(&events).map(seen).collect::<Vec<_>>(), expected);
    }

    #[test]
    fn no_register_is_shown_under_another_address_when_replies_are_lost_or_late(
        exchanges in vec((request(), 0..4u8), 1..30),
    ) {
        let (mut chunks, mut queue, mut now) = (Vec::new(), std::collections::VecDeque::new(), 0);
        let mut spoke = std::collections::HashMap::new();
        for ((unit, request), fate) in exchanges {
            let frame = |pdu| Framing::Rtu.encode(&Adu { transaction: 0, unit, pdu });
            chunks.push((now, frame(request.pdu())));
            queue.extend((fate != 0).then(|| (now, unit, frame(answer(&request)))));
            // The master moves on at the first reply, or after 400 ms without one.
            // As the manual says, a unit that is behind catches up within half the timeout, or not at all.
            let gave_up = |asked: u64, unit: Unit| spoke.get(&unit).is_some_and(|&last: &u64| asked < last && now - last >= 480);
            queue.retain(|(asked, unit, _)| now - asked < 2000 && !gave_up(*asked, *unit));
            let reply = queue.pop_front_if(|_| fate != 1);
            now += if reply.is_some() { 20 } else { 400 };
            spoke.extend(reply.as_ref().map(|(_, unit, _)| (*unit, now - 10)));
            chunks.extend(reply.map(|(_, _, reply)| (now - 10, reply)));
        }
        let events = listen(&[Framing::Rtu], chunks);
        for message in messages(&events).filter(|message| matches!(message.frame.function(), 3 | 4)) {
            if let Some((first, words)) = message.contents().and_then(|read| Some((read.first?, read.words))) {
                prop_assert_eq!(first, words[0], "{:#?}", briefs(&events));
            }
        }
    }

    #[test]
    fn any_bytes_come_out_once_in_order_and_alike_in_any_chunks(
        framing in framing(),
        bytes in vec(prop_oneof![0..9u8, any::<u8>()], 0..1500),
        size in 1..64usize,
    ) {
        let events = listen(&[framing], chunked(&bytes, size));
        let own = |event: &Event| match event {
            Event::Message(message) => message.frame.bytes.clone(),
            Event::Junk { bytes, .. } => bytes.clone(),
            Event::Unanswered(_) => Vec::new(),
        };
        prop_assert_eq!(&events.iter().flat_map(own).collect::<Vec<_>>(), &bytes);
        prop_assert_eq!(briefs(&events), briefs(&listen(&[framing], [(0, bytes)])));
    }

    #[test]
    fn no_line_of_a_log_harms_the_frame_after_it(
        line in r#"(b'|\\x|[0-9]{1,3}[:.]|[0-9A-F]{2} | |TX|RX|::|é|['"<>=\[\]-]|\PC){0,40}"#,
    ) {
        let heard = logs::decoded(&format!("{line}\n11 03 00 6B 00 03 76 87"));
        prop_assert_eq!(heard.last().map(String::as_str), Some("> 17 h:107-109"));
    }
}

#[test]
fn endless_noise_is_reported_as_it_comes_and_called_garbage() {
    let mut random = fastrand::Rng::with_seed(crate::testing::seed());
    let mut monitor = Monitor::new(&[Framing::Ascii, Framing::Rtu], RULES, BYTE_TIMEOUT);
    let mut tally = Tally::default();
    for _ in 0..500 {
        let noise: Vec<_> = std::iter::repeat_with(|| random.u8(..)).take(100).collect();
        monitor.hear(&noise, Duration::ZERO).iter().for_each(|event| tally.count(event));
    }
    assert!(tally.is_mostly_garbage() && tally.junk_bytes > 48_000, "{tally:?}");
}
