//! Questions at the terminal. Ctrl-C and the end of the input answer every one with nothing.

use std::io::{self, BufRead, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use crate::pjctl::{announce, interrupt};

const POLL: Duration = Duration::from_millis(50);

/// A thread reads the lines, since Ctrl-C does not end a read.
pub(super) struct Owner(Receiver<String>);

impl Owner {
    pub(super) fn at_terminal() -> io::Result<Self> {
        let (sender, lines) = mpsc::sync_channel(0);
        thread::Builder::new().spawn(move || {
            let mut lines = io::stdin().lock().split(b'\n').map_while(Result::ok);
            lines.try_for_each(|line| sender.send(String::from_utf8_lossy(&line).trim().to_owned()))
        })?;
        Ok(Self(lines))
    }

    /// `None` for an empty answer.
    pub(super) fn text(&self, question: &str) -> Option<String> {
        if interrupt::is_requested() {
            return None;
        }
        let _ = write!(io::stdout(), "{question} ").and_then(|()| io::stdout().flush());
        loop {
            match self.0.recv_timeout(POLL) {
                Ok(line) => return Some(line).filter(|line| !line.is_empty()),
                Err(RecvTimeoutError::Timeout) if !interrupt::is_requested() => {}
                Err(_) => {
                    announce("");
                    return None;
                }
            }
        }
    }

    /// Asks again until `read` understands the answer. `hint` says what it takes.
    pub(super) fn ask<T>(&self, question: &str, hint: &str, read: impl Fn(&str) -> Option<T>) -> Option<T> {
        loop {
            match read(&self.text(question)?) {
                None => announce(&format!("Answer with {hint}, or with Enter alone.")),
                answer => return answer,
            }
        }
    }

    pub(super) fn agrees(&self, question: &str) -> Option<bool> {
        self.ask(question, "y or n", |answer| match &answer.to_lowercase()[..] {
            "y" | "yes" => Some(true),
            "n" | "no" => Some(false),
            _ => None,
        })
    }

    pub(super) fn millimetres(&self, question: &str) -> Option<f32> {
        self.ask(question, "a number of millimetres", |answer| {
            answer
                .trim_end_matches("mm")
                .trim()
                .replace(',', ".")
                .parse()
                .ok()
                .filter(|mm: &f32| mm.is_finite())
        })
    }
}
