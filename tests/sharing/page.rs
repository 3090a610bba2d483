//! The web page, in a browser.

use crate::support::browser::Browser;
use crate::support::documents::specimen;
use crate::support::filter::{file_of, print_document};
use crate::support::sharing::{GET_PRINTER_ATTRIBUTES, PHONES, SERVER, Shared, keyword};
use crate::support::sheet::Sheet;
use crate::support::{project, succeed, text, wait_for};

/// The browser's requests then come from another address than the server's, as a phone's do.
fn on_a_phone<'a>(shared: &'a Shared, language: &str) -> Browser<'a> {
    let route = format!("route replace local {SERVER} dev near src {} table local", PHONES[0]);
    succeed(shared.namespace.command("ip").args(route.split(' ')));
    Browser::open(shared, &format!("http://{SERVER}:8631/"), language)
}

#[test]
fn a_user_sees_the_state_previews_prints_and_sees_to_jobs_and_paper() {
    let mut shared =
        super::guards::with_password("RJ-4250WB", "--battery half --fault cover-open:page=2,for=600");
    shared.flags.extend(["--name", "Brother RJ-4250WB in the van"].map(str::to_owned));
    shared.run();
    let browser = on_a_phone(&shared, "en");
    ["Ready", "Half full"].into_iter().for_each(|words| browser.shows(words));

    browser.touch("option[value='102x152mm']", None);
    browser.touch("#password", Some("guess\n"));
    browser.shows("The password is wrong");
    browser.touch("#password", Some("pass: wörd\n"));
    wait_for("the paper", || {
        (shared.ask(GET_PRINTER_ATTRIBUTES, &[]).get("media-ready") == "na_index-4x6_4x6in").then_some(())
    });

    let not_a_document = file_of(&[0, 1, 2, 3].repeat(99));
    browser.touch("#file", not_a_document.path().to_str());
    browser.shows("it is not a PDF");

    let file = specimen("two-labels-a4.pdf").canonicalize().unwrap();
    let expected = print_document("RJ-4250WB", "media=102x152mm", &file).sheets();
    browser.touch("#file", file.to_str());
    let source = wait_for("the preview", || {
        Some(browser.evaluate("document.querySelector('.page')?.getAttribute('src')").as_str()?.to_owned())
    });
    assert!(
        Sheet::load(file_of(&Shared::fetch(&mut shared.curl("192.0.2.2", &source)).body).path())
            == expected[0]
    );
    browser.touch("#print", None);
    ["The cover is open", "Close the cover to print page 2", "Stopped · web page · 1 of 2 pages"]
        .into_iter()
        .for_each(|words| browser.shows(words));

    browser.touch("#file", file.to_str());
    wait_for("the dots", || {
        (browser.evaluate("document.querySelector('.page')?.naturalWidth") == 812).then_some(())
    });
    if std::env::var_os("UPDATE_DOCS").is_some() {
        browser.evaluate("window.scrollTo(0, 0)");
        browser.save_screenshot(&project("docs/images/web-page.png"));
    }
    assert_eq!(browser.evaluate("document.documentElement.scrollWidth"), 390);
    assert_eq!(
        browser.evaluate(
            "performance.getEntriesByType('resource').every((it) => it.name.startsWith(location.origin))"
        ),
        true
    );
    shared.printer.remedy();
    browser.shows("2 of 2 pages");
    assert!(shared.printer.take_sheets() == expected);

    for (action, state) in [("release", "1 of 1 page"), ("cancel", "Cancelled")] {
        let id = shared.submit(&[keyword("job-hold-until", "indefinite")], b"text");
        browser.touch(&format!("[data-post='/jobs/{id}/{action}']"), None);
        browser.shows(state);
    }
}

#[test]
fn the_page_and_its_jobs_speak_each_reader_s_language() {
    let shared = Shared::start("PJ-763", "--fault no-paper:for=600");
    let ask = |language: &str, path: &str, flags: &[&str]| {
        let mut curl = shared.curl("127.0.0.1", path);
        curl.args(["-H", &format!("Accept-Language: {language}"), "-H", "X-Pj-Page: 1"]).args(flags);
        text(&Shared::fetch(&mut curl).body)
    };
    let page = ask("ja,en;q=0.8", "/", &[]);
    assert!(
        ["<html lang=\"ja\">", "ファイルを選択", "A4 ロール紙", "用紙切れです"]
            .iter()
            .all(|it| page.contains(it)),
        "{page}"
    );
    assert!(ask("nl", "/status", &[]).contains("The printer is out of paper"));
    assert!(
        ask("fr", "/previews?name=a", &["--data-binary", "%PDF-1.4 junk"])
            .contains("le fichier PDF est endommagé")
    );

    let preview = ask("de", "/previews?name=a.txt", &["--data-binary", "Hallo"]);
    let print = preview.split('"').find(|part| part.ends_with("/print")).unwrap();
    ask("de", &format!("{print}?copies=1"), &["-X", "POST"]);
    wait_for("the job", || {
        ask("de", "/status", &[]).contains("Legen Sie ein Blatt für Seite 1 ein").then_some(())
    });
    assert!(ask("ja", "/status", &[]).contains("1ページ用の用紙を挿入してください"));
}

#[test]
fn the_owner_adds_a_label_moves_the_print_and_tries_it() {
    let shared = Shared::start("RJ-3150", "");
    let browser = Browser::open(&shared, "http://localhost:8631/", "en");
    browser.touch("#own summary", None);
    browser.touch("[name=width]", Some("90"));
    browser.touch("[name=length]", Some("30\n"));
    browser.shows("Give the width first");
    browser.evaluate("document.querySelector('[name=width]').value = 70");
    browser.touch("[name=type] [value=BlackMark]", None);
    browser.touch("#own-size button", None);
    browser.shows("70 x 30 mm Label (black marks of 4 mm");

    let print_test_page = |id| {
        browser.touch("#test-page", None);
        wait_for("the test page", || (shared.job(id).get("job-state") == "9").then_some(()));
        shared.printer.take_sheets().remove(0)
    };
    let in_place = print_test_page(1);
    assert_eq!(
        (in_place.size, in_place.scan()),
        ([559, 240], ["CODE-128:PJ-TEST", "QR-Code:PJ-TEST"].map(String::from).to_vec())
    );
    browser.touch("#defaults summary", None);
    browser.touch("[name=OffsetX] [value='2']", None);
    wait_for("the offset", || {
        (shared.api(SERVER, "GET /printer", b"").1["options"]["OffsetX"] == "2").then_some(())
    });
    assert_eq!(print_test_page(2).ink_box()[0], in_place.ink_box()[0] + 16);
    assert_eq!(browser.evaluate("document.documentElement.scrollWidth"), 390);

    browser.touch("#paper [value=auto]", None);
    wait_for("the report", || {
        (shared.api(SERVER, "GET /printer", b"").1["paper"]["source"] == "reported").then_some(())
    });
}

#[test]
fn a_phone_that_may_change_nothing_is_told_so_and_sees_no_number_of_an_error() {
    let mut shared = Shared::stopped("RJ-3150", "");
    shared.flags[1] = "pj://127.0.0.1:1".to_owned();
    shared.run();
    shared.submit(&[], b"text");
    shared.await_printer("printer-state", "5");
    let page = Shared::fetch(&mut shared.curl(PHONES[0], "/")).text();
    assert!(page.contains("Only the computer that shares") && page.contains("<fieldset disabled>"), "{page}");
    assert!(page.contains("Stopped") && !page.contains("os error") && !page.contains("sudo"), "{page}");
}
