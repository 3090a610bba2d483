//! A network and a `/run` of the test's own, so that no multicast and no log line leaves it.

use std::ffi::OsStr;
use std::path::PathBuf;
use std::process::Command;

use tempfile::{TempDir, tempdir};

use super::{Running, tool, wait_for};

const SET_UP: &str = r#"
    ip link set lo up
    ip link add near type veth peer name far
    ip address add 192.0.2.1/24 dev near
    ip link set near up
    ip link set far up
    mount --bind "$0" /run
    touch /run/ready
    exec sleep 600"#;

/// This machine is 192.0.2.1 in it.
pub struct Namespace {
    holder: Running,
    run: TempDir,
}

impl Namespace {
    pub fn new() -> Self {
        let run = tempdir().unwrap();
        let mut holder = Running::start(
            tool("unshare")
                .args(["--map-root-user", "--net", "--mount", "sh", "-ec", SET_UP])
                .arg(run.path()),
        );
        wait_for("the namespace", || {
            assert_eq!(holder.0.try_wait().unwrap(), None, "these tests need user namespaces");
            run.path().join("ready").exists().then_some(())
        });
        Self { holder, run }
    }

    /// Where a file of the namespace's `/run` is outside it.
    pub fn in_run(&self, name: &str) -> PathBuf {
        self.run.path().join(name)
    }

    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = tool("nsenter");
        command.args([
            "--user",
            "--net",
            "--mount",
            "--preserve-credentials",
            "--wd=.",
            "--target",
            &self.holder.0.id().to_string(),
        ]);
        command.arg(program).env("CUPS_SERVER", "/run/no-cups");
        command
    }
}
