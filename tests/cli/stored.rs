//! What users have stored with released versions must open whole.
//!
//! The files in `stored/` are never edited. The snapshot was saved by version 0.1.0, and each `.json` file is what
//! that version's `map show --json` printed.

use crate::support::{Registers, mbq};

const FOLDER: &str = "tests/cli/stored";

fn stored(name: &str) -> String {
    std::fs::read_to_string(format!("{FOLDER}/{name}")).unwrap()
}

#[test]
fn version_1_files_keep_every_point_and_setting() {
    for name in ["map-v1", "snapshot-v1"] {
        let shown = mbq(&format!("map show {FOLDER}/{name}.toml --json")).exits(0).records();
        let expected: Vec<serde_json::Value> =
            stored(&format!("{name}.json")).lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        assert_eq!(shown.len(), expected.len());
        for (point, expected) in shown.iter().zip(&expected) {
            // Later versions may add keys.
            expected.as_object().unwrap().iter().for_each(|(key, value)| assert_eq!(&point[key], value, "{name}"));
        }
        let converted = mbq(&format!("map show {FOLDER}/{name}.toml --format toml")).exits(0).out;
        let original = stored(&format!("{name}.toml"));
        let link = original.lines().skip_while(|line| *line != "[link]").take_while(|line| !line.is_empty());
        for line in link.chain([r#"device = "Dosing pump""#, r#"65 = "local control""#]) {
            assert!(converted.lines().any(|other| other == line), "{name} lost {line}");
        }
    }
}

#[test]
fn a_version_1_snapshot_is_compared_and_restored() {
    let saved = [700, 0, 90, 125, 0xFFFF, 0x0030, 0x8001, 0x4450, 0x2D37, 0x3700, 0, 0, 0, 0x0900];
    let device = Registers::holding(&[(0, &saved)]);
    let run = |command: &str| mbq(&format!("{command} {FOLDER}/snapshot-v1.toml {}", device.target));
    run("diff").exits(0);
    device.set(2, &[0, 0, 0xFFFF, 0, 0, 0, 0, 0, 1, 1, 1, 1]);
    assert_eq!(run("diff --json").exits(9).records().len(), 6);
    run("restore --yes").exits(0);
    assert_eq!((0..14).map(|address| device.get(address)).collect::<Vec<_>>(), saved);
}
