//! The shape of an option: a list of choices, one of them the default.

/// An option as a PPD lists it.
#[derive(Debug)]
pub(crate) struct Menu {
    pub(crate) keyword: &'static str,
    pub(crate) label: &'static str,
    pub(crate) choices: Vec<Choice>,
    default: usize,
}

#[derive(Debug)]
pub(crate) struct Choice {
    pub(crate) name: String,
    pub(crate) label: String,
}

impl Menu {
    pub(crate) fn default(&self) -> &Choice {
        &self.choices[self.default]
    }

    /// An option with nothing to choose is one that the model lacks.
    pub(crate) fn is_offered(&self) -> bool {
        self.choices.len() > 1
    }
}

/// An option, and what each of its choices means.
#[derive(Debug)]
pub(super) struct Setting<T> {
    pub(super) menu: Menu,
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

    /// The choice called `name`, in either letter case, and its meaning.
    pub(super) fn find(&self, name: &str) -> Option<(&str, T)> {
        // `-o BrMirror` reaches a filter as "true".
        let name = match name.to_ascii_lowercase().as_str() {
            "true" => "ON",
            "false" => "OFF",
            _ => name,
        };
        let index = self.menu.choices.iter().position(|choice| choice.name.eq_ignore_ascii_case(name))?;
        Some(self.choice(index))
    }

    pub(super) fn default(&self) -> (&str, T) {
        self.choice(self.menu.default)
    }

    fn choice(&self, index: usize) -> (&str, T) {
        (&self.menu.choices[index].name, self.values[index])
    }
}
