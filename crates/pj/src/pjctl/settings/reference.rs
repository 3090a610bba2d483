//! The settings table in words: `pjctl settings list`, the help of `set`, and `docs/settings.md`.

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
            let limit = match setting.query() {
                None => " (cannot be read)",
                Some(_) if !setting.is_writable() => " (can only be read)",
                Some(_) => "",
            };
            lines.push(format!("{:28}{models}{}{limit}", "", setting.values));
        }
    }
    lines.join("\n").trim_start().to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::protocol::settings::LEFT_OUT;

    const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/settings.md");
    const UPDATE: &str = "UPDATE_DOCS=1 cargo test -p pj --lib reference_page";

    fn page() -> String {
        let mut page = format!(
            "# Settings\n\n[`pjctl settings`](pjctl.md#settings) reads and changes these. Bytes are hex, and `n` is a byte of the\n\
             value, low byte first. \"Block\" is the offset in the 34-byte settings block. None of this has been\n\
             checked on a printer; [some of it is inferred](protocol.md#settings-and-templates).\n\n\
             This page is generated from the settings table by `{UPDATE}`.\n"
        );
        for (topic, settings) in TOPICS {
            page += &format!(
                "\n## {topic}\n\n| Name | Meaning | Models | Values | Set by | Read by |\n|---|---|---|---|---|---|\n"
            );
            for setting in *settings {
                let Setting { name, help, values, .. } = setting;
                let (set, read) = setting.bytes_in_words();
                page +=
                    &format!("| `{name}` | {help} | {} | {values} | {set} | {read} |\n", setting.models());
            }
        }
        page += "\n## Left out\n\nThe manual contradicts itself on these, and a printer might store a wrong guess.\n\n| Name | Contradiction |\n|---|---|\n";
        page + &LEFT_OUT
            .iter()
            .map(|row| format!("| `{}` | {} |\n", row.name, row.reason))
            .collect::<String>()
    }

    #[test]
    fn the_reference_page_is_current() {
        if std::env::var_os("UPDATE_DOCS").is_some() {
            std::fs::write(PAGE, page()).unwrap();
        }
        assert!(
            std::fs::read_to_string(PAGE).unwrap() == page(),
            "docs/settings.md is stale; run `{UPDATE}`"
        );
    }
}
