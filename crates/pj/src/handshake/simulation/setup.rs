//! A printer with its habits and faults, and the link to it.

use std::num::NonZeroU16;
use std::time::Duration;

use fastrand::Rng;

use crate::handshake::LinkKind;
use crate::model::{Family, Model};
use crate::protocol::status::StatusChannel;
use crate::sim::{DeviceOptions, Habit, Scripted, Speed};

/// The habits that can go with each way of giving status. Of a group, a printer has one at most.
const IN_BAND_HABITS: [&[&str]; 4] = [
    &[
        "no-completed",
        "completed-at-job-end",
        "early-completed",
        "answers-only",
        "no-receiving",
        "receiving-first",
        "claims-done",
        "busy-until-job-end",
    ],
    &["slow-first-answer", "slow-answers", "other-job"],
    &["late-start"],
    &["hand-fed", "keeps-page", "feeds-after-reload=0.05"],
];
const SNMP_HABITS: [&[&str]; 4] = [
    &["closes-after-page", "closes-after-job", "closes-when-idle"],
    &["late-start", "other-job", "late-agent=5", "late-agent"],
    &["no-phase", "busy-until-job-end", "busy-while-receiving"],
    &["hand-fed", "keeps-page", "feeds-after-reload=0.05"],
];
const MODE_HABITS: &[&str] = &["deaf-in-template-mode", "mode-switch-resets"];
const MUTE_HABITS: [&[&str]; 2] = [&["resets-at-end"], &["late-start", "hand-fed", "other-job"]];

#[derive(Clone, Debug)]
pub(super) struct Setup {
    pub(super) model: &'static Model,
    /// The URI's choice, and the one that the printer supports.
    pub(super) asks: StatusChannel,
    pub(super) gives: StatusChannel,
    pub(super) link: LinkKind,
    pub(super) link_buffer: usize,
    pub(super) printer_buffer: usize,
    pub(super) snmp_delay: Duration,
    pub(super) snmp_loss_percent: u8,
    /// In millimetres a second. 0 is a printer that takes no time, which polls would take for a failure.
    pub(super) speed: u16,
    pub(super) habits: Vec<&'static str>,
    pub(super) faults: Vec<String>,
}

impl Setup {
    /// A network printer with a buffer that holds whole jobs.
    pub(super) fn plain(model: &str, gives: StatusChannel) -> Self {
        Self {
            model: Model::named(model).unwrap(),
            asks: StatusChannel::Auto,
            gives,
            link: LinkKind::Network,
            link_buffer: 4096,
            printer_buffer: 16_384,
            snmp_delay: Duration::from_millis(5),
            snmp_loss_percent: 0,
            speed: 40,
            habits: Vec::new(),
            faults: Vec::new(),
        }
    }

    /// It has no faults yet.
    pub(super) fn random(model: &'static Model, rng: &mut Rng) -> Self {
        use StatusChannel::{Auto, InBand, Off, Snmp};
        let gives = rng.choice([InBand, InBand, InBand, InBand, Snmp, Snmp, Off]).unwrap();
        let groups = match gives {
            InBand => &IN_BAND_HABITS[..],
            Snmp => &SNMP_HABITS,
            _ => &MUTE_HABITS,
        };
        let groups = groups.iter().chain([&MODE_HABITS]);
        let mut habits: Vec<_> =
            groups.filter_map(|group| rng.choice(*group).copied().filter(|_| rng.u8(..3) == 0)).collect();
        let needs_network =
            gives == Snmp || habits.contains(&"other-job") || habits.contains(&"resets-at-end");
        // A printer that claims to be done is waited for only as long as the ink takes, which leaves out the feed.
        let claims_done = habits.contains(&"claims-done");
        habits.retain(|&habit| habit != "claims-done" || model.family() == Family::Rj);
        Self {
            model,
            asks: rng
                .choice([Auto, Auto, Auto, Auto, gives, gives, gives, gives, Off])
                .filter(|_| gives != Snmp)
                .unwrap_or_else(|| if rng.bool() { Auto } else { Snmp }),
            gives,
            link: if needs_network || rng.bool() { LinkKind::Network } else { LinkKind::Direct },
            link_buffer: rng.usize(1..5000),
            printer_buffer: rng.choice([1, 64, 512, 8192]).unwrap(),
            snmp_delay: Duration::from_millis(rng.choice([1, 50, 700, 2500]).unwrap()),
            snmp_loss_percent: rng.choice([0, 5, 30]).unwrap(),
            speed: rng
                .choice([0, 30, 50, 85])
                .filter(|&it| !claims_done && (it > 0 || gives != Snmp))
                .unwrap_or(85),
            habits,
            faults: Vec::new(),
        }
    }

    /// Most faults are brief, and many are over between two answers of a slow or lossy agent.
    pub(super) fn add_fault(&mut self, pages: usize, rng: &mut Rng) {
        // A printer that seems to work on a page and then drops it in silence is beyond any evidence.
        let can_strike =
            |kind: &&str| *kind != "drop" && kind.parse::<Scripted>().unwrap().can_strike(self.model);
        let kind = rng.choice(Vec::from_iter(Scripted::kinds().into_iter().filter(can_strike))).unwrap();
        // Nor can evidence tell a PocketJet's early "completed" from a true one, if a pause has delayed it.
        if kind == "roll-end" && !self.is_rj() && self.habits.contains(&"early-completed") {
            return;
        }
        let byte = if kind == "roll-end" {
            format!(",at={}", rng.u8(..100))
        } else if rng.u8(..4) == 0 {
            String::new()
        } else {
            format!(",byte={}", rng.u32(..2500))
        };
        let seconds = match kind {
            "stall" | "cooling" if rng.u8(..20) == 0 => rng.u32(..600),
            _ if rng.bool() => rng.u32(1..3),
            _ => rng.u32(1..30),
        };
        let times = if kind == "paper-end" && byte.is_empty() { rng.u8(1..=4) } else { 1 };
        self.faults.push(format!("{kind}:page={}{byte},for={seconds}.1,times={times}", rng.usize(1..=pages)));
    }

    pub(super) fn is_rj(&self) -> bool {
        self.model.family() == Family::Rj
    }

    /// Its first pages go one-way, so even a closed connection may hold the job.
    pub(super) fn has_late_agent(&self) -> bool {
        self.habits.iter().any(|habit| habit.starts_with("late-agent"))
    }

    pub(super) fn resets_connections(&self) -> bool {
        self.habits.contains(&"resets-at-end")
    }

    pub(super) fn device_options(&self) -> DeviceOptions {
        DeviceOptions {
            answers_in_band: self.gives == StatusChannel::InBand,
            speed: NonZeroU16::new(self.speed).map_or(Speed::Instant, Speed::Of),
            habits: self.habits.iter().map(|habit| habit.parse::<Habit>().unwrap()).collect(),
            script: self.faults.iter().map(|fault| fault.parse().unwrap()).collect(),
            ..DeviceOptions::healthy(self.model)
        }
    }
}
