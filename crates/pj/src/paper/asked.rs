//! What a job and its queue say about the paper's size and type.

use super::media::{allowed_sizes, factory_size};
use super::size::SizeRequest;
use crate::options::{Setting, Sources, warn_of_value};

/// `T` is the family's meaning of `MediaType`.
pub(super) struct Asked<T> {
    pub(super) job_size: Option<SizeRequest>,
    pub(super) queue_size: Option<SizeRequest>,
    pub(super) kind: T,
    pub(super) queue_kind: T,
    pub(super) job_names_kind: bool,
}

impl<T: Copy + PartialEq> Asked<T> {
    /// Warns about a size or a type that it cannot use.
    pub(super) fn of(sources: &Sources<'_>, media_type: &Setting<T>) -> Self {
        let (options, queue) = (sources.options, sources.ppd);
        let parse_size = |name| SizeRequest::parse(queue.model, name);
        // `media` is a list that may name both a size and a type.
        let media = || options.get("media").into_iter().flat_map(|list| list.split(','));
        let is_type = |name: &&str| media_type.find(name).is_some();
        let job_type = options.get("MediaType").or_else(|| media().find(is_type));

        let factory_name = factory_size(queue.model);
        let queue_name = queue.default("PageSize").unwrap_or(&factory_name);
        let job_name = (options.get("PageSize").or(options.get("PageRegion")))
            .or_else(|| media().find(|name| parse_size(name).is_some()))
            .or_else(|| media().find(|name| !is_type(name)));
        let job_size = job_name.and_then(parse_size);
        if let (Some(given), None) = (job_name, job_size) {
            warn_of_value("PageSize", given, &allowed_sizes(queue), queue_name);
        }
        let (kind, queue_kind) = (sources.choose_from(media_type, job_type), media_type.default_on(queue));
        let is_echo = kind == queue_kind && sources.is_from_dialog();
        Self {
            job_size,
            queue_size: parse_size(queue_name),
            kind,
            queue_kind,
            job_names_kind: job_type.is_some_and(|name| is_type(&name)) && !is_echo,
        }
    }
}
