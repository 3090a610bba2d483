//! An incremental update that makes a file look on the screen as it is meant to on paper.
//!
//! hayro and Poppler both show a file's layers for the screen, and both trust an empty appearance of a filled field.

use hayro_interpret::hayro_syntax::Pdf;
use hayro_interpret::hayro_syntax::object::{Dict, FromBytes, ObjectIdentifier};

use super::annotations::has_unshown_value;
use super::layers::Layers;
use super::unfit;

/// An object, and its new text.
pub(super) type Changed = (ObjectIdentifier, Vec<u8>);

/// The bytes to append, or `None` if the file needs none.
pub(super) fn for_paper(pdf: &Pdf) -> Option<Vec<u8>> {
    let mut objects = unfit::pages(pdf);
    objects.extend(catalog_for_paper(pdf).map(|catalog| (pdf.xref().root_id(), catalog)));
    if objects.is_empty() { None } else { update(pdf.data().as_ref(), &objects) }
}

fn catalog_for_paper(pdf: &Pdf) -> Option<Vec<u8>> {
    let catalog = super::catalog(pdf);
    let (layers, mut changed) = (Layers::of(&catalog), None);
    if layers.hidden_on_paper != layers.hidden_on_screen {
        let (all, hidden) = (list(&layers.all), list(&layers.hidden_on_paper));
        let properties = format!("<</OCGs[{all}]/D<</OFF[{hidden}]>>>>");
        changed = Some(with_entry(catalog.data(), "OCProperties", properties.as_bytes()));
    }
    let form = catalog.get::<Dict<'_>>("AcroForm").filter(|form| form.get("NeedAppearances") != Some(true));
    if let Some(form) = form.filter(|_| pdf.pages().iter().any(has_unshown_value)) {
        let form = with_entry(form.data(), "NeedAppearances", b"true");
        changed = Some(with_entry(changed.as_deref().unwrap_or(catalog.data()), "AcroForm", &form));
    }
    changed
}

fn update(file: &[u8], objects: &[Changed]) -> Option<Vec<u8>> {
    let (previous, trailer) = last_trailer(file)?;
    let (mut update, mut table) = (Vec::new(), String::new());
    for (id, text) in objects {
        let (number, generation, start) = (id.obj_number, id.gen_number, file.len() + update.len() + 1);
        table += &format!("{number} 1\n{start:010} {generation:05} n \n");
        update.extend([format!("\n{number} {generation} obj\n").as_bytes(), text, b"\nendobj\n"].concat());
    }
    let table_start = file.len() + update.len();
    update.extend(format!("xref\n{table}trailer\n").bytes());
    update.extend(with_entry(
        &without_key(trailer.data(), "XRefStm"),
        "Prev",
        previous.to_string().as_bytes(),
    ));
    update.extend(format!("\nstartxref\n{table_start}\n%%EOF\n").bytes());
    Some(update)
}

fn list<'a>(objects: impl IntoIterator<Item = &'a ObjectIdentifier>) -> String {
    objects.into_iter().map(|id| format!("{} {} R ", id.obj_number, id.gen_number)).collect()
}

/// Where the file's last cross-reference section begins, and that section's dictionary.
fn last_trailer(file: &[u8]) -> Option<(usize, Dict<'_>)> {
    const KEYWORD: &[u8] = b"startxref";
    let after = file.windows(KEYWORD.len()).rposition(|bytes| bytes == KEYWORD)? + KEYWORD.len();
    let digits = file[after..].trim_ascii_start().split(|byte| !byte.is_ascii_digit()).next()?;
    let start: usize = str::from_utf8(digits).ok()?.parse().ok()?;
    let section = file.get(start..)?;
    Some((start, Dict::from_bytes(&section[section.windows(2).position(|bytes| bytes == b"<<")?..])?))
}

/// The text of a dictionary in which `key` has another `value`.
pub(super) fn with_entry(dictionary: &[u8], key: &str, value: &[u8]) -> Vec<u8> {
    let rest = without_key(dictionary, key);
    [b"<</", key.as_bytes(), b" ", value, rest.strip_prefix(b"<<").unwrap_or(b">>")].concat()
}

/// Changes the key into one that means nothing, which spares finding the end of its value.
fn without_key(dictionary: &[u8], key: &str) -> Vec<u8> {
    let (mut text, name) = (dictionary.to_vec(), format!("/{key}"));
    for (at, _) in dictionary.windows(name.len()).enumerate().filter(|(_, bytes)| *bytes == name.as_bytes()) {
        text[at + 1] = b'_';
    }
    text
}
