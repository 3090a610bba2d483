//! IPP's operations.

use std::time::Instant;

use super::access::Client;
use super::http::Body;
use super::ipp::{Attributes, GroupTag, Message, Operation, StatusCode, Syntax, Value};
use super::jobs::{Change, Compression, Document, Job, JobId, QueueError, Sender, SpoolError};
use super::printer::{FORMATS, PLAIN_TEXT, RESOURCE, Snapshot, Ticket, describe};
use super::report;
use super::state::{Server, State, now};
use crate::cups::Quoted;
use crate::language::Language;

const NEW_JOB: &[&str] = &["job-id", "job-uri", "job-state", "job-state-reasons", "job-state-message"];
const JOB_TEMPLATE: [&str; 2] = ["copies", "job-hold-until"];
/// It is long, so `all` leaves it out.
const ONLY_BY_NAME: &str = "media-col-database";

/// A status that is no success, and the words for it.
#[derive(Debug)]
pub(super) struct Refusal(pub(super) StatusCode, pub(super) String);

fn refuse<T>(status: StatusCode, message: &str) -> Result<T, Refusal> {
    Err(Refusal(status, message.to_owned()))
}

impl From<QueueError> for Refusal {
    fn from(error: QueueError) -> Self {
        let status = match error {
            QueueError::NotFound(_) => StatusCode::NotFound,
            QueueError::Full => StatusCode::Busy,
            QueueError::NotPossible(_) => StatusCode::NotPossible,
            QueueError::HasDocument => StatusCode::MultipleDocumentJobsNotSupported,
            QueueError::Disk(_) => StatusCode::TemporaryError,
        };
        Self(status, error.to_string())
    }
}

impl From<SpoolError> for Refusal {
    fn from(error: SpoolError) -> Self {
        let status = match error {
            SpoolError::TooLarge => StatusCode::RequestEntityTooLarge,
            SpoolError::Full | SpoolError::Disk(_) => StatusCode::TemporaryError,
            SpoolError::Compression => StatusCode::CompressionError,
            SpoolError::Interrupted => StatusCode::Timeout,
        };
        Self(status, error.to_string())
    }
}

/// The response to `request`, with nothing but its status.
pub(super) fn response(request: &Message, Refusal(status, message): Refusal) -> Message {
    let mut operation = Attributes::default();
    operation.add("attributes-charset", Syntax::CHARSET.of("utf-8"));
    operation.add("attributes-natural-language", Syntax::LANGUAGE.of("en"));
    operation.add_all("status-message", (!message.is_empty()).then(|| Syntax::TEXT.of(message)));
    let groups = vec![(GroupTag::OPERATION, operation)];
    Message { version: request.version, code: status as u16, request_id: request.request_id, groups }
}

/// `body` holds what follows the request's attributes.
pub(super) async fn answer(server: &Server, client: &Client, request: &Message, body: &mut Body) -> Message {
    let group = |tag| {
        request.groups.iter().find(|group| group.0 == tag).map(|group| group.1.clone()).unwrap_or_default()
    };
    let mut call = Call {
        server,
        client,
        operation: group(GroupTag::OPERATION),
        template: group(GroupTag::JOB),
        ignored: Attributes::default(),
        groups: Vec::new(),
    };
    let status = match call.run(request, body).await {
        Err(refusal) => refusal,
        Ok(()) if call.ignored.0.is_empty() => Refusal(StatusCode::Ok, String::new()),
        Ok(()) => Refusal(
            StatusCode::OkIgnoredOrSubstituted,
            "Some attributes are not supported, and were ignored".to_owned(),
        ),
    };
    let mut message = response(request, status);
    message.groups.extend((!call.ignored.0.is_empty()).then_some((GroupTag::UNSUPPORTED, call.ignored)));
    message.groups.extend(call.groups);
    message
}

/// One request, and what is to be answered.
struct Call<'a> {
    server: &'a Server,
    client: &'a Client,
    operation: Attributes,
    template: Attributes,
    ignored: Attributes,
    groups: Vec<(GroupTag, Attributes)>,
}

impl Call<'_> {
    async fn run(&mut self, request: &Message, body: &mut Body) -> Result<(), Refusal> {
        match self.check(request)? {
            Operation::PrintJob => {
                let (form, ticket) = (self.document_form()?, self.ticket()?);
                let Some(document) = body.document(&self.server.spool, form, || {}).await? else {
                    return refuse(
                        StatusCode::BadRequest,
                        "The document is empty. Save it again, and print that",
                    );
                };
                self.add_job(ticket, Some(document))
            }
            Operation::ValidateJob => self.document_form().and_then(|_| self.ticket()).map(drop),
            Operation::CreateJob => self.ticket().and_then(|ticket| self.add_job(ticket, None)),
            Operation::SendDocument => self.send_document(body).await,
            Operation::CancelJob => self.change(Change::Cancel),
            Operation::HoldJob => self.change(Change::Hold),
            Operation::ReleaseJob => self.change(Change::Release),
            Operation::CloseJob => self.change(Change::Close),
            Operation::CancelMyJobs => self.cancel_my_jobs(),
            Operation::GetJobAttributes => self.show_job(self.job_id()?, &["all"]),
            Operation::GetJobs => self.get_jobs(),
            Operation::GetPrinterAttributes => self.get_printer_attributes().await,
            Operation::IdentifyPrinter => {
                let text: String =
                    self.operation.text("message").unwrap_or_default().chars().take(127).collect();
                report(&format_args!(
                    "{} asks which printer this is: {}",
                    self.client.address,
                    Quoted(&text)
                ));
                self.server.state().identified = Some((text, Instant::now()));
                Ok(())
            }
        }
    }

    /// What RFC 8011 asks of every request.
    fn check(&self, request: &Message) -> Result<Operation, Refusal> {
        if !matches!(request.version, [1 | 2, _]) {
            return refuse(StatusCode::VersionNotSupported, "Use IPP 1.1 or 2.0");
        }
        let first_group = request.groups.first().map(|group| group.0);
        let names: Vec<&str> =
            self.operation.0.iter().take(2).map(|attribute| attribute.name.as_str()).collect();
        if request.request_id < 1
            || first_group != Some(GroupTag::OPERATION)
            || names != ["attributes-charset", "attributes-natural-language"]
        {
            return refuse(
                StatusCode::BadRequest,
                "A request needs an id, and begins with its charset and language",
            );
        }
        let charset = self.operation.text("attributes-charset").unwrap_or_default();
        if !["utf-8", "us-ascii"].iter().any(|known| charset.eq_ignore_ascii_case(known)) {
            return refuse(StatusCode::CharsetNotSupported, "Use utf-8");
        }
        let Some(operation) = Operation::ALL.into_iter().find(|&operation| operation as u16 == request.code)
        else {
            return refuse(
                StatusCode::OperationNotSupported,
                "The operation is not among operations-supported",
            );
        };
        match self.operation.text("printer-uri").or(self.operation.text("job-uri")) {
            Some(_) => Ok(operation),
            None => refuse(StatusCode::BadRequest, "The request has no printer-uri"),
        }
    }

    fn sender(&self) -> Sender {
        Sender::new(self.operation.text("requesting-user-name").unwrap_or("anonymous"), self.client.address)
    }

    fn job_id(&self) -> Result<JobId, Refusal> {
        let in_uri = || self.operation.text("job-uri")?.rsplit_once(&format!("{RESOURCE}/"))?.1.parse().ok();
        self.operation
            .number("job-id")
            .or_else(in_uri)
            .map_or_else(|| refuse(StatusCode::BadRequest, "The request names no job"), Ok)
    }

    /// The job that the request names, if its sender may change it.
    fn own_job_id(&self) -> Result<JobId, Refusal> {
        let id = self.job_id()?;
        if self.server.state().queue.get(id)?.sender == self.sender() || self.client.is_keeper {
            Ok(id)
        } else {
            refuse(
                StatusCode::NotAuthorized,
                "The job is another sender's. Give the password, or change it on the server itself",
            )
        }
    }

    /// How the document is compressed, and whether it is said to be text.
    fn document_form(&mut self) -> Result<(Compression, bool), Refusal> {
        let format = self.operation.text("document-format").unwrap_or(FORMATS[0]).to_ascii_lowercase();
        let format = format.split(';').next().unwrap_or_default().trim();
        let compression = match self.operation.text("compression") {
            _ if !FORMATS.contains(&format) => {
                return self.refuse_value(
                    "document-format",
                    StatusCode::DocumentFormatNotSupported,
                    "Send PDF, a picture, text or raster",
                );
            }
            None | Some("none") => Compression::Unstated,
            Some("gzip") => Compression::Gzip,
            Some("deflate") => Compression::Deflate,
            Some(_) => {
                return self.refuse_value(
                    "compression",
                    StatusCode::CompressionNotSupported,
                    "Use gzip, deflate or none",
                );
            }
        };
        Ok((compression, format == PLAIN_TEXT))
    }

    fn refuse_value<T>(&mut self, name: &str, status: StatusCode, cure: &str) -> Result<T, Refusal> {
        self.ignored.add_all(name, self.operation.values(name).to_vec());
        refuse(status, &format!("That {name} is not supported. {cure}"))
    }

    fn charset(&self) -> Option<&str> {
        let in_format = || {
            self.operation
                .text("document-format")?
                .split_once("charset=")
                .map(|(_, name)| name.trim_matches('"'))
        };
        self.operation.text("document-charset").or_else(in_format)
    }

    fn ticket(&mut self) -> Result<Ticket, Refusal> {
        let state = self.server.state();
        state.queue.check_room()?;
        let mut ticket;
        (ticket, self.ignored) =
            Ticket::read(&self.template, &self.server.printer, self.server.loaded(&state));
        if !self.ignored.0.is_empty() && self.operation.boolean("ipp-attribute-fidelity") == Some(true) {
            return refuse(
                StatusCode::AttributesOrValuesNotSupported,
                "Some attributes are not supported. Leave them out",
            );
        }
        self.charset().into_iter().for_each(|charset| ticket.set_charset(charset));
        let language = self.operation.text("attributes-natural-language").and_then(Language::named);
        ticket.set_language(language.unwrap_or_default());
        Ok(ticket)
    }

    fn add_job(&mut self, ticket: Ticket, document: Option<Document>) -> Result<(), Refusal> {
        let name =
            self.operation.text("job-name").or(self.operation.text("document-name")).unwrap_or("Untitled");
        let is_held = [&self.template, &self.operation]
            .iter()
            .any(|group| group.text("job-hold-until") == Some("indefinite"));
        let id = self.server.change_queue(|queue, store| {
            queue.add(store, (name, self.sender()), (ticket, is_held), document)
        })?;
        self.show_job(id, NEW_JOB)
    }

    async fn send_document(&mut self, body: &mut Body) -> Result<(), Refusal> {
        let Some(is_last) = self.operation.boolean("last-document") else {
            return refuse(StatusCode::BadRequest, "The request has no last-document");
        };
        let (id, form, server) = (self.own_job_id()?, self.document_form()?, self.server);
        let keep_open = || server.state().queue.expect_document(id);
        keep_open()?;
        if let Some(document) = body.document(&server.spool, form, || _ = keep_open()).await? {
            server.change_queue(|queue, store| queue.add_document(store, id, document, self.charset()))?;
        }
        if is_last {
            server.change_queue(|queue, store| queue.change(store, id, Change::Close))?;
        }
        self.show_job(id, NEW_JOB)
    }

    fn change(&self, change: Change) -> Result<(), Refusal> {
        let id = self.own_job_id()?;
        Ok(self.server.change_queue(|queue, store| queue.change(store, id, change))?)
    }

    fn is_listed(&self, job: &Job) -> bool {
        let ids = self.operation.values("job-ids");
        ids.is_empty() || ids.contains(&Value::Integer(job.id))
    }

    fn cancel_my_jobs(&self) -> Result<(), Refusal> {
        let sender = self.sender();
        self.server.change_queue(|queue, store| {
            let mine = queue
                .jobs()
                .filter(|job| job.sender == sender && !job.state.has_ended() && self.is_listed(job));
            let ids: Vec<JobId> = mine.map(|job| job.id).collect();
            if ids.len() < self.operation.values("job-ids").len() {
                return refuse(
                    StatusCode::NotPossible,
                    "Some of those jobs have ended, or are another sender's",
                );
            }
            ids.into_iter().try_for_each(|id| Ok(queue.change(store, id, Change::Cancel)?))
        })
    }

    /// The names that the client has asked for, or else `usual`.
    fn requested<'b>(&'b self, usual: &[&'b str]) -> Vec<&'b str> {
        let names: Vec<&str> =
            self.operation.values("requested-attributes").iter().filter_map(Value::text).collect();
        if names.is_empty() { usual.to_vec() } else { names }
    }

    fn job_group(&self, state: &State, job: &Job, usual: &[&str]) -> (GroupTag, Attributes) {
        let (condition, requested) = (state.condition(), self.requested(usual));
        let mut group = job.describe(self.client, (&condition.message(), condition.needs_attention()), now());
        let kind = |name: &str| if JOB_TEMPLATE.contains(&name) { "job-template" } else { "job-description" };
        group.0.retain(|it| ["all", kind(&it.name), &it.name].iter().any(|name| requested.contains(name)));
        (GroupTag::JOB, group)
    }

    fn show_job(&mut self, id: JobId, usual: &[&str]) -> Result<(), Refusal> {
        let state = self.server.state();
        self.groups = vec![self.job_group(&state, state.queue.get(id)?, usual)];
        Ok(())
    }

    fn get_jobs(&mut self) -> Result<(), Refusal> {
        let is_by_id = !self.operation.values("job-ids").is_empty();
        let has_ended = match self.operation.text("which-jobs") {
            None if is_by_id => None,
            None | Some("not-completed") => Some(false),
            Some("completed") => Some(true),
            Some("all") => None,
            Some(_) => {
                return self.refuse_value(
                    "which-jobs",
                    StatusCode::AttributesOrValuesNotSupported,
                    "Ask for all, completed or not-completed",
                );
            }
        };
        let (state, sender) =
            (self.server.state(), self.operation.boolean("my-jobs").filter(|&is| is).map(|_| self.sender()));
        let is_wanted = |job: &&Job| {
            has_ended.is_none_or(|has_ended| job.state.has_ended() == has_ended)
                && sender.as_ref().is_none_or(|sender| job.sender == *sender)
                && self.is_listed(job)
        };
        let mut jobs: Vec<&Job> = state.queue.jobs().filter(is_wanted).collect();
        if has_ended == Some(true) {
            jobs.reverse();
        }
        let number = |name| {
            self.operation
                .number(name)
                .and_then(|number| usize::try_from(number).ok())
                .filter(|&number| number > 0)
        };
        let shown = jobs
            .into_iter()
            .skip(number("first-index").map_or(0, |first| first - 1))
            .take(number("limit").unwrap_or(usize::MAX));
        self.groups = shown.map(|job| self.job_group(&state, job, &NEW_JOB[..2])).collect();
        Ok(())
    }

    async fn get_printer_attributes(&mut self) -> Result<(), Refusal> {
        self.server.refresh_status().await;
        let state = self.server.state();
        let snapshot = Snapshot {
            authority: &self.client.authority,
            is_secure: self.client.is_secure,
            loaded: self.server.loaded(&state),
            condition: state.condition(),
            is_idle: state.queue.is_idle(),
            queued_jobs: state.queue.count_waiting(),
            now: now(),
            state_changed: state.state_changed,
            paper_changed: state.paper_changed,
        };
        let (requested, mut shown) = (self.requested(&["all"]), Attributes::default());
        for (kind, group) in
            ["job-template", "printer-description"].into_iter().zip(describe(&self.server.printer, &snapshot))
        {
            let is_all = requested.contains(&"all") || requested.contains(&kind);
            shown.0.extend(
                group.0.into_iter().filter(|it| {
                    requested.contains(&it.name.as_str()) || (is_all && it.name != ONLY_BY_NAME)
                }),
            );
        }
        self.groups = vec![(GroupTag::PRINTER, shown)];
        Ok(())
    }
}
