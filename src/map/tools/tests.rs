use std::fs;

use crate::map::tests::{load, summary};
use crate::map::{Map, Options};
use crate::point::Access;
use crate::protocol::{Parity, Unit};

pub const SAMPLES: [(&str, &str); 4] =
    [("a.csv", MODPOLL), ("a.yaml", HOME_ASSISTANT), ("a.conf", TELEGRAF_REGISTERS), ("b.conf", TELEGRAF_GROUPS)];

const MODPOLL: &str = "\
device,pump,0x07,,
poll,holding_register,40000,12,BE_LE
ref,flow rate,40000,float32,r,l/s,10
ref,mode,40002,uint16,rw
ref,alarm,40003:4,bool,r
ref,model,40004,string5,r
ref,stray,50000,uint16,r
poll,coil,100,10,BE_BE
ref,relays,101,bool8,rw
";

const HOME_ASSISTANT: &str = r#"
automation: !include missing.yaml
modbus:
  - name: plant
    type: serial
    port: !secret port
    baudrate: 9600
    parity: N
    sensors:
      - &base { name: ON, slave: 3, address: 0010, scale: 0.1, unit_of_measurement: V }
      - <<: *base
        name: energy
        address: 0x20
        input_type: input
        data_type: uint32
        swap: word
        nan_value: "0xFFFFFFFF"
        virtual_count: 1
      - { name: pair, slave: 3, address: 50, data_type: custom, count: 4, structure: ">2xhf" }
      - { name: lost, slave: 3, address: 60, scale: !secret scale }
    binary_sensors:
      - { name: door, slave: 3, address: 1 }
    switches:
      - { name: fan, slave: 3, address: 2, command_on: 170 }
    climates:
      - { name: room, slave: 3, address: 3, target_temp_register: 4, scale: 0.5 }
"#;

const TELEGRAF_REGISTERS: &str = r#"
[agent]
  interval = "10s"
[[inputs.modbus]]
  slave_id = ${UNIT}
  timeout = "2s"
  coils = [{ name = "run", address = [4] }]
  holding_registers = [
    { name = "fixed", byte_order = "CDAB", data_type = "FIXED", scale = 0.01, address = [0, 1] },
    { name = "old", byte_order = "ABCD", data_type = "FLOAT32", scale = 1.0, address = [2, 3] },
    { name = "real", byte_order = "DCBA", data_type = "FLOAT32-IEEE", scale = 1.0, address = [4, 5] },
    { name = "apart", byte_order = "ABCD", data_type = "INT32", scale = 1.0, address = [7, 6] },
  ]
"#;

const TELEGRAF_GROUPS: &str = r#"
[[inputs.modbus]]
  [[inputs.modbus.request]]
    slave_id = 1
    byte_order = "LSW-BE"
    register = "input"
    fields = [
      { address = 0, name = "real", type = "FLOAT32" },
      { address = 2, name = "gap", omit = true },
      { address = 3, name = "model", type = "STRING", length = 4 },
    ]
  [[inputs.modbus.metric]]
    slave_id = 2
    fields = [
      { address = 0, name = "real", type = "UINT8H", scale = 2 },
      { address = 1, name = "flag", type = "BIT", bit = 9, register = "input" },
    ]
"#;

fn read(name: &str, text: &str) -> Map {
    load(name, text, &Options::default()).unwrap()
}

#[test]
fn modpoll_counts_text_in_bytes_and_bits_in_groups_of_eight() {
    let map = read("a.csv", MODPOLL);
    let expected = [
        "flow_rate=h:40000:f32:cdab:x10 l/s",
        "mode=h:40002",
        "alarm=h:40003.4",
        "model=h:40004:str3",
        "relays.0=c:108",
        "relays.1=c:109",
    ];
    assert_eq!(summary(&map), expected);
    assert_eq!(
        (map.link.unit, map.points[0].access, map.points[1].access),
        (Some(Unit(7)), Access::Read, Access::ReadWrite)
    );
    assert!(map.notes[0].starts_with("line 7: skipped"), "{:?}", map.notes);
}

#[test]
fn home_assistant_entities_take_its_defaults() {
    let map = read("a.yaml", HOME_ASSISTANT);
    let expected = [
        "ON=h:8:i16:x0.1 V",
        "energy=i:32:u32:cdab:x0.1 V",
        "energy 1=i:34:u32:cdab:x0.1 V",
        "pair.0=h:51:i16",
        "pair.1=h:52:f32",
        "door=c:1",
        "fan=h:2",
        "room=h:3:i16:x0.5 °C",
        "room target=h:4:i16:x0.5 °C",
    ];
    assert_eq!(summary(&map), expected);
    assert_eq!((map.link.unit, map.link.baud, map.link.parity), (Some(Unit(3)), Some(9600), Some(Parity::None)));
    assert_eq!((map.points[1].missing[0], map.points[6].labels[&170].as_str()), (0xFFFF_FFFF, "on"));
    assert!(
        map.notes.iter().any(|note| note.starts_with("line 20: skipped") && note.contains("scale")),
        "{:?}",
        map.notes
    );
}

#[test]
fn home_assistant_includes_are_followed_but_not_in_circles() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| fs::write(folder.path().join(name), text).unwrap();
    let load = |name: &str| Map::load(&folder.path().join(name), &Options::default());
    fs::create_dir(folder.path().join("packages")).unwrap();
    write("configuration.yaml", "homeassistant:\n  packages: !include_dir_named packages");
    write("packages/meter.yaml", "modbus:\n  - sensors: !include ../sensors.yaml");
    write("sensors.yaml", "- name: power\n  address: 5");
    write("circle.yaml", "modbus: !include circle.yaml");
    write("broken.yaml", "modbus: !include nowhere.yaml");
    assert_eq!(summary(&load("configuration.yaml").unwrap()), ["power=h:5:i16"]);
    assert_eq!(summary(&load("sensors.yaml").unwrap()), ["power=h:5:i16"]);
    assert!(load("circle.yaml").unwrap_err().to_string().contains("nesting"));
    assert!(load("broken.yaml").unwrap_err().to_string().contains("line 1: cannot read the included file"));
}

#[test]
fn telegrafs_register_style_has_its_own_type_names() {
    let map = read("a.conf", TELEGRAF_REGISTERS);
    assert_eq!(summary(&map), ["run=c:4", "fixed=h:0:i32:cdab:x0.01", "old=h:2:u32", "real=h:4:f32:dcba"]);
    assert_eq!((map.link.unit, map.link.timeout.map(|timeout| timeout.as_secs())), (None, Some(2)));
}

#[test]
fn telegrafs_requests_and_metrics_keep_their_units_apart() {
    let map = read("a.conf", TELEGRAF_GROUPS);
    assert_eq!(summary(&map), ["real=i:0:f32:cdab", "model=i:3:str4", "real=h:0.8-15:u8:x2", "flag=i:1.9"]);
    assert_eq!((map.points[0].unit, map.points[2].unit), (Some(Unit(1)), Some(Unit(2))));
}
