//! `mbq raw`.

use anyhow::Result;

use super::shared::{Connection, Exit};
use crate::cli::args::Raw;
use crate::config::Usage;
use crate::output::console;
use crate::protocol::function::EXCEPTION_FLAG;
use crate::protocol::{Hex, MAX_PDU, Request, parse_hex};
use crate::stop::Stop;

pub fn run(args: &Raw, stop: &Stop) -> Result<Exit> {
    let pdu = parse_hex(&args.pdu.join(" ")).map_err(|error| Usage(error.to_string()))?;
    let request = match pdu[..] {
        [function @ 1..EXCEPTION_FLAG, ref data @ ..] if pdu.len() <= MAX_PDU => {
            Request::Raw { function, data: data.to_vec() }
        }
        _ => {
            return Err(
                Usage(format!("a PDU is a function code from 01 to 7F and its data, {MAX_PDU} bytes at most")).into()
            );
        }
    };
    let mut connection = Connection::new(&args.target.text, &args.link, stop)?;
    let outcome = connection.send_once(&request, args.no_reply);
    let reply = match &outcome {
        Ok(reply) => reply.clone(),
        Err(failed) => failed.exception.map(|exception| exception.reply_to(request.function())),
    };
    match reply.map(|reply| Hex(&reply).to_string()) {
        Some(reply) if args.output.is_json() => {
            let mut properties = connection.properties();
            properties.add("request", Hex(&pdu).to_string());
            properties.add("reply", reply);
            properties.print(true)?;
        }
        Some(reply) => console::print_line(reply)?,
        None => {}
    }
    outcome?;
    Ok(Exit::Success)
}
