//! The grammar, and values in both directions.

use proptest::prelude::*;

use super::*;
use crate::testing::seeded;

fn points(text: &str) -> Result<Vec<Point>, SpecError> {
    text.parse::<Spec>()?.points(Defaults::default())
}

fn point(text: &str) -> Point {
    points(text).unwrap().remove(0)
}

fn names(text: &str) -> Vec<String> {
    points(text).unwrap().into_iter().map(|point| point.name).collect()
}

#[test]
fn every_notation_names_its_wire_address() {
    for (text, name) in [
        ("40108", "h:107"),
        ("400108", "h:107"),
        ("HOLDING:0x6b", "h:107"),
        ("h:6BH", "h:107"),
        ("h:0131", "h:131"),
        ("30001", "i:0"),
        ("10001", "d:0"),
        ("00003", "c:2"),
        ("465536", "h:65535"),
        ("41003.1", "h:1002.1"),
        ("h:5.15-8", "h:5.8-15"),
    ] {
        assert_eq!(names(text), [name], "{text}");
    }
}

#[test]
fn ranges_count_values_of_their_type() {
    assert_eq!(names("h:0+3:f32"), ["h:0", "h:2", "h:4"]);
    assert_eq!(names("v=40001-40004:CDAB:Float"), ["v.0", "v.1"]);
    assert_eq!(names("h:0-65535").len(), 65536);
    let wide = "h:7001+2:f32".parse::<Spec>().unwrap().points(Defaults { wide: true, ..Defaults::default() });
    assert_eq!(wide.unwrap()[1].address, 7002);
}

#[test]
fn a_bad_point_is_refused_with_its_cause() {
    for (text, cause) in [
        ("107", "h:107 (holding register, counting from 0), or h:106"),
        ("4x006B", "h:107"),
        ("40000", "h:40000"),
        ("h:65536", "0 to 65535"),
        ("h:65535:f32", "past the last"),
        ("h:65535+2", "past the last"),
        ("h:9-3", "ends before"),
        ("40001-30010", "one table"),
        ("h:0-2:f32", "no whole number"),
        ("h:0+0", "1 or more"),
        ("c:0:f32", "single bit"),
        ("h:1.16", "0 to 15"),
        ("h:1.0-3:u8", "does not fit"),
        ("h:0:x0", "other than 0"),
        ("h:0:int", "the types are"),
        ("h:0:u16:i16", "twice"),
        ("h:0:str2:x10", "no scale"),
    ] {
        let error = points(text).unwrap_err().to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

#[test]
fn words_and_text_match_in_both_directions() {
    let cases: [(&str, &[u16], &str); 31] = [
        ("h:0:f32", &[0x4366, 0x199A], "230.1"),
        ("h:0:f32:cdab", &[0x199A, 0x4366], "230.1"),
        ("h:0:f32:badc", &[0x6643, 0x9A19], "230.1"),
        ("h:0:f32:dcba", &[0x9A19, 0x6643], "230.1"),
        ("h:0:f32:x0.001", &[0x4366, 0x199A], "0.2301"),
        ("h:0:f32", &[0x7F7F, 0xFFFF], "3.4028235e38"),
        ("h:0:f16", &[0x2E66], "0.1"),
        ("h:0:i16:x0.1", &[0xFF9B], "-10.1"),
        ("h:0:x0.01", &[9973], "99.73"),
        ("h:0:x1/3", &[3], "1"),
        ("h:0:x1/3", &[1], "0.333333333333333"),
        ("h:0:u64", &[0xFFFF; 4], "18446744073709551615"),
        ("h:0:u64:x0.001", &[0xFFFF; 4], "18446744073709551.615"),
        ("h:0:i64:cdab", &[0, 0, 0, 0x8000], "-9223372036854775808"),
        ("h:0:bcd32", &[0x0012, 0x3456], "123456"),
        ("h:0:sm16", &[0x8065], "-101"),
        ("h:0:u48", &[0xFFFF; 3], "281474976710655"),
        ("h:0:i48:cdab:x0.1", &[0xFFFE, 0xFFFF, 0xFFFF], "-0.2"),
        ("h:0:mod1000:cdab", &[999, 0xFFFF], "65535999"),
        ("h:0:mod10000:x0.01", &[1234, 5678], "123456.78"),
        ("h:0:uexp32", &[0, 1000], "1000"),
        ("h:0:uexp32", &[0x0298, 0x9680], "1000000000"),
        ("h:0:iexp32:x0.001", &[0xF680, 0], "-0.0000008388608"),
        ("h:0:unix32", &[0xFFFF; 2], "2106-02-07T06:28:15Z"),
        ("h:0:unix32:cdab", &[0x8580, 0x6774], "2025-01-01T00:00:00Z"),
        ("h:0:i8", &[0x00FE], "-2"),
        ("h:0.8-15:i8", &[0x8000], "-128"),
        ("h:0.3", &[8], "1"),
        ("h:0:hex", &[0x2A], "0x002A"),
        ("h:0.0-3:bin", &[5], "0b0101"),
        ("h:0:str2:badc", &[0x4241, 0x0043], "ABC"),
    ];
    for (spec, words, text) in cases {
        assert_eq!(point(spec).decode(words, None).unwrap().to_string(), text, "{spec}");
        assert_eq!(point(spec).encode(text).unwrap().words, words, "{spec}");
    }
}

#[test]
fn a_value_that_cannot_be_held_is_refused() {
    for (spec, text) in [
        ("h:0", "12.7"),
        ("h:0", "65536"),
        ("h:0", "-32769"),
        ("h:0", "1e99"),
        ("h:0", "1.00000000000000000000000000000001"),
        ("h:0", ""),
        ("h:0:u16", "-1"),
        ("h:0:i16", "0x8000"),
        ("h:0:x0.1", "1.25"),
        ("h:0:f32", "1e60"),
        ("h:0:f32", "nan"),
        ("h:0:f16", "70000"),
        ("h:0:bcd16", "10000"),
        ("h:0:sm16", "-32768"),
        ("h:0:u48", "281474976710656"),
        ("h:0:mod1000", "65536000"),
        ("h:0:mod1000", "-1"),
        ("h:0:mod10000", "0x10000"),
        ("h:0:uexp32", "16777217"),
        ("h:0:uexp32", "-1"),
        ("h:0:iexp32", "8388608"),
        ("h:0:iexp32", "1e-200"),
        ("h:0:unix32", "2106-02-07T06:28:16Z"),
        ("h:0:unix32", "1969-12-31T23:59:59Z"),
        ("h:0:unix32", "2025-02-30T00:00:00Z"),
        ("h:0:unix32", "2025-01-01T00:00:00"),
        ("h:0:unix32", "2025-01-01T00:00:00.5Z"),
        ("h:0:unix32", "2025-01-01T00:00:00+02:00"),
        ("h:0.0-3", "16"),
        ("h:0.0-3", "-1"),
        ("h:0:str1", "abc"),
        ("c:0", "2"),
        ("h:0:bcd16", "0x1234"),
        ("h:0:f32", "0x41AC0000"),
        ("h:0", &"0".repeat(120_000)),
    ] {
        assert!(point(spec).encode(text).is_err(), "{spec}={text}");
    }
    for (text, word) in [("-600", 0xFDA8), ("-0x10", 0xFFF0), ("0b101", 5), ("1.5e3", 1500), ("010", 10)] {
        assert_eq!(point("h:0").encode(text).unwrap().words, [word], "{text}");
    }
}

#[test]
fn text_loses_its_padding() {
    for words in [[0x4142, 0x0058], [0x4142, 0xFFFF], [0x2041, 0x4220]] {
        assert_eq!(point("h:0:str2").decode(&words, None), Ok(Value::Text("AB".into())));
    }
}

#[test]
fn a_maps_markers_labels_limits_and_scale_register_apply() {
    let mut p = point("h:0:i16");
    p.missing = vec![0x8000];
    p.labels = [(-1, "Fault".to_owned())].into();
    p.bit_labels = [(0, "run".to_owned()), (2, "warm".to_owned())].into();
    p.max = Some(30.into());
    assert_eq!(p.decode(&[0x8000], None), Ok(Value::Missing));
    assert_eq!(p.label(&[0xFFFF]).unwrap(), "Fault");
    assert_eq!(p.label(&[5]).unwrap(), "run, warm");
    assert_eq!(p.encode("fault").unwrap().words, [0xFFFF]);
    assert!(p.encode("31").unwrap_err().to_string().contains("up to 30"));

    p.scale_register = Some(9);
    assert_eq!(p.decode(&[2301], Some(0xFFFF)).unwrap().to_string(), "230.1");
    assert_eq!(p.decode(&[2301], Some(0x8000)), Ok(Value::Missing));
    assert_eq!(p.decode(&[2301], Some(11)), Err(DecodeError::Exponent(11)));
    assert_eq!(point("h:0:bcd16").decode(&[0x12E4], None), Err(DecodeError::NotBcd(0x12E4)));
}

#[test]
fn a_label_that_is_a_number_names_its_raw_value_or_is_refused_as_ambiguous() {
    let mut p = point("h:0");
    p.labels = [(0, "1".to_owned()), (1, "2".to_owned()), (5, "9600".to_owned())].into();
    let written = |text| p.encode(text).map(|encoded| encoded.words[0]).ok();
    assert_eq!(["9600", "5", "2", "1", "0x1"].map(written), [Some(5), Some(5), Some(1), None, Some(1)]);
}

#[test]
fn where_labels_are_numbers_only_they_and_their_codes_are_written() {
    let written = |labels: &[(i128, &str)], max: Option<i32>, text| {
        let labels = labels.iter().map(|&(code, label)| (code, label.to_owned())).collect();
        let point = Point { labels, max: max.map(Decimal::from), ..point("h:0") };
        point.encode(text).map(|encoded| encoded.words[0]).map_err(|error| error.to_string())
    };
    let bauds = [(0, "auto"), (1, "9600"), (2, "19200 baud")];
    for (max, text) in [(None, "38400"), (None, "19200"), (None, "3"), (None, "0x3"), (Some(65535), "38400")] {
        assert!(written(&bauds, max, text).unwrap_err().contains(r#""auto", "9600", "19200 baud""#), "{text}");
    }
    assert_eq!(["9600", "2", "auto"].map(|text| written(&bauds, None, text)), [Ok(1), Ok(2), Ok(0)]);
    assert!(written(&bauds[..2], None, "4800").is_err());
    assert!(written(&[(0, "1 s"), (1, "2 s"), (2, "5 s")], None, "2").unwrap_err().contains("more than one"));

    assert!(written(&[(0, "B9600"), (1, "B19200")], None, "9600").is_err());

    assert_eq!(written(&[(0, "phase 1"), (1, "phase 2")], None, "1"), Ok(1));
    assert_eq!(written(&[(0, "0: disabled"), (255, "255: forever")], None, "21"), Ok(21));
    assert_eq!(written(&[(0, "off"), (255, "24 h")], None, "21"), Ok(21));
    assert_eq!(written(&[(0, "0 %"), (100, "100 %")], Some(100), "21"), Ok(21));
}

#[test]
fn a_time_takes_now_and_an_exponential_takes_labels_markers_and_limits() {
    let clock = point("h:0:unix32");
    let now = || crate::text::since_epoch(std::time::SystemTime::now()).as_secs();
    let (before, written) = (now(), clock.raw_bits(&clock.encode("now").unwrap().words));
    assert!((before..=now()).contains(&written));

    let labels = [(10, "ten".to_owned())].into();
    let p = Point { labels, missing: vec![0x8000_0000], max: Some(5.into()), ..point("h:0:iexp32") };
    assert_eq!((p.label(&[0xFF00, 100]).unwrap().as_str(), p.encode("ten").unwrap().words), ("ten", vec![0, 10]));
    assert_eq!(p.decode(&[0x8000, 0], None), Ok(Value::Missing));
    assert!(p.encode("5.1").unwrap_err().to_string().contains("up to 5"));
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn any_exponent_prints_its_own_digits(exponent: i8, mantissa in -0x80_0000..0x80_0000, places in 0..4) {
        let point = point(&format!("h:0:iexp32:x1e-{places}"));
        let words = [u16::from_be_bytes([exponent as u8, (mantissa >> 16) as u8]), mantissa as u16];
        let value = point.decode(&words, None).unwrap();
        let exact = format!("{mantissa}e{}", i32::from(exponent) - places);
        prop_assert_eq!(value.to_string().parse::<f64>(), exact.parse());
        if let Ok(written) = point.encode(&exact) {
            prop_assert_eq!(point.decode(&written.words, None).unwrap().to_string().parse::<f64>(), exact.parse());
        } else {
            prop_assert!(exponent.unsigned_abs() > 20);
        }
    }

    #[test]
    fn what_is_printed_writes_the_same_value_back(
        kind in "u8|i8|u16|i16|u32|i32|u64|i64|f16|f32|f64|bcd16|bcd32|sm16|sm32|u48|i48|mod1000|mod10000|unix32",
        order in "abcd|cdab|badc|dcba",
        scale in "1|0\\.1|-0\\.25|1000|0\\.001",
        words: [u16; 4],
    ) {
        let scale = if kind == "unix32" { "1" } else { &scale };
        let mut point = point(&format!("h:0:{kind}:{order}:x{scale}"));
        if point.kind.is_float() {
            point.scale = Scale::ONE;
        }
        if let Some(value) = point.decode(&words[..point.kind.words().into()], None).ok().filter(Value::is_definite) {
            let written = point.encode(&value.to_string()).unwrap();
            prop_assert_eq!(point.decode(&written.words, None), Ok(value));
        }
    }

    #[test]
    fn any_point_that_parses_spells_itself_and_takes_any_value_calmly(
        text in "(é=)?([hicd]:)?[0-9xH]{0,6}([-+.][0-9]{0,2}){0,2}(:(f32|i8|iexp32|mod1000|unix32|sm16|bcd16|str3|hex|dcba|x[-0-9.e/]{0,5}|é)){0,3}",
        value in "[-+]?[0-9.exb]{0,6}[0-9]{0,30}",
        words: [u16; 3],
    ) {
        if let Ok(point) = points(&text).map(|mut points| points.remove(0)) {
            prop_assert_eq!(self::point(&point.spec()).spec(), point.spec());
            let _ = point.decode(&words[..point.kind.words().into()], None);
            if let Ok(encoded) = point.encode(&value) {
                prop_assert_eq!(point.part_of(&encoded.words), encoded);
            }
        }
    }
}
