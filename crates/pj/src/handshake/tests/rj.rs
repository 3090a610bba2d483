//! The RJ series: its order of commands, its errors and its ways to cancel.

use super::*;
use crate::model::MediaSize;

const GREETING: &str = "00*350  1B 40  1B 69 61 01  1B 69 53";
const LEAD_IN: &str = "1B 69 61 01  1B 69 55 77 01 3F 07 66 98 00 6A 16 00 14 03 00*117";
const FIRST: &str = "1B 69 7A 0E 0B 66 98 02 00 00 00 00 00  1B 69 64 00 00  4D 02  5A  67 00 02 99 FF";
const SECOND: &str = "1B 69 7A 0E 0B 66 98 02 00 00 00 01 00  1B 69 64 00 00  4D 02  5A  67 00 02 99 FF";
const CANCEL: &str = "1B 69 18";
const RESTORE: &str = "1B 69 61 FF";

// Statuses from byte 8 on, with 102 x 152 mm labels.
const READY: &str = "00 00 66 4B 00*5 98 00*14";
const BUSY: &str = "00 00 66 4B 00*5 98 00 01 00*12";
const COMPLETED: &str = "00 00 66 4B 00*5 98 01 00*13";
const RECEIVING: &str = "00 00 66 4B 00*5 98 06 00*13";
const PEELING: &str = "00 00 66 4B 00*5 98 05 00 00 00 05 00*9";
const NO_MEDIA: &str = "00*24";
const ROLL: &str = "00 00 3A 4A 00*20";

fn error(bits: &str) -> String {
    format!("{bits} 66 4B 00*5 98 02 00*13")
}

fn script(queue: &str, codes: &'static str, job: &str) -> Script {
    Script { codes, ..Script::for_queue(queue, StatusChannel::Auto, job) }
}

fn two_labels() -> Script {
    let job = format!("00*350 1B 40  {LEAD_IN} {FIRST} 0C  {LEAD_IN} {SECOND} 1A  {RESTORE}");
    script("RJ-4250WB", "37 44", &job)
}

impl Script {
    #[track_caller]
    fn prints_label(&mut self) -> &mut Self {
        self.hears(&[COMPLETED, RECEIVING]).waits(0).sends(REQUEST).hears(&[READY])
    }

    #[track_caller]
    fn sends_first_label(&mut self, ready: &str) -> &mut Self {
        self.sends(GREETING).hears(&[ready]).waits(1).sends(&format!("{LEAD_IN} {REQUEST}")).hears(&[ready]);
        self.sends(&format!("{FIRST} 0C")).tells(&[Event::Printing { page: 1 }])
    }

    #[track_caller]
    fn sends_second_label(&mut self) -> &mut Self {
        self.prints_label().sends(&format!("{LEAD_IN} {REQUEST}")).hears(&[READY]);
        self.sends(&format!("{SECOND} 1A")).tells(&[Event::Printed { page: 1 }, Event::Printing { page: 2 }])
    }
}

#[test]
fn status_is_asked_for_before_each_page_and_never_in_one() {
    let mut script = two_labels();
    script.sends_first_label(READY).sends_second_label();
    script.prints_label().sends(RESTORE).ends(Outcome::Confirmed);
}

#[test]
fn the_size_that_it_names_stops_nothing_until_it_refuses_a_page() {
    two_labels().sends_first_label(ROLL);
}

#[test]
fn it_has_no_paper_if_it_names_none_even_after_our_media_record() {
    let start = || {
        let mut script = two_labels();
        script.sends(GREETING).hears(&[NO_MEDIA]).sends(LEAD_IN).waits(1).sends(REQUEST).tells(&[]);
        script
    };
    start().hears(&[READY]).sends(&format!("{FIRST} 0C")).tells(&[Event::Printing { page: 1 }]);
    let mut script = start();
    script.hears(&[NO_MEDIA]).tells(&[Event::Waiting { page: 1, cause: OUT_OF_PAPER }]);
    script.waits(1).sends(REQUEST).hears(&[READY]).sends(&format!("{FIRST} 0C"));
}

#[test]
fn each_error_cancels_the_page_which_then_goes_again_as_a_first_page() {
    for (bits, fault) in [
        ("00 02", Fault::BufferFull),
        ("00 04", Fault::Communication),
        ("00 10", Fault::CoverOpen),
        ("00 20", Fault::Overheated),
        ("00 40", Fault::NoPaper),
        ("00 80", Fault::System),
        ("01 00", Fault::NoPaper),
        ("02 00", Fault::NoPaper),
        ("04 08", Fault::Unknown([4, 8])),
    ] {
        let (mut script, cause) = (two_labels(), Cause::Fault(fault));
        script.sends_first_label(READY).sends_second_label().hears(&[&error(bits)]);
        script.sends(&format!("{CANCEL} {GREETING}")).hears(&[&error(bits)]).waits(1);
        script.sends(GREETING).hears(&[READY]);
        // It may have kept the label through these two, so it gets the time to print it.
        let mut told = [Event::MayRepeat { page: 2, cause }, Event::Waiting { page: 2, cause }];
        if matches!(fault, Fault::NoPaper | Fault::CoverOpen) {
            script.waits(3).sends(REQUEST).hears(&[READY]).waits(1).sends(REQUEST).hears(&[READY]);
            told.reverse();
        }
        script.tells(&told).waits(1);
        script.sends(&format!("{LEAD_IN} 1B 69 64 00 00  4D 02  {LEAD_IN} {REQUEST}")).hears(&[READY]);
        script.sends(&format!("{FIRST} 1A")).tells(&[Event::Printing { page: 2 }]);
    }
}

#[test]
fn after_a_refusal_it_waits_for_the_right_paper_and_names_both() {
    let size = |width_mm, length_mm| MediaSize { width_mm, length_mm };
    let cause = Cause::WrongMedia { loaded: size(58, 0), wanted: size(102, 152) };
    let mut script = two_labels();
    script.sends_first_label(ROLL).hears(&["00 01 3A 4A 00*6 02 00*13"]);
    script.tells(&[Event::Failed { page: 1, cause }, Event::Waiting { page: 1, cause }]);
    script.sends(&format!("{CANCEL} {GREETING}")).hears(&[ROLL]).waits(1);
    script.sends(LEAD_IN).waits(1).sends(REQUEST).hears(&[ROLL]).waits(1).sends(REQUEST).tells(&[]);
    script
        .hears(&[NO_MEDIA])
        .waits(1)
        .sends(REQUEST)
        .tells(&[Event::Waiting { page: 1, cause: OUT_OF_PAPER }]);
    script.hears(&[READY]).sends(&format!("{FIRST} 0C"));
}

#[test]
fn a_label_may_wait_for_a_day_whether_the_notice_comes_before_its_result_or_after() {
    let mut script = two_labels();
    script.sends_first_label(READY).hears(&[PEELING]).waits(86_400).sends(REQUEST).tells(&[Event::Peeling]);
    script
        .hears(&[COMPLETED, PEELING, RECEIVING, READY])
        .sends(&format!("{LEAD_IN} {REQUEST}"))
        .hears(&[READY]);
    script.sends(&format!("{SECOND} 1A")).waits(86_400).sends(REQUEST);
    script.hears(&[COMPLETED, RECEIVING, READY]).sends(RESTORE).ends(Outcome::Confirmed);
}

#[test]
fn an_earlier_jobs_label_is_let_finish_first() {
    let mut script = two_labels();
    script.sends(GREETING).hears(&[BUSY]).waits(1).sends(REQUEST).hears(&[COMPLETED, READY]).waits(1);
    script.sends(&format!("{LEAD_IN} {REQUEST}")).tells(&[]);
}

#[test]
fn an_empty_battery_stops_no_job() {
    let mut script = two_labels();
    let mut status = script.status(READY);
    status.0[6] = 0x24;
    script.sends(GREETING);
    script.handshake.handle_printer_data(&status.0, script.now);
    script.waits(1).sends(&format!("{LEAD_IN} {REQUEST}"));
    assert!(status.has_low_battery());
}

#[test]
fn each_series_is_cancelled_with_its_own_command() {
    for (model, codes, zeros, reset) in [
        ("RJ-2030", "37 36", 200, "00*200 1B 40"),
        ("RJ-3150", "37 34", 350, "00*350 1B 40"),
        ("RJ-3230B", "37 45", 350, "1B 69 18  00*350 1B 40  1B 69 61 FF"),
        ("RJ-4040", "37 32", 350, "00*350 1B 40"),
        ("RJ-4230B", "37 43", 350, "1B 69 18  00*350 1B 40  1B 69 61 FF"),
    ] {
        let mut script = script(model, codes, &format!("00*{zeros} 1B 40  1B 69 61 01 {FIRST} 1A"));
        script.sends(&format!("00*{zeros} 1B 40  1B 69 61 01 {REQUEST}")).hears(&[READY]).waits(1);
        script.sends(&format!("1B 69 61 01 {REQUEST}")).hears(&[READY]);
        // The link has taken all but the last two bytes of the last line.
        script.handshake.handle_transmitted(bytes(FIRST).len() - 2, 0, script.now);
        script.handshake.handle_cancel(script.now);
        script.sends(&format!("99 FF {reset}")).ends(Outcome::Cancelled);
    }
}

#[test]
fn a_job_for_another_family_or_head_is_refused_with_both_names() {
    let label = format!("00*350 1B 40  {LEAD_IN} {FIRST} 1A");
    let sheet = format!("{A4_OPENING} {PAGE}");
    for (queue, job, codes, message) in [
        (
            "RJ-4250WB",
            &label,
            "36 39",
            "an RJ-4250WB, but the printer is the PJ-763, which takes other commands",
        ),
        ("RJ-4250WB", &label, "37 46", "an RJ-4250WB, but the printer is the RJ-3250WB, which has a head of"),
        ("PJ-763", &label, "36 39", "an RJ, but the printer is the PJ-763"),
        ("RJ-4250WB", &sheet, "37 44", "a PocketJet, but the printer is the RJ-4250WB"),
        ("PJ-763", &sheet, "37 42", "a PJ-763, but the printer is the RJ-3150Ai"),
    ] {
        let mut script = script(queue, codes, job);
        script.sends(if job == &label { GREETING } else { super::GREETING }).hears(&[READY]);
        // The RJ's raster mode is a PocketJet's maintenance mode, and the PocketJet's is an RJ's ESC/P.
        script.sends(match codes {
            "36 39" => "1B 69 61 00",
            "37 42" => "1B 69 61 01",
            _ => RESTORE,
        });
        let Some(Outcome::WrongModel(misfit)) = script.handshake.poll_outcome() else { panic!("{message}") };
        assert!(misfit.to_string().contains(message), "{misfit}");
    }
}

#[test]
fn text_that_looks_like_raster_commands_passes_unchanged() {
    for text in ["5A 65 62 72 61", "67 00 01 41", "0C 41", "1B 69 61 03 5E 49 49", "1B 69 61 FF 5A"] {
        script("RJ-4250WB", "37 44", text).sends(text).ends(Outcome::Sent);
    }
}

#[test]
fn a_stream_that_ends_after_its_print_information_is_cut_short() {
    let mut script = script("RJ-4250WB", "37 44", &format!("{LEAD_IN} 1B 69 7A 0E 0B 66 98 02 00*5"));
    script.ends(Outcome::CutShort { page: 1 });
}

#[test]
fn on_a_network_the_next_label_goes_ahead_without_its_print_command() {
    let job = format!("00*350 1B 40  {LEAD_IN} {FIRST} 0C  {LEAD_IN} {SECOND} 1A  {RESTORE}");
    let start = || {
        let mut script = Script::on_link(LinkKind::Network, "RJ-4250WB", StatusChannel::Snmp, &job);
        script.codes = "37 44";
        script.sends("00*350 1B 40  00*163840").polls(READY);
        script.sends(&format!("{LEAD_IN} {FIRST} 0C  {LEAD_IN} {SECOND}")).polls(BUSY).sends("");
        script
    };
    start().polls(READY).sends("1A").polls(BUSY).polls(READY).sends(RESTORE).ends(Outcome::Confirmed);
    start()
        .polls(&error("00 20"))
        .sends(&format!("{CANCEL} 00*350 1B 40"))
        .polls(READY)
        .sends(&format!("{LEAD_IN} {FIRST} 0C"));
}
