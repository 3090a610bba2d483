//! The answer to Get-Job-Attributes.

use super::media::Medium;
use super::template::{FIXED_ENUMS, FIXED_KEYWORDS, resolution};
use super::{Attributes, Syntax, Value};
use crate::server::access::Client;
use crate::server::jobs::{Job, JobState};
use crate::server::printer::RESOURCE;
use crate::server::state::{Server, State};

/// The groups `job-template` and `job-description`, as `user` at `client` may see them.
pub(super) fn describe_job(
    server: &Server,
    state: &State,
    job: &Job,
    (client, user): (&Client, &str),
) -> [Attributes; 2] {
    let printer_uri =
        format!("{}://{}{RESOURCE}", if client.is_secure { "ipps" } else { "ipp" }, client.authority);
    let count = |pages: u32| Value::Integer(pages.try_into().unwrap_or(i32::MAX));
    let mut group = Attributes::default();
    group.add("job-id", Value::Integer(job.id));
    group.add("job-uri", Syntax::URI.of(format!("{printer_uri}/{}", job.id)));
    group.add("job-state", Value::Enum(job.ipp_state(state.is_stopped()).0));
    group.add_keywords("job-state-reasons", [reason(job, state.is_stopped())]);
    group.add("job-state-message", Syntax::TEXT.of(state.message_of(job)));
    group.add("job-uuid", Syntax::URI.of(format!("urn:uuid:{}", job.uuid)));
    group.add("job-printer-uri", Syntax::URI.of(printer_uri));
    group.add("job-printer-up-time", Value::Integer(server.up_time.now()));
    group.add("job-name", Syntax::NAME.of(job.name_for(client, Some(user))));
    group.add("job-originating-user-name", Syntax::NAME.of(&job.sender.user));
    group.add("job-impressions", job.pages.map_or(Value::NO_VALUE, count));
    group.add("job-impressions-completed", count(job.printed));
    group.add("job-media-sheets-completed", count(job.printed));
    for (event, time) in
        [("creation", Some(job.created)), ("processing", job.started), ("completed", job.ended)]
    {
        let up_time = time.map(|time| Value::Integer(server.up_time.at(time)));
        group.add(&format!("time-at-{event}"), up_time.unwrap_or(Value::NO_VALUE));
        group.add(&format!("date-time-at-{event}"), time.map_or(Value::NO_VALUE, Value::date_time));
    }

    let (mut template, model) = (Attributes::default(), server.printer.model);
    template.add("copies", count(job.ticket.copies));
    template
        .add_keywords("job-hold-until", [if job.state == JobState::Held { "indefinite" } else { "no-hold" }]);
    let loaded = || Medium::of(&state.setup().loaded, model).name;
    template.add_keywords("media", [job.ticket.media.clone().unwrap_or_else(loaded)]);
    template.add("printer-resolution", resolution(model));
    FIXED_KEYWORDS.into_iter().for_each(|(name, keywords)| template.add_keywords(name, [keywords[0]]));
    FIXED_ENUMS.into_iter().for_each(|(name, value)| template.add(name, Value::Enum(value)));
    [template, group]
}

fn reason(job: &Job, is_printer_stopped: bool) -> &'static str {
    match job.state {
        JobState::Pending | JobState::Held if job.open_since.is_some() => "job-incoming",
        JobState::Processing if job.is_cancelling => "processing-to-stop-point",
        JobState::Pending | JobState::Processing if is_printer_stopped => "printer-stopped",
        JobState::Pending => "none",
        JobState::Held if job.message.is_empty() || job.started.is_none() => "job-hold-until-specified",
        JobState::Held => "job-held-for-review",
        JobState::Processing => "job-printing",
        JobState::Canceled => "job-canceled-by-user",
        JobState::Aborted => "aborted-by-system",
        JobState::Completed if job.message.is_empty() => "job-completed-successfully",
        JobState::Completed => "job-completed-with-warnings",
    }
}
