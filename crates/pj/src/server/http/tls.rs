//! The server's key and its self-signed certificate. Both are made once, since Android remembers them.

use std::error::Error;
use std::sync::Arc;

use tokio_rustls::TlsAcceptor;
use tokio_rustls::rustls::ServerConfig;
use tokio_rustls::rustls::pki_types::pem::PemObject;
use tokio_rustls::rustls::pki_types::{CertificateDer, PrivateKeyDer};

use crate::server::store::{Store, StoreError};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

pub(in crate::server) fn acceptor(store: &Store, host: &str) -> std::result::Result<TlsAcceptor, StoreError> {
    let path = store.key_file();
    let damaged = |error: Box<dyn Error>| StoreError::Damaged(path.clone(), error.to_string());
    if !path.exists() {
        let pem = new_key(host).map_err(damaged)?;
        store.write(&path, pem.as_bytes()).map_err(|error| StoreError::Io(path.clone(), error))?;
    }
    let pem = std::fs::read(&path).map_err(|error| StoreError::Io(path.clone(), error))?;
    configure(&pem).map(|config| TlsAcceptor::from(Arc::new(config))).map_err(damaged)
}

/// The certificate is valid from 1975 to 4096, since a board without a clock may start in any year.
fn new_key(host: &str) -> Result<String> {
    let key = rcgen::KeyPair::generate()?;
    let mut parameters = rcgen::CertificateParams::new([host.to_owned(), "localhost".to_owned()])?;
    parameters.distinguished_name.push(rcgen::DnType::CommonName, host);
    parameters.extended_key_usages.push(rcgen::ExtendedKeyUsagePurpose::ServerAuth);
    Ok(key.serialize_pem() + &parameters.self_signed(&key)?.pem())
}

fn configure(pem: &[u8]) -> Result<ServerConfig> {
    #[allow(deprecated, reason = "the other provider is far larger, and adds only post-quantum ciphers")]
    let provider = tokio_rustls::rustls::crypto::ring::default_provider();
    let chain = CertificateDer::pem_slice_iter(pem).collect::<std::result::Result<_, _>>()?;
    let mut config = ServerConfig::builder_with_provider(Arc::new(provider))
        .with_safe_default_protocol_versions()?
        .with_no_client_auth()
        .with_single_cert(chain, PrivateKeyDer::from_pem_slice(pem)?)?;
    // libcups 2.4.2 never returns from a read that meets a session ticket.
    config.send_tls13_tickets = 0;
    Ok(config)
}
