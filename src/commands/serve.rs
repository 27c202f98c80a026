//! `mbq serve`.

use anyhow::Result;

use super::connect::trace;
use super::exit::{Exit, Failed};
use crate::cli::args::Serve;
use crate::cli::{Catalogue, Target};
use crate::link::{Endpoint, TlsServer};
use crate::output::console;
use crate::protocol::{Adu, Direction, Exception, Framing, Line, Request};
use crate::simulator::{Bus, Listener, ListenerOptions};
use crate::stop;
use crate::text::some_of;

pub fn run(args: &Serve) -> Result<Exit> {
    let target = Target::listening(&args.target)?;
    let catalogue = Catalogue::new(args.map.load()?, &args.map.values, &args.link);
    let connection = catalogue.connection(&args.link, target)?;
    let framing = connection.settings.framing;
    let (bus, units, what) = match &catalogue.map {
        Some(map) => {
            let units = catalogue.units_of(&map.points, &connection.units)?;
            (Bus::playing(map, &units, connection.limits.max_count), units, "the map")
        }
        None => (Bus::demo(&connection.units), connection.units.clone(), "the demo device"),
    };
    let is_tls = matches!(connection.target.endpoint, Endpoint::Tls(_));
    let options = ListenerOptions {
        framing,
        line: connection.settings.line.unwrap_or(Line::default_for(framing)),
        serial: connection.serial,
        picky: args.link.baud.is_some(),
        tls: is_tls.then(|| TlsServer::new(&connection.tls)).transpose()?,
        trace: connection.trace.then_some(trace_exchange),
    };
    stop::catch_signals();
    let listener = Listener::bind(&connection.target.endpoint, options).map_err(Failed::from)?;
    console::print_line(Target::of(listener.endpoint.clone(), framing))?;
    console::note(format_args!("serving {what} as unit {}; Ctrl-C stops", some_of(&units, 12)));
    listener.serve(bus).map_err(Failed::from)?;
    Ok(Exit::Success)
}

fn trace_exchange(framing: Framing, request: &Adu, reply: Option<&Adu>) {
    let asked = Request::decode(&request.pdu).map_or_else(|_| "malformed".into(), |request| request.to_string());
    trace("", framing, Direction::Request, &framing.encode(request), &format_args!("unit {}: {asked}", request.unit));
    if let Some(reply) = reply {
        let meaning = Exception::in_reply(&reply.pdu).map_or_else(|| "reply".into(), |exception| exception.to_string());
        trace("", framing, Direction::Reply, &framing.encode(reply), &meaning);
    }
}
