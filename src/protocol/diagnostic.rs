//! The sub-functions of function 08 (section 6.8.1).

pub const ECHO: u16 = 0;
pub const RESTART: u16 = 1;
pub const REGISTER: u16 = 2;
pub const CLEAR: u16 = 10;
/// The counters, by sub-function.
pub const COUNTERS: [(u16, &str); 8] = [
    (11, "bus_messages"),
    (12, "bus_errors"),
    (13, "exceptions"),
    (14, "server_messages"),
    (15, "no_responses"),
    (16, "naks"),
    (17, "busy"),
    (18, "overruns"),
];

pub fn only_reads(sub_function: u16) -> bool {
    matches!(sub_function, ECHO | REGISTER | 11..=18)
}
