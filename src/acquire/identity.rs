//! What a device says about itself.

use std::collections::BTreeMap;

use crate::client::{self, DeviceSettings, Master};
use crate::protocol::reply::Identification;
use crate::protocol::{Exception, Request};

/// How much of the identification to ask for (section 6.21).
pub const BASIC: u8 = 1;
pub const EXTENDED: u8 = 3;
/// Fewer readable bytes in a row are taken for chance.
const SHORTEST_TEXT: usize = 3;

#[derive(Default)]
pub struct Identity {
    pub objects: BTreeMap<u8, Vec<u8>>,
    /// What ended the reading early; there may be objects all the same.
    pub failure: Option<(Request, client::Error)>,
}

/// Reads the objects of function 43/14, following continuations.
pub fn read(master: &mut dyn Master, device: &DeviceSettings, mut code: u8) -> Identity {
    let mut identity = Identity::default();
    let mut object = 0;
    loop {
        let request = Request::DeviceId { code, object };
        match master.read_confirmed(device, &request, false) {
            Ok(pdu) => {
                let Some(Identification { next, objects, .. }) = Identification::decode(&pdu) else { return identity };
                identity.objects.extend(objects);
                // A device that names an earlier object as the next would be asked for ever.
                match next.filter(|next| *next > object) {
                    Some(next) => object = next,
                    None => return identity,
                }
            }
            // A device should answer at its own level, but many refuse a higher one.
            Err(error)
                if object == 0 && code > BASIC && error.cause.exception().is_some_and(Exception::refuses_range) =>
            {
                code -= 1
            }
            Err(error) => return Identity { failure: Some((request, error)), ..identity },
        }
    }
}

/// An object's value without its padding.
pub fn text(value: &[u8]) -> String {
    String::from_utf8_lossy(value).trim_end_matches(['\0', ' ']).to_owned()
}

/// The reply to function 17, whose layout is the device's own (section 6.13).
pub struct ServerId<'a> {
    pub bytes: &'a [u8],
    /// The longest readable run, if there is one.
    pub text: Option<String>,
    /// The run indicator, if it is certain which byte that is.
    pub running: Option<bool>,
}

impl<'a> ServerId<'a> {
    pub fn of(pdu: &'a [u8]) -> Self {
        let bytes = pdu.get(2..).unwrap_or_default();
        let runs = bytes.split(|byte| !is_readable(byte));
        let text = runs.max_by_key(|run| run.len()).filter(|run| run.len() >= SHORTEST_TEXT).map(text);
        Self { bytes, text, running: run_indicator(bytes) }
    }
}

/// The indicator is 00 or FF, and follows an id whose length the device chooses. So it is known only if no other byte
/// could be it. A zero may also end a text or be part of a number, in a reply that lacks the indicator.
fn run_indicator(bytes: &[u8]) -> Option<bool> {
    let mut candidates = (1..bytes.len()).filter(|&at| matches!(bytes[at], 0 | 0xFF));
    let at = candidates.next().filter(|_| candidates.next().is_none())?;
    if bytes[at] == 0xFF {
        return Some(true);
    }
    let ends_text = bytes[..at].last_chunk::<SHORTEST_TEXT>().is_some_and(|before| before.iter().all(is_readable));
    (!ends_text && bytes[at + 1..].iter().all(is_readable)).then_some(false)
}

fn is_readable(byte: &u8) -> bool {
    matches!(byte, b' '..=b'~')
}
