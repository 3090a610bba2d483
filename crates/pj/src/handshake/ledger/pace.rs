//! How long a page can take to come out, and how long the job itself may delay it.

use std::num::NonZeroU16;
use std::time::Duration;

use crate::handshake::limits::JITTER;
use crate::model::{Dots, Family, Model};
use crate::protocol::{AnyCommand, rj};

const MM_PER_INCH: f64 = 25.4;

/// In millimetres a second.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TopSpeed(pub(crate) NonZeroU16);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Pace {
    /// The printed lines at top speed.
    pub(super) least: Duration,
    /// The printed lines at the lowest speed.
    pub(super) slow: Duration,
    /// The whole paper at the lowest speed.
    pub(super) most: Duration,
}

impl Pace {
    /// `top_speed` replaces the fastest that Brother states. Without a `model`, the pace holds for the whole family.
    pub(crate) fn of(
        family: Family,
        model: Option<&'static Model>,
        lengths: [Dots; 2],
        top_speed: Option<TopSpeed>,
    ) -> Self {
        let on = |model| Self::on(model, lengths, top_speed);
        let either = |one: Self, other: Self| Self {
            least: one.least.min(other.least),
            slow: one.slow.min(other.slow),
            most: one.most.max(other.most),
        };
        model.map(on).or_else(|| family.models().map(on).reduce(either)).unwrap_or_default()
    }

    fn on(model: &Model, [lines, paper]: [Dots; 2], top_speed: Option<TopSpeed>) -> Self {
        let [stated, lowest] = [model.series.speed.top, model.series.speed.lowest].map(f64::from);
        let resolution = model.resolution;
        let top = top_speed.map_or(stated, |speed| speed.0.get().into());
        let time = |length: Dots, speed: f64| {
            Duration::from_secs_f64(length.count() as f64 / f64::from(resolution.dpi()) * MM_PER_INCH / speed)
        };
        Self {
            least: time(lines, top).saturating_sub(JITTER),
            slow: time(lines, lowest * top / stated).saturating_sub(JITTER),
            most: time(lines.max(paper), lowest.min(top)),
        }
    }

    /// How long the printed lines may keep the printer at work.
    pub(in crate::handshake) fn printing_time(self) -> Duration {
        self.slow
    }
}

/// What the job has told an RJ to wait for between two labels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Waits {
    pub(super) rest: Duration,
    pub(super) peels: bool,
}

impl Waits {
    pub(in crate::handshake) fn of<'a>(settings: impl Iterator<Item = &'a AnyCommand<'static>>) -> Self {
        settings.fold(Self::default(), |waits, setting| match *setting {
            AnyCommand::Rj(rj::Command::WaitAfterPage { tenths }) => {
                Self { rest: waits.rest.max(Duration::from_millis(100) * tenths.into()), ..waits }
            }
            AnyCommand::Rj(rj::Command::VariousMode(bits)) if bits & rj::PEELER != 0 => {
                Self { peels: true, ..waits }
            }
            _ => waits,
        })
    }
}
