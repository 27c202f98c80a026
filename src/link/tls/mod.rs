//! TLS 1.2 and 1.3 for Modbus/TCP Security. The server is always verified.

mod failure;
mod verifier;

use std::io::{ErrorKind, Read, Write};
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use rustls::client::WebPkiServerVerifier;
use rustls::crypto::CryptoProvider;
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer, ServerName};
use rustls::server::WebPkiClientVerifier;
use rustls::{ClientConfig, ClientConnection, Connection, RootCertStore, ServerConfig, ServerConnection};
use rustls::{ConfigBuilder, ConfigSide, WantsVerifier, WantsVersions};

use super::{Host, Link, LinkError, OpenOptions, Tcp, TlsFiles, TlsSetupError};
use failure::Stage;
use verifier::Verifier;

type Chain = Vec<CertificateDer<'static>>;

pub struct TlsClient {
    config: Arc<ClientConfig>,
    name: ServerName<'static>,
}

impl TlsClient {
    pub fn new(host: &Host, options: &OpenOptions) -> Result<Self, TlsSetupError> {
        let (files, name) = (&options.tls, options.tls_name.as_ref().unwrap_or(&host.name));
        let ca = files.ca.as_deref().ok_or(TlsSetupError::Missing(
            "tls:// needs --tls-ca FILE: the certificate that signed the device's, or the device's own",
        ))?;
        let chained = WebPkiServerVerifier::builder_with_provider(roots(ca)?, ring())
            .build()
            .map_err(|error| bad_file(ca, error))?;
        let verifier = Arc::new(Verifier { chained, trusted: certificates(ca)? });
        let builder = with_versions(ClientConfig::builder_with_provider(ring()))?
            .dangerous()
            .with_custom_certificate_verifier(verifier);
        let config = match identity(files)? {
            Some((chain, key, path)) => builder.with_client_auth_cert(chain, key).map_err(|e| bad_file(path, e))?,
            None => builder.with_no_client_auth(),
        };
        let name = ServerName::try_from(name.to_owned())
            .map_err(|_| TlsSetupError::Missing("no certificate can be issued to that name: give --tls-name"))?;
        Ok(Self { config: Arc::new(config), name })
    }

    pub fn connect(&self, host: &Host, options: &OpenOptions) -> Result<Box<dyn Link>, LinkError> {
        let deadline = Instant::now() + options.connect_timeout;
        let tcp = Tcp::connect(host, options)?;
        let session = ClientConnection::new(self.config.clone(), self.name.clone()).map_err(lost)?;
        let mut link = Tls { tcp, session: session.into(), has_certificate: options.tls.cert.is_some() };
        while link.session.is_handshaking() {
            if Instant::now() >= deadline {
                return Err(failure::timed_out(host));
            }
            link.pump(deadline).map_err(|error| match error {
                LinkError::Open { .. } => error,
                _ => failure::hung_up(host, &error, link.stage()),
            })?;
        }
        Ok(Box::new(link))
    }
}

pub struct TlsServer(Arc<ServerConfig>);

impl TlsServer {
    /// With a CA, clients must show a certificate that it signed.
    pub fn new(files: &TlsFiles) -> Result<Self, TlsSetupError> {
        let missing = TlsSetupError::Missing("serving tls:// needs --tls-cert and --tls-key");
        let (chain, key, path) = identity(files)?.ok_or(missing)?;
        let verifier = match &files.ca {
            Some(ca) => WebPkiClientVerifier::builder_with_provider(roots(ca)?, ring())
                .build()
                .map_err(|error| bad_file(ca, error))?,
            None => WebPkiClientVerifier::no_client_auth(),
        };
        let config = with_versions(ServerConfig::builder_with_provider(ring()))?
            .with_client_cert_verifier(verifier)
            .with_single_cert(chain, key);
        Ok(Self(Arc::new(config.map_err(|error| bad_file(path, error))?)))
    }

    /// The handshake takes place as the link is read.
    pub fn accept(&self, tcp: Tcp) -> Result<Box<dyn Link>, LinkError> {
        let session = ServerConnection::new(self.0.clone()).map_err(lost)?;
        Ok(Box::new(Tls { tcp, session: session.into(), has_certificate: true }))
    }
}

struct Tls {
    tcp: Tcp,
    session: Connection,
    /// Whether this end has one to show.
    has_certificate: bool,
}

impl Tls {
    fn stage(&self) -> Stage {
        match self.session.negotiated_cipher_suite() {
            None => Stage::Hello,
            Some(_) => Stage::Agreed { has_certificate: self.has_certificate },
        }
    }

    fn flush(&mut self) -> Result<(), LinkError> {
        let mut records = Vec::new();
        while self.session.wants_write() && self.session.write_tls(&mut records).is_ok() {}
        if records.is_empty() { Ok(()) } else { self.tcp.write(&records) }
    }

    /// Sends what is due and takes in one read's worth of records. Says whether any bytes came.
    fn pump(&mut self, deadline: Instant) -> Result<bool, LinkError> {
        self.flush()?;
        let mut buffer = [0; 4096];
        let count = self.tcp.read(&mut buffer, deadline)?;
        let mut records = &buffer[..count];
        while !records.is_empty() && self.session.read_tls(&mut records).map_err(lost)? > 0 {
            let outcome = self.session.process_new_packets();
            // An alert that explains a refusal goes out even so.
            let sent = self.flush();
            outcome.map_err(|error| failure::explain(&error, self.stage())).and(sent)?;
        }
        Ok(count > 0)
    }
}

impl Link for Tls {
    fn write(&mut self, bytes: &[u8]) -> Result<(), LinkError> {
        self.session.writer().write_all(bytes).map_err(lost)?;
        self.flush()
    }

    fn read(&mut self, buffer: &mut [u8], deadline: Instant) -> Result<usize, LinkError> {
        let mut pumped = false;
        loop {
            match self.session.reader().read(buffer) {
                Ok(0) => return Err(LinkError::Closed),
                Err(error) if error.kind() == ErrorKind::WouldBlock => {}
                other => return other.map_err(lost),
            }
            if pumped || !self.pump(deadline)? {
                return Ok(0);
            }
            pumped = true;
        }
    }
}

impl Drop for Tls {
    fn drop(&mut self) {
        self.session.send_close_notify();
        let _ = self.flush();
    }
}

#[allow(deprecated, reason = "ring has no post-quantum key exchange, but it builds with only a C compiler")]
fn ring() -> Arc<CryptoProvider> {
    Arc::new(rustls::crypto::ring::default_provider())
}

fn with_versions<Side: ConfigSide>(
    builder: ConfigBuilder<Side, WantsVersions>,
) -> Result<ConfigBuilder<Side, WantsVerifier>, TlsSetupError> {
    builder
        .with_safe_default_protocol_versions()
        .map_err(|_| TlsSetupError::Missing("this build has no usable TLS version"))
}

fn certificates(path: &Path) -> Result<Chain, TlsSetupError> {
    let chain: Chain =
        CertificateDer::pem_file_iter(path).and_then(Iterator::collect).map_err(|e| bad_file(path, e))?;
    if chain.is_empty() { Err(bad_file(path, "there is no PEM certificate in it")) } else { Ok(chain) }
}

fn roots(path: &Path) -> Result<Arc<RootCertStore>, TlsSetupError> {
    let mut roots = RootCertStore::empty();
    for certificate in certificates(path)? {
        roots.add(certificate).map_err(|error| bad_file(path, error))?;
    }
    Ok(Arc::new(roots))
}

/// Our own certificate chain and key, with the certificate's path for errors.
fn identity(files: &TlsFiles) -> Result<Option<(Chain, PrivateKeyDer<'static>, &Path)>, TlsSetupError> {
    match (&files.cert, &files.key) {
        (None, None) => Ok(None),
        (Some(cert), Some(key)) => {
            let unreadable = |error| bad_file(key, format!("no unencrypted PEM key: {error}"));
            Ok(Some((certificates(cert)?, PrivateKeyDer::from_pem_file(key).map_err(unreadable)?, cert)))
        }
        _ => Err(TlsSetupError::Missing("--tls-cert and --tls-key go together")),
    }
}

fn bad_file(path: &Path, cause: impl ToString) -> TlsSetupError {
    TlsSetupError::File { path: path.into(), cause: cause.to_string() }
}

fn lost(error: impl std::fmt::Display) -> LinkError {
    LinkError::Lost { cause: format!("the TLS session was lost: {error}") }
}
