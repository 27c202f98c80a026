//! `save`, `diff` and `restore`.

use std::fs;
use std::io::Write;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::{Peer, Registers, Running, Server, command, hex, mbq, mbq_with, pty_pair};

const MAP: &str = "version = 1\npoint = [
    { name = 'limit', address = 'h:0', scale = 0.1, min = 0, max = 50 },
    { name = 'gain', address = 'h:1', type = 'f32' },
    { name = 'fan', address = 'h:3.0' },
    { name = 'mode', address = 'h:3.4-7' },
    { name = 'hours', address = 'h:4', access = 'r' },
    { name = 'power', address = 'h:5', scale_register = 'h:9', access = 'r' },
    { name = 'tag', address = 'h:6', type = 'str2' },
]";
/// `gain` is a NaN, `tag` holds a control character, and the scale register says -2.
const WORDS: [u16; 10] = [215, 0x7FC0, 0x1234, 0x0031, 1000, 1234, 0x411B, 0x4200, 0, 0xFFFE];

struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn path(&self, name: &str) -> String {
        self.0.path().join(name).display().to_string()
    }

    /// Saves the device by [`MAP`], and gives the snapshot's path.
    fn save(&self, device: &Registers, name: &str, options: &str) -> String {
        fs::write(self.path("map.toml"), MAP).unwrap();
        mbq(&format!("save {} -m {} -o {} {options}", device.target, self.path("map.toml"), self.path(name))).exits(0);
        self.path(name)
    }
}

fn saved() -> (Registers, Folder, String) {
    let (device, folder) = (Registers::holding(&[(0, &WORDS)]), Folder::new());
    let file = folder.save(&device, "saved.toml", "");
    (device, folder, file)
}

fn changes(records: &[Value]) -> Value {
    records.iter().map(|record| json!([record["name"], record["before"], record["after"]])).collect()
}

#[test]
fn a_served_snapshot_reads_as_the_device_did() {
    let (device, _folder, file) = saved();
    let twin = Server::start(&format!("127.0.0.1:0 --map {file}"));
    for target in [&device.target, &twin.target] {
        assert_eq!(mbq(&format!("diff {file} {target}")).exits(0).out, "");
        let values = mbq(&format!("read {target} --map {file} --json")).exits(0).values();
        assert_eq!(values, json!([21.5, null, true, 3, 1000, 12.34, "A\u{1b}B", -2]));
    }
}

#[test]
fn several_units_keep_their_own_values() {
    let (bus, folder) = (Server::start("127.0.0.1:0 -u 3,4"), Folder::new());
    let (target, file) = (&bus.target, folder.path("bus.toml"));
    mbq(&format!("write {target} -u 4 h:20=44 c:20=on")).exits(0);
    mbq(&format!("save {target} -u 3,4 h:20 c:20 -o {file}")).exits(0).says("-u 3,4");
    let twin = Server::start(&format!("127.0.0.1:0 --map {file}"));
    mbq(&format!("diff {file} {}", twin.target)).exits(0);
    mbq(&format!("write {target} -u 3,4 h:20=7 c:20=off")).exits(0);
    mbq(&format!("restore {file} {target} --yes")).exits(0);
    assert_eq!(mbq(&format!("read {target} -u 3,4 h:20 c:20 --json")).values(), json!([0, false, 44, true]));
}

#[test]
fn no_earlier_file_is_lost() {
    let (device, folder) = (Registers::holding(&[(0, &WORDS)]), Folder::new());
    let file = folder.path("notes.toml");
    for (text, backup) in [("first", "notes.1.toml"), ("second", "notes.2.toml")] {
        fs::write(&file, text).unwrap();
        mbq(&format!("save {} h:0 -o {file}", device.target)).exits(0).says(backup);
    }
    assert_eq!(
        ["notes.1.toml", "notes.2.toml"].map(|name| fs::read_to_string(folder.path(name)).unwrap()),
        ["first", "second"]
    );
    assert_eq!(fs::read_dir(&folder.0).unwrap().count(), 3);
}

#[test]
fn a_failed_read_leaves_the_file_alone_and_a_partial_one_says_so() {
    let (device, _folder, file) = saved();
    let (text, dead) = (fs::read(&file).unwrap(), Peer::pty(|_| Vec::new()));
    mbq(&format!("save {} h:50 -o {file}", device.target)).exits(5);
    mbq(&format!("save {} h:0 -t 20ms -o {file}", dead.target)).exits(4);
    assert_eq!(fs::read(&file).unwrap(), text);
    mbq(&format!("save {} h:8-10 -o {file}", device.target)).exits(7).says("incomplete");
    mbq(&format!("diff {file} {}", device.target)).exits(0);
}

#[test]
fn diff_gives_values_against_a_device_and_against_a_file() {
    let (device, folder, file) = saved();
    device.set(0, &[220, 0x7FC0, 0x1235, 0x8030]);
    for after in [device.target.clone(), folder.save(&device, "after.toml", "-u 9")] {
        let records = mbq(&format!("diff {file} {after} --json")).exits(9).records();
        assert_eq!(changes(&records), json!([["limit", 21.5, 22], ["gain", null, null], ["fan", true, false]]));
    }
}

#[test]
fn an_unreadable_value_is_never_unchanged() {
    let (device, _folder, file) = saved();
    device.remove(4);
    let records = mbq(&format!("diff {file} {} --json", device.target)).exits(7).records();
    assert_eq!(
        (changes(&records), &records[0]["error"]),
        (json!([["hours", 1000, null]]), &json!("illegal data address"))
    );
}

#[test]
fn text_from_the_device_is_escaped() {
    let (device, _folder, file) = saved();
    device.set(7, &[0x4300]);
    let run = mbq(&format!("diff {file} {}", device.target)).exits(9);
    assert!(run.out.contains(r"A\x1bC") && !run.out.contains('\u{1b}'), "{}", run.out);
}

#[test]
fn a_map_without_values_and_a_missing_file_are_file_errors() {
    let (_device, folder, file) = saved();
    mbq(&format!("diff {} demo", folder.path("map.toml"))).exits(1).says("not a snapshot");
    mbq(&format!("diff {file} {}", folder.path("absent.toml"))).exits(1).says("absent.toml");
}

#[test]
fn restore_writes_what_differs_and_is_writable_and_each_register_once() {
    let (device, _folder, file) = saved();
    device.set(2, &[0, 0x8020, 1001]);
    mbq(&format!("restore {file} {}", device.target)).exits(2).says("--yes");
    assert!(device.other_than_reads().is_empty());
    mbq(&format!("restore {file} {} --yes", device.target)).exits(0).says("3 values written and verified");
    mbq(&format!("restore {file} {} --yes", device.target)).exits(0).says("already as saved");
    assert_eq!(device.other_than_reads(), [hex("01 10 0001 0002 04 7FC0 1234"), hex("01 06 0003 8031")]);
}

#[test]
fn the_snapshots_unit_and_write_function_apply_unless_flags_give_others() {
    let (device, folder) = (Registers::holding(&[(0, &WORDS)]), Folder::new());
    let file = folder.save(&device, "saved.toml", "-u 7");
    fs::write(&file, fs::read_to_string(&file).unwrap().replace("[link]", "[link]\nwrite_function = 'multiple'"))
        .unwrap();
    for flags in ["", "-u 8 --function single"] {
        device.set(0, &[1, 2]);
        mbq(&format!("restore {file} {} limit --yes {flags}", device.target)).exits(0);
    }
    assert_eq!(device.other_than_reads(), [hex("07 10 0000 0001 02 00D7"), hex("08 06 0000 00D7")]);
}

#[test]
fn a_saved_value_outside_the_maps_range_is_not_written() {
    let (device, folder) = (Registers::holding(&[(0, &WORDS)]), Folder::new());
    device.set(0, &[999]);
    let file = folder.save(&device, "saved.toml", "");
    device.set(0, &[100, 0]);
    mbq(&format!("restore {file} {} --yes", device.target)).exits(7).says("not restoring limit");
    assert_eq!([device.get(0), device.get(1)], [100, 0x7FC0]);
}

#[test]
fn a_write_that_does_not_stick_is_exit_9() {
    let (device, folder) = (Registers::stubborn(&[(0, &WORDS)], Some(0)), Folder::new());
    let file = folder.save(&device, "saved.toml", "");
    device.set(0, &[100]);
    mbq(&format!("restore {file} {} --yes", device.target)).exits(9).says("do not read back as saved: limit");
    assert_eq!(device.other_than_reads().len(), 1);
}

#[test]
fn a_value_that_shows_late_is_read_again_and_not_written_again() {
    let (device, folder) = (Registers::stubborn(&[(0, &WORDS)], Some(0)), Folder::new());
    let file = folder.save(&device, "saved.toml", "");
    device.set(0, &[100]);
    let restore = Running::start(&format!("restore {file} {} --yes --json", device.target));
    restore.line();
    std::thread::sleep(std::time::Duration::from_millis(300));
    device.set(0, &[215]);
    restore.finish().exits(0);
    assert_eq!(device.other_than_reads().len(), 1);
}

#[test]
fn a_named_point_that_was_not_saved_is_mentioned_and_the_rest_restored() {
    let (device, _folder, file) = saved();
    device.set(0, &[100]);
    mbq(&format!("restore {file} {} h:0 h:77 --yes -q", device.target)).exits(7).says("h:77 is left alone");
    assert_eq!(device.get(0), WORDS[0]);
}

#[test]
fn together_restores_the_whole_run_and_keeps_other_bits() {
    let (device, _folder, file) = saved();
    device.set(3, &[0x8030]);
    mbq(&format!("restore {file} {} --together --dry-run", device.target)).exits(0).says("--together --yes");
    mbq(&format!("restore {file} {} --together --yes --max-count 3", device.target)).exits(2).says("at most 3");
    mbq(&format!("restore {file} {} --together --yes", device.target)).exits(0).says("adds 3 values");
    assert_eq!(device.other_than_reads(), [hex("01 10 0000 0004 08 00D7 7FC0 1234 8031")]);
}

#[test]
fn on_a_terminal_only_a_yes_writes() {
    let (device, _folder, file) = saved();
    device.set(0, &[100]);
    for (answer, code, word) in [("\n", 2, 100), ("no\n", 2, 100), ("Y\n", 0, 215)] {
        let (mut keyboard, terminal, _) = pty_pair();
        keyboard.write_all(answer.as_bytes()).unwrap();
        let mut restore = command(&format!("restore {file} {} -q", device.target));
        mbq_with(restore.stdin(terminal.try_clone().unwrap()).stderr(terminal)).exits(code);
        assert_eq!(device.get(0), word, "{answer:?}");
    }
}

#[test]
fn all_three_work_on_the_demo() {
    let folder = Folder::new();
    let file = folder.path("demo.toml");
    mbq(&format!("save demo setpoint mode enable model -o {file}")).exits(0);
    mbq(&format!("diff {file} demo")).exits(0);
    fs::write(&file, fs::read_to_string(&file).unwrap().replace("raw = [215]", "raw = [200]")).unwrap();
    let records = mbq(&format!("restore {file} demo --yes --json")).exits(0).records();
    assert_eq!(changes(&records), json!([["setpoint", 21.5, 20]]));
}
