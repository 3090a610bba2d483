//! The manual pages and shell completions in `share/`, which are generated from the command line.

use std::collections::BTreeMap;
use std::path::Path;
use std::{env, fs};

use clap_complete::{Shell, generate_to};

use super::help;

fn generate_into(folder: &Path) {
    let mut command = help::command();
    fs::create_dir_all(folder).unwrap();
    for shell in [Shell::Bash, Shell::Fish, Shell::Zsh] {
        generate_to(shell, &mut command, "pjctl", folder).unwrap();
    }
    clap_mangen::generate_to(help::command(), folder).unwrap();
}

fn files(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    entries.map(|entry| (entry.file_name().into_string().unwrap(), fs::read(entry.path()).unwrap())).collect()
}

#[test]
fn they_are_what_the_command_line_gives() {
    let (committed, fresh) =
        (Path::new(env!("CARGO_MANIFEST_DIR")).join("../../share/generated"), tempfile::tempdir().unwrap());
    if env::var_os("REGENERATE").is_some() {
        generate_into(&committed);
    }
    generate_into(fresh.path());
    assert!(files(fresh.path()) == files(&committed), "share/generated is stale; run `make man`");
}
