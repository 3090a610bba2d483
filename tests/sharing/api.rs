//! The HTTP API.

use std::fs;
use std::process::Stdio;

use serde_json::json;
use tempfile::tempdir;

use super::guards::with_password;
use super::{bands, numbered};
use crate::support::browser::Browser;
use crate::support::documents::specimen;
use crate::support::filter::print_document;
use crate::support::sharing::*;
use crate::support::{Running, project, succeed, text, wait_for};

const WAIT: &str = "POST /jobs?wait=true";

/// The examples of the manual that are in `language`.
fn examples(language: &str) -> Vec<String> {
    let page = fs::read_to_string(project("docs/api.md")).unwrap();
    let opening = format!("```{language}\n");
    let blocks = page.split(&opening).skip(1);
    blocks.map(|rest| rest.split("```").next().unwrap().to_owned()).collect()
}

#[test]
fn the_manual_s_examples_work_in_curl_python_and_a_browser() {
    let (mut shared, dir) = (Shared::stopped("RJ-3150", ""), tempdir().unwrap());
    shared
        .flags
        .extend(["--allow-origin", "https://shop.example, http://localhost:8000/"].map(str::to_owned));
    shared.run();
    fs::copy(specimen("receipt-80x57.pdf"), dir.path().join("receipt.pdf")).unwrap();
    let in_folder = |program: &str| {
        let mut command = shared.namespace.command(program);
        command.current_dir(&dir).env("no_proxy", "*").env("NO_PROXY", "*");
        command
    };
    let run = |program, code: &str| text(&succeed(in_folder(program).args(["-c", code])).stdout);
    let ([print, change], [job, error]) =
        (examples("sh").try_into().unwrap(), examples("json").try_into().unwrap());
    assert_eq!(run("sh", &print), job);
    assert_eq!(run("python3", &examples("python")[0]), "2\npages printed\n");
    assert_eq!(shared.post(SERVER, "/api/jobs?OffsetX=20", &[], b"text").text(), error);

    let script = format!("<!doctype html><body><script type=module>{}</script>", examples("js")[0]);
    fs::write(dir.path().join("index.html"), script).unwrap();
    let mut site = in_folder("python3");
    let _site = Running::start(
        site.args(["-m", "http.server", "--bind", "127.0.0.1"]).stdout(Stdio::null()).stderr(Stdio::null()),
    );
    wait_for("the site", || {
        in_folder("curl").arg("http://127.0.0.1:8000/").output().unwrap().status.success().then_some(())
    });
    let browser = Browser::open(&shared, "http://127.0.0.1:8000/", "en");
    browser.call("POST", "/url", json!({ "url": "http://localhost:8000/" }));
    browser.shows("completed");
    // The page printed only under the name that is allowed.
    assert_eq!(shared.printer.take_sheets().len(), 4);

    run("sh", &change);
    let printer = shared.api(SERVER, "GET /printer", b"").1;
    assert_eq!(
        [&printer["paper"]["label"], &printer["options"]["OffsetX"]],
        ["70 x 30 mm Label (gaps of 2 mm)", "1.5"]
    );
}

#[test]
fn a_job_tells_how_it_ended_with_its_warnings_in_the_reader_s_language() {
    let (shared, file) = (Shared::start("PJ-822", ""), specimen("full-a4.pdf"));
    let (status, job) =
        shared.api(PHONES[0], &format!("{WAIT}&print-scaling=none&copies=2"), &fs::read(&file).unwrap());
    assert_eq!(
        (status, &job["state"], &job["pages"], &job["printed"]),
        (201, &json!("completed"), &json!(2), &json!(2))
    );
    assert!(
        shared.printer.take_sheets()[0]
            == print_document("PJ-822", "media=A4 print-scaling=none", &file).sheets()[0]
    );
    let warnings = |from, language: &str| {
        let header = format!("Accept-Language: {language}");
        shared.api_with(from, "GET /jobs/1", &["--header", &header], b"").1["warnings"].to_string()
    };
    assert!(
        warnings(PHONES[0], "en").contains("was clipped") && warnings(PHONES[0], "de").contains("Seite 1")
    );
    assert_eq!(warnings(PHONES[1], "en"), "[]");

    let job = shared.api(PHONES[0], WAIT, b"%PDF-1.4 junk").1;
    assert!(job["state"] == "aborted" && job["message"].to_string().contains("damaged"), "{job}");
}

#[test]
fn waiting_ends_when_a_person_is_needed_and_the_job_can_go_on_or_be_cancelled() {
    let shared = with_password("PJ-822", "--fault no-paper:page=2,for=600");
    let [stuck, behind] = [2, 1].map(|pages| shared.api(PHONES[0], WAIT, &numbered(pages)).1);
    assert_eq!([&stuck["state"], &behind["state"]], ["processing-stopped", "pending"]);
    assert!(stuck["printed"] == 1 && stuck["message"] == "Insert a sheet for page 2", "{stuck}");
    assert_eq!(shared.api(PHONES[1], "DELETE /jobs/2", b"").0, 401);
    assert_eq!(shared.api(PHONES[0], "DELETE /jobs/2", b"").1["state"], "canceled");
    shared.printer.remedy();
    shared.await_job(1, COMPLETED);
    assert_eq!(bands(&shared.printer.take_sheets()), [1, 2]);
    assert_eq!(shared.api(SERVER, "GET /jobs", b"").1["jobs"].as_array().unwrap().len(), 2);
}

#[test]
fn every_refusal_is_json_with_a_cause_and_a_cure() {
    let shared = with_password("RJ-3150", "");
    let paper = r#"{"size": "76x44mm"}"#;
    for (request, flags, body, expected) in [
        ("POST /jobs?print-scaling=nonee", &[][..], "text", 400),
        ("POST /jobs?copies=1000", &[], "text", 400),
        ("POST /jobs?wait=soon", &[], "text", 400),
        ("POST /jobs", &[], "", 400),
        ("POST /jobs", &["--header", "Content-Type: multipart/form-data"], "text", 415),
        ("POST /jobs", &["--header", "Content-Length: 999999999"], "text", 413),
        ("POST /jobs", &["--header", "Origin: http://shop.example"], "text", 403),
        ("POST /jobs", &["--header", "Origin: null"], "text", 403),
        ("GET /printer", &["--header", "Sec-Fetch-Site: cross-site"], "", 403),
        ("GET /printer", &["--header", "Host: shop.example"], "", 400),
        ("PUT /jobs", &[], "text", 405),
        ("GET /jobs/7", &[], "", 404),
        ("PUT /printer/paper", &[], paper, 401),
        ("PUT /printer/options", &["--user", ":guess"], "{}", 401),
        ("PUT /printer/paper", &["--user", ":pass: wörd"], "76x44mm", 400),
        ("PUT /printer/paper", &["--user", ":pass: wörd"], r#"{"size": "A4"}"#, 400),
        ("PUT /printer/options", &["--user", ":pass: wörd"], r#"{"Peeler": "ON", "OffsetX": 11}"#, 400),
    ] {
        let (status, error) = shared.api_with(PHONES[0], request, flags, body.as_bytes());
        let is_whole =
            ["cause", "cure"].iter().all(|name| error[name].as_str().is_some_and(|it| !it.is_empty()));
        assert!(status == expected && is_whole, "{request} {flags:?}: {status} {error}");
    }
    let printer = shared.api(PHONES[0], "GET /printer", b"").1;
    assert!(printer["options"]["Peeler"] == "OFF" && printer["device"].is_null(), "{printer}");
    assert_eq!(shared.api(SERVER, "GET /jobs", b"").1, json!({ "jobs": [] }));
}

#[test]
fn the_paper_and_the_defaults_hold_for_every_job_and_outlast_a_restart() {
    let (mut shared, file) = (Shared::start("RJ-3250WB", ""), specimen("receipt-80x57.pdf"));
    shared.api(SERVER, "PUT /printer/paper", br#"{"size": "70x50mm", "mark_length": 5}"#);
    shared.api(
        SERVER,
        "PUT /printer/options",
        br#"{"rotate180": true, "OffsetX": -1, "fit-to-page": "yes", "BrMirror": 1}"#,
    );
    shared.api(SERVER, "PUT /printer/options", br#"{"BrMirror": null}"#);
    shared.run();
    let options = "media=Custom.70x50mm,BlackMark MarkLength=5 Rotate180=ON OffsetX=-1 fit-to-page";
    assert!(shared.print(&[], &file) == print_document("RJ-3250WB", options, &file).sheets());
    assert_eq!(shared.ask(GET_PRINTER_ATTRIBUTES, &[]).get("media-ready"), "om_label-70-50_70x50mm");
}

#[test]
fn the_driver_s_own_commands_print_as_they_are() {
    let shared = Shared::start("RJ-3150", "");
    let made = print_document("RJ-3150", "", specimen("receipt-80x57.pdf"));
    let job = shared.api(PHONES[0], &format!("{WAIT}&copies=2"), &made.stream).1;
    assert!(job["state"] == "completed" && job["printed"] == 2 && job["pages"] == 2, "{job}");
    let raw = [field(0x49, "document-format", "application/vnd.cups-raw")];
    shared.await_job(shared.send(SERVER, &[], &request(PRINT_JOB, &raw, &made.stream)).job(), COMPLETED);
    assert!(shared.printer.take_sheets() == [made.sheets(), made.sheets(), made.sheets()].concat());
}
