//! IPP's operations.

use std::time::Instant;

use super::description::{SPOOL_FULL, describe};
use super::job_description::describe_job;
use super::template::Template;
use super::{Attributes, GroupTag, Message, Operation, StatusCode, Syntax, Value};
use crate::cups::Quoted;
use crate::cups::format::{Format, UNTYPED};
use crate::language::Language;
use crate::server::access::Client;
use crate::server::body::Body;
use crate::server::jobs::{
    Change, Compression, Document, Job, JobId, NewJob, QueueError, Sender, SpoolError,
};
use crate::server::limits::USUAL_DOCUMENT_BYTES;
use crate::server::log::report;
use crate::server::printer::{RESOURCE, offered_types};
use crate::server::state::{Server, State};

const NEW_JOB: &[&str] = &["job-id", "job-uri", "job-state", "job-state-reasons", "job-state-message"];
/// What `lp -o raw` calls printer commands.
const RAW: &str = "application/vnd.cups-raw";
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
            SpoolError::Empty => StatusCode::BadRequest,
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
    operation.add("attributes-natural-language", Syntax::LANGUAGE.of(Language::spoken().code()));
    operation.add_all("status-message", (!message.is_empty()).then(|| Syntax::TEXT.of(message)));
    let groups = vec![(GroupTag::OPERATION, operation)];
    Message { version: request.version, code: status as u16, request_id: request.request_id, groups }
}

/// Answers in the language of the request. `body` holds what follows its attributes.
pub(super) async fn answer(server: &Server, client: &Client, request: &Message, body: &mut Body) -> Message {
    let named = request.groups.first().and_then(|group| group.1.text("attributes-natural-language"));
    named
        .and_then(Language::named)
        .unwrap_or_default()
        .speak_in(carry_out(server, client, request, body))
        .await
}

async fn carry_out(server: &Server, client: &Client, request: &Message, body: &mut Body) -> Message {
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
                let (form, job) = (self.document_form()?, self.new_job()?);
                let document = body.document(&self.server.spool, form, || {}).await?;
                self.add_job(job, Some(document.ok_or(SpoolError::Empty)?))
            }
            Operation::ValidateJob => self.validate(),
            Operation::CreateJob => self.new_job().and_then(|job| self.add_job(job, None)),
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
        if self.server.state().queue.get(id)?.is_open_to(self.client, Some(&self.sender().user)) {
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
        let format = self.operation.text("document-format").unwrap_or(UNTYPED).to_ascii_lowercase();
        let format = format.split(';').next().unwrap_or_default().trim();
        let drawn = Format::ALL.into_iter().flat_map(Format::mime_types).copied();
        let is_known = drawn.chain(offered_types()).chain([UNTYPED, RAW]).any(|known| known == format);
        let compression = match self.operation.text("compression") {
            _ if !is_known => {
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
        Ok((compression, Format::Text.mime_types().contains(&format)))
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

    fn validate(&mut self) -> Result<(), Refusal> {
        self.document_form().and_then(|_| self.new_job())?;
        let stated = self.operation.number("job-k-octets").and_then(|size| u64::try_from(size).ok());
        if self.server.spool.has_room(stated.map_or(USUAL_DOCUMENT_BYTES, |size| size << 10)) {
            return Ok(());
        }
        let mut printer = Attributes::default();
        printer.add_keywords("printer-state-reasons", [SPOOL_FULL]);
        self.groups = vec![(GroupTag::PRINTER, printer)];
        Err(SpoolError::Full.into())
    }

    fn new_job(&mut self) -> Result<NewJob, Refusal> {
        let state = self.server.state();
        state.queue.check_room()?;
        // A job keeps its warnings in English.
        let Template { mut ticket, ignored, warnings, .. } =
            Language::default().speak(|| Template::read(&self.template, state.setup()));
        self.ignored = ignored;
        if !self.ignored.0.is_empty() && self.operation.boolean("ipp-attribute-fidelity") == Some(true) {
            return refuse(
                StatusCode::AttributesOrValuesNotSupported,
                "Some attributes are not supported. Leave them out",
            );
        }
        if let Some(charset) = self.charset() {
            let _ = ticket.take(&state.setup().queue, "document-charset", charset);
        }
        let name =
            self.operation.text("job-name").or(self.operation.text("document-name")).unwrap_or("Untitled");
        let is_held = [&self.template, &self.operation]
            .iter()
            .any(|group| group.text("job-hold-until") == Some("indefinite"));
        Ok(NewJob { is_held, warnings, ..NewJob::new(name, self.sender(), ticket) })
    }

    fn add_job(&mut self, job: NewJob, document: Option<Document>) -> Result<(), Refusal> {
        let id = self.server.change_queue(|queue, store| queue.add(store, job, document))?;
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
            let defaults = server.state().setup().queue.clone();
            server.change_queue(|queue, store| {
                let job = queue.get_mut(id)?;
                if let Some(charset) = self.charset().filter(|_| job.content.is_none()) {
                    let _ = job.ticket.take(&defaults, "document-charset", charset);
                }
                queue.add_document(store, id, document)
            })?;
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

    /// Those of `groups`, which have these `kinds`, that the client has asked for, or else the `usual` ones.
    fn requested(&self, kinds: [&str; 2], groups: [Attributes; 2], usual: &[&str]) -> Attributes {
        let names: Vec<&str> =
            self.operation.values("requested-attributes").iter().filter_map(Value::text).collect();
        let (names, mut shown) = (if names.is_empty() { usual } else { &names }, Attributes::default());
        for (kind, group) in kinds.into_iter().zip(groups) {
            let is_all = names.contains(&"all") || names.contains(&kind);
            let is_shown = |name: &str| names.contains(&name) || (is_all && name != ONLY_BY_NAME);
            shown.0.extend(group.0.into_iter().filter(|attribute| is_shown(&attribute.name)));
        }
        shown
    }

    fn job_group(&self, state: &State, job: &Job, usual: &[&str]) -> (GroupTag, Attributes) {
        let groups = describe_job(self.server, state, job, (self.client, &self.sender().user));
        (GroupTag::JOB, self.requested(["job-template", "job-description"], groups, usual))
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
        let jobs: Vec<&Job> = match has_ended {
            Some(true) => state.queue.ended().filter(is_wanted).collect(),
            _ => state.queue.jobs().filter(is_wanted).collect(),
        };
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
        let groups = describe(self.server, &self.server.state(), self.client);
        let shown = self.requested(["job-template", "printer-description"], groups, &["all"]);
        self.groups = vec![(GroupTag::PRINTER, shown)];
        Ok(())
    }
}
