//! The requests that assignments become.

use super::step::Step;
use super::*;
use crate::client::{BusSettings, DeviceSettings, Limits};
use crate::protocol::{Framing, Hex, WriteFunction};
use crate::testing::points;

fn steps(spec: &str, values: &[&str], write_function: Option<WriteFunction>) -> Vec<Step> {
    let device = DeviceSettings { limits: Limits { write_function, ..Limits::default() }, ..DeviceSettings::default() };
    let values = Values::Typed(values.iter().map(|value| (*value).into()).collect());
    let assignment = Assignment { text: spec.into(), device, points: points(spec), values };
    let plan = WritePlan::new(&BusSettings::new(Framing::Mbap, None), vec![assignment], WriteOptions::default(), None);
    plan.unwrap().writes.remove(0).steps
}

#[test]
fn each_choice_of_function_gives_its_own_requests() {
    let pdus = |spec, values, function| {
        let steps = steps(spec, values, function);
        steps.iter().map(|step| Hex(&step.request(0xFF00).pdu()).to_string()).collect::<Vec<_>>().join(" | ")
    };
    assert_eq!(pdus("h:1", &["2"], None), "06 00 01 00 02");
    assert_eq!(pdus("h:1", &["2"], Some(WriteFunction::Multiple)), "10 00 01 00 01 02 00 02");
    assert_eq!(pdus("h:1:u32", &["2"], Some(WriteFunction::Single)), "06 00 01 00 00 | 06 00 02 00 02");
    assert_eq!(pdus("c:1+2", &["on", "off"], None), "0F 00 01 00 02 01 01");
    assert_eq!(pdus("h:1.4-11", &["0x12"], None), "06 00 01 F1 20");
    assert_eq!(pdus("h:1.4-11", &["0x12"], Some(WriteFunction::Mask)), "16 00 01 F0 0F 01 20");
}

#[test]
fn a_long_list_splits_between_values_and_only_changed_values_count_as_differences() {
    let long = steps("h:0+70:u32", &["1"; 70], None);
    assert_eq!(long.iter().map(|step| step.range.to_string()).collect::<Vec<_>>(), ["0-121", "122-139"]);
    let changed = steps("h:0+4:u32", &["1"; 4], None)[0].differences(&[0, 2, 0, 1, 9, 1, 0, 0]);
    assert_eq!(changed.iter().map(|step| step.range.to_string()).collect::<Vec<_>>(), ["0-1", "4-7"]);
}
