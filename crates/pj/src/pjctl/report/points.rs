//! The points that the driver has had to infer, each held against what the run showed.

use super::file::{
    BY_SNMP, Exchange, Finding, IN_BAND, IN_RASTER_MODE, PAPER_OUT, POWER_OFF, Point, Report, TEST_PAGE,
};
use crate::cups::QueuePpd;
use crate::handshake::{Step, Transcript};
use crate::model::{Family, MANUFACTURER, Model, Network};
use crate::protocol::status::{Fault, StatusType};
use crate::test_page::TestPage;

/// What a ruler and a hand can tell, in millimetres.
const LENGTH_TOLERANCE: f32 = 1.0;
const MARGIN_TOLERANCE: f32 = 1.5;

/// A point's id, its claim, and whether it holds. That is `None` if the run does not show it.
type Row = (&'static str, &'static str, Option<bool>);

/// Leaves out the points of other links and families.
pub(super) fn judge(report: &Report, model: &'static Model) -> Vec<Point> {
    let rows = [of_link(report, model), of_status(report, model), of_page(report, model), of_faults(report)];
    let point = |(id, claim, holds): Row| Point {
        id: id.to_owned(),
        claim: claim.to_owned(),
        result: holds
            .map_or(Finding::NotTested, |holds| if holds { Finding::Confirmed } else { Finding::Refuted }),
    };
    rows.into_iter().flatten().map(point).collect()
}

/// Whether the verdicts of a job are true to the pages that came out.
pub(super) fn fits_paper(transcript: &Transcript, wanted: u64, out: u64) -> bool {
    let count = |word| transcript.verdicts().filter(|verdict| verdict.0 == word).count() as u64;
    count("printed") <= out
        && out <= wanted + count("may-repeat")
        && (out >= wanted || count("job-confirmed") == 0)
}

fn answered(report: &Report, name: &str) -> Option<bool> {
    report.exchange(name).map(|exchange| exchange.statuses().next().is_some())
}

fn has_verdict(exchange: &Exchange, word: &str) -> bool {
    exchange.transcript.verdicts().any(|verdict| verdict.0 == word)
}

fn of_link(report: &Report, model: &Model) -> Vec<Row> {
    let has_field = |id: &str, field: String| id.split(';').any(|it| it.trim() == field);
    let is_as_inferred =
        |id| has_field(id, format!("MFG:{MANUFACTURER}")) && has_field(id, format!("MDL:{}", model.name));
    let product_id = model.usb_product_id.zip(report.fact("usb-product-id"));
    match report.fact("link") {
        Some("usb") => vec![
            (
                "ieee-1284-id",
                "The IEEE 1284 ID names Brother and the model",
                report.fact("ieee-1284-id").map(is_as_inferred),
            ),
            (
                "usb-product-id",
                "The USB product id is the one in the model table",
                product_id.map(|(ours, its)| format!("{ours:04X}") == its),
            ),
        ],
        Some("network") => vec![(
            "dns-sd",
            "It announces _pdl-datastream._tcp, with its model",
            report.fact("dns-sd").map(|record| Model::mentioned_in(record) == Some(model)),
        )],
        Some("bluetooth") => vec![(
            "rfcomm-channel",
            "Its serial port is RFCOMM channel 1",
            report.fact("rfcomm-channel").filter(|&it| it == "1").map(|_| true),
        )],
        _ => Vec::new(),
    }
}

fn of_status(report: &Report, model: &Model) -> Vec<Row> {
    let identity = report.exchanges.iter().flat_map(Exchange::statuses).next().map(|it| it.identity());
    let in_band = answered(report, IN_BAND).max(answered(report, IN_RASTER_MODE));
    let job = report.exchange(TEST_PAGE).filter(|_| report.pages_out(TEST_PAGE) > Some(0));
    let mut rows = vec![(
        "model-code",
        "The status has this model's codes",
        identity.map(|it| it.model() == Some(model)),
    )];
    // The driver does not count on it over a network.
    if in_band == Some(true) || report.fact("link") != Some("network") {
        rows.push(("status-in-band", "It gives its status on the link that carries the pages", in_band));
    }
    if in_band == Some(true) {
        let announces = |job: &Exchange| {
            let mut types = job.statuses().filter_map(|status| status.status_type());
            [StatusType::PhasePrinting, StatusType::PrintingCompleted, StatusType::PhaseReceiving]
                .into_iter()
                .all(|wanted| types.any(|it| it == wanted))
        };
        let firmware = report.fact("firmware").map(|version| version != "no answer");
        rows.push((
            "page-statuses",
            "It announces printing, completed and receiving for a page",
            job.map(announces),
        ));
        rows.push(("firmware-version", "It answers the request for its firmware's version", firmware));
    }
    if report.exchange(BY_SNMP).is_some()
        && (model.network == Network::SnmpStatus || answered(report, BY_SNMP) == Some(true))
    {
        let is_polled =
            |job: &&Exchange| job.transcript.entries.iter().any(|it| matches!(it.step, Step::SnmpAnswer(_)));
        let shows_phase = job.filter(is_polled).map(|job| job.statuses().any(|status| status.is_printing()));
        rows.push((
            "status-by-snmp",
            "Its SNMP object holds the 32 bytes of the status",
            answered(report, BY_SNMP),
        ));
        rows.push(("phase-by-snmp", "The status by SNMP shows when it is printing", shows_phase));
    }
    rows
}

fn of_page(report: &Report, model: &'static Model) -> Vec<Row> {
    let out = report.pages_out(TEST_PAGE);
    let is_confirmed = report.exchange(TEST_PAGE).zip(out).filter(|(job, _)| !has_verdict(job, "one-way"));
    let is_confirmed = is_confirmed.map(|(job, out)| has_verdict(job, "job-confirmed") == (out > 0));
    let page = report.fact("paper").and_then(|size| TestPage::on_size(&QueuePpd::new(model), size));
    let is_near = |index: usize, tolerance: f32| {
        let (name, expected) = page.as_ref()?.measures()[index];
        Some((report.number(&format!("frame-{name}"))? - expected?).abs() <= tolerance)
    };
    let commands = match model.family() {
        Family::PocketJet => "The job's commands print the page once",
        Family::Rj => "The media record and the job's commands print the page once",
    };
    vec![
        ("job-commands", commands, out.map(|out| out == 1)),
        ("confirmation", "A page is confirmed if it has come out, and only then", is_confirmed),
        ("print-area", "The whole print area lands on the paper", report.agrees("frame-whole")),
        ("scale-across", "The resolution across the paper is as assumed", is_near(0, LENGTH_TOLERANCE)),
        ("scale-along", "The resolution along the paper is as assumed", is_near(1, LENGTH_TOLERANCE)),
        ("left-edge", "The print area begins where assumed from the left edge", is_near(2, MARGIN_TOLERANCE)),
        ("top-edge", "The print area begins where assumed from the top edge", is_near(3, MARGIN_TOLERANCE)),
        ("line-order", "The dots of a line are sent in the right order", report.agrees("reads-rightly")),
        ("tone", "The tone curve keeps the greys apart", report.agrees("greys-differ")),
        ("barcodes", "Barcodes scan at the default density", report.agrees("barcodes-scan")),
    ]
}

fn of_faults(report: &Report) -> Vec<Row> {
    let loses_nothing = |name| {
        let (job, out) = report.exchange(name).zip(report.pages_out(name))?;
        Some(out >= job.pages && fits_paper(&job.transcript, job.pages, out))
    };
    let has_status = |job: &&Exchange| job.statuses().next().is_some();
    let lacks_paper =
        |job: &Exchange| job.statuses().any(|status| !status.has_paper() || status.fault().is_some());
    // If the job noticed nothing and lost nothing, the printer was switched off too late to tell.
    let was_struck = |job: &&Exchange| {
        ["waiting", "failed", "may-repeat", "job-failed"].iter().any(|it| has_verdict(job, it))
            || job.transcript.entries.iter().any(|entry| entry.step == Step::LinkLost { was_orderly: false })
    };
    let struck = report.exchange(POWER_OFF).filter(was_struck);
    let says_so = |job: &Exchange| job.statuses().any(|status| status.fault() == Some(Fault::TurnedOff));
    vec![
        (
            "paper-out-status",
            "The status shows that there is no paper",
            report.exchange(PAPER_OUT).filter(has_status).map(lacks_paper),
        ),
        ("paper-out-recovery", "A page waits for paper, and then prints once", loses_nothing(PAPER_OUT)),
        ("power-off-status", "It says so when it is switched off", struck.filter(has_status).map(says_so)),
        (
            "power-off-recovery",
            "No page is lost when it is switched off, and none is doubled without a warning",
            loses_nothing(POWER_OFF).filter(|&holds| !holds || struck.is_some()),
        ),
    ]
}
