//! `pjctl simulate`: the virtual printer's command line.

mod server;

use std::fs::File;
use std::io::{self, ErrorKind};
use std::net::{SocketAddr, ToSocketAddrs, UdpSocket};
use std::num::NonZeroU16;
use std::path::PathBuf;
use std::time::Duration;

use server::{Ports, Server};

use super::{Failure, PaperArgs, model_parser, one_of, open_folder};
use crate::model::Model;
use crate::protocol::battery::{Battery, Charge};
use crate::sim::{DeviceOptions, Habit, PtyPort, Scripted, Speed, TcpPort, parse_seconds};

/// About what a small printer's network card holds.
const FAULTY_BUFFER_BYTES: usize = 16 * 1024;
/// A short page would never show in a poll without this.
const VISIBLE_PAGE_TIME: Duration = Duration::from_millis(400);

#[derive(Debug, clap::Args)]
pub(super) struct Simulate {
    /// The printer to act as
    #[arg(long, ignore_case = true, value_parser = model_parser())]
    model: &'static Model,
    /// The address and port to listen on; port 0 picks a free one
    #[arg(long, value_name = "ADDR", default_value = "127.0.0.1:9100")]
    listen: String,
    /// Serve a pseudo-terminal instead, and make PATH a symbolic link to it
    #[arg(long, value_name = "PATH", conflicts_with_all = ["listen", "snmp_port"])]
    pty: Option<PathBuf>,
    /// Save each page in this folder as a PNG file
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    paper: PaperArgs,
    /// How it gives its status
    #[arg(long, value_enum, value_name = "HOW", default_value_t = Voice::Inband)]
    status: Voice,
    /// The UDP port for --status snmp; 0 picks a free one [default: the number of the TCP port]
    #[arg(long, value_name = "PORT")]
    snmp_port: Option<u16>,
    /// Run on a battery with this charge [default: on mains power]
    #[arg(long, value_name = "CHARGE", value_parser = one_of(Charge::ALL.map(|it| (it.keyword(), it))))]
    battery: Option<Charge>,
    /// How long it is busy after each form feed [default: 0, or 0.4 with --status snmp and no --speed]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    page_time: Option<Duration>,
    /// The speed of its paper, in millimetres a second [default: the top speed of its family]
    #[arg(long, value_name = "MM")]
    speed: Option<NonZeroU16>,
    /// The size of its TCP receive buffer [default: 16384 with a fault or a habit, and otherwise the system's]
    #[arg(long, value_name = "BYTES", conflicts_with = "pty")]
    buffer: Option<usize>,
    #[arg(long, value_name = "KIND[=SECONDS]", help = habit_help())]
    habit: Vec<Habit>,
    /// Append data that is no raster job to this file, instead of rejecting it
    #[arg(long, value_name = "FILE")]
    raw: Option<PathBuf>,
    #[arg(long, value_name = "KIND[:page=N,byte=N,at=PERCENT,for=SECONDS,times=N]", help = fault_help())]
    fault: Vec<Scripted>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Voice {
    /// On the link that carries the data
    Inband,
    /// Only by SNMP, as the Wi-Fi models do
    Snmp,
    /// Not at all
    Mute,
}

fn habit_help() -> String {
    format!("Give it a habit; can be repeated [kinds: {}]", Habit::kinds().join(", "))
}

fn fault_help() -> String {
    format!(
        "Script a fault; can be repeated. SIGUSR1 ends one early. The last six happen only to an RJ [kinds: {}]",
        Scripted::kinds().join(", ")
    )
}

impl Simulate {
    /// Serves one host at a time until the process is ended.
    pub(super) fn run(self) -> Result<(), Failure> {
        if let Some(fault) = self.fault.iter().find(|fault| !fault.can_strike(self.model)) {
            return Err(Failure::RjFault(fault.name));
        }
        let loaded = self.paper.loaded(self.model)?;
        let ports = self.open_ports()?;
        let folder = open_folder(&self.out)?;
        let open_raw = |path: PathBuf| match File::options().create(true).append(true).open(&path) {
            Ok(file) => Ok((path, file)),
            Err(error) => Err(Failure::SaveRaw(path, error)),
        };
        let healthy = DeviceOptions::healthy(self.model);
        let is_polled = self.status == Voice::Snmp && self.speed.is_none();
        let options = DeviceOptions {
            loaded,
            answers_in_band: self.status == Voice::Inband,
            battery: self
                .battery
                .map_or(healthy.battery, |charge| Battery { charge: Some(charge), on_mains: false }),
            page_time: self.page_time.or(is_polled.then_some(VISIBLE_PAGE_TIME)).unwrap_or_default(),
            speed: self.speed.map_or(Speed::Top, Speed::Of),
            habits: self.habit,
            takes_raw_data: self.raw.is_some(),
            script: self.fault,
            ..healthy
        };
        Server::new(options, ports, folder, self.raw.map(open_raw).transpose()?)?.run()
    }

    fn open_ports(&self) -> Result<Ports, Failure> {
        if let Some(path) = &self.pty {
            let port = match self.status {
                Voice::Snmp => return Err(Failure::SnmpOnPty),
                _ => PtyPort::new(path).map_err(|error| Failure::Pty(path.clone(), error))?,
            };
            return Ok(Ports { data: Box::new(port), place: path.display().to_string(), agent: None });
        }
        let port = self.bind().map_err(|error| Failure::Listen(self.listen.clone(), error))?;
        let address = port.address();
        let agent = SocketAddr::new(address.ip(), self.snmp_port.unwrap_or(address.port()));
        let bind_agent = || UdpSocket::bind(agent).map_err(|error| Failure::Snmp(agent, error));
        let agent = (self.status == Voice::Snmp).then(bind_agent).transpose()?;
        Ok(Ports { data: Box::new(port), place: address.to_string(), agent })
    }

    fn bind(&self) -> io::Result<TcpPort> {
        let is_plain = self.fault.is_empty() && self.habit.is_empty();
        let buffer_bytes = self.buffer.or((!is_plain).then_some(FAULTY_BUFFER_BYTES));
        let mut port = Err(ErrorKind::AddrNotAvailable.into());
        for address in self.listen.to_socket_addrs()? {
            port = port.or_else(|_| TcpPort::bind(address, buffer_bytes));
        }
        port
    }
}
