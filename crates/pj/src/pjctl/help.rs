//! Fits each command's help to what the command takes, where several commands share their flags.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Command, CommandFactory};

use super::{Cli, upkeep};
use crate::protocol::machine::Machine;
use crate::protocol::settings::{Action, Request};

/// The command line, with its help.
pub(super) fn command() -> Command {
    let does = |action| move |machine| Request::Do(action).exists_on(machine);
    let resets = move |machine| does(Action::FactoryReset)(machine) || does(Action::DeviceReset)(machine);
    let with_templates = |command| offer(command, Machine::has_templates);
    let default_printer = |default: &'static str| {
        let help = format!("A CUPS queue, a device URI, or a host name or address [default: {default}]");
        move |command: Command| {
            command.mut_args(|arg| if arg.get_id() == "printer" { arg.help(&help) } else { arg })
        }
    };
    let changed = [
        ("setup", &default_printer("the printer that is found") as &dyn Fn(Command) -> Command),
        ("paper", &default_printer("the only one that has a queue or is shared")),
        ("share", &default_printer("the one that is shared, or else the one that is found")),
        ("doctor", &default_printer("every queue of a supported printer")),
        ("self-test", &|command| offer(command, upkeep::is_pocketjet)),
        ("clean", &|command| offer(command, upkeep::is_pocketjet)),
        ("calibrate", &|command| offer(command, does(Action::Calibrate))),
        ("reset", &|command| offer(command, resets)),
        ("template", &|template| {
            template.mut_subcommands(|command| match command.get_name() {
                "delete-all" => offer(command, does(Action::DeleteTemplates)),
                // No template setting is a PIN.
                "get" => with_templates(command).mut_arg("show_pin", |arg| arg.hide(true)),
                _ => with_templates(command),
            })
        }),
    ];
    Cli::command().mut_subcommands(|command| match changed.iter().find(|it| it.0 == command.get_name()) {
        Some((_, change)) => change(command),
        None => command,
    })
}

/// The other models are still parsed, so that the command can say why it refuses them.
fn offer(command: Command, is_served: impl Fn(Machine) -> bool) -> Command {
    let values = Machine::all().map(|machine| PossibleValue::new(machine.name).hide(!is_served(machine)));
    let parser = PossibleValuesParser::new(values).try_map(|given| {
        Machine::all().find(|machine| machine.name.eq_ignore_ascii_case(&given)).ok_or("no such model")
    });
    command.mut_args(|arg| if arg.get_id() == "model" { arg.value_parser(parser.clone()) } else { arg })
}
