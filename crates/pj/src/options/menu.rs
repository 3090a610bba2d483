//! The shape of an option: a list of choices, one of them the default.

use super::values;
use crate::cups::{QueuePpd, Quoted};
use crate::problem::Problem;
use crate::tr;

/// An option as a PPD lists it.
#[derive(Debug)]
pub struct Menu {
    pub keyword: &'static str,
    pub label: &'static str,
    pub choices: Vec<Choice>,
    default: usize,
}

#[derive(Debug)]
pub struct Choice {
    pub name: String,
    pub label: String,
}

impl Menu {
    pub fn default(&self) -> &Choice {
        &self.choices[self.default]
    }

    /// An option with nothing to choose is one that the model lacks.
    pub fn is_offered(&self) -> bool {
        self.choices.len() > 1
    }

    /// The index of the choice that `given` means. Letter case does not matter, nor how a number or a switch is spelt.
    pub(crate) fn position(&self, given: &str) -> Option<usize> {
        let names = || self.choices.iter().map(|choice| choice.name.as_str());
        let named = |name: &str| names().position(|it| it.eq_ignore_ascii_case(name));
        let as_number = || {
            let number = values::number(given)?;
            names().position(|name| values::number(name) == Some(number))
        };
        let as_switch = || named(if values::switch(given)? { "ON" } else { "OFF" });
        named(given).or_else(as_number).or_else(as_switch)
    }

    pub(crate) fn check(&self, given: &str) -> Result<&Choice, Problem> {
        let found = self.position(given).map(|index| &self.choices[index]);
        found.ok_or_else(|| refusal(self.keyword, given, &self.allowed()))
    }

    /// The index of the choice that a job gets on `queue` if it names none.
    pub(crate) fn position_on(&self, queue: &QueuePpd) -> usize {
        queue.default(self.keyword).and_then(|name| self.position(name)).unwrap_or(self.default)
    }

    pub(crate) fn default_on(&self, queue: &QueuePpd) -> &Choice {
        &self.choices[self.position_on(queue)]
    }

    /// Its choices, for a message.
    pub(crate) fn allowed(&self) -> String {
        let names: Vec<&str> = self.choices.iter().map(|choice| choice.name.as_str()).collect();
        match names[..] {
            [first, second, .., last] if second.ends_with(".5") => {
                tr!("{first} to {last}, in halves", first, last)
            }
            [first, .., last] if first.parse::<i32>().is_ok() => tr!("{first} to {last}", first, last),
            [word, "0", .., last] => format!("{word}, {}", tr!("{first} to {last}", first = 0, last)),
            _ => names.join(", "),
        }
    }
}

/// An option, and what each of its choices means.
#[derive(Debug)]
pub struct Setting<T> {
    pub(crate) menu: Menu,
    values: Vec<T>,
}

impl<T: Copy> Setting<T> {
    pub(super) fn new(
        keyword: &'static str,
        label: &'static str,
        default: &str,
        choices: impl IntoIterator<Item = (impl ToString, impl ToString, T)>,
    ) -> Self {
        let (choices, values): (Vec<_>, _) = choices
            .into_iter()
            .map(|(name, label, value)| (Choice { name: name.to_string(), label: label.to_string() }, value))
            .unzip();
        let default = choices.iter().position(|choice| choice.name == default).unwrap_or(0);
        Self { menu: Menu { keyword, label, choices, default }, values }
    }

    /// The name of the choice that `given` means, and its meaning.
    pub(crate) fn find(&self, given: &str) -> Option<(&str, T)> {
        self.menu.position(given).map(|index| self.choice(index))
    }

    pub(crate) fn check(&self, given: &str) -> Result<T, Problem> {
        let found = self.find(given).map(|(_, value)| value);
        found.ok_or_else(|| refusal(self.menu.keyword, given, &self.menu.allowed()))
    }

    pub(crate) fn default(&self) -> (&str, T) {
        self.choice(self.menu.default)
    }

    pub(crate) fn default_on(&self, queue: &QueuePpd) -> T {
        self.values[self.menu.position_on(queue)]
    }

    /// The name and the meaning of each choice.
    pub(crate) fn choices(&self) -> impl Iterator<Item = (&str, T)> {
        (0..self.values.len()).map(|index| self.choice(index))
    }

    fn choice(&self, index: usize) -> (&str, T) {
        (&self.menu.choices[index].name, self.values[index])
    }
}

pub(crate) fn refusal(name: &str, given: &str, allowed: &str) -> Problem {
    Problem::new(
        tr!("{name} cannot be {value}", name, value = Quoted(given)),
        tr!("Allowed: {allowed}", allowed),
    )
}
