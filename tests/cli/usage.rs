//! Bad input, and where settings come from.

use crate::support::{command, mbq, mbq_with};

#[test]
fn bad_usage_names_the_cause_and_the_mend() {
    for (words, mend) in [
        ("read demo 107", "h:107"),
        ("read demo h:0 -t 500", "500ms"),
        ("read demo h:0 -u 256", "0 to 255"),
        ("read demo h:0 -b 0", "above 0"),
        ("read demo h:0 -b 9600,19200", "only scan"),
        ("read demo h:0:f32 --max-count 1", "--max-count"),
        ("read demo setpiont", "\"setpoint\""),
        ("read demo h:0=5", "mbq write"),
        ("read ./port", "name a point"),
        ("read ./port volts", "--map"),
        ("poll demo -f prometheus", "mbq read"),
        ("read demo -a 1 h:0", "the unit id is -u"),
        ("read demo -m tcp", "framing"),
        ("read demo -t 4:float", "i:0:f32"),
        ("read demo h:0..9", "h:0-9"),
        ("write demo h:10 -5", "h:10=-5"),
        ("write demo h:10=5:f32", "h:10:f32=5"),
        ("write demo h:10=1,000", "decimal point"),
        ("diag counters demo", "target comes first"),
        ("raw demo 0g", "not hex"),
        ("info demo -u 1,2", "one unit"),
    ] {
        assert_eq!(mbq(words).exits(2).says(mend).out, "");
    }
}

#[test]
fn a_file_that_cannot_be_read_is_a_local_error() {
    mbq("read demo --map ./no-such-map.toml").exits(1).says("no-such-map.toml");
    mbq("diff /dev/null before.toml").exits(1).says("before the target");
    mbq("read @./no-such-list h:0").exits(1).says("no-such-list");
}

#[test]
fn the_environment_gives_way_to_a_flag() {
    let unit = |words| mbq_with(command(words).env("MBQ_UNIT", "7")).exits(0).records()[0]["unit"].clone();
    assert_eq!(unit("read demo mode --json"), 7);
    assert_eq!(unit("read demo mode --json -u 9"), 9);
}
