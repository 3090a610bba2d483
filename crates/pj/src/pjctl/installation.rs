//! Where CUPS keeps its filters and backends on this machine.

use std::env;
use std::fs;
use std::path::PathBuf;

pub(super) fn server_bin() -> PathBuf {
    let configured = || {
        let settings = fs::read_to_string("/etc/cups/cups-files.conf").ok()?;
        settings.lines().find_map(|line| Some(line.trim().strip_prefix("ServerBin ")?.trim().into()))
    };
    let usual = ["/usr/lib/cups", "/usr/libexec/cups"].map(PathBuf::from);
    let present = usual.iter().find(|folder| folder.join("backend").is_dir());
    env::var_os("CUPS_SERVERBIN")
        .map(PathBuf::from)
        .or_else(configured)
        .unwrap_or(present.unwrap_or(&usual[0]).clone())
}

/// One that was built or installed beside this program comes first, since it is of the same version.
pub(super) fn find_filter(name: &str) -> Option<PathBuf> {
    let beside = env::current_exe().ok().map(|program| program.with_file_name(name));
    beside.into_iter().chain([server_bin().join("filter").join(name)]).find(|path| path.is_file())
}
