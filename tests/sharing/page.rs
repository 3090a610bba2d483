//! The web page in headless Chromium, on a phone's screen.

use std::process::Stdio;

use serde_json::{Value, json};
use tempfile::{TempDir, tempdir};

use crate::support::documents::{converted, specimen};
use crate::support::filter::{file_of, print_document};
use crate::support::sharing::{GET_PRINTER_ATTRIBUTES, Shared, keyword};
use crate::support::sheet::Sheet;
use crate::support::{Running, project, succeed, text, wait_for};

struct Browser<'a> {
    shared: &'a Shared,
    session: String,
    _driver: Running,
    _profile: TempDir,
}

impl<'a> Browser<'a> {
    fn open(shared: &'a Shared, address: &str) -> Self {
        let (mut driver, profile) = (shared.namespace.command("chromedriver"), tempdir().unwrap());
        let driver = Running::start(
            driver.arg("--port=9515").env("HOME", profile.path()).stdout(Stdio::null()).stderr(Stdio::null()),
        );
        // In the namespace everyone is root, for whom Chromium has no sandbox.
        let flags = [
            "--headless",
            "--no-sandbox",
            "--disable-gpu",
            "--no-proxy-server",
            "--disable-background-networking",
            "--disable-dev-shm-usage",
        ];
        let screen = json!({ "deviceMetrics": { "width": 390, "height": 1000, "pixelRatio": 1 } });
        let options = json!({ "goog:chromeOptions": { "args": flags, "mobileEmulation": screen } });
        let mut browser = Self { shared, session: String::new(), _driver: driver, _profile: profile };
        let start = || {
            Some(
                browser.call("POST", "", json!({ "capabilities": { "alwaysMatch": options } }))["sessionId"]
                    .as_str()?
                    .to_owned(),
            )
        };
        browser.session = format!("/{}", wait_for("Chromium, which `make test` installs", start));
        browser.call("POST", "/url", json!({ "url": format!("http://{address}:8631/") }));
        browser
    }

    fn call(&self, method: &str, path: &str, body: Value) -> Value {
        let mut curl = self.shared.namespace.command("curl");
        curl.args([
            "--silent",
            "--noproxy",
            "*",
            "--request",
            method,
            &format!("http://127.0.0.1:9515/session{}{path}", self.session),
        ]);
        let output = curl
            .args((method == "POST").then(|| ["--data".to_owned(), body.to_string()]).into_iter().flatten())
            .output()
            .unwrap();
        serde_json::from_slice::<Value>(&output.stdout).unwrap_or_default()["value"].take()
    }

    fn evaluate(&self, expression: &str) -> Value {
        self.call("POST", "/execute/sync", json!({ "script": format!("return {expression}"), "args": [] }))
    }

    /// Clicks an element, or types `keys` into it, as soon as it is there.
    #[track_caller]
    fn touch(&self, selector: &str, keys: Option<&str>) {
        wait_for(selector, || {
            let found = self.call("POST", "/element", json!({ "using": "css selector", "value": selector }));
            let id = found.as_object()?.iter().find(|(key, _)| key.starts_with("element-"))?.1.as_str()?;
            let action = if keys.is_some() { "value" } else { "click" };
            self.call("POST", &format!("/element/{id}/{action}"), json!({ "text": keys }))
                .is_null()
                .then_some(())
        });
    }

    #[track_caller]
    fn shows(&self, words: &str) {
        wait_for(words, || self.evaluate("document.body.innerText").as_str()?.contains(words).then_some(()));
    }

    fn save_screenshot(&self, path: &std::path::Path) {
        let encoded = file_of(self.call("GET", "/screenshot", Value::Null).as_str().unwrap().as_bytes());
        std::fs::write(path, std::fs::read(converted(&encoded, "base64 -d \"$1\"")).unwrap()).unwrap();
    }
}

impl Drop for Browser<'_> {
    fn drop(&mut self) {
        self.call("DELETE", "", Value::Null);
    }
}

#[test]
fn a_user_sees_the_state_previews_prints_and_sees_to_jobs_and_paper() {
    let mut shared =
        super::guards::with_password("RJ-4250WB", "--battery half --fault cover-open:page=2,for=600");
    shared.flags.extend(["--name", "Brother RJ-4250WB in the van"].map(str::to_owned));
    shared.run();
    // Requests to this address come from another one, as a phone's do.
    succeed(
        shared
            .namespace
            .command("ip")
            .args("route replace local 192.0.2.1 dev near src 192.0.2.2 table local".split(' ')),
    );
    let browser = Browser::open(&shared, "192.0.2.1");
    ["Ready", "Half full"].into_iter().for_each(|words| browser.shows(words));

    browser.touch("option[value='102x152mm']", None);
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
    ["The cover is open", "Close the cover to print page 2", "1 of 2 pages"]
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
fn the_page_and_its_jobs_speak_the_browsers_language() {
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
}
