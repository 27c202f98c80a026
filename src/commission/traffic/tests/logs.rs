//! The spellings of logs and manuals.

use super::*;

const REQUEST: &str = "> 17 h:107-109";
const REPLY: &str = "< 17 h:107-109 [555, 0, 96]";

pub(super) fn decoded(log: &str) -> Vec<String> {
    let mut transcript = Transcript::new(RULES);
    let mut events: Vec<_> = log.lines().flat_map(|line| transcript.read_line(line)).collect();
    events.extend(transcript.flush());
    briefs(&events)
}

#[test]
fn a_frame_is_found_in_every_spelling() {
    for line in [
        "11 03 00 6B 00 03 76 87",
        "1103006b00037687",
        "11:03:00:6B:00:03:76:87",
        "11-03-00-6B-00-03-76-87",
        "11h 03h 00h 6Bh 00h 03h 76h 87h",
        "{0x11, 0x03, 0x00, 0x6b, 0x00, 0x03, 0x76, 0x87};",
        "11 3 0 6B 0 3 76 87",
        r#""\x11\x03\x00\x6B\x00\x03\x76\x87""#,
        r"sending b'\x11\x03\x00k\x00\x03v\x87' now",
        "DEBUG send: b'1103006b00037687'",
        "2026-01-02 03:04:05.678 11 03 00 6B 00 03 76 87",
        "02/01/2026 03:04:05 11 03 00 6B 00 03 76 87",
        "[03:04:05.678] TX (8 bytes): 11 03 00 6B 00 03 76 87",
        "1767323045.678 11 03 00 6B 00 03 76 87 # the first request",
        "Tx:000012-11 03 00 6B 00 03 76 87",
        "000012-Tx:11 03 00 6B 00 03 76 87",
        "[RTU]>Tx > 03:04:05:678 - 11  03  00  6B  00  03  76  87",
        "[03:04:05][V][modbus:199]: Modbus write: 11.03.00.6B.00.03.76.87 (8)",
        "2026-01-02 03:04:05,678 DEBUG logging:103 SEND: 0x11 0x3 0x0 0x6b 0x0 0x3 0x76 0x87",
        "2026-01-02T03:04:05.678Z 10.0.0.7:4001: > 11 03 00 6B 00 03 76 87  unit 17: read holding registers",
        ":1103006B00037E",
        r"TX :1103006b00037e\r\n",
        r"> 3A 31 31 30 33 30 30 36 42 30 30 30 33 37 45 0D 0A  :1103006B00037E\r\n  unit 17",
        "[01][00][00][00][00][06][11][03][00][6B][00][03]",
    ] {
        assert_eq!(decoded(line), [REQUEST], "{line}");
    }
}

#[test]
fn the_numbers_in_a_logs_sentences_are_skipped() {
    let log = "Set response timeout to 1 sec, 0 us\n\
               Communication.........: 127.0.0.1, port 1502, t/o 1.00 s, poll rate 1000 ms\n\
               [11][03][00][6B][00][03][76][87]\nWaiting for a confirmation...\n\
               <11><03><06><02><2B><00><00><00><60><C9><79>\n[108]: \t555\n[109]: \t12345678\n";
    assert_eq!(decoded(log), [REQUEST, REPLY]);
}

#[test]
fn input_that_pymodbus_logs_twice_counts_once() {
    let (sent, bytes) =
        ("SEND: 0x11 0x3 0x0 0x6b 0x0 0x3 0x76 0x87", "0x11 0x3 0x6 0x2 0x2b 0x0 0x0 0x0 0x60 0xc9 0x79");
    let noise = "DEBUG decoders:86 decoded PDU function_code(3 sub -1) -> Response(registers=[555, 0, 96])";
    assert_eq!(decoded(&format!("{sent}\nRECV: {bytes}\nbase:76 Processing: {bytes}\n{noise}")), [REQUEST, REPLY]);
    assert_eq!(decoded(&format!("{sent}\nbase:76 Processing: {bytes}\n{noise}")), [REQUEST, REPLY]);
}

#[test]
fn frames_may_be_joined_on_a_line_or_spread_over_several() {
    for log in [
        "11 03 00 6B 00 03 76 87 11 03 06 02 2B 00 00 00 60 C9 79",
        "TX 11 03 00 6B 00 03 76 87\nRX 11\nRX 03 06 02 2B 00 00 00\nRX 60 C9 79",
        "00000000: 1103 006b 0003 7687 1103 0602 2b00 0000\n00000010: 60c9 79",
        ":1103006B00037E :110306022B0000006059",
    ] {
        assert_eq!(decoded(log), [REQUEST, REPLY], "{log}");
    }
}

#[test]
fn marks_tell_copies_apart_in_the_log_of_either_side() {
    let (read, write) = ("11 03 00 6B 00 03 76 87", "01 06 20 00 00 12 02 07");
    let expected = ["> 1 h:8192 [18]", "unanswered h:8192", "> 1 h:8192 [18]", "< 1 h:8192 [18]"];
    for (asks, answers) in [("TX", "RX"), ("RX", "TX")] {
        assert_eq!(
            decoded(&format!("{asks} {read}\n{asks} {write}\n{asks} {write}\n{answers} {write}"))[2..],
            expected
        );
    }
}

#[test]
fn an_adapters_echo_in_a_log_is_no_retry() {
    let log = "> 11 03 00 6B 00 03 76 87\n< 11 03 00 6B 00 03 76 87\n< 11 03 06 02 2B 00 00 00 60 C9 79";
    assert_eq!(decoded(log), [REQUEST, REPLY]);
}

#[test]
fn times_tell_a_retry_from_an_acknowledgement_even_over_midnight() {
    let log = "23:59:59.500 01 06 20 00 00 12 02 07\n00:00:00.600 01 06 20 00 00 12 02 07";
    assert_eq!(decoded(log), ["> 1 h:8192 [18]", "unanswered h:8192", "> 1 h:8192 [18]"]);
}

#[test]
fn a_wrong_or_missing_checksum_is_mended() {
    for (line, right) in [
        ("11 03 00 6B 00 03 87 76", "76 87"),
        ("11 03 00 6B 00 03", "76 87"),
        ("TX: 11 03 00 6B 00 03 00 00", "76 87"),
        ("the frame 11 03 00 6B 00 03 00 00 fails", "76 87"),
        (":1103006B00037F", "7E"),
    ] {
        assert_eq!(decoded(line), [format!("{REQUEST} needs {right}")], "{line}");
    }
}

#[test]
fn a_damaged_frame_is_as_long_as_its_line() {
    // Its first eight bytes would make a request.
    let heard = decoded("01 03 04 00 00 05 02 00 00\n01 03 08 00 01 00 02 2A 32");
    assert!(heard[0].starts_with("< 1 ? [0, 1282] needs "), "{heard:?}");
    assert_eq!(heard[1..], ["junk 01 03 08 00 01 00 02 2A 32"]);
}

#[test]
fn a_private_function_is_whole_on_a_line_of_its_own() {
    let log = format!("{}\n{}", Hex(&rtu("01 41 AABB")), Hex(&rtu("01 C1 01")));
    assert_eq!(decoded(&log), ["> 1 ?", "< 1 ? exception 1"]);
}
