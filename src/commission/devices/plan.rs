//! The order of a search: whatever is likeliest to find a device for the time that it takes comes first.

use std::time::Duration;

use super::Mode;
use crate::client::Settings;
use crate::protocol::{AddressRange, Framing, Quirk, Request, Table, Unit};

/// What a prompt device takes to begin its reply, beyond the frame gap.
const TURNAROUND: Duration = Duration::from_millis(6);
/// How long a USB adapter may hold back a byte.
const USB_LATENCY: Duration = Duration::from_millis(16);
/// For Modbus TCP, which has no collisions, and for a serial line of unknown speed behind a gateway.
const TCP_WAIT: Duration = Duration::from_millis(20);
const GATEWAY_WAIT: Duration = Duration::from_millis(35);
/// Ids that hardly anybody chooses. Whatever answers to all of these answers to any.
pub(super) const UNLIKELY_UNITS: [Unit; 3] = [Unit(167), Unit(211), Unit(239)];
/// The shares of devices that are too slow for a hasty sweep, and that want their CRC swapped.
const SLOW: f64 = 0.3;
const SWAPPED_CRC: f64 = 0.03;
/// A sweep with an unusual probe is left out if it is less likely than this to find the device.
const WORTHWHILE: f64 = 0.004;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Pace {
    /// The silence after each request.
    pub wait: Duration,
    /// How long the sweep listens after its last request, and so the slowest reply that is sure to be heard.
    pub reach: Duration,
}

impl Pace {
    pub const REACH: Duration = Duration::from_millis(450);
    /// Enough for most devices, where many modes are yet to be tried.
    const HASTY_REACH: Duration = Duration::from_millis(60);

    /// The pace that waits for `patience`, and at least until a prompt reply has ended or been noticed.
    pub fn of(settings: &Settings, patience: Option<Duration>) -> Self {
        let shortest = match settings.bus.line {
            Some(line) => {
                let reply = line.wire_time(settings.bus.framing.frame_length(4));
                line.frame_gap() + TURNAROUND + reply.min(line.wire_time(1) + USB_LATENCY)
            }
            None if settings.bus.framing == Framing::Mbap => TCP_WAIT,
            None => GATEWAY_WAIT,
        };
        let wait = shortest.max(patience.unwrap_or_default());
        Self { wait, reach: wait.max(Self::REACH) }
    }

    fn hasty(self) -> Self {
        Self { reach: self.wait.max(Self::HASTY_REACH), ..self }
    }
}

/// One sweep.
#[derive(Clone, Debug)]
pub(super) struct SweepPlan {
    pub settings: Settings,
    pub probe: Request,
    pub units: Vec<Unit>,
    pub pace: Pace,
    /// The [`UNLIKELY_UNITS`] are among the units of the whole search.
    pub may_probe_unlikely_units: bool,
}

impl SweepPlan {
    pub fn mode(&self) -> Mode {
        Mode::of(&self.settings)
    }

    /// Whether the sweep lasts long enough to hear very late replies to its first requests.
    pub fn may_hear_late_replies(&self) -> bool {
        self.units.len() > 1 && self.pace.reach >= Pace::REACH
    }

    /// How much of its duration has passed when this many units are left.
    pub fn done(&self, left: usize) -> Duration {
        self.duration().mul_f64(self.units.len().saturating_sub(left) as f64 / self.units.len().max(1) as f64)
    }

    /// How long it takes if nobody answers.
    pub fn duration(&self) -> Duration {
        let request = self.settings.bus.frame_time(self.probe.pdu().len());
        let each = request + self.pace.wait.max(self.settings.bus.frame_gap);
        self.settings.bus.connect_delay + each * self.units.len() as u32 + (self.pace.reach - self.pace.wait)
    }
}

/// The lowest address of a table: what most devices answer, if only to refuse it.
pub(super) fn first_of(table: Table) -> Request {
    Request::read(table, AddressRange::single(0))
}

/// Where a device may be. Each weight says how likely that choice is, beside the others of its list.
pub(super) struct Space<'a> {
    pub settings: &'a Settings,
    pub modes: &'a [(Mode, f64)],
    /// The first is the usual one. The others are for devices that ignore it.
    pub probes: &'a [(Request, f64)],
    /// The likeliest comes first.
    pub units: &'a [Unit],
    pub patience: Option<Duration>,
}

impl Space<'_> {
    /// The sweeps, the most promising first. Every unit is probed in every mode with the usual probe. Slow devices and
    /// those that need another probe are sought only under the likelier ids.
    pub fn plans(&self) -> Vec<SweepPlan> {
        let Some(((probe, _), other_probes)) = self.probes.split_first() else { return Vec::new() };
        let tiers = self.tiers();
        let mut plans: Vec<(f64, SweepPlan)> = Vec::new();
        for &(mode, mode_weight) in self.modes {
            let plain = mode.apply(self.settings);
            let mut swapped = plain;
            swapped.device.quirks = plain.device.quirks.with(Quirk::SwappedCrc);
            let pace = Pace::of(&plain, self.patience);
            let mut add = |settings: &Settings, probe: &Request, units: &[Unit], pace: Pace, weight: f64| {
                let plan = self.plan(settings, probe, units, pace);
                if !plan.units.is_empty() {
                    plans.push((weight / plan.duration().as_secs_f64(), plan));
                }
            };
            for (tier, units) in &tiers {
                // A rare mode, a rare id and a rare device are each far likelier alone than together.
                let (alone, share) = (tier.share() * mode_weight, tier.share() * mode_weight.min(1.0));
                let (usual, share) = match tier {
                    Tier::First => (alone / mode_weight.min(1.0).powf(0.4), alone),
                    _ => (alone, share),
                };

                match tier {
                    // The likelier units are probed again, and first, so that even their very late replies are heard.
                    Tier::Rest => add(&plain, probe, self.units, pace, usual),
                    Tier::First if pace != pace.hasty() => {
                        add(&plain, probe, units, pace.hasty(), usual);
                        add(&plain, probe, units, pace, share * SLOW);
                    }
                    _ => add(&plain, probe, units, pace.hasty(), usual),
                }
                for (probe, weight) in other_probes {
                    if *tier == Tier::First || share * weight >= WORTHWHILE {
                        add(&plain, probe, units, pace.hasty(), share * weight);
                    }
                }
                if *tier == Tier::First && mode.framing == Framing::Rtu && swapped.device.quirks != plain.device.quirks
                {
                    add(&swapped, probe, units, pace.hasty(), share * SWAPPED_CRC);
                }
            }
        }
        plans.sort_by(|a, b| b.0.total_cmp(&a.0));
        plans.into_iter().map(|(_, plan)| plan).collect()
    }

    /// No device answers a broadcast, so in a serial framing unit 0 is probed only if it is the only unit.
    pub fn plan(&self, settings: &Settings, probe: &Request, units: &[Unit], pace: Pace) -> SweepPlan {
        let is_callable =
            |unit: &Unit| *unit != Unit::BROADCAST || !settings.bus.framing.is_serial() || self.units.len() == 1;
        SweepPlan {
            settings: *settings,
            probe: probe.clone(),
            units: units.iter().copied().filter(is_callable).collect(),
            pace,
            may_probe_unlikely_units: UNLIKELY_UNITS.iter().all(|unit| self.units.contains(unit)),
        }
    }

    fn tiers(&self) -> [(Tier, Vec<Unit>); 4] {
        [Tier::First, Tier::Likely, Tier::Low, Tier::Rest].map(|tier| {
            let members = self.units.iter().enumerate().filter(|(index, unit)| Tier::of(*index, **unit) == tier);
            (tier, members.map(|(_, unit)| *unit).collect())
        })
    }
}

/// Units that are probed in one sweep.
#[derive(Clone, Copy, PartialEq)]
enum Tier {
    First,
    Likely,
    Low,
    Rest,
}

impl Tier {
    /// By a unit's place in the list, and by the ids that devices often ship with.
    fn of(index: usize, unit: Unit) -> Self {
        match (index, unit.0) {
            (0, _) => Self::First,
            (1..=2, _) | (_, 0 | 247 | 255) => Self::Likely,
            (3..=32, _) | (_, 100 | 254) => Self::Low,
            _ => Self::Rest,
        }
    }

    /// How likely a device is to be in it, beside the others.
    fn share(self) -> f64 {
        match self {
            Self::First => 0.4,
            Self::Likely => 0.15,
            Self::Low => 0.3,
            Self::Rest => 0.2,
        }
    }
}
