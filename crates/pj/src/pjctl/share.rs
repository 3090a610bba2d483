//! `pjctl share`: starts and stops the packaged service of `pj-server`.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use tempfile::NamedTempFile;

use super::http::Request;
use super::scheduler::Queue;
use super::setup::{Printer, SetupError};
use super::shared::{Shared, SharedError};
use super::target::{PrinterName, parse_uri};
use super::{announce, model_parser, password};
use crate::cups::{Options, one_line};
use crate::installation::{ORIGIN_VARIABLE, PASSWORD_VARIABLE, SHARE_PORT, find_program};
use crate::model::Model;
use crate::options::check;
use crate::origin::Origin;
use crate::paper::Statement;
use crate::problem::Problem;

pub(super) const SERVICE: &str = "pj-server.service";
/// The service reads its environment from this file.
const SETTINGS: &str = "/etc/printer-driver-pj/share.conf";
const FORMAT_VARIABLE: &str = "PJ_SHARE_FORMAT";
const FORMAT: &str = "1";
const STARTING: Duration = Duration::from_secs(15);

#[derive(Debug, clap::Args)]
pub(super) struct Share {
    #[command(flatten)]
    printer: PrinterName,
    /// The printer's model [default: what the printer says]
    #[arg(long, ignore_case = true, value_parser = model_parser())]
    model: Option<&'static Model>,
    /// The name that phones show [default: the model, this machine's name, and four digits of its own]
    #[arg(long)]
    name: Option<String>,
    /// A default for every job, as for lp, such as Peeler=ON. NAME= alone removes it. Can be repeated
    #[arg(short = 'o', long = "option", value_name = "NAME=VALUE")]
    options: Vec<String>,
    /// Web sites whose pages may call the HTTP API, such as https://shop.example, with commas between them. "" allows none
    #[arg(long, value_name = "SITES", value_parser = Origin::list)]
    allow_origin: Option<::std::vec::Vec<Origin>>,
    /// Ask for a password, with which a phone can change the paper, the settings and others' jobs. An empty one removes it
    #[arg(long)]
    password: bool,
    /// Stop sharing. Waiting jobs and the settings are kept
    #[arg(long, exclusive = true)]
    off: bool,
}

#[derive(Debug, thiserror::Error)]
pub(super) enum ShareError {
    #[error(transparent)]
    Printer(#[from] SetupError),
    #[error(transparent)]
    Option(#[from] Problem),
    #[error(transparent)]
    Server(#[from] SharedError),
    #[error("cannot use {SETTINGS}: {0}; run it again with sudo")]
    Settings(io::Error),
    #[error("{SETTINGS} is from a later release; install that again, or remove the file")]
    LaterFormat,
    #[error("cannot run systemctl: {0}; without systemd, run pj-server yourself, as \"man pj-server\" shows")]
    NoSystemd(io::Error),
    #[error("systemctl has failed: {0}; check that you used sudo, and that the package is installed")]
    Systemd(String),
    #[error("cannot set the password: {0}; check that pj-server is installed")]
    Password(io::Error),
    #[error("the server does not answer on port {0}; \"journalctl -u pj-server\" says why")]
    Silent(u16),
}

/// The lines of the settings file. Those that someone has added by hand are kept.
#[derive(Debug, Default)]
pub(super) struct Settings(Vec<String>);

impl Settings {
    /// A file that is missing has no lines.
    pub(super) fn read() -> io::Result<Self> {
        match fs::read_to_string(SETTINGS) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(Self::default()),
            text => Ok(Self::parse(&text?)),
        }
    }

    fn parse(text: &str) -> Self {
        Self(text.lines().map(str::to_owned).collect())
    }

    /// In double quotes, systemd takes a backslash before any of these as the character itself.
    const ESCAPED: [char; 4] = ['\\', '"', '$', '`'];

    pub(super) fn get(&self, name: &str) -> Option<String> {
        let value = self.0.iter().rev().find_map(|line| line.strip_prefix(name)?.strip_prefix('='))?.trim();
        let mut chars =
            value.strip_prefix('"').and_then(|inner| inner.strip_suffix('"')).unwrap_or(value).chars();
        Some(
            std::iter::from_fn(|| chars.next().and_then(|c| if c == '\\' { chars.next() } else { Some(c) }))
                .collect(),
        )
    }

    /// An empty `value` removes the variable.
    fn set(&mut self, name: &str, value: &str) {
        self.0.retain(|line| line.split('=').next() != Some(name));
        let escaped =
            Self::ESCAPED.iter().fold(one_line(value), |text, c| text.replace(*c, &format!("\\{c}")));
        self.0.extend((!value.is_empty()).then(|| format!("{name}=\"{escaped}\"")));
    }

    pub(super) fn port(&self) -> u16 {
        self.get("PJ_LISTEN")
            .and_then(|address| address.rsplit(':').next()?.parse().ok())
            .unwrap_or(SHARE_PORT)
    }

    /// Only root may read it, since a URI may hold an SNMP community.
    fn write(&self) -> io::Result<()> {
        let folder = Path::new(SETTINGS).parent().map(PathBuf::from).unwrap_or_default();
        fs::create_dir_all(&folder)?;
        let mut file = NamedTempFile::new_in(folder)?;
        self.0.iter().try_for_each(|line| writeln!(file, "{line}"))?;
        file.as_file().sync_all()?;
        Ok(file.persist(SETTINGS).map(drop)?)
    }
}

impl Share {
    pub(super) fn run(self) -> Result<(), ShareError> {
        if self.off {
            systemctl(&["disable", "--now"])?;
            announce("The printer is no longer shared.");
            return Ok(());
        }
        let mut settings = Settings::read().map_err(ShareError::Settings)?;
        if settings.get(FORMAT_VARIABLE).is_some_and(|format| format != FORMAT) {
            return Err(ShareError::LaterFormat);
        }
        let (uri, model) = self.printer(&settings)?;
        let defaults = self.defaults(model)?;
        for (name, value) in [(FORMAT_VARIABLE, FORMAT), ("PJ_URI", &uri), ("PJ_MODEL", model.name)] {
            settings.set(name, value);
        }
        if settings.get("PJ_LISTEN").is_none() {
            settings.set("PJ_LISTEN", &format!("[::]:{SHARE_PORT}"));
        }
        self.name.iter().for_each(|name| settings.set("PJ_NAME", name));
        if let Some(sites) = &self.allow_origin {
            settings.set(ORIGIN_VARIABLE, &sites.iter().map(Origin::to_string).collect::<Vec<_>>().join(","));
        }
        if self.password {
            settings.set(
                PASSWORD_VARIABLE,
                &password::ask(true).and_then(|it| hash(&it)).map_err(ShareError::Password)?,
            );
        }
        settings.write().map_err(ShareError::Settings)?;
        systemctl(&["enable"])?;
        systemctl(&["restart"])?;
        let (port, start) = (settings.port(), Instant::now());
        while !answers(port) {
            if start.elapsed() > STARTING {
                return Err(ShareError::Silent(port));
            }
            std::thread::sleep(Duration::from_millis(100));
        }
        let host = nix::unistd::gethostname().unwrap_or_default();
        announce(&format!(
            "The {} is shared. Anyone on this machine's networks can print on it.",
            model.name
        ));
        announce(&format!(
            "Phones list it when they print. Its page is http://{}:{port}/",
            host.to_string_lossy()
        ));
        if !defaults.is_empty() {
            Shared::on_this_machine(port).change("options", &defaults.into())?;
            announce(&format!("Its defaults have changed: {}", one_line(&self.options.join(" "))));
        }
        if settings.get(PASSWORD_VARIABLE).is_none() {
            announce(
                "To change the loaded paper from a phone, set a password with: sudo pjctl share --password",
            );
        }
        Ok(())
    }

    /// They are checked before anything changes. The server keeps them, since its page changes them too.
    fn defaults(&self, model: &Model) -> Result<serde_json::Map<String, serde_json::Value>, Problem> {
        let mut defaults = serde_json::Map::new();
        for options in self.options.iter().map(|text| Options::parse(text)) {
            for name in options.names() {
                let value = options.get(name).unwrap_or_default();
                if !value.is_empty() && !Statement::takes(name) {
                    check(model, name, value)?;
                }
                defaults.insert(name.to_owned(), value.into());
            }
        }
        Ok(defaults)
    }

    /// Sharing again, for example to set a password, needs no printer that is switched on.
    fn printer(&self, settings: &Settings) -> Result<(String, &'static Model), SetupError> {
        let model = self.model.or(settings.get("PJ_MODEL").and_then(|name| Model::named(&name)));
        let given = self.printer.look_up()?.map(|named| named.uri);
        if let (None, Some(uri), Some(model)) = (&given, settings.get("PJ_URI"), model) {
            return Ok(parse_uri(&uri).map(|_| (uri, model))?);
        }
        let queues = Queue::all().unwrap_or_default();
        let printer = Printer::choose(given.as_deref(), self.model, None, &queues)?;
        let model = printer.model(queues.iter().find(|queue| printer.has(queue)))?;
        Ok((printer.uri, model))
    }
}

pub(super) fn systemctl(arguments: &[&str]) -> Result<(), ShareError> {
    let output =
        Command::new("systemctl").args(arguments).arg(SERVICE).output().map_err(ShareError::NoSystemd)?;
    let cause = || one_line(String::from_utf8_lossy(&output.stderr).trim().trim_end_matches('.'));
    if output.status.success() { Ok(()) } else { Err(ShareError::Systemd(cause())) }
}

/// Whether the server's own page is on `port` of this machine.
pub(super) fn answers(port: u16) -> bool {
    let answer = Request::get("/status").send(&Shared::on_this_machine(port).authority);
    answer.is_ok_and(|answer| answer.body.contains("data-paper"))
}

/// The server has the code for this, which would make `pjctl` much larger. No password has no hash.
fn hash(password: &str) -> io::Result<String> {
    if password.is_empty() {
        return Ok(String::new());
    }
    let mut server = Command::new(find_program("", "pj-server").ok_or(ErrorKind::NotFound)?);
    let mut server = server.arg("--hash-password").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    writeln!(server.stdin.take().ok_or(ErrorKind::BrokenPipe)?, "{password}")?;
    let output = server.wait_with_output()?;
    let hash = String::from_utf8_lossy(&output.stdout).trim().to_owned();
    if output.status.success() { Ok(hash) } else { Err(io::Error::other(output.status.to_string())) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_stays_text_and_other_lines_are_kept() {
        let (mut settings, name) =
            (Settings::parse("# Mine\nPJ_NAME=old\nPJ_LISTEN=0.0.0.0:631"), "a \"$b\" \\ `c`");
        settings.set("PJ_NAME", &format!("{name}\nPJ_URI=x"));
        assert_eq!(
            settings.0,
            ["# Mine", "PJ_LISTEN=0.0.0.0:631", r#"PJ_NAME="a \"\$b\" \\ \`c\` PJ_URI=x""#]
        );
        assert_eq!((settings.get("PJ_NAME"), settings.port()), (Some(format!("{name} PJ_URI=x")), 631));
    }
}
