//! Other Modbus tools' configuration files. Each is read with its own tool's defaults and
//! meaning, so none leaves the numbering or the sense of a scale open.

pub mod home_assistant;
pub mod modpoll;
pub mod telegraf;
#[cfg(test)]
pub mod tests;

use std::time::Duration;

use super::draft::Draft;
use super::error::Place;
use super::{LinkSettings, limits};

/// Takes the first connection's settings; a map has only one link.
fn adopt_link(draft: &mut Draft, index: usize, link: LinkSettings, place: &Place) {
    if index == 0 {
        let is_sane = |wait: &Duration| !wait.is_zero() && *wait <= limits::WAIT;
        draft.link = LinkSettings {
            baud: link.baud.filter(|&baud| baud > 0),
            data_bits: link.data_bits.filter(|bits| (7..=8).contains(bits)),
            stop_bits: link.stop_bits.filter(|bits| (1..=2).contains(bits)),
            timeout: link.timeout.filter(is_sane),
            frame_gap: link.frame_gap.filter(is_sane),
            connect_delay: link.connect_delay.filter(is_sane),
            ..link
        };
    } else {
        let remark = "another connection begins, perhaps to another device; its points are read from the same target";
        draft.notes.at(place, remark, "");
    }
}
