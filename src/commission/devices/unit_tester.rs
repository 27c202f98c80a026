//! Asking units in one mode, and keeping account of who answered what, however late.
//!
//! A client discards a late reply, since it cannot tell which register it holds. Here only its sender matters.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::time::{Duration, Instant};

use super::{Halt, SearchTarget, Traffic, listen};
use crate::client::{Cause, Channel, DeviceSettings, Heard, Settings};
use crate::link::LinkError;
use crate::protocol::{Adu, Exception, Framing, Quirk, Request, Unit, function};

/// The most stray bytes that are kept of one disturbance.
const KEPT: usize = 2 * Framing::MAX_FRAME;
const SHORTEST_FRAME: usize = 4;

pub(super) struct UnitTester<'a> {
    pub target: &'a SearchTarget<'a>,
    pub settings: Settings,
    /// The read with which units are probed.
    pub probe: Request,
    /// Every request sent, oldest first.
    pub sent: Vec<SentRequest>,
    pub answers: BTreeMap<Unit, Answer>,
    /// Units that have answered once and are yet to be confirmed.
    pub unconfirmed: VecDeque<Unit>,
    /// Units whose id came in a reply, but which are silent when asked. Frames with these ids count as stray bytes.
    pub false_ids: BTreeSet<Unit>,
    /// The longest that a gateway took to say that a unit is absent.
    pub gateway_delay: Option<Duration>,
    pub echoed: bool,
    disturbance: Option<Disturbance>,
    /// `None` once the peer has closed it.
    channel: Option<Channel>,
    /// The index of the first request on this connection.
    connected_at: usize,
}

pub(super) struct SentRequest {
    pub unit: Unit,
    pub request: Request,
    pub at: Instant,
    /// When the request had left.
    pub ends: Instant,
    pub answered: bool,
    transaction: u16,
    /// How many stray bytes came between it and the next request.
    strays: usize,
}

/// A unit's first reply to the probe.
#[derive(Clone)]
pub(super) struct Answer {
    pub reply: Adu,
    /// From the start of the request to the end of the reply.
    pub took: Duration,
    /// When the latest request before the reply was sent, to whichever unit.
    pub moment: Instant,
    /// Replies beyond one for each request.
    pub surplus: usize,
}

/// Bytes that are nobody's reply.
pub(super) struct Disturbance {
    /// When the latest request before them was sent.
    pub moment: Instant,
    pub bytes: Vec<u8>,
    /// Enough of them for a frame came between two requests, so they are no glitch or heartbeat.
    pub is_long: bool,
}

impl<'a> UnitTester<'a> {
    pub fn open(target: &'a SearchTarget<'a>, settings: Settings, probe: Request) -> Result<Self, Halt> {
        Ok(Self {
            channel: Some(target.open(&settings)?),
            target,
            settings,
            probe,
            sent: Vec::new(),
            answers: BTreeMap::new(),
            unconfirmed: VecDeque::new(),
            false_ids: BTreeSet::new(),
            gateway_delay: None,

            echoed: false,
            disturbance: None,
            connected_at: 0,
        })
    }

    /// Sends the probe, as [`UnitTester::ask`] does any request.
    pub fn probe_unit(&mut self, unit: Unit, wait: Duration) -> Result<Option<Vec<u8>>, Halt> {
        self.ask(unit, &self.probe.clone(), wait)
    }

    /// Sends a request, and gives the reply's PDU if it begins within `wait` of the request's end.
    pub fn ask(&mut self, unit: Unit, request: &Request, wait: Duration) -> Result<Option<Vec<u8>>, Halt> {
        loop {
            let was_used = self.channel.is_some() && self.sent.len() > self.connected_at;
            match self.exchange(unit, request, wait) {
                // The peer may have closed before the request, as some do after each reply.
                Err(Halt::Link(LinkError::Closed)) if was_used => self.channel = None,
                Err(Halt::Link(LinkError::Closed)) => {
                    self.channel = None;
                    self.target.rest(wait);
                    return Ok(None);
                }
                outcome => return outcome,
            }
        }
    }

    fn exchange(&mut self, unit: Unit, request: &Request, wait: Duration) -> Result<Option<Vec<u8>>, Halt> {
        for heard in self.channel()?.await_silence(true)? {
            self.hear(heard);
        }
        // A stray byte could be the start of any unit's reply. Where every request brings one, waiting would be slow.
        let awaits_any_unit = !self.is_glitchy();
        let device = DeviceSettings { unit, ..self.settings.device };
        let channel = self.channel()?;
        channel.address(device);
        let sent = channel.send(request)?;
        if awaits_any_unit {
            channel.await_any_unit();
        }
        let (at, ends, transaction) = (sent.at, sent.ends, sent.transaction);
        self.sent.push(SentRequest {
            unit,
            request: request.clone(),
            at,
            ends,
            answered: false,
            transaction,
            strays: 0,
        });
        while let Some(heard) = self.channel()?.receive(ends + wait)? {
            if let Some((_, pdu)) = self.hear(heard).filter(|(sent, _)| sent + 1 == self.sent.len()) {
                return Ok(Some(pdu));
            }
        }
        Ok(None)
    }

    /// A new channel for each connection, since an old one backs off from a peer that keeps closing.
    fn channel(&mut self) -> Result<&mut Channel, Halt> {
        let channel = match self.channel.take() {
            Some(channel) => channel,
            None => {
                self.connected_at = self.sent.len();
                self.target.open(&self.settings)?
            }
        };
        Ok(self.channel.insert(channel))
    }

    /// Sends nothing until the deadline.
    pub fn listen_until(&mut self, deadline: Instant) -> Result<(), Halt> {
        while let Some(channel) = &mut self.channel {
            match channel.receive(deadline) {
                Ok(Some(heard)) => drop(self.hear(heard)),
                Ok(None) => break,
                Err(Cause::Link(LinkError::Closed)) => self.channel = None,
                Err(cause) => return Err(cause.into()),
            }
        }
        Ok(())
    }

    /// Listens until `reach` has passed since the last request that is unanswered.
    pub fn await_late_replies(&mut self, reach: Duration) -> Result<(), Halt> {
        let last = self.sent.iter().rfind(|sent| !sent.answered && !self.answers.contains_key(&sent.unit));
        last.map(|sent| sent.ends + reach).map_or(Ok(()), |deadline| self.listen_until(deadline))
    }

    /// The stray bytes since the last time. If they hold another master's request, the search is halted.
    pub fn take_disturbance(&mut self) -> Result<Option<Disturbance>, Halt> {
        let Some(disturbance) = self.disturbance.take() else { return Ok(None) };
        let foreign = listen::requests_in(&disturbance.bytes).find(|(unit, request)| !self.has_sent(*unit, request));
        match foreign {
            Some((unit, request)) => Err(Halt::Traffic(Traffic::Master { unit, request })),
            None => Ok(Some(disturbance)),
        }
    }

    pub fn disturb(&mut self, moment: Instant, bytes: &[u8]) {
        let disturbance = self.disturbance.get_or_insert(Disturbance { moment, bytes: Vec::new(), is_long: false });
        if let Some(sent) = self.sent.last_mut() {
            sent.strays += bytes.len();
            disturbance.is_long |= sent.strays >= SHORTEST_FRAME;
        }
        disturbance.moment = disturbance.moment.min(moment);
        disturbance.bytes.extend(bytes.iter().take(KEPT - disturbance.bytes.len()));
    }

    /// Whether the latest requests all brought stray bytes, which no collision explains.
    pub fn is_glitchy(&self) -> bool {
        self.sent.last_chunk::<4>().is_some_and(|sent| sent[..3].iter().all(|sent| sent.strays > 0))
    }

    fn has_sent(&self, unit: Unit, request: &Request) -> bool {
        self.sent.iter().any(|sent| sent.unit == unit && sent.request == *request)
    }

    /// Records something heard. For a reply, gives the index of its request and its PDU.
    fn hear(&mut self, heard: Heard) -> Option<(usize, Vec<u8>)> {
        // Whatever comes before the first request, such as a gateway's greeting, is no answer to it.
        let moment = self.sent.last()?.at;
        match heard {
            Heard::Echo => self.echoed = true,
            Heard::Junk(junk) => self.disturb(moment, &junk),
            Heard::Frame(adu) => match self.request_of(&adu) {
                Some(index) if self.sent[index].request.pdu() == adu.pdu => self.echoed = true,
                Some(index) => {
                    self.enter(index, &adu, moment);
                    return Some((index, adu.pdu));
                }
                None => self.disturb(moment, &self.settings.bus.framing.encode(&adu)),
            },
        }
        None
    }

    /// The latest request that a frame can be the reply to.
    fn request_of(&self, adu: &Adu) -> Option<usize> {
        let function = adu.pdu.first()? & !function::EXCEPTION_FLAG;
        let latest = |first: usize, fits: &dyn Fn(&SentRequest) -> bool| {
            let index = self.sent[first..].iter().rposition(|sent| sent.request.function() == function && fits(sent));
            index.map(|index| first + index)
        };
        let by_id = || latest(self.connected_at, &|sent| sent.transaction == adu.transaction);
        let any_unit = self.settings.device.quirks.has(Quirk::AnyUnit);
        let by_unit = || latest(0, &|sent| any_unit || (sent.unit == adu.unit && !self.false_ids.contains(&adu.unit)));
        self.settings.has_transaction_ids().then(by_id).flatten().or_else(by_unit)
    }

    fn enter(&mut self, index: usize, reply: &Adu, moment: Instant) {
        let SentRequest { unit, at, ref request, .. } = self.sent[index];
        let (took, request) = (self.target.now().saturating_duration_since(at), request.clone());
        let owed = self.sent.iter_mut().rfind(|sent| sent.unit == unit && sent.request == request && !sent.answered);
        let was_owed = owed.map(|sent| sent.answered = true).is_some();
        if Exception::in_reply(&reply.pdu).is_some_and(Exception::is_from_gateway) {
            self.gateway_delay = self.gateway_delay.max(Some(took));
        } else if let Some(answer) = self.answers.get_mut(&unit) {
            answer.surplus += usize::from(!was_owed);
        } else if request == self.probe {
            self.answers.insert(unit, Answer { reply: reply.clone(), took, moment, surplus: 0 });
            self.unconfirmed.push_back(unit);
        }
    }
}
