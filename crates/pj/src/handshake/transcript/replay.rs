//! Gives today's handshake what an earlier one was given, at the same moments.

use std::time::{Duration, Instant};

use super::{Step, Taped, Transcript};
use crate::handshake::{Handshake, TopSpeed};
use crate::model::Model;
use crate::protocol::status::StatusChannel;

/// From here on, the transcript cannot say how the printer would have answered.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("at {seconds:.3} s the handshake no longer {1}", seconds = .0.as_secs_f64())]
pub(crate) struct Divergence(Duration, &'static str);

/// Returns the new transcript, which has the verdicts of today's handshake.
pub(crate) fn replay(
    recorded: &Transcript,
    mut job: &[u8],
    channel: StatusChannel,
    model: &'static Model,
    top_speed: Option<TopSpeed>,
) -> Result<Transcript, Divergence> {
    let start = Instant::now();
    let mut handshake =
        Taped::new(Handshake::new(channel, Some(model), start).with_top_speed(top_speed), true);
    let (mut sent, mut has_job_ended) = (&recorded.sent[..], false);
    for entry in &recorded.entries {
        let (now, differs) = (start + entry.at, |what| Divergence(entry.at, what));
        match entry.step {
            Step::JobData(_) | Step::JobEnd if has_job_ended => return Err(differs("reads the job")),
            Step::JobData(len) => {
                let block;
                (block, job) = job.split_at_checked(len).ok_or(differs("reads the job"))?;
                handshake.handle_job_data(block, now);
            }
            Step::JobEnd => {
                has_job_ended = true;
                handshake.handle_job_end(now);
            }
            Step::Connected(kind) => handshake.handle_connected(kind, now),
            Step::LinkLost { was_orderly } => handshake.handle_link_lost(was_orderly, now),
            Step::Sent { len, backlog } => {
                let same = sent.get(..len).filter(|bytes| handshake.poll_transmit().starts_with(bytes));
                sent = &sent[same.ok_or(differs("sends the recorded bytes"))?.len()..];
                handshake.handle_transmitted(len, backlog, now);
            }
            Step::Received(ref bytes) => handshake.handle_printer_data(bytes, now),
            Step::SnmpAsked => _ = handshake.poll_snmp_request(now).ok_or(differs("asks by SNMP"))?,
            Step::SnmpAnswer(answer) => handshake.handle_snmp_answer(answer, now),
            Step::Timeout => handshake.handle_timeout(now),
            Step::Cancel => handshake.handle_cancel(now),
            Step::Verdict(..) => {}
        }
        while handshake.poll_event(now).is_some() {}
    }
    Ok(handshake.take_transcript().unwrap_or_default())
}
