//! Why a TLS session failed, and what can be done about it.

use rustls::{AlertDescription as Alert, CertificateError as Certificate, Error, PeerIncompatible};

use crate::link::{Host, LinkError};

const NO_CIPHER: &str = "the device and mbq share no cipher: mbq needs TLS 1.2 or 1.3 with ECDHE, and AES-GCM or ChaCha20; enable one on the device";
const NO_VERSION: &str = "the device and mbq share no protocol version: enable TLS 1.2 or 1.3 on the device";
const NOT_TLS: &str = "check that the port speaks TLS; plain Modbus TCP is tcp://";

/// How far the handshake had come. A device sends the same alert for a cipher as for a client's certificate.
#[derive(Clone, Copy)]
pub enum Stage {
    Hello,
    /// The version and the cipher are settled.
    Agreed {
        has_certificate: bool,
    },
}

impl Stage {
    /// For a device that refuses to go on, and does not say why.
    fn advice(self) -> &'static str {
        match self {
            Self::Hello => NO_CIPHER,
            Self::Agreed { has_certificate: false } => {
                "the device may want a client certificate: give --tls-cert and --tls-key"
            }
            Self::Agreed { has_certificate: true } => {
                "check that the device trusts the certificate in --tls-cert, and the device's date"
            }
        }
    }
}

pub fn explain(error: &Error, stage: Stage) -> LinkError {
    let advice = match (error, stage) {
        (Error::InvalidCertificate(error), _) => about_certificate(error),
        (Error::AlertReceived(Alert::ProtocolVersion), _) => NO_VERSION,
        (Error::PeerIncompatible(PeerIncompatible::ServerDoesNotSupportTls12Or13), _) => NO_VERSION,
        (Error::AlertReceived(Alert::UnrecognisedName), _) => {
            "give the name that the device knows itself by with --tls-name"
        }
        (Error::AlertReceived(Alert::HandshakeFailure | Alert::InsufficientSecurity), _) => stage.advice(),
        (
            Error::AlertReceived(
                Alert::CertificateRequired
                | Alert::NoCertificate
                | Alert::BadCertificate
                | Alert::UnsupportedCertificate
                | Alert::CertificateExpired
                | Alert::CertificateRevoked
                | Alert::CertificateUnknown
                | Alert::UnknownCA
                | Alert::AccessDenied
                | Alert::DecryptError,
            ),
            Stage::Agreed { .. },
        ) => stage.advice(),
        (Error::InvalidMessage(_), Stage::Hello) => NOT_TLS,
        _ => "the device's own log may say more",
    };
    LinkError::Open { cause: format!("TLS failed: {error}"), advice: advice.into() }
}

fn about_certificate(error: &Certificate) -> &'static str {
    match error {
        Certificate::NotValidForNameContext { presented, .. } if presented.is_empty() => {
            "give the device a certificate with a subject alternative name; only a self-signed one may lack that"
        }
        Certificate::NotValidForNameContext { .. } => {
            "give one of the certificate's subject alternative names with --tls-name"
        }
        Certificate::Expired | Certificate::ExpiredContext { .. } | Certificate::NotValidYetContext { .. } => {
            "check this computer's date; if that is right, the device needs a new certificate"
        }
        Certificate::InvalidPurposeContext { .. } => "the device needs a certificate that is issued for a server",
        Certificate::UnsupportedSignatureAlgorithmContext { .. } => {
            "the device needs a certificate that is signed with SHA-256 or better"
        }
        _ => {
            "--tls-ca must be the certificate that signed the device's, or the device's own if that is self-signed; \
              an RSA key must have at least 2048 bits"
        }
    }
}

pub fn timed_out(host: &Host) -> LinkError {
    LinkError::Open {
        cause: format!("no TLS session with {host}: the handshake timed out"),
        advice: format!("{NOT_TLS}, and a slow device needs a longer --connect-timeout"),
    }
}

pub fn hung_up(host: &Host, error: &LinkError, stage: Stage) -> LinkError {
    let advice = match stage {
        Stage::Hello => format!("{NOT_TLS}. If it does, perhaps {NO_CIPHER}"),
        Stage::Agreed { .. } => stage.advice().into(),
    };
    LinkError::Open { cause: format!("no TLS session with {host}: {error}"), advice }
}
