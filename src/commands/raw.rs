//! `mbq raw`.

use anyhow::Result;

use super::Exit;
use super::setup::Device;
use crate::cli::Usage;
use crate::cli::args::Raw;
use crate::output::{Properties, console};
use crate::protocol::function::EXCEPTION_FLAG;
use crate::protocol::{Hex, MAX_PDU, Request, parse_hex};

pub fn run(args: &Raw) -> Result<Exit> {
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
    let mut device = Device::new(args.link.connection(&args.target.text)?)?;
    let outcome = device.command(&request, args.no_reply);
    let reply = match &outcome {
        Ok(reply) => reply.clone(),
        Err(failed) => failed.exception.map(|exception| exception.reply_to(request.function())),
    };
    match reply.map(|reply| Hex(&reply).to_string()) {
        Some(reply) if args.output.is_json() => {
            let mut properties = Properties::new(&device.connection.target.text, device.unit);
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
