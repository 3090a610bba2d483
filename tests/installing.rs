//! What `make install` and `make uninstall` run. `make test-package` tests the Debian package.

use std::fs;
use std::path::Path;
use std::process::Command;

use tempfile::tempdir;

use crate::support::{bin_dir, project, succeed, text, tool};

fn install_files(action: &str, root: &Path) {
    let mut command = Command::new(project("scripts/install-files"));
    command.arg(action).arg(bin_dir()).env("DESTDIR", root).env("PREFIX", "/opt/pj");
    succeed(command.env("CUPS_SERVERBIN", "/usr/libexec/cups").env("CUPS_DATADIR", "/usr/share/cups"));
}

fn files(root: &Path) -> String {
    text(&succeed(tool("find").arg(root).args(["!", "-type", "d", "-printf", "%m %P\n"])).stdout)
}

#[test]
fn files_go_into_cupss_folders_and_come_out_again() {
    let dir = tempdir().unwrap();
    let root = dir.path().join("a root");
    install_files("install", &root);
    let installed = files(&root);
    for file in [
        "755 usr/libexec/cups/backend/pj",
        "755 usr/libexec/cups/filter/doctopj",
        "755 usr/libexec/cups/filter/rastertopj",
        "755 usr/libexec/cups/filter/commandtopj",
        "755 opt/pj/bin/pjctl",
        "755 opt/pj/bin/pj-server",
        "644 opt/pj/lib/systemd/system/pj-server.service",
        "644 usr/share/cups/model/printer-driver-pj/brother-pj-763.ppd",
        "644 opt/pj/share/man/man1/pjctl-setup.1",
        "644 opt/pj/share/man/man8/pj.8",
        "644 opt/pj/share/bash-completion/completions/pjctl",
    ] {
        assert!(installed.lines().any(|line| line == file), "no {file} in {installed}");
    }
    assert_eq!(installed.matches(".ppd\n").count(), fs::read_dir(project("ppd")).unwrap().count());

    fs::write(root.join("usr/libexec/cups/filter/another"), "").unwrap();
    install_files("uninstall", &root);
    assert!(files(&root).lines().map(|line| &line[4..]).eq(["usr/libexec/cups/filter/another"]));
}

#[test]
fn the_package_has_the_programs_version() {
    let changelog = fs::read_to_string(project("debian/changelog")).unwrap();
    assert!(changelog.starts_with(concat!("printer-driver-pj (", env!("CARGO_PKG_VERSION"), ") ")));
}

#[test]
fn a_native_package_is_built_for_the_compilers_own_processor() {
    let folder = tempdir().unwrap();
    let rustc = folder.path().join("rustc");
    fs::write(&rustc, "echo host: arm-unknown-linux-gnueabihf\n").unwrap();
    for (builder, target) in
        [("armhf", "arm-unknown-linux-gnueabihf\n"), ("amd64", "armv7-unknown-linux-gnueabihf\n")]
    {
        let mut make = Command::new("make");
        make.args(["-s", "--no-print-directory", "-f", "debian/rules", "rust-target", "DEB_HOST_ARCH=armhf"]);
        make.arg(format!("DEB_BUILD_ARCH={builder}")).env("RUSTC", format!("sh {}", rustc.display()));
        assert_eq!(text(&succeed(make.current_dir(project(""))).stdout), target);
    }
}
