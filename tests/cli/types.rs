//! Types and their defaults, from the command line to the device and into each format.

use std::fs;

use serde_json::json;

use crate::support::{Registers, mbq};

const METER: &str = "h:0:mod1000 h:2:mod10000 h:4:uexp32 h:6:iexp32 h:8:u48 h:11:unix32";
const WORDS: [u16; 13] = [12, 345, 1234, 5678, 0xFF00, 2378, 0xFDFE, 0x1DC0, 1, 0, 2, 0x6774, 0x8580];

#[test]
fn a_meters_types_are_read_saved_restored_and_written() {
    let device = Registers::holding(&[(0, &WORDS)]);
    let (target, folder) = (&device.target, tempfile::tempdir().unwrap());
    let words = || (0..13).map(|address| device.get(address)).collect::<Vec<_>>();
    let values = json!([12345, 12345678, 237.8, -123.456, 4_294_967_298u64, "2025-01-01T00:00:00Z"]);
    assert_eq!(mbq(&format!("read {target} {METER} --json")).exits(0).values(), values);

    let snapshot = folder.path().join("meter.toml");
    mbq(&format!("save {target} {METER} -o {}", snapshot.display())).exits(0);
    device.set(0, &[0; 13]);
    mbq(&format!("restore {} {target} --yes", snapshot.display())).exits(0);
    assert_eq!(words(), WORDS);

    device.set(0, &[0; 13]);
    let assignments =
        METER.split(' ').zip(values.as_array().unwrap()).map(|(point, value)| format!("{point}={value} "));
    mbq(&format!("write {target} {} --verify", assignments.collect::<String>().replace('"', ""))).exits(0);
    assert_eq!(words(), WORDS);

    device.set(1, &[1000]);
    let run = mbq(&format!("read {target} {METER} --json")).exits(7).says("below 1000");
    assert_eq!(run.records()[0]["errors"]["h:0"]["kind"], "decode");
}

#[test]
fn an_influx_field_keeps_its_type_whatever_the_exponent() {
    let device = Registers::holding(&[(0, &WORDS)]);
    for (high, value) in [(0xFF00, "237.8"), (0, "2378"), (0x7F00, "2.378e130"), (0x8000, "2.378e-125")] {
        device.set(4, &[high]);
        let line = mbq(&format!("read {} {METER} -f influx", device.target)).exits(0).out;
        let fields =
            format!(r#"h:0=12345i,h:2=12345678i,h:4={value},h:6=-123.456,h:8=4294967298i,h:11="2025-01-01T00:00:00Z""#);
        assert!(line.contains(&fields), "{line}");
    }
}

#[test]
fn defaults_mean_the_same_by_name_and_by_address_or_are_said_not_to_apply() {
    let device = Registers::holding(&[(0, &[215, 0x4142, 0x4344])]);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("map.toml");
    let read = |words: &str| mbq(&format!("read {} --map {} {words} --json", device.target, path.display())).exits(0);
    fs::write(&path, "version = 1\npoint = [{ name = 't', address = 'h:0' }, { name = 's', address = 'h:1:str2' }]")
        .unwrap();

    let run = read("--scale 0.1 t h:0");
    assert_eq!((run.values(), run.err.as_str()), (json!([21.5, 21.5]), ""));
    assert_eq!(read("--order cdab s h:1:str2").says("--order cdab has no effect").values(), json!(["ABCD", "ABCD"]));
    assert_eq!(read("--order dcba s h:1:str2").values(), json!(["BADC", "BADC"]));
    read("--scale 0.1 --type i16 s").says("--scale 0.1 has no effect").says("--type i16 has no effect");

    fs::write(&path, mbq(&format!("map show {} -f toml", path.display())).exits(0).out).unwrap();
    let run = read("--scale 0.1 --order badc t h:0").says("--scale does not apply").says("--order does not apply");
    assert_eq!(run.values()[0], 215);
    assert_eq!(mbq("read demo --scale 0.5 fan_speed h:2 setpoint --json").exits(0).values(), json!([30, 30, 21.5]));
}
