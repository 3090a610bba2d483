//! Runs `pjctl` with words that hold no space, and a stand-in for printers that cannot be simulated.

use std::io::{Read, Write};
use std::net::TcpListener;
use std::process::{Command, Stdio};
use std::thread::{self, JoinHandle};

use crate::support::{hex, program, succeed, text};

pub fn pjctl(words: &str) -> Command {
    let mut command = program("pjctl");
    command.args(words.split_whitespace()).stdin(Stdio::null()).env("CUPS_SERVER", "/nonexistent");
    command
}

#[track_caller]
pub fn says(words: &str) -> String {
    text(&succeed(&mut pjctl(words)).stdout)
}

/// The bytes for a file, after the 700 NULs that open it.
#[track_caller]
pub fn writes(words: &str) -> Vec<u8> {
    let bytes = succeed(&mut pjctl(&format!("{words} --output -"))).stdout;
    bytes.strip_prefix(&[0; 700]).unwrap().to_vec()
}

/// Returns all of the complaint.
#[track_caller]
pub fn fails(command: &mut Command, message: &str) -> String {
    let output = command.output().unwrap();
    let errors = text(&output.stderr);
    assert!(output.status.code() == Some(1) && errors.contains(message), "{command:?}: {output:?}");
    errors
}

/// A status with these series and model codes, error bytes and type.
pub fn status(identity: &str, errors: &str, status_type: &str) -> Vec<u8> {
    hex(&format!("80 20 42 {identity} 30 00 00 {errors} D2 01 00*6 {status_type} 00*13"))
}

/// A printer on a loopback port that answers as a test tells it to.
pub struct StandIn {
    pub uri: String,
    thread: JoinHandle<Vec<u8>>,
}

impl StandIn {
    /// `answer` sees all that has come on a connection, after each byte. With `None` it hangs up.
    pub fn start(
        connections: usize,
        mut answer: impl FnMut(&[u8]) -> Option<Vec<u8>> + Send + 'static,
    ) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let uri = format!("pj://{}/?status=inband", listener.local_addr().unwrap());
        let thread = thread::spawn(move || {
            let mut received = Vec::new();
            for mut host in listener.incoming().take(connections).map(Result::unwrap) {
                let mut byte = [0];
                received.clear();
                while host.read_exact(&mut byte).is_ok() {
                    received.extend(byte);
                    let Some(bytes) = answer(&received) else { break };
                    host.write_all(&bytes).unwrap();
                }
            }
            received
        });
        Self { uri, thread }
    }

    /// What came on the last connection.
    pub fn all_received(self) -> Vec<u8> {
        self.thread.join().unwrap()
    }

    /// The same, after the 700 NULs that open it.
    pub fn received(self) -> Vec<u8> {
        self.all_received().strip_prefix(&[0; 700]).unwrap().to_vec()
    }
}
