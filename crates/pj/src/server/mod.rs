//! `pj-server`: one printer as a driverless IPP printer, with a web page.
//!
//! Imports run one way. `http` takes requests and passes them to `web`, `api` or `ipp`. Those, and the `runner`
//! that has `doctopj` and `pj` print one job after another, share the `state`. It holds `jobs`, `previews` and
//! the `printer`, which rest on the `store`.

mod access;
mod announce;
mod api;
mod body;
mod children;
mod clock;
mod http;
mod ipp;
mod jobs;
mod limits;
mod log;
mod previews;
mod printer;
mod reply;
mod runner;
mod state;
mod store;
mod web;

#[cfg(fuzzing)]
pub(crate) use ipp::fuzz_request;

use std::io::{self, Write};
use std::net::SocketAddr;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use clap::Parser;
use tokio::signal::unix::{SignalKind, signal};

use crate::installation::{ORIGIN_VARIABLE, PASSWORD_VARIABLE, SHARE_PORT};
use crate::link::{DeviceUri, UriError};
use crate::model::{MANUFACTURER, Model};
use crate::origin::Origin;
use access::{Access, PasswordHash};
use announce::Announcement;
use children::{MissingProgram, Programs};
use log::report;
use printer::Printer;
use state::Server;
use store::{Store, StoreError};

/// Share a Brother PocketJet or RJ printer with phones and computers, which then need no driver
#[derive(Debug, Parser)]
#[command(name = "pj-server", version)]
struct Cli {
    /// The printer's device URI, as "pjctl list" shows it
    #[arg(long, env = "PJ_URI", hide_env_values = true, required_unless_present = "hash_password")]
    uri: Option<String>,
    /// The printer's model, such as PJ-763 [default: what the printer says]
    #[arg(long, env = "PJ_MODEL", value_parser = parse_model)]
    model: Option<&'static Model>,
    /// Where to listen. [::]:8631 is every network, over IPv4 and IPv6; port 0 picks a free one
    #[arg(long, env = "PJ_LISTEN", value_name = "ADDRESS:PORT", default_value_t = SocketAddr::from(([127, 0, 0, 1], SHARE_PORT)))]
    listen: SocketAddr,
    /// The folder for the jobs, the key and the printer's identity [default: ~/.local/state/pj-server]
    #[arg(long, env = "PJ_STATE", value_name = "DIR")]
    state: Option<PathBuf>,
    /// The name that phones show [default: the model, this machine's name, and four digits of its own]
    #[arg(long, env = "PJ_NAME")]
    name: Option<String>,
    /// Further names by which clients reach this machine, beside its addresses and .local names
    #[arg(long, env = "PJ_ALLOW_HOST", value_name = "NAME", value_delimiter = ',')]
    allow_host: Vec<String>,
    /// Web sites whose pages may call the HTTP API, such as https://shop.example, with commas between them
    #[arg(long, env = ORIGIN_VARIABLE, value_name = "SITES", value_parser = Origin::list)]
    allow_origin: Option<::std::vec::Vec<Origin>>,
    /// What --hash-password has printed. Without it, only this machine can change the paper, the settings and others' jobs
    #[arg(long, env = PASSWORD_VARIABLE, hide_env_values = true, value_name = "HASH")]
    password_hash: Option<PasswordHash>,
    /// Read a password from standard input, print its hash, and exit
    #[arg(long)]
    hash_password: bool,
}

fn parse_model(name: &str) -> Result<&'static Model, String> {
    let names = || Model::ALL.iter().map(|model| model.name).collect::<Vec<_>>().join(", ");
    Model::named(name).ok_or_else(|| format!("the models are {}", names()))
}

#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error("cannot use the URI: {0}")]
    Uri(#[from] UriError),
    #[error("the printer does not say what model it is; switch it on, or name the model with --model")]
    NoModel,
    #[error("there is no home folder; name a folder for the jobs with --state")]
    NoStateFolder,
    #[error("the password is empty; type one on standard input")]
    EmptyPassword,
    #[error("cannot listen on {0}: {1}; give --listen a free ADDRESS:PORT")]
    Listen(SocketAddr, io::Error),
    #[error(transparent)]
    Program(#[from] MissingProgram),
    #[error(transparent)]
    Store(#[from] StoreError),
    #[error("the system refused a request: {0}")]
    System(#[from] io::Error),
}

/// Runs `pj-server` with this process's arguments.
pub fn run_server() -> ExitCode {
    let cli = Cli::parse();
    // Children are told to end with the thread that started them, so there is only this one.
    let runtime =
        || tokio::runtime::Builder::new_current_thread().enable_all().max_blocking_threads(4).build();
    let result = match cli.hash_password {
        true => hash_password(),
        false => runtime().map_err(Failure::from).and_then(|runtime| runtime.block_on(serve(cli))),
    };
    result.map_or_else(
        |failure| {
            report(&failure);
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn hash_password() -> Result<(), Failure> {
    let line = io::stdin().lines().next().transpose()?.filter(|line| !line.is_empty());
    Ok(writeln!(io::stdout(), "{}", PasswordHash::of(&line.ok_or(Failure::EmptyPassword)?)?)?)
}

async fn serve(cli: Cli) -> Result<(), Failure> {
    let given = cli.uri.unwrap_or_default();
    let uri = DeviceUri::adopt(&given).unwrap_or(given);
    let device = uri.parse::<DeviceUri>()?.address.uri();
    let programs = Programs::find(uri)?;
    let model = match cli.model {
        Some(model) => model,
        None => {
            programs.ask_status().await.ok().and_then(|it| it.identity().model()).ok_or(Failure::NoModel)?
        }
    };
    let store = Store::open(&cli.state.or_else(default_state_folder).ok_or(Failure::NoStateFolder)?)?;
    let listener = http::listen(cli.listen).map_err(|error| Failure::Listen(cli.listen, error))?;
    let address = listener.local_addr()?;

    let machine = nix::unistd::gethostname().unwrap_or_default().to_string_lossy().into_owned();
    let name = cli.name.filter(|name| !name.trim().is_empty());
    let suffix = store.name_suffix().filter(|_| name.is_none()).map(|suffix| format!(" ({suffix})"));
    let name = name.unwrap_or(format!("{MANUFACTURER} {} on {machine}", model.name));
    let printer = Printer::new(model, (&name, &suffix.unwrap_or_default()), store.uuid(), device);
    let tls = http::tls::acceptor(&store, &printer.host_name())?;
    let access = Access::new(
        cli.password_hash,
        cli.allow_host.into_iter().chain([machine]),
        cli.allow_origin.unwrap_or_default(),
    );
    let server = Arc::new(Server::new(printer, store, programs, access)?);
    let (mut terminate, mut interrupt) = (signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?);

    let _announcement = Announcement::start(server.printer.clone(), address);
    let _ = writeln!(
        io::stdout(),
        "listening on {address}\nprint to ipp://{address}/ipp/print, or open http://{address}/"
    );
    let runner = tokio::spawn(runner::run(server.clone()));
    tokio::select! {
        () = http::accept(listener, tls, server.clone()) => {}
        () = server.tidy_up() => {}
        _ = terminate.recv() => {}
        _ = interrupt.recv() => {}
    }
    server.stop();
    Ok(runner.await.map_err(io::Error::other)?)
}

fn default_state_folder() -> Option<PathBuf> {
    let variable = |name| std::env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    Some(
        variable("XDG_STATE_HOME")
            .or(variable("HOME").map(|home| home.join(".local/state")))?
            .join("pj-server"),
    )
}
