//! Checks an option before there is a job, so that a bad one can be refused.

use super::catalog::{foreign_keywords, menus};
use super::menu::refusal;
use super::spelling::likely_meant;
use super::standard::{Form, Role, Standard};
use crate::cups::Quoted;
use crate::model::Model;
use crate::problem::Problem;
use crate::tr;

/// An option in the catalogue's own words, so it holds no text of its sender's.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Checked {
    pub(crate) name: &'static str,
    pub(crate) value: String,
    pub(crate) role: Role,
}

/// The paper's size is not among these options. `paper::check_size` reads it.
pub(crate) fn check(model: &Model, name: &str, given: &str) -> Result<Checked, Problem> {
    if let Some(option) = Standard::named(name).filter(|option| option.form != Form::Text) {
        let value = option.read(given).ok_or_else(|| refusal(option.name, given, &option.allowed()))?;
        return Ok(Checked { name: option.name, value: value.into_owned(), role: option.role });
    }
    let menus = menus(model);
    if let Some(menu) = menus.iter().find(|menu| menu.keyword.eq_ignore_ascii_case(name)) {
        return Ok(Checked { name: menu.keyword, value: menu.check(given)?.name.clone(), role: Role::Job });
    }
    Err(match foreign_keywords(model).into_iter().find(|keyword| keyword.eq_ignore_ascii_case(name)) {
        Some(keyword) => Problem::new(
            tr!("The {model} has no {keyword} setting", model = model.name, keyword),
            tr!("Leave it out"),
        ),
        None => Problem::new(
            tr!("There is no option {name}", name = Quoted(name)),
            likely_meant(name, &menus)
                .map_or_else(|| tr!("Leave it out").to_owned(), |meant| tr!("Did you mean {meant}?", meant)),
        ),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn checked(name: &str, given: &str) -> Result<String, String> {
        let checked = check(Model::named("RJ-3150").unwrap(), name, given);
        checked.map(|it| format!("{}={}", it.name, it.value)).map_err(|problem| problem.to_string())
    }

    #[test]
    fn every_spelling_of_a_switch_and_of_a_number_means_the_same() {
        for (spellings, menu, standard) in
            [(["yes", "TRUE", "On", "1"], "ON", "true"), (["no", "False", "OFF", "0"], "OFF", "false")]
        {
            for given in spellings {
                assert_eq!(checked("brmirror", given), Ok(format!("BrMirror={menu}")));
                assert_eq!(checked("fit-to-page", given), Ok(format!("fit-to-page={standard}")));
            }
        }
        for given in ["1.5", "+1.50", "1,5"] {
            assert_eq!(checked("OffsetX", given).as_deref(), Ok("OffsetX=1.5"));
        }
    }

    #[test]
    fn a_refusal_names_the_cause_and_the_cure() {
        for (name, given, expected) in [
            (
                "print-scaling",
                "nonee",
                "print-scaling cannot be \"nonee\". Allowed: auto, auto-fit, fill, fit, none",
            ),
            ("OffsetY", "10.5", "OffsetY cannot be \"10.5\". Allowed: -10 to 10, in halves"),
            (
                "position",
                "top Resume=OFF",
                "position cannot be \"top Resume=OFF\". Allowed: a name without spaces",
            ),
            ("BrSpeed", "1sp", "The RJ-3150 has no BrSpeed setting. Leave it out"),
            ("Peelr", "ON", "There is no option \"Peelr\". Did you mean Peeler?"),
        ] {
            assert_eq!(checked(name, given), Err(expected.to_owned()));
        }
    }
}
