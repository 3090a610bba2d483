//! The loaded paper and the defaults, which are to the server what its PPD is to a queue.

use crate::cups::QueuePpd;
use crate::model::{MediaSize, Model};
use crate::options::check;
use crate::options::standard::Standard;
use crate::paper::{Media, Statement, adopt_reported, usual_queue};
use crate::problem::Problem;
use crate::server::store::Choices;

/// How the server knows what is loaded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(in crate::server) enum PaperSource {
    Stated,
    /// An RJ has said so.
    Reported,
    Assumed,
}

#[derive(Clone, Debug)]
pub(in crate::server) struct Setup {
    /// All that is stored. The other fields follow from it.
    pub(in crate::server) choices: Choices,
    pub(in crate::server) queue: QueuePpd,
    pub(in crate::server) loaded: Media,
    pub(in crate::server) source: PaperSource,
}

impl Setup {
    /// Choices that were made for another model are kept, and have no effect.
    pub(in crate::server) fn new(model: &'static Model, choices: Choices) -> Self {
        let mut queue = usual_queue(model);
        queue.own_sizes.clone_from(&choices.own_sizes);
        choices.options.iter().for_each(|(name, value)| queue.set_default(name, value));
        let sizes = Media::all(&queue);
        let listed =
            |name: &Option<String>| name.clone().filter(|name| sizes.iter().any(|it| it.name == *name));
        let (size, source) = match (listed(&choices.paper), listed(&choices.reported_paper)) {
            (Some(size), _) => (Some(size), PaperSource::Stated),
            (None, Some(size)) => (Some(size), PaperSource::Reported),
            (None, None) => (None, PaperSource::Assumed),
        };
        let media_type = choices.paper_type.as_ref().filter(|_| source == PaperSource::Stated);
        size.into_iter().for_each(|size| queue.set_default("PageSize", size));
        media_type.into_iter().for_each(|media_type| queue.set_default("MediaType", media_type));
        queue.is_paper_stated = source != PaperSource::Assumed;
        Self { loaded: Media::loaded(&queue), choices, queue, source }
    }

    /// Whether a person has chosen the loaded paper. An RJ reports an unlisted label only if one has.
    pub(in crate::server) fn is_paper_chosen(&self) -> bool {
        self.source == PaperSource::Stated || self.loaded.own.is_some()
    }

    /// The defaults that no PPD can hold, as `name=value`.
    pub(in crate::server) fn standard_defaults(&self) -> impl Iterator<Item = String> {
        let defaults = self.choices.options.iter();
        defaults.filter_map(|(name, value)| Some(format!("{name}={}", Standard::named(name)?.read(value)?)))
    }

    pub(in crate::server) fn with_paper(&self, statement: &Statement) -> Result<Self, Problem> {
        let mut choices = Choices { paper: None, paper_type: None, ..self.choices.clone() };
        if !statement.is_auto() {
            let mut queue = self.queue.clone();
            statement.apply(&mut queue)?;
            [choices.paper, choices.paper_type] =
                ["PageSize", "MediaType"].map(|keyword| queue.default(keyword).map(str::to_owned));
            choices.own_sizes = queue.own_sizes;
        }
        Ok(Self::new(self.queue.model, choices))
    }

    /// An option with no value returns to the driver's default. The options that describe paper say what is loaded.
    pub(in crate::server) fn with_options(
        &self,
        options: &[(String, Option<String>)],
    ) -> Result<Self, Problem> {
        let (model, mut choices, mut statement) =
            (self.queue.model, self.choices.clone(), Statement::default());
        for (name, value) in options {
            match (statement.field(name), value) {
                (Some(field), _) => field.clone_from(value),
                (None, None) => choices.options.retain(|stored, _| !stored.eq_ignore_ascii_case(name)),
                (None, Some(value)) => {
                    let checked = check(model, name, value)?;
                    choices.options.insert(checked.name.to_owned(), checked.value);
                }
            }
        }
        let setup = Self::new(model, choices);
        if statement == Statement::default() { Ok(setup) } else { setup.with_paper(&statement) }
    }

    /// `None` if the report changes nothing. It is remembered, so that a job that starts while the printer
    /// is off is still laid out for its labels.
    pub(in crate::server) fn with_report(&self, reported: MediaSize) -> Option<Self> {
        let mut queue = self.queue.clone();
        let name = adopt_reported(reported, &mut queue).then(|| Media::loaded(&queue).name)?;
        let is_new_size = Media::all(&self.queue).iter().all(|media| media.name != name);
        let is_known = self.choices.reported_paper.as_ref() == Some(&name) && !is_new_size;
        // The size that one job has set is not to crowd out those that the owner has stated.
        if is_known || (is_new_size && self.source == PaperSource::Stated) {
            return None;
        }
        let own_sizes = if is_new_size { queue.own_sizes } else { self.choices.own_sizes.clone() };
        Some(Self::new(
            queue.model,
            Choices { reported_paper: Some(name), own_sizes, ..self.choices.clone() },
        ))
    }
}
