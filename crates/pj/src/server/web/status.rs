//! The part of the page that its script fetches again and again.

use std::time::Duration;

use maud::{Markup, html};

use crate::cups::StateReason;
use crate::language::translate;
use crate::server::access::Client;
use crate::server::api::PAGE_USER;
use crate::server::jobs::{Job, JobState};
use crate::server::printer::{Condition, PaperSource, for_reader};
use crate::server::state::Server;
use crate::tr;

const ENDED_JOBS_SHOWN: usize = 3;
/// How long the page shows that a client has asked which printer this is.
const IDENTIFYING: Duration = Duration::from_secs(30);

pub(super) fn status(server: &Server, client: &Client) -> Markup {
    let state = server.state();
    let (condition, loaded) = (state.condition(), &state.setup().loaded);
    let (headline, tone) = headline(condition, state.queue.is_idle());
    let waiting = state.queue.jobs().filter(|job| !job.state.has_ended());
    let ended = state.queue.ended().take(ENDED_JOBS_SHOWN);
    let jobs: Vec<&Job> = waiting.chain(ended).collect();
    html! {
        section .(tone) data-paper=(loaded.name) data-stated[state.setup().source == PaperSource::Stated] {
            p #state { (headline) }
            @if let Some(remark) = &condition.remark { p #message { (remark.text()) } }
            @if let Some((text, _)) = state.identified.as_ref().filter(|(_, at)| at.elapsed() < IDENTIFYING) {
                p .alert { (tr!("A device has asked which printer this is.")) " " (text) }
            }
            dl { dt { (tr!("Paper")) } dd { (loaded.description(server.printer.model)) } dt { (tr!("Battery")) } dd { (battery(condition)) } }
        }
        @if !jobs.is_empty() {
            section { h2 { (tr!("Jobs")) } ul #jobs { @for job in jobs { (job_row(job, client, state.is_stopped())) } } }
        }
    }
}

fn headline(condition: &Condition, is_idle: bool) -> (&'static str, &'static str) {
    let troubles = [
        (StateReason::OFFLINE, tr!("The printer is off or out of range")),
        (StateReason::COVER_OPEN, tr!("The cover is open")),
        (StateReason::BATTERY_EMPTY, tr!("The battery is empty")),
        (StateReason::MEDIA_EMPTY, tr!("There is no paper")),
        (StateReason::WRONG_MEDIA, tr!("Other paper is needed")),
        (StateReason::OTHER, tr!("The printer reports an error")),
    ];
    match troubles.into_iter().find(|(reason, _)| condition.has(*reason)) {
        Some((_, words)) => (words, "trouble"),
        None => (if is_idle { tr!("Ready") } else { tr!("Printing") }, "well"),
    }
}

fn battery(condition: &Condition) -> &'static str {
    match (condition.battery, condition.is_on_mains) {
        (None, false) => tr!("Not reported"),
        (None, true) => tr!("On mains power"),
        (Some(100..), _) => tr!("Full"),
        (Some(_), true) => tr!("Charging"),
        (Some(50..), false) => tr!("Half full"),
        (Some(1..), false) => tr!("Low"),
        (Some(0), false) => tr!("Empty"),
    }
}

fn job_row(job: &Job, client: &Client, is_stopped: bool) -> Markup {
    let state = match job.state {
        JobState::Pending => tr!("Waiting"),
        JobState::Held => tr!("Held"),
        JobState::Processing if is_stopped => tr!("Stopped"),
        JobState::Processing => tr!("Printing"),
        JobState::Canceled => tr!("Cancelled"),
        JobState::Aborted => tr!("Failed"),
        JobState::Completed => tr!("Printed"),
    };
    let mut notes: Vec<&String> = job.warnings.iter().filter(|warning| **warning != job.message).collect();
    notes.extend(Some(&job.message).filter(|message| !message.is_empty()));
    html! {
        li {
            div {
                strong { (job.name_for(client, None)) }
                p .hint {
                    (state) " · " (if job.sender.user == PAGE_USER { translate(PAGE_USER) } else { &job.sender.user })
                    @match job.pages {
                        Some(1) => { " · " (tr!("{printed} of 1 page", printed = job.printed)) }
                        Some(pages) => { " · " (tr!("{printed} of {pages} pages", printed = job.printed, pages)) }
                        None if job.printed > 0 => { " · " (tr!("{printed} printed", printed = job.printed)) }
                        None => {}
                    }
                }
                @if job.state == JobState::Processing { progress max=[job.pages] value=[job.pages.map(|_| job.printed)] {} }
                @for note in notes.iter().filter(|_| job.is_open_to(client, None)) { p .note { (for_reader(note)) } }
            }
            @if job.state == JobState::Held { button data-post={ "/jobs/" (job.id) "/release" } { (tr!("Release")) } }
            @if !job.state.has_ended() { button .quiet data-post={ "/jobs/" (job.id) "/cancel" } { (tr!("Cancel")) } }
        }
    }
}
