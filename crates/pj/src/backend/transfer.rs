//! The loop that moves bytes between the job, the handshake and the link.

use std::io::{self, ErrorKind};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use log::debug;

use super::Failure;
use super::job_data::JobData;
use super::record::Record;
use super::reporter::Reporter;
use crate::cups::{Cancel, Facts, JobClock, QueuePpd, SideChannel};
use crate::handshake::{Cause, Event, Handshake, LinkKind, Outcome, Taped};
use crate::installation::TRANSCRIPT_VARIABLE;
use crate::link::{BACKLOG_POLL, DeviceUri, Link, OpenError, Opening, SnmpClient};
use crate::model::Model;
use crate::protocol::status::{Fault, StatusChannel};
use crate::wait::{is_ready, wait};

const RECONNECT_PAUSE: Duration = Duration::from_secs(1);
/// How long the last bytes get to go out, and then the printer to close its end.
const PARTING: [Duration; 2] = [Duration::from_secs(1), Duration::from_millis(300)];
/// These keep a cancel within 0.5 s, apart from Bluetooth's pause and the wait for a page that has gone.
const PARTING_ON_CANCEL: [Duration; 2] = [Duration::from_millis(300), Duration::from_millis(100)];
/// How long a printer gets to work through data that it cannot confirm, as with the stock `socket`.
const PATIENT_CLOSE: Duration = Duration::from_secs(90);

enum Connection {
    Down { retry_at: Instant },
    Opening(Opening),
    Up(Box<dyn Link>),
}

pub(super) struct Transfer<'a> {
    uri: DeviceUri,
    model: Option<&'static Model>,
    job: &'a mut JobData,
    record: Option<&'a mut Record>,
    /// The job came through a class, and has not reached the printer yet.
    may_leave: bool,
    handshake: Taped,
    transcript_folder: Option<PathBuf>,
    connection: Connection,
    /// A printer that was only out of range still serves this connection, until it hears of its end.
    timed_out: Option<Box<dyn Link>>,
    has_backlog: bool,
    /// For the address of the last connection. It outlasts that, since a printer may close while it prints.
    snmp: Option<SnmpClient>,
    side_channel: SideChannel,
    /// `None` once the job is cancelled.
    cancel: Option<&'a Cancel>,
    reporter: Reporter,
}

impl<'a> Transfer<'a> {
    pub(super) fn new(
        uri: DeviceUri,
        queue: Option<&QueuePpd>,
        job: &'a mut JobData,
        side_channel: SideChannel,
        cancel: &'a Cancel,
        clock: Option<JobClock>,
    ) -> Self {
        let (now, model) = (Instant::now(), queue.map(|queue| queue.model));
        let transcript_folder = std::env::var_os(TRANSCRIPT_VARIABLE).map(PathBuf::from);
        Self {
            handshake: Taped::new(
                Handshake::new(uri.status, model, now).with_top_speed(uri.top_speed),
                transcript_folder.is_some(),
            ),
            transcript_folder,
            uri,
            model,
            job,
            record: None,
            may_leave: std::env::var_os("CLASS").is_some_and(|class| !class.is_empty()),
            connection: Connection::Down { retry_at: now },
            timed_out: None,
            has_backlog: false,
            snmp: None,
            side_channel,
            cancel: Some(cancel),
            reporter: Reporter::start(queue, clock),
        }
    }

    /// The job goes on after the pages that an earlier run has stored in the record.
    pub(super) fn keep_record(&mut self, record: &'a mut Record) {
        if record.is_outdated() {
            self.reporter.report(Event::Changed { page: 1 });
        }
        self.handshake.resume_after(record.pages().to_vec());
        self.record = Some(record);
    }

    pub(super) fn run(mut self) -> Result<(), Failure> {
        let result = self.run_until(None, |this| this.handshake.poll_outcome().is_some());
        // After a failure of our own, this resets the printer.
        self.handshake.handle_cancel(Instant::now());
        let result = result.and(self.run_until(None, |this| this.handshake.poll_outcome().is_some()));
        self.pass_on_news(Instant::now());
        let result =
            result.and(self.close()).and(self.handshake.poll_outcome().map_or(Ok(()), Failure::check));
        self.reporter.sum_up();
        if let Some((transcript, folder)) = self.handshake.take_transcript().zip(self.transcript_folder) {
            transcript.save(&folder)?;
        }
        result
    }

    fn close(&mut self) -> Result<(), Failure> {
        let [last_bytes, brief_close] = if self.cancel.is_some() { PARTING } else { PARTING_ON_CANCEL };
        let Some(link) = self.link() else {
            // A USB interface that is being claimed has to be given back.
            return self
                .run_until(Some(brief_close), |this| !matches!(this.connection, Connection::Opening(_)));
        };
        link.make_room();
        self.run_until(Some(last_bytes), |this| this.handshake.is_drained())?;
        // Closing over unread statuses would make the system drop data that the printer has not read.
        if self.link().is_some_and(|link| link.finish()) {
            let is_patient = self.handshake.poll_outcome() == Some(Outcome::Sent);
            self.run_until(Some(if is_patient { PATIENT_CLOSE } else { brief_close }), |this| {
                !matches!(this.connection, Connection::Up(_)) || is_patient && this.cancel.is_none()
            })?;
        }
        Ok(())
    }

    fn run_until(&mut self, limit: Option<Duration>, is_done: impl Fn(&Self) -> bool) -> Result<(), Failure> {
        let limit = limit.map(|limit| Instant::now() + limit);
        while !is_done(self) && limit.is_none_or(|limit| Instant::now() < limit) {
            self.step(limit)?;
        }
        Ok(())
    }

    /// Waits for the next thing that can happen, and passes it on.
    fn step(&mut self, limit: Option<Instant>) -> Result<(), Failure> {
        let connection = match &self.connection {
            Connection::Down { .. } => None,
            Connection::Opening(opening) => Some(opening.interest()),
            Connection::Up(link) => Some(link.interest(!self.handshake.poll_transmit().is_empty())),
        };
        let interests = [
            self.cancel.map(Cancel::interest),
            connection,
            self.handshake.wants_job_data().then(|| self.job.interest()),
            self.snmp.as_ref().map(SnmpClient::interest),
            self.side_channel.interest(),
        ];
        let timeout = self.next_deadline(limit).map(|at| at.saturating_duration_since(Instant::now()));
        let [is_cancelled, is_link_ready, has_input, has_answer, has_request] = wait(interests, timeout)?;

        let now = Instant::now();
        if is_cancelled {
            self.cancel = None;
            self.handshake.handle_cancel(now);
            return Ok(());
        }
        if has_input {
            match self.job.read().map_err(Failure::Input)? {
                Some(block) => self.handshake.handle_job_data(block, now),
                None => self.handshake.handle_job_end(now),
            }
        }
        self.serve_snmp_answer(has_answer, now);
        // The next label's print command goes out before the record is written to the disk.
        self.serve_link(is_link_ready, now)?;
        self.handshake.handle_timeout(now);
        if let Some((id, client)) = self.handshake.poll_snmp_request(now).zip(self.snmp.as_ref()) {
            client.ask(id);
        }
        self.serve_side_channel(has_request, now);
        let is_silent = self.pass_on_news(now);
        if is_silent && std::mem::take(&mut self.may_leave) { Err(Failure::Absent) } else { Ok(()) }
    }

    /// Returns whether the printer has been found silent.
    fn pass_on_news(&mut self, now: Instant) -> bool {
        while let Some((page, recorded)) = self.handshake.poll_record() {
            self.record.iter_mut().for_each(|record| record.store(page, recorded));
        }
        let mut is_silent = false;
        while let Some(event) = self.handshake.poll_event(now) {
            self.may_leave &= !matches!(event, Event::Status(_) | Event::Printing { .. });
            is_silent |= matches!(event, Event::Waiting { cause: Cause::Silence, .. });
            self.reporter.report(event);
        }
        self.reporter.remind(now);
        is_silent
    }

    fn next_deadline(&self, limit: Option<Instant>) -> Option<Instant> {
        let link = match self.connection {
            Connection::Down { retry_at } => self.handshake.wants_link().then_some(retry_at),
            _ => self.has_backlog.then(|| Instant::now() + BACKLOG_POLL),
        };
        [limit, link, self.handshake.poll_timeout(), self.reporter.next_reminder()]
            .into_iter()
            .flatten()
            .min()
    }

    fn link(&mut self) -> Option<&mut Box<dyn Link>> {
        match &mut self.connection {
            Connection::Up(link) => Some(link),
            _ => None,
        }
    }

    fn serve_link(&mut self, is_ready: bool, now: Instant) -> Result<(), Failure> {
        let down = Connection::Down { retry_at: now + RECONNECT_PAUSE };
        self.connection = match std::mem::replace(&mut self.connection, down) {
            Connection::Down { retry_at } if now >= retry_at && self.handshake.wants_link() => {
                self.reporter.connecting();
                Connection::Opening(Opening::start(self.uri.address.clone())?)
            }
            Connection::Opening(opening) if is_ready => match opening.finish() {
                Ok(link) => {
                    self.timed_out = None;
                    self.reporter.connected();
                    self.snmp = link.peer().and_then(|peer| SnmpClient::new(peer, &self.uri.snmp).ok());
                    let kind = if link.peer().is_some() { LinkKind::Network } else { LinkKind::Direct };
                    self.handshake.handle_connected(kind, now);
                    Connection::Up(link)
                }
                Err(error @ OpenError::NotADevice) => {
                    return Err(Failure::Device(self.uri.address.to_string(), error));
                }
                Err(OpenError::Absent(_)) if self.may_leave => return Err(Failure::Absent),
                Err(error) => {
                    if matches!(&error, OpenError::Absent(error) if error.kind() == ErrorKind::ConnectionRefused)
                    {
                        self.timed_out = None;
                    }
                    self.reporter.cannot_open(&self.uri.address, &error);
                    return Ok(());
                }
            },
            Connection::Up(mut link) => match self.exchange(&mut *link, now) {
                Ok(()) => Connection::Up(link),
                Err(error) => {
                    debug!("The link is closed: {error}");
                    self.has_backlog = false;
                    self.timed_out =
                        (error.kind() == ErrorKind::TimedOut && link.peer().is_some()).then_some(link);
                    self.reporter.set_unreachable(&self.uri.address, false);
                    self.handshake.handle_link_lost(error.kind() == ErrorKind::UnexpectedEof, now);
                    return Ok(());
                }
            },
            unchanged => unchanged,
        };
        Ok(())
    }

    /// Listens first, so that a page that has failed is not sent on.
    fn exchange(&mut self, link: &mut dyn Link, now: Instant) -> io::Result<()> {
        let mut bytes = Vec::new();
        let received = link.receive(&mut bytes);
        self.side_channel.pass_back(&bytes);
        // A status means more once the printer is known to have the whole page.
        if self.has_backlog && !bytes.is_empty() {
            self.handshake.handle_transmitted(0, link.backlog()?, now);
        }
        self.handshake.handle_printer_data(&bytes, now);
        let len = match self.handshake.poll_transmit() {
            data if received.is_ok() && !data.is_empty() => link.send(data)?,
            _ => 0,
        };
        let backlog = link.backlog()?;
        self.has_backlog = backlog > 0;
        self.reporter.set_unreachable(&self.uri.address, link.is_unreachable()?);
        self.handshake.handle_transmitted(len, backlog, now);
        received
    }

    fn serve_snmp_answer(&mut self, has_answer: bool, now: Instant) {
        // A refusal is treated as silence, since an answer may yet come in band.
        if let Some(Ok(Some(answer))) = self.snmp.as_ref().filter(|_| has_answer).map(SnmpClient::receive) {
            self.handshake.handle_snmp_answer(answer, now);
        }
    }

    fn serve_side_channel(&mut self, has_request: bool, now: Instant) {
        if has_request {
            self.side_channel.receive();
        }
        let is_input_dry = || !is_ready(self.job.interest());
        if self.side_channel.awaits_drain() && is_input_dry() {
            self.handshake.handle_flush(now);
        }
        let link = match &self.connection {
            Connection::Up(link) => Some(link),
            _ => None,
        };
        let status = self.reporter.status.filter(|_| link.is_some());
        let model = status.and_then(|status| status.identity().model()).or(self.model);
        self.side_channel.answer(|| Facts {
            is_connected: link.is_some(),
            is_two_way: self.uri.status != StatusChannel::Off && !self.reporter.is_one_way,
            is_busy: status.is_some_and(|status| status.is_printing()),
            has_error: status.is_some_and(|status| status.error().is_some()),
            lacks_paper: status.is_some_and(|status| status.fault() == Some(Fault::NoPaper)),
            is_drained: self.handshake.has_passed_on_all() && is_input_dry(),
            device_id: link
                .and_then(|link| link.device_id())
                .map(str::to_owned)
                .or(model.map(Model::device_id)),
        });
    }
}
