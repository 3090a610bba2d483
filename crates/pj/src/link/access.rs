//! Whether the backend, which runs as `lp`, may open a printer. The user who asks may be someone else.

use std::fs;
use std::io;
use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;

use nix::sys::stat::Mode;
use nix::unistd::User;

use super::{Address, OpenError, UsbPrinter, node, usb};

/// The device node, once it is known to be there and open to `lp`. `None` for a link that has none.
pub(crate) fn check_access(address: &Address) -> Result<Option<PathBuf>, OpenError> {
    let (path, denied): (_, fn(PathBuf) -> OpenError) = match address {
        Address::Usb(wanted) => {
            let printer = UsbPrinter::list().find(|printer| printer.is_at(wanted));
            (printer.ok_or_else(usb::absent)?.node(), usb::denied)
        }
        Address::Node(path) => (path.clone(), node::denied),
        Address::Tcp(_) | Address::Bluetooth(_) => return Ok(None),
    };
    let metadata = fs::metadata(&path)?;
    let lp = User::from_name("lp").map_err(io::Error::from)?;
    let needed = match lp {
        Some(lp) if lp.uid.as_raw() == metadata.uid() => Mode::S_IRUSR | Mode::S_IWUSR,
        Some(lp) if lp.gid.as_raw() == metadata.gid() => Mode::S_IRGRP | Mode::S_IWGRP,
        _ => Mode::S_IROTH | Mode::S_IWOTH,
    };
    if Mode::from_bits_truncate(metadata.mode()).contains(needed) {
        Ok(Some(path))
    } else {
        Err(denied(path))
    }
}
