//! Ways in which a real printer may differ from the manuals' flow charts, all of the time.

use std::str::FromStr;
use std::time::Duration;

use super::script::parse_seconds;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Trait {
    /// It looks idle for a while after a page has begun to arrive.
    LateStart,
    /// Its status never says that it is printing.
    NoPhase,
    /// After each page the slot is empty for a while.
    HandFed,
    /// At first it prints another host's pages, with pauses between them, and reads nothing of ours.
    OtherJob,
    ClosesAfterPage,
    ClosesAfterJob,
    ClosesWhenIdle,
    /// It ends each connection with a TCP reset.
    ResetsAtEnd,
    SlowFirstAnswer,
    SlowAnswers,
    NoCompleted,
    /// Only an RJ's last page, which ends with `1A`, gets "printing completed".
    CompletedAtJobEnd,
    /// It says that a page is done as soon as it has it.
    EarlyCompleted,
    AnswersOnly,
    NoReceiving,
    ReceivingFirst,
    /// An RJ ignores a status request in template mode.
    DeafInTemplateMode,
    /// An RJ keeps a whole page while its cover is open or its roll has ended, and then prints it.
    KeepsPage,
    /// A switch of the command mode reloads a PocketJet's paper settings.
    ModeSwitchResets,
    /// A PocketJet's paper-end bit has cleared by the time of any poll.
    BriefErrors,
    /// It announces the end of a page at its start, and then looks idle and reads on while it prints.
    ClaimsDone,
    /// An RJ that is set to peel looks idle while the last label hangs, and only then starts the next.
    HiddenPeeler,
    /// An RJ moves its paper to the next gap once it has been reloaded.
    FeedsAfterReload,
    /// Its SNMP agent gives no answer at first.
    LateAgent,
    /// An RJ stays in the printing phase until a label that ends with `1A` is out.
    BusyUntilJobEnd,
    /// An RJ is in the printing phase from a label's first line on.
    BusyWhileReceiving,
    /// An RJ stays in the printing phase while it is out of paper, as a TD-2130N does.
    BusyWhenEmpty,
    /// Between pages, an RJ without paper names none and sets no error bit, as a QL does.
    QuietWhenEmpty,
}

/// The name of each, and the seconds of those that have a time.
const KINDS: [(&str, Trait, f64); 28] = [
    ("late-start", Trait::LateStart, 2.6),
    ("no-phase", Trait::NoPhase, 0.0),
    ("hand-fed", Trait::HandFed, 1.5),
    ("other-job", Trait::OtherJob, 14.0),
    ("closes-after-page", Trait::ClosesAfterPage, 0.0),
    ("closes-after-job", Trait::ClosesAfterJob, 0.0),
    ("closes-when-idle", Trait::ClosesWhenIdle, 5.0),
    ("resets-at-end", Trait::ResetsAtEnd, 0.0),
    ("slow-first-answer", Trait::SlowFirstAnswer, 4.0),
    ("slow-answers", Trait::SlowAnswers, 6.0),
    ("no-completed", Trait::NoCompleted, 0.0),
    ("completed-at-job-end", Trait::CompletedAtJobEnd, 0.0),
    ("early-completed", Trait::EarlyCompleted, 0.0),
    ("answers-only", Trait::AnswersOnly, 0.0),
    ("no-receiving", Trait::NoReceiving, 0.0),
    ("receiving-first", Trait::ReceivingFirst, 0.0),
    ("deaf-in-template-mode", Trait::DeafInTemplateMode, 0.0),
    ("keeps-page", Trait::KeepsPage, 0.0),
    ("mode-switch-resets", Trait::ModeSwitchResets, 0.0),
    ("brief-errors", Trait::BriefErrors, 0.0),
    ("claims-done", Trait::ClaimsDone, 0.0),
    ("hidden-peeler", Trait::HiddenPeeler, 25.0),
    ("feeds-after-reload", Trait::FeedsAfterReload, 0.3),
    ("late-agent", Trait::LateAgent, 9.0),
    ("busy-until-job-end", Trait::BusyUntilJobEnd, 0.0),
    ("busy-while-receiving", Trait::BusyWhileReceiving, 0.0),
    ("busy-when-empty", Trait::BusyWhenEmpty, 0.0),
    ("quiet-when-empty", Trait::QuietWhenEmpty, 0.0),
];

/// `KIND[=SECONDS]`
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Habit {
    pub(super) kind: Trait,
    pub(super) time: Duration,
}

impl Habit {
    pub(crate) fn kinds() -> [&'static str; KINDS.len()] {
        KINDS.map(|kind| kind.0)
    }

    pub(crate) fn resets_connections(&self) -> bool {
        self.kind == Trait::ResetsAtEnd
    }
}

impl FromStr for Habit {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, seconds) =
            text.split_once('=').map_or((text, None), |(name, seconds)| (name, Some(seconds)));
        let known = KINDS.into_iter().find(|known| known.0 == name);
        let (_, kind, usual) = known.ok_or_else(|| format!("the habits are {}", Self::kinds().join(", ")))?;
        match seconds {
            Some(_) if usual == 0.0 => {
                Err(format!("{name} takes no time; leave out the \"=\" and what follows"))
            }
            Some(seconds) => Ok(Self { kind, time: parse_seconds(seconds)? }),
            None => Ok(Self { kind, time: Duration::from_secs_f64(usual) }),
        }
    }
}
