//! Exchanges printed in device manuals, byte for byte.

use crate::support::{Act, Peer, hex, mbq};

/// The command, the request, the reply, and the values that it carries.
#[rustfmt::skip]
const EXCHANGES: [(&str, &str, &str, &str); 17] = [
    ("write h:0x2000=0x12", "01 06 2000 0012 0207", "01 06 2000 0012 0207", ""),
    ("read -u 17 40108-40110", "11 03 006B 0003 7687", "11 03 06 022B 0000 0060 C979", "555 0 96"),
    ("read c:0", "01 01 0000 0001 FDCA", "01 01 01 00 5188", "0"),
    ("read i:0", "01 04 0000 0001 31CA", "01 04 02 0005 7933", "5"),
    ("write c:0=on", "01 05 0000 FF00 8C3A", "01 05 0000 FF00 8C3A", ""),
    ("write h:0=2", "01 06 0000 0002 080B", "01 06 0000 0002 080B", ""),
    ("read 00001", "01 01 0000 0001 FDCA", "01 01 01 01 9048", "1"),
    ("read d:0+7", "01 02 0000 0007 39C8", "01 02 01 26 2052", "0 1 1 0 0 1 0"),
    ("read h:0-6", "01 03 0000 0007 0408", "01 03 0E 0009 0008 001B 0005 000F 0037 0015 174C", "9 8 27 5 15 55 21"),
    ("read i:0 i:1-4:x0.1", "01 04 0000 0005 3009", "01 04 0A 0001 0109 01F7 0109 01F7 E1CD", "1 26.5 50.3 26.5 50.3"),
    ("write 40001=2009", "01 06 0000 07D9 4A60", "01 06 0000 07D9 4A60", ""),
    ("write c:0=off --function multiple", "01 0F 0000 0001 01 00 2E97", "01 0F 0000 0001 940B", ""),
    ("write h:0=9,8,27,5,16,0,58", "01 10 0000 0007 0E 0009 0008 001B 0005 0010 0000 003A 98E6", "01 10 0000 0007 81CB", ""),
    ("read -u 2 41011+3", "02 03 03F2 0003 A44F", "02 03 06 0702 03E8 03E8 CD3C", "1794 1000 1000"),
    ("read -u 2 31001+2", "02 04 03E8 0002 F188", "02 04 04 0002 0042 E975", "2 66"),
    ("write 41003=2", "01 06 03EA 0002 29BB", "01 06 03EA 0002 29BB", ""),
    ("write 41012:x0.001=1.005,2", "01 10 03F3 0002 04 03ED 07D0 3BD3", "01 10 03F3 0002 B1BF", ""),
];

#[test]
fn each_command_sends_the_manuals_request_and_understands_its_reply() {
    for (words, request, reply, values) in EXCHANGES {
        let peer = Peer::pty(|_| vec![Act::Send(hex(reply))]);
        let (command, rest) = words.split_once(' ').unwrap();
        let format = if command == "read" { "-f values" } else { "" };
        let run = mbq(&format!("{command} {} {rest} {format} --echo off -t 5s", peer.target)).exits(0);
        assert_eq!(peer.requests(), [hex(request)], "{words}");
        assert_eq!(run.out.trim_end().replace('\t', " "), values, "{words}");
    }
}
