use crate::commission::registers::{Block, Match, Shown, ambiguous_pair, matches};
use crate::point::{Kind, Order, Point};
use crate::protocol::{AddressRange, Span, Table};
use crate::testing::{scale, seed};

fn find(words: &[u16], shown: &str) -> Vec<Match> {
    let span = Span { table: Table::Holding, range: AddressRange::new(0, words.len() as u32).unwrap() };
    matches([Block { span, words: words.into() }].iter(), &shown.parse().unwrap())
}

fn best(words: &[u16], shown: &str) -> Option<String> {
    find(words, shown).first().map(|found| found.point.spec())
}

#[test]
fn a_value_matches_to_the_digits_typed_rounded_or_cut_off() {
    for shown in ["230.46", "230.5", "230.4", "230", "230,5"] {
        assert_eq!(best(&[23046], shown).as_deref(), Some("h:0:x0.01"), "{shown}");
    }
    for shown in ["230.3", "230.6", "230.40", "231", "-230.5"] {
        assert_eq!(best(&[23046], shown), None, "{shown}");
    }
}

#[test]
fn thousands_may_be_set_off_in_any_usual_way() {
    for shown in ["1,234,567.8", "1.234.567,8", "1 234 567,8", "1'234'567.8"] {
        assert_eq!(best(&[0x00BC, 0x614E], shown).as_deref(), Some("h:0:u32:x0.1"), "{shown}");
    }
}

#[test]
fn negative_numbers_match_in_both_notations() {
    assert_eq!(best(&[0xFFC7], "-5,7").as_deref(), Some("h:0:i16:x0.1"));
    assert_eq!(best(&[0x8039], "-5.7").as_deref(), Some("h:0:sm16:x0.1"));
}

#[test]
fn the_scale_that_the_display_suggests_ranks_first() {
    assert_eq!(best(&[21500, 0x1500, 215, 2150], "21.5").as_deref(), Some("h:2:x0.1"));
}

#[test]
fn a_float_outranks_an_integer_which_matches_by_chance_more_easily() {
    assert_eq!(best(&[23043, 0x6E14, 0x4366, 1], "230.43").as_deref(), Some("h:1:f32:cdab"));
}

#[test]
fn zero_is_a_register_of_zero_and_not_any_small_reading() {
    let found = find(&[0x0407, 0, 0x042A], "0.0");
    assert_eq!(found.iter().map(|found| found.point.spec()).collect::<Vec<_>>(), ["h:1"]);
}

#[test]
fn a_float_is_shown_in_thousands_too() {
    assert_eq!(best(&[0x4553, 0x4000], "3.38").as_deref(), Some("h:0:f32:x0.001"));
}

#[test]
fn an_offset_and_a_word_swap_are_reported_as_twins() {
    let found = find(&[0, 0x4366, 0], "230");
    let (one, other) = ambiguous_pair(&found).unwrap();
    assert_eq!([one.spec(), other.spec()], ["h:0:f32:cdab", "h:1:f32"]);
    assert!(ambiguous_pair(&find(&[0x1111, 0x4366, 0x6E14], "230.43")).is_none());
}

#[test]
fn text_is_found_in_either_byte_order_and_case() {
    assert_eq!(best(&[0, 0x534E, 0x3132, 0x3300], "sn123").as_deref(), Some("h:1:str3"));
    assert_eq!(best(&[0x4E53, 0x3231], "SN12").as_deref(), Some("h:0:str2:badc"));
    assert_eq!(best(&[0x3132, 0x3334], "1234").as_deref(), Some("h:0:str2"));
}

#[test]
fn what_is_neither_number_nor_text_is_refused() {
    assert!(["", " ", "--jsno"].iter().all(|text| text.parse::<Shown>().is_err()));
}

#[test]
fn a_value_of_seven_digits_is_found_first_among_noise() {
    let mut random = fastrand::Rng::with_seed(seed());
    for _ in 0..30 * scale() {
        let mut words: Vec<_> = (0..40).map(|_| random.u16(..)).collect();
        let (kind, factor) = random.choice([(Kind::F32, "1"), (Kind::I32, "0.01"), (Kind::F64, "1")]).unwrap();
        let (order, address) = (random.choice(Order::ALL).unwrap(), random.u16(0..36));
        let point = Point { kind, order, scale: factor.parse().unwrap(), ..Point::new(Table::Holding, address) };
        let shown = format!("-{}.{:02}", random.u32(10_000..60_000), random.u8(..100));
        let encoded = point.encode(&shown).unwrap().words;
        words[address.into()..][..encoded.len()].copy_from_slice(&encoded);
        assert_eq!(best(&words, &shown), Some(point.spec()), "{shown} in {words:04X?}");
    }
}
