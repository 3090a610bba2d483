//! The forms for the loaded paper and for the defaults, which come from the catalogue.

use maud::{Markup, html};

use crate::model::Family;
use crate::options::Menu;
use crate::options::catalog::{groups, menus};
use crate::paper::{Media, Statement};
use crate::server::api::PAGE_USER;
use crate::server::printer::{PaperSource, Setup};
use crate::tr;

/// Each option that describes an own size, its name in the API, and the type of paper that it is for.
const OWN_SIZE_FIELDS: [(&str, &str, Option<&str>); 4] = [
    ("MediaType", "type", None),
    ("LabelGap", "gap", Some("Gap")),
    ("MarkLength", "mark_length", Some("BlackMark")),
    ("MarkOffset", "mark_offset", Some("BlackMark")),
];

/// If it `is_locked`, this client has no way to change anything.
pub(super) fn paper(setup: &Setup, is_locked: bool) -> Markup {
    let (model, is_stated) = (setup.queue.model, setup.source == PaperSource::Stated);
    let (unstated, usual_type) = match model.family() {
        Family::PocketJet => (tr!("Not chosen"), "CutSheet"),
        Family::Rj => (tr!("As the printer reports"), "Gap"),
    };
    let menus = menus(model);
    let fields = OWN_SIZE_FIELDS
        .into_iter()
        .filter_map(|it| Some((menus.iter().find(|menu| menu.keyword == it.0)?, it)));
    html! {
        section {
            h2 { label for="paper" { (tr!("Loaded paper")) } }
            fieldset disabled[is_locked] {
                select #paper {
                    option value="auto" { (unstated) }
                    @for media in Media::all(&setup.queue) {
                        option value=(media.name) selected[is_stated && media.name == setup.loaded.name] { (media.description(model)) }
                    }
                }
                details #own hidden[is_locked] {
                    summary { (tr!("Another size")) }
                    form #own-size {
                        label { (tr!("Width (mm)")) input name="width" type="number" step="any" min="0" required; }
                        label { (tr!("Length (mm)")) input name="length" type="number" step="any" min="0" required; }
                        @for (menu, (_, name, for_type)) in fields {
                            @let chosen = if for_type.is_some() { &menu.default_on(&setup.queue).name } else { usual_type };
                            label data-type=[for_type] { (menu.label) (select(menu, name, chosen, for_type.is_none())) }
                        }
                        button { (tr!("This is loaded")) }
                    }
                }
            }
            @if is_locked { p .hint { (tr!("Only the computer that shares the printer can change the paper and the settings.")) } }
            p .actions { button #test-page .quiet data-post={ "/printer/test-page?user=" (PAGE_USER) } { (tr!("Print a test page")) } }
        }
    }
}

pub(super) fn defaults(setup: &Setup, is_locked: bool) -> Markup {
    html! {
        section {
            details #defaults {
                summary { h2 { (tr!("Settings")) } }
                @for group in groups(setup.queue.model) {
                    fieldset disabled[is_locked] {
                        legend { (group.label) }
                        @for menu in group.menus.iter().filter(|menu| !Statement::takes(menu.keyword)) {
                            label { (menu.label) (select(menu, menu.keyword, &menu.default_on(&setup.queue).name, false)) }
                        }
                    }
                }
            }
        }
    }
}

/// An own size has no type of its own, so a list of types for one `omits_auto`.
fn select(menu: &Menu, name: &str, chosen: &str, omits_auto: bool) -> Markup {
    html! {
        select name=(name) {
            @for choice in menu.choices.iter().filter(|choice| !(omits_auto && choice.name == "Auto")) {
                option value=(choice.name) selected[choice.name == chosen] { (choice.label) }
            }
        }
    }
}
