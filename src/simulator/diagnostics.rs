//! What a simulated device says about itself: its identity, counters and event log.

use std::collections::VecDeque;

use crate::protocol::reply::{EventLog, Identification};
use crate::protocol::{Exception, diagnostic, function, push_words};

/// The length of the event log (section 6.10).
const EVENTS: usize = 64;
const RECEIVED: u8 = 0x80;
const SENT: u8 = 0x40;
const SENT_EXCEPTION: u8 = 0x41;
const RESTARTED: u8 = 0;
/// Extended identification, by stream and by single object.
const CONFORMITY: u8 = 0x83;

pub(super) struct Diagnostics {
    objects: Vec<(u8, Vec<u8>)>,
    messages: u16,
    exceptions: u16,
    completed: u16,
    events: VecDeque<u8>,
}

impl Diagnostics {
    pub fn new(product: &str) -> Self {
        let objects = [
            (0, "mbq"),
            (1, "simulator"),
            (2, env!("CARGO_PKG_VERSION")),
            (4, product),
            (
                0x80,
                "This device is simulated. Its values are made up, and what is written to it lasts only as long as the process that serves it.",
            ),
            (
                0x81,
                "These private objects are long enough that a full identification takes a second request, as it does on some real devices.",
            ),
        ];
        let cut = |text: &str| text.as_bytes()[..text.floor_char_boundary(Identification::ROOM - 2)].to_vec();
        let objects = objects.into_iter().map(|(id, text)| (id, cut(text))).collect();
        Self { objects, messages: 0, exceptions: 0, completed: 0, events: VecDeque::new() }
    }

    pub fn count_request(&mut self) {
        self.messages = self.messages.wrapping_add(1);
        self.log(RECEIVED);
    }

    pub fn count_reply(&mut self, function: u8, refused: bool) {
        self.exceptions = self.exceptions.wrapping_add(refused.into());
        self.completed = self.completed.wrapping_add((!refused && function != function::EVENT_COUNTER).into());
        self.log(if refused { SENT_EXCEPTION } else { SENT });
    }

    fn log(&mut self, event: u8) {
        self.events.push_front(event);
        self.events.truncate(EVENTS);
    }

    pub fn diagnose(&mut self, sub_function: u16, data: &[u8]) -> Result<Vec<u8>, Exception> {
        let value = match sub_function {
            diagnostic::ECHO => None,
            diagnostic::RESTART | diagnostic::CLEAR => {
                (self.messages, self.exceptions, self.completed) = (0, 0, 0);
                if sub_function == diagnostic::RESTART {
                    self.events.retain(|_| data != [0xFF, 0]);
                    self.log(RESTARTED);
                }
                None
            }
            diagnostic::REGISTER => Some(0),
            _ => match diagnostic::COUNTERS.iter().find(|(counter, _)| *counter == sub_function) {
                Some((_, "bus_messages" | "server_messages")) => Some(self.messages),
                Some((_, "exceptions")) => Some(self.exceptions),
                Some(_) => Some(0),
                None => return Err(Exception::ILLEGAL_FUNCTION),
            },
        };
        let mut pdu = vec![function::DIAGNOSTIC];
        push_words(&mut pdu, &[sub_function]);
        match value {
            Some(value) => push_words(&mut pdu, &[value]),
            None => pdu.extend(data),
        }
        Ok(pdu)
    }

    pub fn event_counter(&self) -> Vec<u8> {
        let mut pdu = vec![function::EVENT_COUNTER];
        push_words(&mut pdu, &[0, self.completed]);
        pdu
    }

    pub fn event_log(&self) -> Vec<u8> {
        let events = self.events.iter().copied().collect();
        EventLog { busy: false, event_count: self.completed, message_count: self.messages, events }.pdu()
    }

    pub fn server_id(&self) -> Vec<u8> {
        const ID: &[u8] = b"mbq";
        const RUNNING: u8 = 0xFF;
        [&[function::SERVER_ID, ID.len() as u8 + 1], ID, &[RUNNING]].concat()
    }

    /// Section 6.21: codes 1 to 3 stream ever more objects, and 4 gives one.
    pub fn identify(&self, code: u8, object: u8) -> Result<Vec<u8>, Exception> {
        let known = self.objects.iter().any(|(id, _)| *id == object);
        let wanted = match code {
            1..=3 => {
                let last = [2, 0x7F, 0xFF][usize::from(code) - 1];
                (if known && object <= last { object } else { 0 })..=last
            }
            4 if known => object..=object,
            4 => return Err(Exception::ILLEGAL_ADDRESS),
            _ => return Err(Exception::ILLEGAL_VALUE),
        };
        let mut reply = Identification { code, conformity: CONFORMITY, next: None, objects: Vec::new() };
        let mut used = 0;
        for (id, value) in self.objects.iter().filter(|(id, _)| wanted.contains(id)) {
            used += 2 + value.len();
            if used > Identification::ROOM {
                reply.next = Some(*id);
                break;
            }
            reply.objects.push((*id, value.clone()));
        }
        Ok(reply.pdu())
    }
}
