//! `pjctl simulate` on a free loopback port.

use std::fs::{self, File};

use tempfile::{TempDir, tempdir};

use super::sheet::Sheet;
use super::{Running, program, wait_for};

pub struct VirtualPrinter {
    pub address: String,
    _process: Running,
    dir: TempDir,
}

impl VirtualPrinter {
    pub fn start(model: &str) -> Self {
        let dir = tempdir().unwrap();
        let create = |name| File::create(dir.path().join(name)).unwrap();
        let mut command = program("pjctl");
        command
            .args(["simulate", "--model", model, "--listen", "127.0.0.1:0", "--out"])
            .arg(dir.path().join("pages"));
        let process = Running::start(command.stdout(create("out")).stderr(create("errors")));
        let address = wait_for("the virtual printer", || {
            let out = fs::read_to_string(dir.path().join("out")).unwrap();
            Some(out.strip_prefix("listening on ")?.strip_suffix('\n')?.to_owned())
        });
        Self { address, _process: process, dir }
    }

    pub fn complaints(&self) -> String {
        fs::read_to_string(self.dir.path().join("errors")).unwrap()
    }

    /// Takes the pages printed since the last call.
    #[track_caller]
    pub fn take_sheets(&self) -> Vec<Sheet> {
        assert_eq!(self.complaints(), "");
        let pages = self.dir.path().join("pages");
        let sheets = Sheet::load_all(&pages);
        fs::read_dir(pages).unwrap().for_each(|entry| fs::remove_file(entry.unwrap().path()).unwrap());
        sheets
    }
}
