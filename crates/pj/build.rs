//! Builds the catalogues into the programs, so that they work wherever they are installed.

use std::collections::BTreeMap;
use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    Ok(fs::write(out.join("catalogues.rs"), catalogues()?)?)
}

fn catalogue_files() -> io::Result<Vec<PathBuf>> {
    let folder = Path::new("../../po").canonicalize()?;
    println!("cargo::rerun-if-changed={}", folder.display());
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "po"));
    paths.sort();
    Ok(paths)
}

/// One string and offsets into it. A table of pointers would have to be relocated at every start.
fn catalogues() -> Result<String, Box<dyn Error>> {
    let paths = catalogue_files()?;
    let mut codes = vec!["en".to_owned()];
    let mut messages = BTreeMap::new();
    for (column, path) in paths.iter().enumerate() {
        codes.push(path.file_stem().unwrap_or_default().to_string_lossy().into_owned());
        let catalogue = polib::po_file::parse(path).map_err(|error| format!("{path:?}: {error}"))?;
        for message in catalogue.messages().filter(|message| !message.is_fuzzy()) {
            let row = messages.entry(message.msgid().to_owned());
            row.or_insert_with(|| vec![String::new(); paths.len()])[column] = message.msgstr()?.to_owned();
        }
    }
    let (mut texts, mut rows) = (String::new(), Vec::new());
    for (english, translations) in &messages {
        let mut row = vec![texts.len()];
        for text in std::iter::once(english).chain(translations) {
            texts += text;
            row.push(texts.len());
        }
        rows.push(row);
    }
    let (languages, count) = (codes.len(), rows.len());
    Ok(format!(
        "const CODES: [&str; {languages}] = {codes:?};
         static TEXTS: &str = {texts:?};
         static ROWS: [[u32; {languages} + 1]; {count}] = {rows:?};"
    ))
}
