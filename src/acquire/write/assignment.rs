//! What is to be written, before anything has been checked.

use crate::client::DeviceSettings;
use crate::point::{Encoded, Point};

/// Values for consecutive points of one type, on one device.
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
    /// Whether a scale register must be read before the values can be encoded.
    pub(super) fn needs_scale(&self) -> bool {
        matches!(self.values, Values::Typed(_)) && self.points.iter().any(|point| point.scale_register.is_some())
    }
}
