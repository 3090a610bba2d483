//! `pjctl simulate`: the virtual printer on a TCP port.

use std::io::{self, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::path::PathBuf;

use super::{BLOCK_BYTES, Failure, PaperArgs, complain, deliver, model_parser, open_folder};
use crate::model::Model;
use crate::sim::{PageFolder, Printer};

#[derive(Debug, clap::Args)]
pub(super) struct Simulate {
    /// The printer to act as
    #[arg(long, ignore_case = true, value_parser = model_parser())]
    model: &'static Model,
    /// The address and port to listen on; port 0 picks a free one
    #[arg(long, value_name = "ADDR", default_value = "127.0.0.1:9100")]
    listen: String,
    /// Save each page in this folder as a PNG file
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    paper: PaperArgs,
}

impl Simulate {
    /// Serves one connection at a time until the process is ended.
    pub(super) fn run(self) -> Result<(), Failure> {
        let cannot_listen = |error| Failure::Listen(self.listen.clone(), error);
        let listener = TcpListener::bind(&self.listen).map_err(cannot_listen)?;
        let mut folder = open_folder(&self.out)?;
        announce(&format!("listening on {}", listener.local_addr().map_err(cannot_listen)?));

        // As on a real printer, settings and half-sent commands outlast a connection.
        let power_on = || Printer::new(self.model, self.paper.loaded());
        let mut printer = power_on();
        loop {
            let (connection, _) = listener.accept().map_err(cannot_listen)?;
            // The connection closes last, so a host that sees it close can read the complaint.
            match serve(&connection, &mut printer, &mut folder) {
                Ok(()) => {
                    printer.check_complete().unwrap_or_else(|rest| complain(&format!("warning: {rest}")))
                }
                Err(rejection @ Failure::Rejected(_)) => {
                    complain(&rejection);
                    printer = power_on();
                }
                Err(failure) => return Err(failure),
            }
            printer.restart_offsets();
        }
    }
}

fn serve(mut connection: &TcpStream, printer: &mut Printer, folder: &mut PageFolder) -> Result<(), Failure> {
    // Errors on the connection mean that the host has gone, which the next read shows.
    let _ = connection.set_nodelay(true);
    let mut block = vec![0; BLOCK_BYTES];
    while let Ok(len @ 1..) = connection.read(&mut block) {
        printer.receive(&block[..len]);
        while let Some(step) = printer.step()? {
            // The file comes first, so that it exists once the page is confirmed.
            if let Some(page) = step.page {
                announce(&deliver(&page, Some(folder))?);
            }
            for status in step.statuses {
                let _ = connection.write_all(&status.0);
            }
        }
    }
    Ok(())
}

/// The printer goes on when nobody reads its output any more.
fn announce(line: &str) {
    let _ = writeln!(io::stdout(), "{line}");
}
