//! Who may do what. Anyone may print; the rest needs this machine or the password.

use std::fmt;
use std::io;
use std::net::IpAddr;
use std::num::NonZeroU32;
use std::str::FromStr;
use std::time::Duration;

use base64::Engine;
use base64::engine::general_purpose::{STANDARD, URL_SAFE_NO_PAD};
use ring::pbkdf2::{self, PBKDF2_HMAC_SHA256};
use tokio::sync::Mutex;

use super::store::random;
use crate::origin::Origin;

const SCHEME: &str = "pbkdf2-sha256";
/// A Raspberry Pi checks a password in a fraction of a second.
const ROUNDS: NonZeroU32 = NonZeroU32::new(100_000).unwrap();
/// No other password is checked for this long after a wrong one.
const PENALTY: Duration = Duration::from_secs(1);
/// Nobody outside the local network can make a name that ends so.
const LOCAL_DOMAINS: [&str; 3] = [".local", ".localhost", ".home.arpa"];

#[derive(Clone, Debug)]
pub(super) struct PasswordHash {
    rounds: NonZeroU32,
    salt: Vec<u8>,
    hash: Vec<u8>,
}

impl PasswordHash {
    pub(super) fn of(password: &str) -> io::Result<Self> {
        let (salt, mut hash) = (random::<16>()?.to_vec(), vec![0; 32]);
        pbkdf2::derive(PBKDF2_HMAC_SHA256, ROUNDS, &salt, password.as_bytes(), &mut hash);
        Ok(Self { rounds: ROUNDS, salt, hash })
    }

    fn is_of(&self, password: &[u8]) -> bool {
        pbkdf2::verify(PBKDF2_HMAC_SHA256, self.rounds, &self.salt, password, &self.hash).is_ok()
    }
}

impl fmt::Display for PasswordHash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [salt, hash] = [&self.salt, &self.hash].map(|bytes| URL_SAFE_NO_PAD.encode(bytes));
        write!(f, "{SCHEME}:{}:{salt}:{hash}", self.rounds)
    }
}

impl FromStr for PasswordHash {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parse = || {
            let [SCHEME, rounds, salt, hash] = text.split(':').collect::<Vec<_>>()[..] else { return None };
            let bytes = |text| URL_SAFE_NO_PAD.decode(text).ok().filter(|bytes| !bytes.is_empty());
            Some(Self { rounds: rounds.parse().ok()?, salt: bytes(salt)?, hash: bytes(hash)? })
        };
        parse().ok_or("it is not what \"pj-server --hash-password\" prints")
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Trust {
    /// The client is on this machine, or has given the password.
    Trusted,
    WrongPassword,
    Stranger,
}

/// Whoever has sent a request.
#[derive(Clone, Debug)]
pub(super) struct Client {
    pub(super) address: IpAddr,
    pub(super) trust: Trust,
    /// The host and port by which it has reached the server.
    pub(super) authority: String,
    pub(super) is_secure: bool,
}

impl Client {
    /// Whether it may change the printer's settings and anyone's job.
    pub(super) fn is_trusted(&self) -> bool {
        self.trust == Trust::Trusted
    }
}

pub(super) struct Access {
    password: Option<PasswordHash>,
    hosts: Vec<String>,
    /// The web sites whose pages may call the API.
    origins: Vec<Origin>,
    /// Held while a password is checked, so that guesses come one at a time.
    guessing: Mutex<()>,
}

impl Access {
    pub(super) fn new(
        password: Option<PasswordHash>,
        hosts: impl Iterator<Item = String>,
        origins: Vec<Origin>,
    ) -> Self {
        let hosts = hosts.chain(["localhost".to_owned()]).collect();
        Self { password, hosts, origins, guessing: Mutex::new(()) }
    }

    /// `header` is the value of `Origin`.
    pub(super) fn allows_origin(&self, header: &str) -> bool {
        header.parse().is_ok_and(|origin| self.origins.contains(&origin))
    }

    pub(super) fn has_password(&self) -> bool {
        self.password.is_some()
    }

    /// A web site can make any name of its own lead to this server, so other names are refused.
    pub(super) fn knows_host(&self, host: &str) -> bool {
        let name = host.trim_end_matches('.').to_ascii_lowercase();
        name.starts_with('[')
            || name.parse::<IpAddr>().is_ok()
            || LOCAL_DOMAINS.iter().any(|domain| name.ends_with(domain))
            || self.hosts.iter().any(|known| known.eq_ignore_ascii_case(&name))
    }

    /// Whether an `Authorization` header has the password, with any user's name.
    pub(super) async fn accepts(&self, header: &str) -> bool {
        let given = header.strip_prefix("Basic ").and_then(|text| STANDARD.decode(text.trim()).ok());
        let Some((hash, given)) = self.password.clone().zip(given) else { return false };
        let _turn = self.guessing.lock().await;
        let check =
            move || given.splitn(2, |&byte| byte == b':').nth(1).is_some_and(|password| hash.is_of(password));
        // The pause is on the thread, so that a client cannot end it by hanging up.
        let paced = move || {
            static PACE: std::sync::Mutex<()> = std::sync::Mutex::new(());
            let _pace = PACE.lock();
            let is_right = check();
            std::thread::sleep(if is_right { Duration::ZERO } else { PENALTY });
            is_right
        };
        tokio::task::spawn_blocking(paced).await.unwrap_or(false)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_names_that_no_web_site_can_have_are_known() {
        let access = Access::new(None, ["Van".to_owned()].into_iter(), Vec::new());
        for host in ["192.0.2.7", "[fe80::1%25wlan0]", "LOCALHOST", "van", "pj-763-1a2b.local."] {
            assert!(access.knows_host(host), "{host}");
        }
        for host in ["", "printer.example", "van.example", "x.local.example", "127.0.0.1.example"] {
            assert!(!access.knows_host(host), "{host}");
        }
    }

    /// The first test vector of RFC 7914, section 11, cut to 32 bytes.
    #[test]
    fn a_hash_is_pbkdf2_with_sha_256() {
        let hash: PasswordHash =
            "pbkdf2-sha256:1:c2FsdA:VawEblbjCJ_sFpHCJUS2BflBhSFt3gRl5oudV8INrLw".parse().unwrap();
        assert!(hash.is_of(b"passwd") && !hash.is_of(b"passwe"));
    }
}
