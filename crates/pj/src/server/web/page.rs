//! The page's HTML. `maud` escapes every value, so names stay text.

use std::time::Duration;

use maud::{DOCTYPE, Markup, html};

use super::PAGE_USER;
use super::preview::Preview;
use crate::cups::StateReason;
use crate::language::{Language, translate};
use crate::server::access::Client;
use crate::server::jobs::{Job, JobState};
use crate::server::limits::{COPIES, PREVIEW_PAGES};
use crate::server::printer::Condition;
use crate::server::state::Server;
use crate::tr;

const ENDED_JOBS_SHOWN: usize = 5;
/// How long the page shows that a client has asked which printer this is.
const IDENTIFYING: Duration = Duration::from_secs(30);

pub(super) fn whole(server: &Server, client: &Client) -> Markup {
    let loaded = server.loaded(&server.state());
    html! {
        (DOCTYPE)
        html lang=(Language::spoken().code()) {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (server.printer.name) }
                link rel="icon" href="/icon-128.png";
                link rel="stylesheet" href="/page.css";
                script src="/page.js" defer {}
            }
            body {
                header { img src="/icon-128.png" alt=""; h1 { (server.printer.name) } }
                p #lost .alert role="alert" hidden { (tr!("The server does not answer. Check that it is on and in range.")) }
                div #status aria-live="polite" { (status(server, client)) }
                p #problem .alert role="alert" hidden {}
                section {
                    h2 { (tr!("Print a file")) }
                    label .button { (tr!("Choose a file")) input #file type="file"; }
                    p .hint { (tr!("A PDF file, a picture or text. You see the pages before they print.")) }
                    p #drawing hidden { (tr!("Drawing the pages…")) }
                    div #preview {}
                }
                section {
                    h2 { label for="paper" { (tr!("Loaded paper")) } }
                    select #paper {
                        @for medium in &server.printer.media {
                            option value=(medium.page_size) selected[medium == loaded] { (medium.label()) }
                        }
                    }
                }
                dialog #sign-in {
                    form method="dialog" {
                        p { label for="password" { (tr!("That needs the printer's password")) } }
                        input #password type="password" autocomplete="current-password";
                        p .actions { button value="ok" { (tr!("Go on")) } button .quiet value="" { (tr!("Cancel")) } }
                    }
                }
                noscript { p .alert { (tr!("Printing from this page needs JavaScript.")) } }
            }
        }
    }
}

/// The part that the script fetches again and again.
pub(super) fn status(server: &Server, client: &Client) -> Markup {
    let state = server.state();
    let (condition, loaded) = (state.condition(), server.loaded(&state));
    let (headline, tone) = headline(condition, state.queue.is_idle());
    let waiting = state.queue.jobs().filter(|job| !job.state.has_ended());
    let ended = state.queue.jobs().rev().filter(|job| job.state.has_ended()).take(ENDED_JOBS_SHOWN);
    let jobs: Vec<&Job> = waiting.chain(ended).collect();
    html! {
        section .(tone) data-paper=(loaded.page_size) {
            p #state { (headline) }
            @if let Some(remark) = &condition.remark { p #message { (remark.text()) } }
            @if let Some((text, _)) = state.identified.as_ref().filter(|(_, at)| at.elapsed() < IDENTIFYING) {
                p .alert { (tr!("A device has asked which printer this is.")) " " (text) }
            }
            dl { dt { (tr!("Paper")) } dd { (loaded.label()) } dt { (tr!("Battery")) } dd { (battery(condition)) } }
        }
        @if !jobs.is_empty() {
            section { h2 { (tr!("Jobs")) } ul #jobs { @for job in jobs { (job_row(job, client)) } } }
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

fn job_row(job: &Job, client: &Client) -> Markup {
    let state = match job.state {
        JobState::Pending => tr!("Waiting"),
        JobState::Held => tr!("Held"),
        JobState::Processing => tr!("Printing"),
        JobState::Canceled => tr!("Cancelled"),
        JobState::Aborted => tr!("Failed"),
        JobState::Completed => tr!("Printed"),
    };
    html! {
        li {
            div {
                strong { (job.name_for(client)) }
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
                @if job.is_open_to(client) && !job.message.is_empty() { p .note { (job.message) } }
            }
            @if job.state == JobState::Held { button data-post={ "/jobs/" (job.id) "/release" } { (tr!("Release")) } }
            @if !job.state.has_ended() { button .quiet data-post={ "/jobs/" (job.id) "/cancel" } { (tr!("Cancel")) } }
        }
    }
}

pub(super) fn preview(preview: &Preview) -> Markup {
    let path = format!("/previews/{}", preview.token);
    html! {
        h3 { (preview.name) }
        @for warning in &preview.warnings { p .note { (warning) } }
        p .actions {
            label { (tr!("Copies")) " " input #copies type="number" min="1" max=(COPIES) value="1"; }
            button #print data-post={ (path) "/print" } { (tr!("Print")) }
            button #discard .quiet data-post={ (path) "/discard" } { (tr!("Discard")) }
        }
        @for number in 1..=preview.pages.len() {
            a href={ (path) "/" (number) } target="_blank" { img .page src={ (path) "/" (number) } alt=(tr!("Page {number}", number)); }
        }
        @if preview.has_more { p .hint { (tr!("Only the first {count} pages are shown. All of them print.", count = PREVIEW_PAGES)) } }
    }
}
