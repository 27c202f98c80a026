//! Every hint, for every kind of request, failure and link.

use std::time::Duration;

use clap::{CommandFactory, Parser};

use super::{Purpose, advice};
use crate::choice::Choice;
use crate::cli::Cli;
use crate::client::{Cause, Defect, Evidence};
use crate::config::{Bus, Config, GivenOptions, Target};
use crate::link::{Endpoint, LinkError};
use crate::protocol::{Exception, Framing, Mismatch, Quirk, Request, parse_hex};

/// Each request with the commands that send it.
fn requests() -> Vec<(Request, &'static [&'static str])> {
    let decoded = |hex| Request::decode(&parse_hex(hex).unwrap()).unwrap();
    let writes =
        ["05 0001 FF00", "06 0001 0002", "0F 0001 0009 02 FF01", "10 0001 0002 04 0001 0002", "16 0001 FF00 0001"];
    let others: [(_, &[_]); 10] = [
        ("01 0001 0001", &["read", "write"]),
        ("03 0001 0001", &["read", "write"]),
        ("04 0001 0008", &["read"]),
        ("17 0001 0001 0002 0001 02 0003", &["exchange"]),
        ("18 04DE", &["fifo"]),
        ("14 07 06 0001 0000 0002", &["file"]),
        ("15 09 06 0001 0000 0001 0007", &["file"]),
        ("08 000A 0000", &["diag"]),
        ("11", &["info"]),
        ("2B 0E 01 00", &["info"]),
    ];
    let mut all: Vec<(_, &[_])> = writes.map(|hex| (decoded(hex), &["write", "restore"][..])).into();
    all.extend(others.map(|(hex, commands)| (decoded(hex), commands)));
    all.push((Request::WriteRegisters { first: 1, words: vec![1, 2], wide: true }, &["write", "restore"]));
    all.extend([3, 6].map(|function| (Request::Raw { function, data: vec![0, 1, 0, 1] }, &["raw"][..])));
    all
}

fn causes() -> Vec<Cause> {
    let size = |got| Defect::Mismatch(Mismatch::Size { asked: 4, got });
    let defects =
        [Defect::Checksum, Defect::CutShort { bytes: 3 }, Defect::Paused, Defect::Noise { bytes: 9 }, Defect::LineBusy];
    let defects = defects.into_iter().chain([size(2), size(8), Defect::Mismatch(Mismatch::Layout)]);
    let mut all: Vec<_> = defects.map(|defect| Cause::Corrupt { defect, quirk: None }).collect();
    all.extend(Quirk::all().map(|quirk| Cause::Corrupt { defect: Defect::Checksum, quirk: Some(quirk) }));
    all.extend((1..=12).map(|code| Cause::Exception(Exception(code))));
    all.extend([Evidence::SecondReply, Evidence::OtherSize].map(Cause::OutOfStep));
    all.extend([Cause::Late, Cause::Link(LinkError::Closed), Cause::Timeout { waited: Duration::ZERO, echoed: false }]);
    all
}

/// Whether a hint that contains these words can change the outcome.
fn applies(words: &str, bus: &Bus, request: &Request) -> bool {
    let count = request.place().map_or(0, |(_, range)| range.count());
    match words {
        "--retries" => request.only_reads(),
        "--no-reply" | "--together" => !request.only_reads(),
        "--function multiple" => matches!(request.function(), 5 | 6),
        "--function single" => {
            matches!(request.function(), 15 | 16 | 22) && !matches!(request, Request::WriteRegisters { wide: true, .. })
        }
        "--max-count" => count > 1 && request.function() != 23 || matches!(request, Request::ReadFile(_)),
        ":f32" => matches!(request, Request::Read { table, .. } if !table.holds_bits()) && count == 1,
        "--byte-timeout" | "baud rate" => bus.settings.line.is_some(),
        "--local-port" => matches!(bus.target.endpoint, Endpoint::Udp(_)),
        "mbq sniff" => bus.settings.framing != Framing::Mbap,
        _ => unreachable!(),
    }
}

#[test]
fn every_hint_can_apply_to_its_request_and_names_only_flags_of_its_command() {
    let conditional = "--retries,--no-reply,--together,--function multiple,--function single,--max-count,:f32,\
                       --byte-timeout,baud rate,--local-port,mbq sniff";
    let mut unseen: Vec<_> = conditional.split(',').collect();
    let mut cli = Cli::command();
    cli.build();
    let has_flag = |command: &str, flag: &str| {
        cli.find_subcommand(command).unwrap().get_arguments().any(|arg| arg.get_long() == Some(flag))
    };
    for target in ["./port", "plc", "rtu+tcp://plc", "udp://plc", "tls://plc"] {
        let bus = Config::without_map(&GivenOptions::default()).bus(Target::one(target).unwrap()).unwrap();
        for ((request, commands), cause) in
            requests().iter().flat_map(|request| causes().into_iter().map(move |cause| (request, cause)))
        {
            for hint in advice::all(&bus, &bus.devices[0].settings, request, &cause, Purpose::Asked) {
                let case = format!("{target}, {request}, {cause}: {hint}");
                for words in conditional.split(',').filter(|words| hint.contains(words)) {
                    assert!(applies(words, &bus, request), "{case}");
                    unseen.retain(|other| *other != words);
                }
                let quoted = hint.split('`').nth(1).map(|line| line.split(' ').collect::<Vec<_>>());
                let commands = quoted.as_ref().map_or(*commands, |words| &words[1..2]);
                for flag in hint.split("--").skip(1).filter_map(|rest| rest.split([' ', ',', ';', ')', '`']).next()) {
                    assert!(commands.iter().all(|command| has_flag(command, flag)), "{case}");
                }
                assert!(commands != ["doctor"] || Cli::try_parse_from(quoted.as_ref().unwrap()).is_ok(), "{case}");
            }
        }
    }
    assert_eq!(unseen, [""; 0]);
}

#[test]
fn no_hint_goes_against_the_purpose_of_its_request() {
    let bus = Config::without_map(&GivenOptions::default()).bus(Target::one("./port").unwrap()).unwrap();
    let list = Request::WriteRegisters { first: 1, words: vec![0; 8], wide: false };
    let read = Request::decode(&parse_hex("03 0001 0001").unwrap()).unwrap();
    for (purpose, request, futile) in [
        (Purpose::Together, &list, &["--together", "--function single", "--max-count"][..]),
        (Purpose::BeforeWrite, &read, &["input table"]),
        (Purpose::AfterWrite, &read, &["input table", "A and B"]),
    ] {
        for cause in causes() {
            let hints = advice::all(&bus, &bus.devices[0].settings, request, &cause, purpose).concat();
            assert!(futile.iter().all(|words| !hints.contains(words)), "{purpose:?}, {cause}: {hints}");
        }
    }
}
