//! Works out which paper a stream was made for. A stream names only its print area.

use crate::model::{FeedAlignment, MediaType, Paper, Resolution, Size, Stock};
use crate::protocol::pocketjet::{Command, FormFeedMode, max_line_bytes, parse};

/// What the user says is in the printer. It is what a stream may leave open.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Loaded {
    pub(crate) media_type: Option<MediaType>,
    pub(crate) alignment: Option<FeedAlignment>,
    /// The paper that an RJ knows of before it gets a media record.
    pub(crate) stored: Option<Stock>,
}

/// The paper settings that a printer holds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Setup {
    pub(super) line_bytes: u16,
    pub(super) lines: u16,
    /// The lines were set by "paper height", not by "paper length".
    pub(super) is_preset: bool,
    pub(super) form_feed_mode: FormFeedMode,
    pub(super) dash_line: bool,
}

/// A piece of paper, and where on it the first dot of a page falls. All in dots.
#[derive(Debug)]
pub(super) struct Sheet {
    pub(super) width: usize,
    pub(super) length: usize,
    pub(super) left: usize,
    pub(super) top: usize,
    pub(super) is_plain_roll: bool,
}

impl Setup {
    pub(super) fn power_on(resolution: Resolution) -> Self {
        let letter = Paper::standard(resolution, Size::Letter, MediaType::CutSheet);
        Self {
            line_bytes: letter.line_bytes,
            lines: letter.lines.len.0 as u16,
            is_preset: true,
            form_feed_mode: FormFeedMode::FixedPage,
            dash_line: false,
        }
    }

    pub(super) fn sheet(&self, resolution: Resolution, loaded: Loaded) -> Sheet {
        let line_dots = usize::from(self.line_bytes) * 8;
        let against_left_guide =
            loaded.alignment == Some(FeedAlignment::Left) && self.line_bytes == max_line_bytes(resolution);
        let standard = self.standard_paper(resolution, loaded.media_type);
        // The largest custom paper lends its margins to every other.
        let [_, largest] =
            Paper::custom_limits(resolution, loaded.media_type.unwrap_or(self.likely_media_type()));
        let paper = standard.unwrap_or(largest);
        let side_margin = paper.columns.start.count();
        let width = if standard.is_some() || self.line_bytes == largest.line_bytes {
            paper.width.count()
        } else {
            line_dots + 2 * side_margin
        };
        Sheet {
            width,
            length: (paper.length - paper.lines.len).count() + usize::from(self.lines),
            // The printer centres the line on the head, and the paper is centred under it.
            left: if against_left_guide { side_margin } else { (width - line_dots).div_ceil(2) },
            top: paper.lines.start.count(),
            is_plain_roll: paper.media_type == MediaType::Roll,
        }
    }

    fn standard_paper(&self, resolution: Resolution, loaded: Option<MediaType>) -> Option<Paper> {
        MediaType::ALL
            .into_iter()
            .filter(|&media_type| loaded.is_none_or(|loaded| loaded == media_type))
            .flat_map(|media_type| {
                let continuous = (media_type == MediaType::Roll
                    && self.form_feed_mode == FormFeedMode::NoFeed)
                    .then_some(Size::Continuous);
                [Size::A4, Size::A5, Size::Letter, Size::Legal]
                    .into_iter()
                    .chain(continuous)
                    .map(move |size| Paper::standard(resolution, size, media_type))
            })
            .find(|paper| paper.line_bytes == self.line_bytes && paper.lines.len.0 == i32::from(self.lines))
    }

    fn likely_media_type(&self) -> MediaType {
        match self.form_feed_mode {
            _ if self.is_preset => MediaType::CutSheet,
            FormFeedMode::NoFeed => MediaType::Roll,
            FormFeedMode::FixedPage if self.dash_line => MediaType::Roll,
            FormFeedMode::FixedPage => MediaType::CutSheet,
            FormFeedMode::EndOfPage => MediaType::Perforated,
            FormFeedMode::EndOfPageRetract => MediaType::PerforatedRetract,
        }
    }
}

/// The resolution that the paper settings at the start of a stream point to, if they tell.
pub(crate) fn likely_resolution(mut stream: &[u8]) -> Option<Resolution> {
    let mut setup = Setup::power_on(Resolution::Dpi300);
    while let Ok((command, len)) = parse(stream) {
        match command {
            Command::FormFeedMode(mode) => setup.form_feed_mode = mode,
            Command::PaperWidth { bytes } => setup.line_bytes = bytes,
            Command::PaperHeight { lines } | Command::PaperLength { lines } => setup.lines = lines,
            Command::RasterData(_) => break,
            _ => {}
        }
        stream = &stream[len..];
    }
    if setup.standard_paper(Resolution::Dpi200, None).is_some() {
        Some(Resolution::Dpi200)
    } else {
        (setup.line_bytes > max_line_bytes(Resolution::Dpi200)).then_some(Resolution::Dpi300)
    }
}
