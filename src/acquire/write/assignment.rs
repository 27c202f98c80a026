//! What is to be written, before anything has been checked.

use super::Rejected;
use super::error::Reason;
use crate::client::DeviceSettings;
use crate::point::{Encoded, Point};

/// Values for points of one device that are written as a whole or not at all.
#[derive(Clone, Debug)]
pub struct Assignment {
    /// What the user knows it as.
    pub text: String,
    pub device: DeviceSettings,
    pub points: Vec<Point>,
    pub values: Values,
}

/// One for each point.
#[derive(Clone, Debug)]
pub enum Values {
    Typed(Vec<String>),
    /// The bits that a snapshot holds.
    Saved(Vec<Encoded>),
}

impl Assignment {
    /// Typed assignments as one for each unit. Every unit must get them all.
    pub fn joined(assignments: Vec<Self>) -> Result<Vec<Self>, Rejected> {
        let mut joined: Vec<Self> = Vec::new();
        for next in assignments {
            match (joined.iter_mut().find(|own| own.device.unit == next.device.unit), &next.values) {
                (Some(Self { text, points, values: Values::Typed(values), .. }), Values::Typed(more)) => {
                    *text += &format!(" {}", next.text);
                    points.extend(next.points);
                    values.extend_from_slice(more);
                }
                _ => joined.push(next),
            }
        }
        let is_alike = joined.iter().all(|assignment| assignment.text == joined[0].text);
        if is_alike { Ok(joined) } else { Err(Reason::SeveralUnits.about("--together")) }
    }

    /// Whether a scale register must be read before the values can be encoded.
    pub(super) fn needs_scale(&self) -> bool {
        matches!(self.values, Values::Typed(_)) && self.points.iter().any(|point| point.scale_register.is_some())
    }
}
