//! The job's bytes, cut into parts. It holds one part and the block that ended it.

use super::ledger::{Pace, Waits};
use super::settings::Settings;
use super::{PageDigest, TopSpeed};
use crate::model::{Dots, Family, Model};
use crate::protocol::rj::{self, PrintInformation};
use crate::protocol::{AnyCommand, ParseError, Role, pocketjet};

/// Commands are not held back beyond this, in case no page ever follows.
const MAX_LEAD_IN_BYTES: usize = 64 * 1024;
/// Twice the largest page that the commands can describe without sending a dot twice.
const MAX_PAGE_BYTES: usize = 64 * 1024 * 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part {
    /// Commands, held back until what follows shows whether this is a raster job.
    LeadIn,
    /// A page, and how it ends once that is known.
    Page(Option<PageEnd>),
    /// Data to pass on unchanged.
    Raw { is_whole: bool },
    /// The job asks for a status and nothing else.
    Query,
    /// The job is over. Any commands after its last page are the lead-in.
    End,
    /// The job ends inside a command, before the next page has any data.
    CutShort,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PageEnd {
    FormFeed,
    /// The next document begins.
    Abandoned,
    JobEnd,
    /// It goes on with something that cannot be followed.
    Raw,
}

/// A whole page that has left the spool, with all that is needed to put it back.
#[derive(Debug)]
pub(super) struct SentPage {
    family: Family,
    data: Vec<u8>,
    digest: PageDigest,
    information: Option<PrintInformation>,
    lines: Dots,
    settings_before: Settings,
    settings: Settings,
}

impl SentPage {
    pub(super) fn family(&self) -> Family {
        self.family
    }

    pub(super) fn digest(&self) -> PageDigest {
        self.digest
    }

    pub(super) fn print_information(&self) -> Option<PrintInformation> {
        self.information
    }

    pub(super) fn pace(&self, model: Option<&'static Model>, top_speed: Option<TopSpeed>) -> Pace {
        let paper =
            self.settings.commands().iter().rev().find_map(AnyCommand::paper_length).unwrap_or_default();
        Pace::of(self.family, model, [self.lines, paper], top_speed)
    }

    /// The wait after the page before delays this one.
    pub(super) fn waits(&self) -> Waits {
        Waits::of(self.settings_before.commands().iter().chain(self.settings.commands()))
    }
}

#[derive(Debug)]
pub(super) struct Spool {
    /// The protocol that the data is taken to be in.
    family: Family,
    data: Vec<u8>,
    job_ended: bool,
    part: Part,
    /// Where the page's first move or data is. The lead-in ends there.
    page_start: Option<usize>,
    /// The bytes up to here belong to the part.
    scanned: usize,
    sent: usize,
    /// The page's length so far.
    lines: Dots,
    /// The run of NUL bytes at the end of the raw data.
    nuls: usize,
    has_had_page: bool,
    /// In this part.
    has_changed_family: bool,
    settings_before: Settings,
    settings: Settings,
}

impl Spool {
    pub(super) fn new(family: Family) -> Self {
        Self {
            family,
            data: Vec::new(),
            job_ended: false,
            part: Part::LeadIn,
            page_start: None,
            scanned: 0,
            sent: 0,
            lines: Dots(0),
            nuls: 0,
            has_had_page: false,
            has_changed_family: false,
            settings_before: Settings::default(),
            settings: Settings::default(),
        }
    }

    pub(super) fn push(&mut self, bytes: &[u8]) {
        if matches!(self.part, Part::Raw { .. }) {
            self.data.drain(..self.sent);
            self.scanned -= std::mem::take(&mut self.sent);
        }
        self.data.extend_from_slice(bytes);
        self.scan();
    }

    pub(super) fn end_job(&mut self) {
        self.job_ended = true;
        self.scan();
    }

    /// Gives up holding the lead-in back.
    pub(super) fn flush(&mut self) {
        if self.holds_back() {
            self.scanned = self.lead_in().len();
            self.part = Part::Raw { is_whole: true };
        }
    }

    pub(super) fn holds_back(&self) -> bool {
        self.part == Part::LeadIn && !self.lead_in().is_empty()
    }

    pub(super) fn part(&self) -> Part {
        self.part
    }

    pub(super) fn family(&self) -> Family {
        self.family
    }

    /// What an RJ page says of itself.
    pub(super) fn print_information(&self) -> Option<PrintInformation> {
        match self.family.parse(&self.data[self.page_start?..]) {
            Ok((AnyCommand::Rj(rj::Command::PrintInformation(information)), _)) => Some(information),
            _ => None,
        }
    }

    /// For an RJ that has been initialized, any page is the first.
    pub(super) fn mark_page_as_first(&mut self) {
        if let Some(start) = self.page_start {
            let bytes = self.first_page_information();
            self.data[start..][..bytes.len()].copy_from_slice(&bytes);
        }
    }

    /// It is empty for a PocketJet.
    fn first_page_information(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        if let Some(information) = self.print_information() {
            rj::Command::PrintInformation(information.as_first()).encode(&mut bytes);
        }
        bytes
    }

    /// It is the same whether or not the page has been marked as the first.
    pub(super) fn digest(&self) -> PageDigest {
        let (lead_in, information) = (self.lead_in(), self.first_page_information());
        let rest = self.data.get(lead_in.len() + information.len()..self.scanned).unwrap_or_default();
        let mut hasher = crc32fast::Hasher::new();
        [lead_in, &information, rest].into_iter().for_each(|bytes| hasher.update(bytes));
        PageDigest { len: self.scanned as u32, crc32: hasher.finalize() }
    }

    /// Takes out the whole page, and goes on to the next part.
    pub(super) fn take_page(&mut self) -> SentPage {
        let (digest, information) = (self.digest(), self.print_information());
        let rest = self.data.split_off(std::mem::take(&mut self.scanned));
        let page = SentPage {
            family: self.family,
            data: std::mem::replace(&mut self.data, rest),
            digest,
            information,
            lines: self.lines,
            settings_before: self.settings_before.clone(),
            settings: self.settings.clone(),
        };
        self.release();
        page
    }

    /// Makes `page` the part again, ahead of all that has been read since.
    pub(super) fn put_back(&mut self, page: SentPage) {
        let data = [page.data, std::mem::take(&mut self.data)].concat();
        let (settings, job_ended) = (page.settings_before, self.job_ended);
        *self =
            Self { data, job_ended, settings_before: settings.clone(), settings, ..Self::new(page.family) };
        self.scan();
    }

    /// Whether the part is a label for the same paper and settings as `page`, with no reset before it.
    pub(super) fn continues(&self, page: &SentPage) -> bool {
        let mut lead_in = self.lead_in();
        while let Ok((command, len)) = self.family.parse(lead_in) {
            if matches!(command.role(), Role::Reset | Role::Idle | Role::PageEnd) {
                return false;
            }
            lead_in = &lead_in[len..];
        }
        let sizes = [page.information, self.print_information()].map(|it| it.map(|it| it.size));
        sizes[0].is_some()
            && sizes[0] == sizes[1]
            && self.settings().iter().all(|setting| page.settings.commands().contains(setting))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.data.is_empty()
    }

    pub(super) fn wants_data(&self) -> bool {
        match self.part {
            Part::LeadIn => true,
            Part::Page(None) | Part::Raw { is_whole: false } => self.unsent().is_empty(),
            _ => false,
        }
    }

    pub(super) fn lead_in(&self) -> &[u8] {
        &self.data[..self.page_start.unwrap_or(self.scanned)]
    }

    /// The settings that earlier parts made.
    pub(super) fn settings_before(&self) -> &[AnyCommand<'static>] {
        self.settings_before.commands()
    }

    /// The settings of this part.
    pub(super) fn settings(&self) -> &[AnyCommand<'static>] {
        self.settings.commands()
    }

    pub(super) fn unsent(&self) -> &[u8] {
        &self.data[self.sent..self.scanned]
    }

    pub(super) fn mark_sent(&mut self, len: usize) {
        self.sent += len;
    }

    /// Goes back to the start of the page, and returns the rest of a command that was half sent.
    pub(super) fn rewind(&mut self) -> &[u8] {
        let (Part::Page(_), Some(start)) = (self.part, self.page_start) else { return &[] };
        let sent = std::mem::replace(&mut self.sent, start);
        let mut boundary = start;
        while boundary < sent {
            boundary +=
                self.family.parse(&self.data[boundary..self.scanned]).map_or(sent - boundary, |(_, len)| len);
        }
        &self.data[sent..boundary]
    }

    /// Forgets the part and goes on to the next.
    pub(super) fn release(&mut self) {
        self.data.drain(..self.scanned);
        (self.page_start, self.scanned, self.sent, self.nuls) = (None, 0, 0, 0);
        (self.lines, self.has_changed_family) = (Dots(0), false);
        self.settings_before = self.settings.clone();
        self.part = match self.part {
            Part::Page(Some(PageEnd::Raw)) => Part::Raw { is_whole: false },
            _ => Part::LeadIn,
        };
        self.scan();
    }

    fn scan(&mut self) {
        while self.part == Part::LeadIn && self.scan_lead_in() {}
        while self.part == Part::Page(None) && self.scan_page() {}
        if self.part == (Part::Raw { is_whole: false }) {
            self.scan_raw();
        }
    }

    /// Takes in one command. Returns false if that needs more data.
    fn scan_lead_in(&mut self) -> bool {
        // An RJ page begins with its print information. Without that, "Z" and "g" are only text.
        let is_in_page = self.family == Family::PocketJet || self.page_start.is_some();
        match self.family.parse(&self.data[self.scanned..]).map(|(it, len)| (it.role(), it, len)) {
            _ if self.scanned > MAX_LEAD_IN_BYTES => self.part = Part::Raw { is_whole: true },
            Ok((Role::Dots, ..)) if is_in_page => {
                self.sent = *self.page_start.get_or_insert(self.scanned);
                self.part = Part::Page(None);
                self.has_had_page = true;
            }
            Ok((Role::Dots | Role::LeavesRaster, ..)) => return self.try_other_family(),
            Ok((role, command, len)) => {
                match role {
                    Role::PageStart => self.page_start = self.page_start.or(Some(self.scanned)),
                    // The printer ignores a form feed without data, so no result would come.
                    Role::PageEnd | Role::Reset => self.page_start = None,
                    _ => {}
                }
                self.settings.note(command);
                self.scanned += len;
                self.lines = self.page_start.map_or(Dots(0), |_| self.lines + command.feed());
            }
            Err(ParseError::Incomplete) if !self.job_ended => return false,
            Err(ParseError::Incomplete) => self.end_lead_in(),
            Err(_) => return self.try_other_family(),
        }
        true
    }

    /// The data outranks the queue's PPD. Returns false if that needs more data.
    fn try_other_family(&mut self) -> bool {
        match self.family.other().begins(&self.data[..self.data.len().min(MAX_LEAD_IN_BYTES)]) {
            None if !self.job_ended && self.data.len() < MAX_LEAD_IN_BYTES => return false,
            Some(true) if !self.has_changed_family => {
                (self.family, self.has_changed_family) = (self.family.other(), true);
                (self.page_start, self.scanned) = (None, 0);
                (self.settings, self.settings_before) = Default::default();
            }
            _ => self.part = Part::Raw { is_whole: false },
        }
        true
    }

    fn end_lead_in(&mut self) {
        let (mut rest, mut last, mut only_asks) = (&self.data[..], None, true);
        while let Ok((command, len)) = self.family.parse(rest) {
            only_asks &= command.role() == Role::Idle;
            (rest, last) = (&rest[len..], Some(command));
        }
        let is_raster = self.has_had_page || self.page_start.is_some() || !self.settings().is_empty();
        let is_cut = !rest.is_empty()
            || matches!(last, Some(AnyCommand::PocketJet(pocketjet::Command::LeftMargin { .. })))
            || self.print_information().is_some();
        self.part = match self.data.last() {
            _ if is_raster && is_cut => Part::CutShort,
            _ if self.has_had_page || self.data.is_empty() => Part::End,
            Some(1..) if only_asks && !is_cut => Part::Query,
            _ => Part::Raw { is_whole: false },
        };
        self.page_start = None;
    }

    /// Takes in one command. Returns false if that needs more data.
    fn scan_page(&mut self) -> bool {
        let end = match self.family.parse(&self.data[self.scanned..]).map(|(it, len)| (it.role(), it, len)) {
            _ if self.scanned > MAX_PAGE_BYTES => Some(PageEnd::Raw),
            Ok((Role::Reset, ..)) => Some(PageEnd::Abandoned),
            Ok((role, command, len)) if role != Role::LeavesRaster => {
                self.settings.note(command);
                (self.scanned, self.lines) = (self.scanned + len, self.lines + command.feed());
                (role == Role::PageEnd).then_some(PageEnd::FormFeed)
            }
            Err(ParseError::Incomplete) if !self.job_ended => return false,
            Err(ParseError::Incomplete) => Some(PageEnd::JobEnd),
            _ => Some(PageEnd::Raw),
        };
        self.part = Part::Page(end);
        true
    }

    /// Raw data ends with the job, or where a raster document opens in the manual's way.
    fn scan_raw(&mut self) {
        let openings = [Family::PocketJet, Family::Rj].map(Family::opening);
        while let rest @ [byte, ..] = &self.data[self.scanned..] {
            for (_, opening) in openings.into_iter().filter(|&(nuls, _)| self.nuls >= nuls) {
                if rest.starts_with(opening) {
                    self.part = Part::Raw { is_whole: true };
                    return;
                } else if opening.starts_with(rest) && !self.job_ended {
                    return;
                }
            }
            self.nuls = if *byte == 0 { self.nuls.saturating_add(1) } else { 0 };
            self.scanned += 1;
        }
        self.part = Part::Raw { is_whole: self.job_ended };
    }
}
