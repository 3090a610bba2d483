//! Pages of raster lines to a print job.

use super::packbits::pack;
use super::print_information::Check;
use super::{Command, CommandMode, MediaRecord, PEELER, PrintInformation, flush};
use crate::model::{Dots, EnergyRank, Family, Model, Stock};

/// The printer settings of one job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct JobSettings {
    /// The feed before and after each page on a roll.
    pub margin: Dots,
    /// Wait for each label to be taken from the peeler.
    pub peeler: bool,
    /// The pause after each page, in tenths of a second.
    pub wait_tenths: u8,
    /// Send PackBits and blank-line commands.
    pub compression: bool,
    /// Send no media record.
    pub keeps_stored_paper: bool,
}

/// Turns whole pages into commands, since a page begins with its number of lines.
#[derive(Debug)]
pub struct Encoder {
    model: &'static Model,
    settings: JobSettings,
    energy_rank: Option<EnergyRank>,
    /// A page lacks its print command, which has to say whether it is the last.
    has_open_page: bool,
    output: Vec<u8>,
}

impl Encoder {
    /// Starts a job. Nothing is encoded before the first page.
    pub fn new(model: &'static Model, settings: JobSettings) -> Self {
        Self { model, settings, energy_rank: None, has_open_page: false, output: Vec::new() }
    }

    /// Sets the darkness, up to the model's highest rank. `None` keeps each paper's own.
    ///
    /// The rank is part of the media record, so it is not sent if the job keeps the stored paper.
    #[doc(hidden)]
    pub fn with_energy_rank(self, rank: Option<EnergyRank>) -> Self {
        Self { energy_rank: rank.min(self.model.energy_ranks().next_back()), ..self }
    }

    /// Adds a page. Each line covers the head, with the top bit leftmost on the paper and 1 for black.
    ///
    /// `is_guess` says that the user has not named `stock`, so the printer's own paper is not held against it.
    pub fn page<'a>(
        &mut self,
        stock: &Stock,
        is_guess: bool,
        lines: impl ExactSizeIterator<Item = &'a [u8]>,
    ) {
        let shortest = self.model.mechanism().map_or(0, |mechanism| mechanism.lengths[0].count());
        let count = if stock.is_roll() { lines.len().max(shortest) } else { stock.lines.count() };
        self.open_page(stock, is_guess, count);

        let line_bytes = self.model.head_pins().unwrap_or_default().count() / 8;
        let (mut mirrored, mut packed) = (vec![0; line_bytes], Vec::new());
        // Text and barcodes repeat most of their lines.
        let (mut previous, mut encoded) = (None, 0..0);
        for line in lines.chain(std::iter::repeat(&[][..])).take(count) {
            let start = self.output.len();
            if previous.replace(line) == Some(line) {
                self.output.extend_from_within(encoded);
            } else {
                mirror(line, &mut mirrored);
                self.line(&mirrored, &mut packed);
            }
            encoded = start..self.output.len();
        }
    }

    /// Ends the job.
    pub fn end_job(&mut self) {
        if std::mem::take(&mut self.has_open_page) {
            self.put(Command::Print { is_last: true });
            self.output.extend(Family::Rj.rest_after_raster(Some(self.model)));
        }
    }

    /// The bytes encoded since the last [`Self::clear_output`].
    pub fn output(&self) -> &[u8] {
        &self.output
    }

    /// Forgets the bytes that have been sent.
    pub fn clear_output(&mut self) {
        self.output.clear();
    }

    fn open_page(&mut self, stock: &Stock, is_guess: bool, lines: usize) {
        let (model, settings) = (self.model, self.settings);
        let is_first = !std::mem::replace(&mut self.has_open_page, true);
        if is_first {
            self.put(flush(Some(model)));
            self.put(Command::Initialize);
        } else {
            self.put(Command::Print { is_last: false });
        }
        let check = match () {
            () if settings.keeps_stored_paper && (is_guess || stock.is_own()) => Check::Nothing,
            () if stock.has_disputed_size => Check::Type,
            () => Check::TypeAndSize,
        };
        // The longest page leaves room only for the smallest margins.
        let room = (model.max_length().unwrap_or_default().count().saturating_sub(lines)) / 2;
        let [least, most] = model.mechanism().map_or([0; 2], |mechanism| mechanism.margins.map(usize::from));
        let margin = settings.margin.count().min(room).clamp(least, most);
        let record =
            MediaRecord::of(&Stock { energy_rank: self.energy_rank.unwrap_or(stock.energy_rank), ..*stock });
        let control_codes = [
            Some(Command::SwitchMode(CommandMode::Raster)),
            Some(Command::AutomaticStatus(true)),
            (!settings.keeps_stored_paper).then_some(Command::MediaInformation(record)),
            Some(Command::PrintInformation(PrintInformation::new(stock.size, check, lines as u32, is_first))),
            settings.peeler.then_some(Command::VariousMode(PEELER)),
            (settings.wait_tenths > 0).then_some(Command::WaitAfterPage { tenths: settings.wait_tenths }),
            Some(Command::Margin { dots: if stock.is_roll() { margin as u16 } else { 0 } }),
            Some(Command::Compression(settings.compression)),
        ];
        control_codes.into_iter().flatten().filter(|it| it.exists_on(model)).for_each(|it| self.put(it));
    }

    fn line(&mut self, line: &[u8], packed: &mut Vec<u8>) {
        if !self.settings.compression {
            self.put(Command::RasterGraphics(line));
        } else if line.iter().fold(0, |ink, byte| ink | byte) == 0 {
            self.put(Command::ZeroRasterGraphics);
        } else {
            packed.clear();
            pack(line, packed);
            self.put(Command::RasterGraphics(packed));
        }
    }

    fn put(&mut self, command: Command<'_>) {
        command.encode(&mut self.output);
    }
}

/// The head's first pin is at the right edge of the paper. Missing bytes are white.
fn mirror(line: &[u8], pins: &mut [u8]) {
    pins.fill(0);
    pins.iter_mut().rev().zip(line).for_each(|(pins, byte)| *pins = byte.reverse_bits());
}

#[cfg(test)]
mod tests;
