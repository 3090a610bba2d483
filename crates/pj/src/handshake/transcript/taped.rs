//! A handshake that can keep a transcript of all that it is given.

use std::ops::Deref;
use std::time::Instant;

use super::{Step, Tape, Transcript};
use crate::handshake::{Event, Handshake, LinkKind, Recorded};
use crate::protocol::snmp::{Answer, RequestId};

/// Its methods are the handshake's own. A call that changes nothing is left out of the transcript.
pub(crate) struct Taped {
    handshake: Handshake,
    tape: Option<Tape>,
}

impl Deref for Taped {
    type Target = Handshake;

    fn deref(&self) -> &Handshake {
        &self.handshake
    }
}

impl Taped {
    pub(crate) fn new(handshake: Handshake, keeps_transcript: bool) -> Self {
        Self { tape: keeps_transcript.then(|| Tape::start(handshake.now())), handshake }
    }

    /// Ends the transcript, if there is one, with the job's outcome.
    pub(crate) fn take_transcript(&mut self) -> Option<Transcript> {
        self.poll_outcome().into_iter().for_each(|it| self.note(self.now(), Step::of_outcome(it)));
        self.tape.take().map(|tape| tape.transcript)
    }

    fn note(&mut self, now: Instant, step: Step) {
        if let Some(tape) = &mut self.tape {
            tape.note(now, step);
        }
    }

    pub(crate) fn handle_job_data(&mut self, bytes: &[u8], now: Instant) {
        self.note(now, Step::JobData(bytes.len()));
        self.handshake.handle_job_data(bytes, now);
    }

    pub(crate) fn handle_job_end(&mut self, now: Instant) {
        self.note(now, Step::JobEnd);
        self.handshake.handle_job_end(now);
    }

    pub(crate) fn handle_connected(&mut self, kind: LinkKind, now: Instant) {
        self.note(now, Step::Connected(kind));
        self.handshake.handle_connected(kind, now);
    }

    pub(crate) fn handle_link_lost(&mut self, was_orderly: bool, now: Instant) {
        self.note(now, Step::LinkLost { was_orderly });
        self.tape.iter_mut().for_each(|tape| tape.backlog = 0);
        self.handshake.handle_link_lost(was_orderly, now);
    }

    pub(crate) fn handle_transmitted(&mut self, len: usize, backlog: usize, now: Instant) {
        if let Some(tape) = &mut self.tape {
            tape.note_sent(now, &self.handshake.poll_transmit()[..len], backlog);
        }
        self.handshake.handle_transmitted(len, backlog, now);
    }

    pub(crate) fn handle_printer_data(&mut self, bytes: &[u8], now: Instant) {
        self.tape.iter_mut().for_each(|tape| tape.note_received(now, bytes));
        self.handshake.handle_printer_data(bytes, now);
    }

    pub(crate) fn poll_snmp_request(&mut self, now: Instant) -> Option<RequestId> {
        self.handshake.poll_snmp_request(now).inspect(|_| self.note(now, Step::SnmpAsked))
    }

    pub(crate) fn handle_snmp_answer(&mut self, answer: Answer, now: Instant) {
        self.note(now, Step::SnmpAnswer(answer));
        self.handshake.handle_snmp_answer(answer, now);
    }

    pub(crate) fn handle_timeout(&mut self, now: Instant) {
        if self.tape.is_some() && self.poll_timeout().is_some_and(|due| due <= now) {
            self.note(now, Step::Timeout);
        }
        self.handshake.handle_timeout(now);
    }

    pub(crate) fn handle_cancel(&mut self, now: Instant) {
        if self.poll_outcome().is_none() {
            self.note(now, Step::Cancel);
        }
        self.handshake.handle_cancel(now);
    }

    pub(crate) fn poll_event(&mut self, now: Instant) -> Option<Event> {
        let event = self.handshake.poll_event()?;
        Step::of_event(event).into_iter().for_each(|step| self.note(now, step));
        Some(event)
    }

    // Only cupsd's side channel and a job that resumes need the rest, and a report has neither.

    pub(crate) fn handle_flush(&mut self, now: Instant) {
        self.handshake.handle_flush(now);
    }

    pub(crate) fn resume_after(&mut self, earlier: Vec<Recorded>) {
        self.handshake.resume_after(earlier);
    }

    pub(crate) fn poll_record(&mut self) -> Option<(u64, Recorded)> {
        self.handshake.poll_record()
    }
}
