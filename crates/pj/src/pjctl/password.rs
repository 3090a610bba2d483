//! Asks for a password.

use std::io::{self, ErrorKind, IsTerminal};

use nix::sys::termios::{LocalFlags, SetArg, tcgetattr, tcsetattr};

use super::announce;

/// A terminal does not show what is typed, so a password that `is_new` is asked for twice.
pub(super) fn ask(is_new: bool) -> io::Result<String> {
    let (input, mut lines) = (io::stdin(), io::stdin().lines());
    if !input.is_terminal() {
        return Ok(lines.next().transpose()?.unwrap_or_default());
    }
    let usual = tcgetattr(&input)?;
    let mut hidden = usual.clone();
    hidden.local_flags.remove(LocalFlags::ECHO);
    tcsetattr(&input, SetArg::TCSAFLUSH, &hidden)?;
    let mut ask = |question: &str| {
        announce(question);
        lines.next().unwrap_or(Err(ErrorKind::UnexpectedEof.into()))
    };
    let password = loop {
        match (ask("Type the password:"), is_new.then(|| ask("Type it again:")).transpose()) {
            (Ok(first), Ok(Some(second))) if first != second => announce("The two differ."),
            (first, second) => break second.and(first),
        }
    };
    tcsetattr(&input, SetArg::TCSANOW, &usual)?;
    password
}
