//! Where a link leads.

use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Endpoint {
    Serial(String),
    Tcp(Host),
    Udp(Host),
    Tls(Host),
    /// The built-in simulated device.
    Demo,
    /// A new pseudo-terminal, for `serve`.
    Pty,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Host {
    /// A host name or an IP address, without brackets.
    pub name: String,
    pub port: u16,
}

impl fmt::Display for Host {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { name, port } = self;
        if name.contains(':') { write!(f, "[{name}]:{port}") } else { write!(f, "{name}:{port}") }
    }
}
