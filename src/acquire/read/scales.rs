//! Values that cannot be read in one request with their scale register.
//!
//! The scale register is read before and after, and the value is trusted only if it has stayed the same.

use std::sync::Arc;

use super::pass::{Pass, Scales};
use super::planned::{Part, PlannedRead, Slot};
use crate::acquire::{Failure, Reading};
use crate::client::Answer;

/// How often a value is read while its scale register keeps changing.
const TRIES: usize = 3;

impl Pass<'_> {
    pub fn fetch_with_scales(&mut self, read: &PlannedRead, answer: Option<Answer>) {
        if !read.has(Part::Apart) {
            self.fetch(read, answer);
            return;
        }
        let mut before = self.read_scales(read);
        let mut unsettled = Some(read.clone());
        for _ in 0..TRIES {
            let Some(read) = unsettled else { return };
            self.fetch(&read, None);
            let has_words = |slot: &Slot| self.readings[slot.point].as_ref().is_some_and(|one| !one.words.is_empty());
            let Some(fetched) = read.only(|slot| slot.part == Part::Apart && has_words(slot)) else { return };
            let after = self.read_scales(&fetched);
            fetched.slots.iter().for_each(|slot| self.apply_scale(slot.point, &before, &after));
            let is_rescaled =
                |reading: &Reading| reading.value.as_ref().is_err_and(|failure| **failure == Failure::Rescaled);
            unsettled = fetched.only(|slot| self.readings[slot.point].as_ref().is_some_and(is_rescaled));
            before = after;
        }
    }

    fn read_scales(&mut self, read: &PlannedRead) -> Scales {
        for scales in self.planner().scales_of(read) {
            self.fetch(&scales, None);
        }
        std::mem::take(&mut self.scales)
    }

    fn apply_scale(&mut self, index: usize, before: &Scales, after: &Scales) {
        let point = &self.device.points[index];
        let held = |scales: &Scales| scales.get(&point.scale_register?).cloned();
        self.readings[index] = self.readings[index].take().map(|reading| match (held(before), held(after)) {
            (Some(Ok(before)), Some(Ok(after))) if before == after => Reading::of(point, reading.words, Some(after)),
            (Some(Err(failure)), _) | (_, Some(Err(failure))) => Reading::failed(failure),
            _ => Reading::failed(Arc::new(Failure::Rescaled)),
        });
    }
}
