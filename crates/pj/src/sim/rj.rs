//! What each command does to an RJ, which prints a page once all of it has arrived.

use std::time::Duration;

use super::page::Page;
use super::violation::{RjViolation, Violation};
use crate::model::{Dots, Family, Feature, Identity, MediaSize, Model, Points, Stock};
use crate::protocol::rj::{
    Command, CommandMode, Foreign, MediaRecord, PEELER, PrintInformation, parse, unpack,
};
use crate::protocol::status::StatusType;

/// A record gives no side margins. These are those of most listed papers.
const SIDE_MARGINS: Points = Points(3.0 * Points::MM.0);

#[derive(Debug)]
struct Incoming {
    information: PrintInformation,
    /// Whole lines of the head.
    pins: Vec<u8>,
    /// It counts only if the page is printed, since a reset's NULs may have completed a line.
    flaw: Option<RjViolation>,
}

#[derive(Debug)]
pub(super) struct Engine {
    model: &'static Model,
    line_bytes: usize,
    pub(super) mode: CommandMode,
    /// Without one, a page is drawn as wide as the head.
    record: Option<MediaRecord>,
    margin: u16,
    compression: bool,
    page: Option<Incoming>,
    /// After an error, the rest of the job is thrown away.
    is_discarding: bool,
    /// A page has asked for other paper than the record describes.
    pub(super) has_wrong_media: bool,
    pub(super) wait_after_page: Duration,
    pub(super) peels: bool,
}

impl Engine {
    pub(super) fn new(model: &'static Model, stored: Option<Stock>) -> Self {
        Self {
            model,
            line_bytes: model.head_pins().unwrap_or_default().count() / 8,
            mode: power_on_mode(model),
            record: stored.as_ref().map(MediaRecord::of),
            margin: 0,
            compression: false,
            page: None,
            is_discarding: false,
            has_wrong_media: false,
            wait_after_page: Duration::ZERO,
            peels: false,
        }
    }

    pub(super) fn has_page(&self) -> bool {
        self.page.as_ref().is_some_and(|page| !page.pins.is_empty())
    }

    pub(super) fn discard_job(&mut self) {
        (self.page, self.is_discarding) = (None, true);
    }

    pub(super) fn media(&self) -> MediaSize {
        let new_printers = || Stock::default_for(self.model).map(|stock| stock.size).unwrap_or_default();
        self.record.map_or_else(new_printers, |record| record.size())
    }

    pub(super) fn execute(
        &mut self,
        command: Command<'_>,
        statuses: &mut Vec<StatusType>,
    ) -> Result<Option<Page>, Violation> {
        let words = || command.to_string();
        match command {
            _ if !command.exists_on(self.model) => {
                return Err(Violation::NotOnModel { model: self.model.name, command: words() });
            }
            Command::Invalid { .. } => {}
            Command::StatusRequest => statuses.push(StatusType::Reply),
            Command::Initialize | Command::Cancel => {
                (self.page, self.is_discarding, self.margin, self.compression) = (None, false, 0, false);
                (self.has_wrong_media, self.wait_after_page, self.peels) = (false, Duration::ZERO, false);
            }
            Command::SwitchMode(CommandMode::PowerOnDefault) => self.mode = power_on_mode(self.model),
            Command::SwitchMode(mode) => self.mode = mode,
            _ if self.is_discarding => {}
            // Brother's paper files switch no mode on the series that starts in ESC/P.
            Command::Foreign(Foreign::PaperFile(_) | Foreign::MediaList(_)) if self.rests_in_escp() => {}
            Command::MediaInformation(record) if self.rests_in_escp() => self.record = Some(record),
            _ if self.mode != CommandMode::Raster => return Err(Violation::NotInRasterMode(words(), 1)),
            Command::RasterGraphics(data) => {
                let line = if self.compression { unpack(data).unwrap_or_default() } else { data.to_vec() };
                self.add_line(line, None).ok_or_else(|| RjViolation::NoInformation(words()))?;
            }
            Command::ZeroRasterGraphics => {
                let flaw = (!self.compression).then_some(RjViolation::ZeroLine);
                self.add_line(vec![0; self.line_bytes], flaw)
                    .ok_or_else(|| RjViolation::NoInformation(words()))?;
            }
            Command::Print { .. } => {
                let page = self.page.take().ok_or_else(|| RjViolation::NoInformation(words()))?;
                use StatusType::{PhasePrinting, PhaseReceiving, PrintingCompleted};
                statuses.extend([PhasePrinting, PrintingCompleted, PhaseReceiving]);
                return Ok(Some(self.print(page)?));
            }
            _ if self.has_page() => return Err(Violation::MidPage(words())),
            Command::MediaInformation(record) => self.record = Some(record),
            Command::PrintInformation(information) => {
                self.has_wrong_media = self.record.is_some_and(|it| !information.accepts(it.size()));
                self.page = Some(Incoming { information, pins: Vec::new(), flaw: None });
            }
            Command::Margin { dots } => self.margin = dots,
            Command::Compression(on) => self.compression = on,
            Command::WaitAfterPage { tenths } => {
                self.wait_after_page = Duration::from_millis(100) * tenths.into()
            }
            Command::VariousMode(bits) => self.peels = bits & PEELER != 0,
            // These leave no trace in a picture of the page.
            Command::AutomaticStatus(_) | Command::Foreign(_) => {}
        }
        Ok(None)
    }

    fn rests_in_escp(&self) -> bool {
        self.mode == CommandMode::EscP && self.model.has(Feature::StartsInEscP)
    }

    fn add_line(&mut self, mut line: Vec<u8>, flaw: Option<RjViolation>) -> Option<()> {
        let page = self.page.as_mut()?;
        let number = page.pins.len() / self.line_bytes + 1;
        let is_too_long = number > self.model.max_length()?.count();
        page.flaw = (page.flaw.take().or(flaw))
            .or((line.len() != self.line_bytes).then_some(RjViolation::LineLength(number, self.line_bytes)))
            .or(is_too_long.then_some(RjViolation::TooLong(number)));
        line.resize(self.line_bytes, 0);
        page.pins.extend(line.into_iter().filter(|_| !is_too_long));
        Some(())
    }

    fn print(&self, page: Incoming) -> Result<Page, RjViolation> {
        let Incoming { information, pins, flaw } = page;
        let (sent, head) = (pins.len() / self.line_bytes, self.line_bytes * 8);
        flaw.map_or(Ok(()), Err)?;
        if self.has_wrong_media {
            return Err(RjViolation::WrongMedia { wanted: information.size, loaded: self.media() });
        }
        if sent == 0 || sent != information.lines as usize {
            return Err(RjViolation::LineCount { announced: information.lines, sent });
        }
        let is_roll = self.record.map_or(information.size, |record| record.size()).length_mm == 0;
        let [least, most] = self.model.mechanism().map_or([0; 2], |mechanism| mechanism.margins);
        if if is_roll { !(least..=most).contains(&self.margin) } else { self.margin != 0 } {
            return Err(RjViolation::Margin { sent: self.margin, least, most });
        }

        let listed = self.record.and_then(|record| self.listed(record));
        let margin = usize::from(self.margin);
        let [top, lines, bottom] = match self.record {
            Some(record) if !is_roll => {
                // Some series leave the bottom margin out of the record. It is then like the top one.
                let [top, lines, bottom] = record.along().map(Dots::count);
                [top, lines, if bottom == 0 { top } else { bottom }]
            }
            _ => [margin, sent, margin],
        };
        if sent > lines {
            return Err(RjViolation::TooLong(sent));
        }
        let columns =
            self.record.map_or(0..head, |it| it.pins().start.count()..it.pins().end().count().min(head));
        let width = match listed {
            Some(stock) => stock.sheet[0].count(),
            None => {
                columns.len() + self.record.map_or(0, |_| self.model.resolution.dots(SIDE_MARGINS).count())
            }
        };
        let length = listed.filter(|_| !is_roll).map_or(top + lines + bottom, |stock| stock.sheet[1].count());

        let mut sheet = Page::blank(width, length, self.model.resolution);
        for (index, byte) in pins.into_iter().enumerate().filter(|&(_, byte)| byte != 0) {
            for bit in (0..8).filter(|bit| byte & (0x80 >> bit) != 0) {
                // The first bit of a line is the pin at the right edge.
                let pin = head - 1 - (index % self.line_bytes * 8 + bit);
                if columns.contains(&pin) {
                    sheet.blacken(
                        (width - columns.len()) / 2 + pin - columns.start,
                        top + index / self.line_bytes,
                    );
                } else {
                    sheet.lost_ink = true;
                }
            }
        }
        Ok(sheet)
    }

    /// The paper whose exact size is known.
    fn listed(&self, record: MediaRecord) -> Option<Stock> {
        Stock::all(self.model).find(|stock| {
            (stock.size, stock.pins, [stock.top, stock.lines, stock.bottom])
                == (record.size(), record.pins(), record.along())
        })
    }
}

fn power_on_mode(model: &Model) -> CommandMode {
    if model.has(Feature::StartsInEscP) { CommandMode::EscP } else { CommandMode::Template }
}

/// The RJ that the start of a stream was made for. A paper file names it, and a job shows it by its first
/// line of dots, its commands and its media record.
pub(crate) fn likely_model(mut stream: &[u8]) -> Option<&'static Model> {
    let mut is_rj = Family::Rj.begins(stream) == Some(true);
    let (mut record, mut compression, mut line_bytes, mut commands) = (None, false, None, Vec::new());
    while let (None, Ok((command, len))) = (line_bytes, parse(stream)) {
        match command {
            Command::Foreign(foreign) => match foreign.made_for().and_then(Identity::model) {
                Some(model) if model.family() == Family::Rj => return Some(model),
                _ => is_rj = true,
            },
            Command::MediaInformation(sent) => (record, is_rj) = (Some(sent), true),
            Command::Compression(on) => compression = on,
            Command::RasterGraphics(data) if compression => line_bytes = unpack(data).map(|line| line.len()),
            Command::RasterGraphics(data) => line_bytes = Some(data.len()),
            _ if commands.contains(&command) => {}
            _ => commands.push(command),
        }
        stream = &stream[len..];
    }
    let asks_for_statuses = commands.iter().any(|command| matches!(command, Command::AutomaticStatus(_)));
    // Of equal fits this takes the last, which is the newest.
    Family::Rj.models().filter(|_| is_rj).max_by_key(|model| {
        let is_listed = |record: MediaRecord| {
            let energy_rank = record.energy_rank();
            Stock::all(model).any(|stock| MediaRecord::of(&Stock { energy_rank, ..stock }) == record)
        };
        (
            model.head_pins().map(|pins| pins.count() / 8) == line_bytes,
            commands.iter().all(|command| command.exists_on(model)),
            record.is_some_and(is_listed),
            model.has(Feature::AutomaticStatus) == asks_for_statuses,
        )
    })
}
