//! Chooses a PocketJet's paper.

use crate::model::{FeedAlignment, MediaType, Model, PageSize, Paper, Points, Resolution, Size};

use super::asked::Asked;
use super::chosen::{Chosen, Medium, PageLength, VERY_LONG};
use super::size::{SIZE_TOLERANCE, SizeRequest, is_same_size};
use crate::options::Sources;
use crate::options::catalog::PocketJetOptions;

/// What the options say about a PocketJet's paper. A page's own size still comes first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SheetRequest {
    pub job_size: Option<SizeRequest>,
    pub queue_size: Option<SizeRequest>,
    pub media_type: MediaType,
    pub alignment: FeedAlignment,
}

impl SheetRequest {
    pub fn of(sources: &Sources<'_>, catalog: &PocketJetOptions) -> Self {
        let asked = Asked::of(sources, &catalog.media_type);
        // The type that the queue's size implies, as `RollA4` does, is what is loaded, unless the job names its own.
        let kind = asked.kind.unwrap_or(MediaType::CutSheet);
        let (queue_size, media_type) = match asked.queue_size {
            Some(SizeRequest::Named(name)) if asked.job_names_kind && asked.kind.is_some() => {
                let mut plain = PageSize::ALL.iter().filter(|plain| plain.media_type.is_none());
                (plain.find(|plain| plain.size == name.size).map(SizeRequest::Named), kind)
            }
            Some(SizeRequest::Named(name)) => (asked.queue_size, name.media_type.unwrap_or(kind)),
            other => (other, kind),
        };
        let alignment = sources.choose(&catalog.feed_alignment);
        Self { job_size: asked.job_size, queue_size, media_type, alignment }
    }

    /// The paper for a document. A size that the printer cannot take is not what is loaded, so it gives way.
    pub fn for_document(&self, model: &Model) -> Chosen {
        let resolution = model.resolution;
        let widest = Points(resolution.points(model.custom_limits()[1].width).0 + SIZE_TOLERANCE.0);
        let request =
            Self { job_size: self.job_size.filter(|size| size.points(model)[0] <= widest), ..*self };
        let letter = || PageSize::named("Letter").map(SizeRequest::Named);
        let size = request.job_size.or(request.queue_size).or_else(letter);
        let size = size.map(|size| size.points(model)).unwrap_or_default();
        let paper = request.choose(size, "", resolution);
        let is_open_ended = paper.media_type == MediaType::Roll && size[1] >= VERY_LONG;
        let length = if is_open_ended { PageLength::Ink } else { PageLength::Paper };
        Chosen { paper, medium: Medium::Sheet, length, alignment: self.alignment }
    }

    /// The paper for a page of `size`, which its renderer calls `rendered_as`.
    pub fn choose(&self, size: [Points; 2], rendered_as: &str, resolution: Resolution) -> Paper {
        let prefixed = self.prefixed_name(rendered_as);
        let media_type = prefixed.and_then(|name| name.media_type).unwrap_or(self.media_type);
        // Only custom paper can sit at the left, so a custom A5 must not become the centred A5.
        let must_be_custom = self.custom_size().is_some() && self.alignment == FeedAlignment::Left;
        let standard = prefixed
            .map(|name| name.size)
            .into_iter()
            .chain([Size::A4, Size::A5, Size::Letter, Size::Legal])
            .map(|size| Paper::standard(resolution, size, media_type))
            .find(|paper| {
                let sheet = [paper.width, paper.length].map(|side| resolution.points(side));
                !must_be_custom && is_same_size(sheet, size, SIZE_TOLERANCE)
            });
        standard.unwrap_or_else(|| {
            let [width, length] = size.map(|side| resolution.dots(side));
            Paper::custom(resolution, width, length, media_type, self.alignment)
        })
    }

    pub fn custom_size(&self) -> Option<[Points; 2]> {
        match self.job_size.or(self.queue_size) {
            Some(SizeRequest::Custom(size)) => Some(size),
            _ => None,
        }
    }

    /// The size name, such as `RollA4`, that decides the media type.
    fn prefixed_name(&self, rendered_as: &str) -> Option<&'static PageSize> {
        // Ghostscript gives a custom page the name of any size that it resembles.
        if self.custom_size().is_some() {
            return None;
        }
        let named = |request| match request {
            Some(SizeRequest::Named(name)) => Some(name),
            _ => None,
        };
        [named(self.job_size), PageSize::named(rendered_as), named(self.job_size.or(self.queue_size))]
            .into_iter()
            .flatten()
            .find(|name| name.media_type.is_some())
    }
}
