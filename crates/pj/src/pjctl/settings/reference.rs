//! The settings table in words: `pjctl settings list`, the help of `set`, and two pages of the docs.

use serde_json::json;

use super::Scope;
use crate::pjctl::session::machine_parser;
use crate::pjctl::{Failure, print_line};
use crate::protocol::machine::Machine;
use crate::protocol::settings::{Setting, TOPICS};

#[derive(Debug, clap::Args)]
pub(in crate::pjctl) struct List {
    /// List only the settings of this model
    #[arg(long, ignore_case = true, value_parser = machine_parser())]
    model: Option<Machine>,
    /// Print a JSON array
    #[arg(long)]
    json: bool,
}

impl List {
    pub(super) fn run(self) -> Result<(), Failure> {
        let is_listed = |setting: &Setting| self.model.is_none_or(|machine| setting.exists_on(machine));
        if !self.json {
            return print_line(in_words(is_listed, self.model.is_none()));
        }
        let describe = |setting: &Setting| {
            json!({
                "name": setting.name,
                "help": setting.help,
                "values": setting.values.to_string(),
                "models": Vec::from_iter(Machine::all().filter(|&it| setting.exists_on(it)).map(|it| it.name)),
                "readable": setting.query().is_some(),
                "writable": setting.is_writable(),
            })
        };
        print_line(serde_json::Value::from_iter(Setting::all().filter(|it| is_listed(it)).map(describe)))
    }
}

pub(in crate::pjctl) fn help(scope: Scope) -> String {
    in_words(|setting| scope.includes(setting) && setting.is_writable(), true)
}

fn in_words(is_listed: impl Fn(&Setting) -> bool, names_models: bool) -> String {
    let mut lines = Vec::new();
    for (topic, settings) in TOPICS.iter().filter(|topic| topic.1.iter().any(&is_listed)) {
        lines.push(format!("\n{topic}:"));
        let mut previous = None;
        for setting in settings.iter().filter(|setting| is_listed(setting)) {
            if previous.replace((setting.name, setting.help)) != Some((setting.name, setting.help)) {
                lines.push(format!("  {:24}{}", setting.name, setting.help));
            }
            let models = if names_models { format!("{}: ", setting.models()) } else { String::new() };
            lines.push(format!("{:28}{models}{}", "", values_in_words(setting)));
        }
    }
    lines.join("\n").trim_start().to_owned()
}

fn values_in_words(setting: &Setting) -> String {
    let limit = match setting.query() {
        None => " (cannot be read)",
        Some(_) if !setting.is_writable() => " (can only be read)",
        Some(_) => "",
    };
    format!("{}{limit}", setting.values)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::protocol::settings::LEFT_OUT;

    const DOCS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs");

    /// A table for each topic, under the names of its `columns`.
    fn tables(columns: [&str; 4], cells: impl Fn(&Setting) -> [String; 4]) -> String {
        let mut text = String::new();
        for (topic, settings) in TOPICS {
            text += &format!("\n## {topic}\n\n| {} |\n|---|---|---|---|\n", columns.join(" | "));
            text.extend(settings.iter().map(|setting| format!("| {} |\n", cells(setting).join(" | "))));
        }
        text
    }

    fn owners_page() -> String {
        let start = "# List of settings\n\n\
            ```sh\npjctl settings set auto-power-off=never --save    # PocketJet\n```\n\n\
            These are the settings that [`pjctl settings`](settings.md) reads and changes. A setting has several\n\
            rows if its values differ between models.\n";
        start.to_owned()
            + &tables(["Name", "Meaning", "Models", "Values"], |setting| {
                [
                    format!("`{}`", setting.name),
                    setting.help.into(),
                    setting.models(),
                    values_in_words(setting),
                ]
            })
    }

    fn developers_page() -> String {
        let start = "# The bytes of each setting\n\n\
            These commands set and read [the printer's settings](../settings-list.md). Bytes are in hexadecimal, and\n\
            `n` is a byte of the value, low byte first. \"Block\" gives an offset in the 34-byte settings block, and\n\
            \"Nothing\" means that there is no such command. [Some points are inferred](protocol.md#settings-and-templates).\n\n\
            `make docs` generates this page and the list of settings from the table in `protocol/settings`.\n";
        let tables = tables(["Name", "Models", "Set by", "Read by"], |setting| {
            let (set, read) = setting.bytes_in_words();
            [format!("`{}`", setting.name), setting.models(), set, read]
        });
        let left_out = "\n## Settings that are left out\n\n\
            The manual contradicts itself on these, and a printer might store a wrong guess.\n\n\
            | Name | Contradiction |\n|---|---|\n";
        let rows: String =
            LEFT_OUT.iter().map(|row| format!("| `{}` | {} |\n", row.name, row.reason)).collect();
        [start, &tables, left_out, &rows].concat()
    }

    #[test]
    fn the_reference_pages_are_current() {
        for (name, page) in
            [("settings-list.md", owners_page()), ("development/settings-bytes.md", developers_page())]
        {
            let path = format!("{DOCS}/{name}");
            if std::env::var_os("UPDATE_DOCS").is_some() {
                std::fs::write(&path, &page).unwrap();
            }
            assert!(std::fs::read_to_string(path).unwrap() == page, "docs/{name} is stale; run `make docs`");
        }
    }
}
