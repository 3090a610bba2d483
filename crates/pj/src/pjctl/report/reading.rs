//! A report in words, and its replay, for `pjctl decode`.

use std::path::Path;

use super::file::{Exchange, Finding, Point, Report};
use super::{ReportError, points};
use crate::cups::one_line;
use crate::handshake::{Step, TopSpeed, replay};
use crate::model::Model;
use crate::pjctl::decode::play;
use crate::pjctl::{Failure, deliver, print_line};
use crate::protocol::hex;
use crate::protocol::status::{Status, StatusChannel, StatusReader};
use crate::sim::{Loaded, PageFolder, Printer};

/// Longer stretches of sent bytes show only their start and their end.
const SHOWN_BYTES: usize = 24;

/// Whether a file that begins so is a report.
pub(in crate::pjctl) fn is_report(start: &[u8]) -> bool {
    let words = String::from_utf8_lossy(&start[..start.len().min(64)]).replace(char::is_whitespace, "");
    words.trim_start_matches('\u{FEFF}').starts_with("{\"pjctl_report\"")
}

/// Lists the report in `text`, and saves the pages of its jobs as the driver meant them.
pub(in crate::pjctl) fn show(
    text: &[u8],
    path: &Path,
    mut folder: Option<PageFolder>,
) -> Result<(), Failure> {
    let report = parse(text, path)?;
    let source = if report.simulated {
        "Simulated: this report is from the virtual printer."
    } else {
        "This report is from a real printer."
    };
    print_line(source)?;
    for (title, facts) in
        [("Printer", &report.printer), ("Versions", &report.versions), ("Answers", &report.answers)]
    {
        print_line(format!("\n{title}"))?;
        facts.iter().try_for_each(|(name, value)| print_line(one_line(&format!("  {name:<18} {value}"))))?;
    }
    print_line("\nInferred points")?;
    report.points.iter().try_for_each(|point| print_line(in_words(point)))?;
    for exchange in &report.exchanges {
        print_line(format!("\n{}", one_line(&format!("Exchange {}", exchange.name))))?;
        timeline(exchange).iter().try_for_each(print_line)?;
        if let Some((folder, model)) = folder.as_mut().zip(model_of(&report)) {
            play(Printer::new(model, Loaded::default()), &exchange.job[..], path, |step| {
                step.page.map_or(Ok(()), |page| print_line(deliver(&page, Some(folder))?))
            })?;
        }
    }
    Ok(())
}

/// Replays each job against today's handshake, and holds its verdicts against the pages that the owner counted.
pub(in crate::pjctl) fn check(text: &[u8], path: &Path) -> Result<(), Failure> {
    let report = parse(text, path)?;
    let channel = report.fact("status-option").and_then(StatusChannel::named);
    let top_speed = report.fact("top-speed-option").and_then(|speed| speed.parse().ok()).map(TopSpeed);
    let jobs: Vec<_> = report.exchanges.iter().filter(|exchange| exchange.pages > 0).collect();
    let (model, channel) =
        model_of(&report).zip(channel).filter(|_| !jobs.is_empty()).ok_or(ReportError::NoJob)?;
    for job in jobs {
        let name = one_line(&job.name);
        let replayed = replay(&job.transcript, &job.job, channel, model, top_speed)
            .map_err(|divergence| ReportError::Diverges(name.clone(), divergence))?;
        let fits = |transcript| {
            report.pages_out(&job.name).is_none_or(|out| points::fits_paper(transcript, job.pages, out))
        };
        let verdicts: Vec<_> = replayed.verdicts().map(verdict_in_words).collect();
        if !fits(&replayed) {
            return Err(ReportError::Untrue(name, verdicts.join(", ")).into());
        } else if fits(&job.transcript) && !replayed.verdicts().eq(job.transcript.verdicts()) {
            return Err(ReportError::Changed(name, verdicts.join(", ")).into());
        }
        print_line(format!("{name}: the same bytes; {}", verdicts.join(", ")))?;
    }
    Ok(())
}

/// Each line of `entries` that parses is one entry of an exchange, which is then listed and replayed.
#[cfg(fuzzing)]
pub(crate) fn fuzz_report(entries: &str) {
    let _ = Report::parse(entries.as_bytes());
    let entries = entries.lines().filter_map(|line| line.parse().ok()).collect();
    let exchange = Exchange::without_job("", crate::handshake::Transcript { entries, sent: vec![0; 700] });
    timeline(&exchange);
    let model = Model::named("PJ-763").expect("it is in the table");
    let _ = replay(&exchange.transcript, &exchange.job, StatusChannel::Auto, model, None);
}

fn parse(text: &[u8], path: &Path) -> Result<Report, ReportError> {
    let text = text.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(text);
    Report::parse(text).map_err(|error| ReportError::File(path.to_owned(), error))
}

fn model_of(report: &Report) -> Option<&'static Model> {
    report.fact("model").and_then(Model::named)
}

pub(super) fn in_words(point: &Point) -> String {
    let result = match point.result {
        Finding::Confirmed => "confirmed",
        Finding::Refuted => "REFUTED",
        Finding::NotTested => "not tested",
    };
    one_line(&format!("  {result:<10}  {}", point.claim))
}

fn verdict_in_words((word, page): (&str, u64)) -> String {
    if page == 0 { word.to_owned() } else { format!("page {page} {word}") }
}

/// `>` marks what we sent, and `<` what came. Sends with nothing between them share a line.
fn timeline(exchange: &Exchange) -> Vec<String> {
    let (mut lines, mut unlisted, mut reader) =
        (Vec::new(), &exchange.transcript.sent[..], StatusReader::default());
    let is_shown = |step: &Step| {
        !matches!(step, Step::JobData(_) | Step::JobEnd | Step::Timeout | Step::Sent { len: 0, .. })
    };
    let entries: Vec<_> = exchange.transcript.entries.iter().filter(|entry| is_shown(&entry.step)).collect();
    let len = |step: &Step| if let Step::Sent { len, .. } = *step { len } else { 0 };
    for run in entries.chunk_by(|first, next| len(&first.step) > 0 && len(&next.step) > 0) {
        let mut add =
            |text: String| lines.push(one_line(&format!("{:>10.3}  {text}", run[0].at.as_secs_f64())));
        match &run[0].step {
            Step::Sent { .. } => {
                let (total, bytes) =
                    (run.iter().fold(0, |sum, entry| len(&entry.step).saturating_add(sum)), unlisted);
                unlisted = bytes.get(total..).unwrap_or_default();
                add(format!("> {}", shortened(bytes.get(..total).unwrap_or(bytes))));
            }
            Step::Received(bytes) => {
                add(format!("< {}", hex(bytes)));
                bytes
                    .iter()
                    .filter_map(|&byte| reader.push(byte))
                    .for_each(|it| add(format!("  {}", status_in_words(it))));
            }
            Step::SnmpAsked => add("> SNMP request".into()),
            Step::SnmpAnswer(answer) => {
                add(format!("< SNMP {}", answer.status.map_or("without the object".into(), |it| hex(&it.0))));
                answer.status.into_iter().for_each(|status| add(format!("  {}", status_in_words(status))));
            }
            Step::Connected(_) => add("connected".into()),
            Step::LinkLost { was_orderly: true } => add("the printer closed the link".into()),
            Step::LinkLost { .. } => add("the link was lost".into()),
            Step::Cancel => add("cancelled".into()),
            Step::Verdict(word, page) => add(format!("= {}", verdict_in_words((word, *page)))),
            Step::JobData(_) | Step::JobEnd | Step::Timeout => {}
        }
    }
    lines
}

fn shortened(bytes: &[u8]) -> String {
    match bytes.len().checked_sub(SHOWN_BYTES).filter(|&hidden| hidden > 0) {
        Some(hidden) => {
            let (start, rest) = bytes.split_at(SHOWN_BYTES / 2);
            format!("{} ... {} ({} bytes)", hex(start), hex(&rest[hidden..]), bytes.len())
        }
        None => hex(bytes),
    }
}

fn status_in_words(status: Status) -> String {
    let kind = status.status_type().map_or("unknown type".to_owned(), |kind| format!("{kind:?}"));
    let state = status
        .fault()
        .map_or(if status.is_printing() { "printing" } else { "idle" }.to_owned(), |it| it.to_string());
    format!("status of the {}: {kind}, {state}", status.identity())
}
