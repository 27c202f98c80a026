use super::Model;
use crate::acquire::Device;
use crate::client::DeviceSettings;
use crate::commission::registers::{Audit, Move, Problem, audit};
use crate::point::{Order, Point};
use crate::protocol::Framing;
use crate::protocol::Table::{Holding, Input};
use crate::testing::{points, scale, seed};

fn check(model: Model, points: Vec<Point>) -> Audit {
    audit(&mut model.connect(Framing::Rtu).client, &Device::new(DeviceSettings::default(), None, points.into()))
}

fn cure(audit: &Audit) -> Option<(Option<Move>, Option<Order>)> {
    audit.cure.as_ref().map(|cure| (cure.moved, cure.reorder))
}

fn floats(order: Order) -> Vec<u16> {
    let words = |number: f32| [(number.to_bits() >> 16) as u16, number.to_bits() as u16];
    [230.1, 4.25, 50.0, 0.98].into_iter().flat_map(|number| order.arrange(&words(number)).collect::<Vec<_>>()).collect()
}

#[test]
fn a_right_map_draws_no_finding() {
    let mut random = fastrand::Rng::with_seed(seed());
    for _ in 0..100 * scale() {
        let map = points("h:10+4:f32 h:18+3:u32 h:24:i32 h:26+3:i16");
        let mut model = Model::default().with(Holding, 0..=40);
        for point in &map {
            let size =
                10f64.powf(random.f64() * if point.span() > 1 { 9.0 } else { 4.0 }) * f64::from(random.u8(..5) > 0);
            let text = if point.kind.is_float() { (size / 1000.0).to_string() } else { size.round().to_string() };
            model = model.holding(Holding, point.address, &point.encode(&text).unwrap().words);
        }
        let audit = check(model.clone(), map);
        assert!(
            audit.cure.is_none() && audit.misfits.is_empty(),
            "{:?} for {:04X?}",
            cure(&audit),
            model.words.values()
        );
    }
}

#[test]
fn a_wrong_order_is_one_finding_for_the_whole_map() {
    for order in [Order::Cdab, Order::Badc, Order::Dcba] {
        let audit = check(Model::default().holding(Input, 0, &floats(order)), points("i:0+4:f32"));
        assert_eq!((cure(&audit), audit.misfits.len()), (Some((None, Some(order))), 0));
    }
}

#[test]
fn counters_the_wrong_way_round_count_when_they_agree() {
    let model = Model::default().holding(Holding, 0, &[1200, 0, 7, 0, 0, 0]);
    assert_eq!(cure(&check(model.clone(), points("h:0+3:u32"))), Some((None, Some(Order::Cdab))));
    assert_eq!(cure(&check(model, points("h:0:u32"))), None);
}

#[test]
fn a_map_off_by_one_is_told_from_a_word_swap() {
    for is_mute in [false, true] {
        let model = Model { is_mute, ..Model::default().holding(Input, 100, &floats(Order::Abcd)) };
        assert_eq!(cure(&check(model.clone(), points("i:101+4:f32"))), Some((Some(Move::Down), None)));
        assert_eq!(cure(&check(model.clone(), points("i:99+4:f32"))), Some((Some(Move::Up), None)));
        assert_eq!(cure(&check(model.clone(), points("h:100+4:f32"))), Some((Some(Move::OtherTable), None)));
        assert_eq!(cure(&check(model, points("i:101+4:f32:cdab"))), Some((Some(Move::Down), Some(Order::Cdab))));
    }
}

#[test]
fn ranges_show_an_offset_where_every_address_is_readable() {
    let mut map = points("h:11+3");
    for (point, (min, max)) in map.iter_mut().zip([(200, 260), (45, 55), (0, 3)]) {
        (point.min, point.max) = (Some(min.into()), Some(max.into()));
    }
    let model = Model::default().with(Holding, 0..=20).holding(Holding, 10, &[230, 50, 1]);
    assert_eq!(cure(&check(model, map)), Some((Some(Move::Down), None)));
}

#[test]
fn lone_faults_are_reported_by_point() {
    let mut map = points("h:10+4:f32 h:18:f32 h:20 h:50");
    map[5].max = Some(10.into());
    let model = Model::default().with(Holding, 0..=30).holding(Holding, 10, &floats(Order::Abcd));
    let audit = check(model.holding(Holding, 18, &[0, 0x4248]), map);
    assert_eq!(cure(&audit), None);
    let [swapped, high, absent] = &audit.misfits[..] else { panic!("{} misfits", audit.misfits.len()) };
    assert_eq!(
        swapped.reordered.as_ref().map(|(order, value)| (*order, value.to_string())),
        Some((Order::Cdab, "50".into()))
    );
    assert!(matches!((&high.problem, &absent.problem), (Problem::OutOfRange(_), Problem::Unreadable(_))));
}

#[test]
fn a_mute_unit_loses_only_the_point_that_it_lacks() {
    let model = Model { is_mute: true, ..Model::default().with(Holding, 0..=3).with(Holding, 5..=6) };
    let audit = check(model, points("h:0-6"));
    assert_eq!(audit.misfits.iter().map(|misfit| misfit.index).collect::<Vec<_>>(), [4]);
}

#[test]
fn a_dead_unit_says_nothing_about_the_map() {
    assert!(!check(Model { life: Some(0), ..Model::default() }, points("h:1-5")).is_conclusive());
}
