//! Where the driver's programs are on this machine, and what they agree on.

use std::env;
use std::fs;
use std::path::PathBuf;

/// The port of `pj-server`. It is not 631, which cupsd has.
pub(crate) const SHARE_PORT: u16 = 8631;
pub(crate) const PASSWORD_VARIABLE: &str = "PJ_PASSWORD_HASH";
pub(crate) const ORIGIN_VARIABLE: &str = "PJ_ALLOW_ORIGIN";
/// Names a folder in which the backend leaves a transcript of its job.
pub(crate) const TRANSCRIPT_VARIABLE: &str = "PJ_TRANSCRIPT";

pub(crate) fn server_bin() -> PathBuf {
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

/// A program that is in `folder` of CUPS's, or on the usual path.
///
/// One that was built or installed beside this program comes first, since it is of the same version.
pub(crate) fn find_program(folder: &str, name: &str) -> Option<PathBuf> {
    let beside = env::current_exe().ok().map(|program| program.with_file_name(name));
    let folders = [server_bin().join(folder), "/usr/local/bin".into(), "/usr/bin".into()];
    beside.into_iter().chain(folders.map(|folder| folder.join(name))).find(|path| path.is_file())
}
