//! Better tips than clap's for the usual mistakes on the command line.

use clap::builder::StyledStr;
use clap::error::{ContextKind, ContextValue, ErrorKind};

pub(super) fn with_tip(mut error: clap::Error) -> clap::Error {
    if let Some(tip) = tip(&error) {
        error.remove(ContextKind::SuggestedArg);
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![StyledStr::from(tip)]));
    }
    error
}

fn tip(error: &clap::Error) -> Option<&'static str> {
    let Some(ContextValue::String(word)) = error.get(ContextKind::InvalidArg) else { return None };
    Some(match (error.kind(), word.as_str()) {
        (ErrorKind::InvalidValue, "<ACTION>") => "the target comes first, then the action",
        (ErrorKind::UnknownArgument, flag) => match flag {
            "-a" | "--slave" | "--slave-id" | "--id" => "the unit id is -u",
            "-p" | "--port" | "--host" => "the port is part of the target: plc.local:1502, or /dev/ttyUSB0",
            "-r" | "-0" | "--address" | "--register" => {
                "a point is a word of its own: h:107 on the wire, or the reference 40108"
            }
            "-c" | "--count" => "a number of values is part of the point: h:0+10",
            "-B" => "the high word comes first by default; the other order is h:0:f32:cdab",
            "-l" => "to repeat a read, use `mbq poll` with -i 500ms",
            "-o" => "the timeout is -t 500ms",
            "-1" => "`mbq read` reads once; a negative value is written as h:10=-1",
            "-m" | "--map" => "this command takes no map, or takes the file as its first word",
            _ if flag.parse::<f64>().is_ok() => "a value follows its point after an equals sign: h:10=-5",
            _ => return None,
        },
        _ => return None,
    })
}
