//! The specification's examples as literal vectors, and properties of the codecs.

use proptest::collection::vec;
use proptest::prelude::*;

use super::reply::{EventLog, Identification};
use super::*;
use crate::testing::seeded;

const FRAMINGS: [Framing; 3] = [Framing::Rtu, Framing::Ascii, Framing::Mbap];

fn hex(text: &str) -> Vec<u8> {
    parse_hex(text).unwrap()
}

/// A request and its reply for every function, from sections 6.1 to 6.21.
const EXAMPLES: [(&str, &str); 19] = [
    ("01 0013 0013", "01 03 CD6B05"),
    ("02 00C4 0016", "02 03 ACDB35"),
    ("03 006B 0003", "03 06 022B 0000 0064"),
    ("04 0008 0001", "04 02 000A"),
    ("05 00AC FF00", "05 00AC FF00"),
    ("06 0001 0003", "06 0001 0003"),
    ("07", "07 6D"),
    ("08 000B 0000", "08 000B 0123"),
    ("0B", "0B FFFF 0108"),
    ("0C", "0C 08 0000 0108 0121 20 00"),
    ("0F 0013 000A 02 CD01", "0F 0013 000A"),
    ("10 0001 0002 04 000A 0102", "10 0001 0002"),
    ("11", "11 02 2A FF"),
    ("14 0E 06 0004 0001 0002 06 0003 0009 0002", "14 0C 05 06 0DFE 0020 05 06 33CD 0040"),
    ("15 0D 06 0004 0007 0003 06AF 04BE 100D", "15 0D 06 0004 0007 0003 06AF 04BE 100D"),
    ("16 0004 00F2 0025", "16 0004 00F2 0025"),
    ("17 0003 0006 000E 0003 06 00FF 00FF 00FF", "17 0C 00FE 0ACD 0001 0003 000D 00FF"),
    ("18 04DE", "18 0006 0002 01B8 1284"),
    ("2B 0E 01 00", "2B 0E 01 01 FF 02 02 00 02 4142 01 01 43"),
];

#[test]
fn each_example_reply_fits_its_own_request_and_no_other() {
    for (request_hex, own_reply) in EXAMPLES {
        let request = Request::decode(&hex(request_hex)).unwrap();
        assert_eq!(request.pdu(), hex(request_hex));
        assert!(hex(own_reply).starts_with(&request.reply_head()));
        for (_, reply) in EXAMPLES {
            assert_eq!(request.check(&hex(reply)).is_ok(), reply == own_reply, "{request_hex} / {reply}");
        }
    }
}

#[test]
fn a_reply_cut_short_or_lengthened_is_refused() {
    for (request, reply) in EXAMPLES {
        let (request, reply) = (Request::decode(&hex(request)).unwrap(), hex(reply));
        for end in 0..reply.len() {
            assert!(request.check(&reply[..end]).is_err(), "{request} cut at {end}");
        }
        assert!(request.check(&[&reply[..], &[0]].concat()).is_err(), "{request}");
    }
}

#[test]
fn every_split_point_is_incomplete_and_the_whole_is_the_frame() {
    for (request, reply) in EXAMPLES {
        for (direction, pdu) in [(Direction::Request, request), (Direction::Reply, reply)] {
            for framing in FRAMINGS {
                let adu = Adu { transaction: u16::from(!framing.is_serial()), unit: Unit(17), pdu: hex(pdu) };
                let frame = framing.encode(&adu);
                assert_eq!(frame.len(), framing.frame_length(adu.pdu.len()));
                for end in 0..frame.len() {
                    assert_eq!(framing.parse(&frame[..end], direction), Parsed::Incomplete, "{framing} {pdu} {end}");
                }
                let followed = [&frame[..], &[0, 0xFF]].concat();
                assert_eq!(framing.parse(&followed, direction), Parsed::Frame { adu, length: frame.len() });
            }
        }
    }
}

#[test]
fn the_guides_request_in_all_three_framings() {
    let adu = Adu { transaction: 0x0100, unit: Unit(17), pdu: hex("03 006B 0003") };
    assert_eq!(Framing::Rtu.encode(&adu), hex("11 03 00 6B 00 03 76 87"));
    assert_eq!(Framing::Ascii.encode(&adu), b":1103006B00037E\r\n");
    assert_eq!(Framing::Mbap.encode(&adu), hex("01 00 00 00 00 06 11 03 00 6B 00 03"));
}

#[test]
fn a_crc_that_ends_in_zero_still_needs_its_last_byte() {
    let frame = hex("01 04 02 03 01 78 00");
    assert_eq!(Framing::Rtu.parse(&frame[..6], Direction::Reply), Parsed::Incomplete);
    assert_eq!(rtu::parse_longest(&frame).unwrap().1, 7);
}

#[test]
fn an_mbap_length_one_too_large_ends_with_the_pdu() {
    let adu = Adu { transaction: 1, unit: Unit(1), pdu: hex("83 03") };
    let parsed = Framing::Mbap.parse(&hex("00 01 00 00 00 04 01 83 03"), Direction::Reply);
    assert_eq!(parsed, Parsed::Frame { adu, length: 9 });
}

#[test]
fn malformed_requests_get_the_specified_exception() {
    for (pdu, code) in [
        ("03 0000 0000", 3),
        ("03 0000 007E", 3),
        ("03 FFFF 0002", 2),
        ("05 0000 1234", 3),
        ("10 0000 0002 02 0001", 3),
        ("14 07 06 0001 270F 0002", 2),
        ("83 02", 1),
    ] {
        assert_eq!(Request::decode(&hex(pdu)), Err(Exception(code)), "{pdu}");
    }
}

#[test]
fn structured_replies_decode_and_encode_alike() {
    let log = hex(EXAMPLES[9].1);
    assert_eq!(EventLog::decode(&log).unwrap().message_count, 0x121);
    assert_eq!(EventLog::decode(&log).unwrap().pdu(), log);
    let identity = hex(EXAMPLES[18].1);
    assert_eq!(Identification::decode(&identity).unwrap().next, Some(2));
    assert_eq!(Identification::decode(&identity).unwrap().pdu(), identity);
    let file = hex(EXAMPLES[13].1);
    assert_eq!(reply::with_file_records(&reply::file_records(&file).unwrap()), file);
    assert_eq!(reply::with_fifo_values(&[0x01B8, 0x1284]), hex(EXAMPLES[17].1));
}

#[test]
fn hex_is_read_as_logs_spell_it() {
    for text in ["01 0A", "010a", "[01][0A]", "0x01,0xA", "01-0A", "01h 0Ah", r"\x01\x0a"] {
        assert_eq!(hex(text), [1, 10], "{text}");
    }
    for text in ["010", "0g", "0x", "+1", "é"] {
        assert!(parse_hex(text).is_err(), "{text}");
    }
}

/// Bytes that get past the first checks more often than uniform ones do.
fn likely_bytes() -> impl Strategy<Value = Vec<u8>> {
    vec(prop_oneof![3 => 0u8..25, 1 => Just(43), 1 => Just(b':'), 2 => any::<u8>()], 0..24)
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn arbitrary_bytes_parse_within_their_own_length(bytes in likely_bytes()) {
        for direction in [Direction::Request, Direction::Reply] {
            let all = FRAMINGS.map(|framing| framing.parse(&bytes, direction));
            for parsed in all.into_iter().chain([mbap::parse_any_length(&bytes)]) {
                if let Parsed::Frame { adu, length } | Parsed::BadChecksum { adu, length } = parsed {
                    prop_assert!(length <= bytes.len() && !adu.pdu.is_empty());
                }
            }
        }
    }

    #[test]
    fn a_request_that_decodes_encodes_to_the_same_request(pdu in likely_bytes(), reply in likely_bytes()) {
        if let Ok(request) = Request::decode(&pdu) {
            prop_assert_eq!(Request::decode(&request.pdu()), Ok(request.clone()));
            if request.check(&reply).is_ok() && Exception::in_reply(&reply).is_none() {
                prop_assert!(reply.starts_with(&request.reply_head()));
            }
        }
    }

    #[test]
    fn read_replies_round_trip(values in vec(any::<u16>(), 1..=125), table in 0..4usize, unit: u8) {
        let table = Table::ALL[table];
        let values: Vec<_> = values.iter().map(|v| if table.holds_bits() { v & 1 } else { *v }).collect();
        let range = AddressRange::new(7, values.len() as u32).unwrap();
        let pdu = reply::with_values(table.read_function(), &values);
        prop_assert_eq!(Request::read(table, range).check(&pdu), Ok(()));
        prop_assert_eq!(reply::values(table, range.count(), &pdu), values);
        let adu = Adu { transaction: 0, unit: Unit(unit), pdu };
        for framing in FRAMINGS {
            let frame = framing.encode(&adu);
            let whole = Parsed::Frame { adu: adu.clone(), length: frame.len() };
            prop_assert_eq!(framing.parse(&frame, Direction::Reply), whole);
        }
    }

    #[test]
    fn one_flipped_bit_never_yields_other_content(example in 0..EXAMPLES.len(), bit: usize, ascii: bool) {
        let framing = if ascii { Framing::Ascii } else { Framing::Rtu };
        let sent = Adu { transaction: 0, unit: Unit(1), pdu: hex(EXAMPLES[example].1) };
        let mut frame = framing.encode(&sent);
        let bit = bit % (8 * frame.len());
        frame[bit / 8] ^= 1 << (bit % 8);
        if let Parsed::Frame { adu, length } = framing.parse(&frame, Direction::Reply) {
            prop_assert!(adu == sent || length < frame.len());
        }
    }
}
