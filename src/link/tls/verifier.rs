//! Whom a client trusts: the usual chain to a CA, and also a self-signed certificate that is itself in the CA file.
//!
//! Devices make such certificates in ways that webpki refuses: marked as a CA, without alternative names, or in X.509
//! version 1. The device must still prove that it has the key, and the dates must hold.

use std::sync::Arc;

use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::client::{WebPkiServerVerifier, verify_server_name};
use rustls::pki_types::{CertificateDer, ServerName, UnixTime};
use rustls::server::ParsedCertificate;
use rustls::{CertificateError, DigitallySignedStruct, Error, SignatureScheme};
use webpki::EndEntityCert;

use super::Chain;

#[derive(Debug)]
pub struct Verifier {
    pub chained: Arc<WebPkiServerVerifier>,
    pub trusted: Chain,
}

impl ServerCertVerifier for Verifier {
    fn verify_server_cert(
        &self,
        own: &CertificateDer,
        intermediates: &[CertificateDer],
        name: &ServerName,
        ocsp: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, Error> {
        use CertificateError::{Expired, ExpiredContext, NotValidForNameContext, NotValidYetContext, Other};

        if !self.trusted.iter().any(|trusted| trusted == own) {
            return self.chained.verify_server_cert(own, intermediates, name, ocsp, now);
        }
        let own = &as_version_3(own);
        let named = verify_server_name(&ParsedCertificate::try_from(own)?, name);
        let has_no_names = matches!(&named, Err(Error::InvalidCertificate(NotValidForNameContext { presented, .. })) if presented.is_empty());
        let is_self_signed = EndEntityCert::try_from(own).is_ok_and(|own| own.issuer() == own.subject());
        // webpki checks the dates before anything else.
        match self.chained.verify_server_cert(own, intermediates, name, ocsp, now) {
            dates @ Err(Error::InvalidCertificate(Expired | ExpiredContext { .. } | NotValidYetContext { .. })) => {
                dates
            }
            _ if is_self_signed && has_no_names => Ok(ServerCertVerified::assertion()),
            Err(Error::InvalidCertificate(Other(cause))) if cause.to_string().contains("CaUsedAsEndEntity") => {
                named.map(|()| ServerCertVerified::assertion())
            }
            other => other,
        }
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        self.chained.verify_tls12_signature(message, &as_version_3(certificate), signature)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        self.chained.verify_tls13_signature(message, &as_version_3(certificate), signature)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.chained.supported_verify_schemes()
    }
}

/// A version 1 certificate with the field added that says version 3, so that webpki can read it; any other as it is.
/// That breaks the issuer's signature, so the result can only be trusted by way of the original.
fn as_version_3(certificate: &CertificateDer) -> CertificateDer<'static> {
    const VERSION_3: &[u8] = &[0xA0, 3, 2, 1, 2];
    let upgraded = || {
        let (signed, signature) = split_sequence(split_sequence(certificate)?.0)?;
        let signed = sequence(&[VERSION_3, signed].concat()).filter(|_| signed.first() != VERSION_3.first())?;
        sequence(&[&signed, signature].concat())
    };
    upgraded().unwrap_or_else(|| certificate.to_vec()).into()
}

/// The content of a DER sequence of 128 to 65,535 bytes, and what follows it.
fn split_sequence(der: &[u8]) -> Option<(&[u8], &[u8])> {
    match der {
        [0x30, 0x81, length, rest @ ..] => rest.split_at_checked((*length).into()),
        [0x30, 0x82, high, low, rest @ ..] => rest.split_at_checked(u16::from_be_bytes([*high, *low]).into()),
        _ => None,
    }
}

fn sequence(content: &[u8]) -> Option<Vec<u8>> {
    Some(match u16::try_from(content.len()).ok()?.to_be_bytes() {
        [0, length] => [&[0x30, 0x81, length], content].concat(),
        [high, low] => [&[0x30, 0x82, high, low], content].concat(),
    })
}

#[cfg(test)]
mod tests {
    use rustls::pki_types::pem::PemObject;

    use super::*;

    /// From `openssl x509 -req -signkey`.
    const VERSION_1: &str = "\
-----BEGIN CERTIFICATE-----
MIIBGzCBwQIUYqF9Xft/t+5KGbupswc0WUQVB/wwCgYIKoZIzj0EAwIwEDEOMAwG
A1UEAwwFbWV0ZXIwHhcNMjYxMjE5MTk0MjQ0WhcNMzYxMjE2MTk0MjQ0WjAQMQ4w
DAYDVQQDDAVtZXRlcjBZMBMGByqGSM49AgEGCCqGSM49AwEHA0IABJL8/Y0v0EYU
j43y2DdtBfTJ6nU9OLYuI9J8ZB43dRmq2vVwpeG5mCFraj1Wy4TH0KT0OsaVqkMB
fjMIcyaOCTAwCgYIKoZIzj0EAwIDSQAwRgIhAKUkyuL8ouXeEQ+QMjp6oCEN3+Jn
XDOgVSfpyOq6t1mnAiEAjQdNure7uCj2pM5IWFLDDZl7PcsJK+ngrRAUy2gTNhQ=
-----END CERTIFICATE-----
";

    #[test]
    fn a_version_1_certificate_is_made_readable_and_others_are_left_alone() {
        let old = CertificateDer::from_pem_slice(VERSION_1.as_bytes()).unwrap();
        let new = as_version_3(&old);
        assert!(EndEntityCert::try_from(&old).is_err() && EndEntityCert::try_from(&new).is_ok());
        assert_eq!(as_version_3(&new), new);
    }
}
