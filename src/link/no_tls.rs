//! Stands in for the TLS module in a build without the `tls` feature.

use super::{Host, Link, LinkError, OpenOptions, Tcp, TlsFiles, TlsSetupError};

const ABSENT: TlsSetupError = TlsSetupError::Missing("this mbq was built without its tls feature");

pub enum TlsClient {}

impl TlsClient {
    pub fn new(_: &Host, _: &OpenOptions) -> Result<Self, TlsSetupError> {
        Err(ABSENT)
    }

    pub fn connect(&self, _: &Host, _: &OpenOptions) -> Result<Box<dyn Link>, LinkError> {
        match *self {}
    }
}

pub enum TlsServer {}

impl TlsServer {
    pub fn new(_: &TlsFiles) -> Result<Self, TlsSetupError> {
        Err(ABSENT)
    }

    pub fn accept(&self, _: Tcp) -> Result<Box<dyn Link>, LinkError> {
        match *self {}
    }
}
