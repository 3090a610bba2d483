//! A web site, as a browser names it in its requests.

use std::fmt;
use std::str::FromStr;

/// A scheme, a host and any port but the scheme's own, in lower case.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Origin(String);

impl Origin {
    /// Reads a list with commas or spaces, which may be empty.
    pub(crate) fn list(text: &str) -> Result<Vec<Self>, &'static str> {
        text.split([',', ' ']).filter(|site| !site.is_empty()).map(str::parse).collect()
    }
}

impl FromStr for Origin {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let is_name = |name: &str, signs: &str| {
            !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || signs.contains(c))
        };
        let text = text.to_ascii_lowercase();
        let parts = text.trim_end_matches('/').split_once("://");
        let (scheme, host) =
            parts.filter(|(scheme, host)| is_name(scheme, "+-.") && is_name(host, "-._:[]")).ok_or(
                "name each site with its scheme and without a path or a star, as in https://shop.example",
            )?;
        let usual_port = if scheme == "https" { ":443" } else { ":80" };
        Ok(Self(format!("{scheme}://{}", host.strip_suffix(usual_port).unwrap_or(host))))
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_site_is_read_as_a_browser_would_send_it() {
        let sites = Origin::list("HTTPS://Shop.example:443/, http://[::1]:8080").unwrap();
        assert_eq!(sites, ["https://shop.example", "http://[::1]:8080"].map(|it| Origin(it.to_owned())));
        assert_eq!(Origin::list(""), Ok(Vec::new()));
        for text in ["*", "null", "shop.example", "https://*.example", "https://shop.example/till"] {
            assert!(Origin::list(text).is_err(), "{text}");
        }
    }
}
