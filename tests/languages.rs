//! The PPDs and the messages in other languages. `pj`'s own tests check that the catalogues are whole.

use std::fs;

use crate::support::cupsd::Queue;
use crate::support::documents::{A4_POINTS, pdf};
use crate::support::filter::{Filtered, document_command, file_of};
use crate::support::printer::VirtualPrinter;
use crate::support::{ppd, project, succeed, text, tool};

#[test]
fn every_ppd_has_each_label_in_each_language() {
    for file in fs::read_dir(project("ppd")).unwrap().map(|entry| entry.unwrap().path()) {
        // It fails a PPD that lacks a translation for one of its cupsLanguages.
        succeed(tool("cupstestppd").args(["-I", "filters"]).arg(&file));
        assert!(fs::read_to_string(file).unwrap().contains("*cupsLanguages: \"de es fr ja\"\n"));
    }
    let ppd = fs::read_to_string(ppd("RJ-4250WB")).unwrap();
    for line in
        ["*de.Translation Rotate180/Um 180 Grad drehen: \"\"", "*ja.PageSize Roll80mm/80 mm ロール紙: \"\""]
    {
        assert!(ppd.lines().any(|it| it == line), "{line}");
    }
}

#[test]
fn a_filter_speaks_the_language_of_the_job_and_keeps_the_users_text() {
    let page = pdf(A4_POINTS, &[&[]]);
    for (locale, expected) in [
        (
            "de_AT.UTF-8",
            "BrDensity kann nicht \"{default}\" sein. Erlaubt: 0 bis 10. Die Vorgabe 6 wird verwendet",
        ),
        ("es.UTF-8", "BrDensity no puede ser \"{default}\". Se admite: de 0 a 10."),
        ("fr_CA", "BrDensity ne peut pas valoir \"{default}\"."),
        ("ja_JP.UTF-8", "BrDensityに\"{default}\"は指定できません。"),
        ("nl_NL.UTF-8", "BrDensity cannot be \"{default}\"."),
    ] {
        let mut command = document_command(&ppd("PJ-763"), "1", "BrDensity={default}");
        let job = Filtered::run(
            command.env_remove("LC_ALL").env_remove("LC_MESSAGES").env("LANG", locale).arg(page.path()),
        );
        assert!(job.warning().starts_with(&format!("WARNING: {expected}")), "{}", job.log);
    }
}

#[test]
fn each_sender_is_told_in_their_own_language_through_cupsd() {
    let queue = Queue::of(VirtualPrinter::with("PJ-763", "--fault no-paper:for=600"), "PJ-763", "pj");
    let print = |locale, file| {
        text(&succeed(queue.client("lp").env("LC_ALL", locale).args(["-d", "q"]).arg(file)).stdout)
    };
    let (broken, page) = (file_of(b"%PDF-1.4 junk"), pdf(A4_POINTS, &[&[]]));
    print("de_DE.UTF-8", broken.path());
    print("ja_JP.UTF-8", page.path());
    queue.shows(&["Die PDF-Datei ist beschädigt", "1ページ用の用紙を挿入してください", "media-empty"]);
}
