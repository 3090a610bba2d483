//! Who may do what, and the limits.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::process::Stdio;

use tempfile::tempdir;

use crate::support::documents::converted;
use crate::support::sharing::*;
use crate::support::{Running, program, succeed, text, wait_for};

const PAGE: [&str; 2] = ["--header", "X-Pj-Page: 1"];
const PASSWORD: [&str; 2] = ["--user", "anyone:pass: wörd"];

pub(super) fn with_password(model: &str, flags: &str) -> Shared {
    let mut shared = Shared::stopped(model, flags);
    let input = std::fs::File::open(crate::support::filter::file_of("pass: wörd\n".as_bytes())).unwrap();
    let hash = text(&succeed(program("pj-server").arg("--hash-password").stdin(input)).stdout);
    shared.flags.extend(["--password-hash".to_owned(), hash.trim().to_owned()]);
    shared.run();
    shared
}

fn held_job(shared: &Shared, from: &str, name: &str) -> i32 {
    let names = [field(0x42, "job-name", name), field(0x42, "requesting-user-name", name)];
    let fields = [&names[..], &[JOB_GROUP.to_vec(), keyword("job-hold-until", "indefinite")]].concat();
    shared.send(from, &[], &request(PRINT_JOB, &fields, b"text")).job()
}

#[test]
fn another_sender_s_job_and_the_paper_need_this_machine_or_the_password() {
    let (shared, [owner, other]) = (with_password("RJ-3150", ""), PHONES);
    let cancel = |from, flags: &[&str], id| {
        let fields = [integer("job-id", id), field(0x42, "requesting-user-name", "phone")];
        shared.send(from, flags, &request(CANCEL_JOB, &fields, b"")).http
    };
    let ids = [(); 4].map(|()| held_job(&shared, owner, "phone"));
    assert_eq!([cancel(other, &[], ids[0]), cancel(other, &["--user", "a:wrong"], ids[0])], [401; 2]);
    assert_eq!(
        [cancel(owner, &[], ids[0]), cancel(other, &PASSWORD, ids[1]), cancel(SERVER, &[], ids[2])],
        [200; 3]
    );
    for path in [format!("/jobs/{}/cancel", ids[3]), "/paper?size=Roll58mm".to_owned()] {
        assert_eq!(shared.post(other, &path, &PAGE, b"").http, 401);
        assert_eq!(shared.post(other, &path, &[PAGE, PASSWORD].concat(), b"").http, 200);
    }
    assert_eq!(ids.map(|id| shared.job(id).get("job-state")), [CANCELED; 4]);

    let open = Shared::start("RJ-3150", "");
    let refusal = open.post(other, "/paper?size=Roll58mm", &[PAGE, PASSWORD].concat(), b"");
    assert!(refusal.http == 403 && refusal.text().contains("pjctl share --password"));
}

#[test]
fn a_preview_is_its_owner_s_alone() {
    let (shared, [owner, other]) = (Shared::start("RJ-3150", ""), PHONES);
    let html = shared.post(owner, "/previews?name=a.txt", &PAGE, b"text").text();
    let page = html.split('"').find(|part| part.starts_with("/previews/") && part.ends_with("/1")).unwrap();
    let fetched = [owner, other, SERVER].map(|from| Shared::fetch(&mut shared.curl(from, page)).http);
    assert_eq!(fetched, [200, 404, 404]);
    let print = format!("{}print?copies=1", page.trim_end_matches('1'));
    assert_eq!([other, owner, owner].map(|from| shared.post(from, &print, &PAGE, b"").http), [404, 200, 404]);
}

#[test]
fn a_preview_whose_browser_has_left_leaves_no_process_and_no_file() {
    let shared = Shared::start("PJ-763", "");
    let children = format!("/proc/{0}/task/{0}/children", shared.server.as_ref().unwrap().0.id());
    let filter = || {
        let ids = std::fs::read_to_string(&children).unwrap();
        let is_filter =
            |id: &&str| std::fs::read(format!("/proc/{id}/comm")).is_ok_and(|name| name == b"doctopj\n");
        ids.split_whitespace().find(is_filter).map(|id| nix::unistd::Pid::from_raw(id.parse().unwrap()))
    };
    let file = crate::support::documents::numbered(11);
    let mut curl = shared.curl(PHONES[0], "/previews?name=a");
    curl.args(PAGE).arg("--data-binary").arg(format!("@{}", file.path().display())).stdout(Stdio::null());
    // A filter that is stopped stands for a page that takes long. One may have ended before it is seen.
    let browser = wait_for("a filter to stop", || {
        let mut browser = Running::start(&mut curl);
        while browser.0.try_wait().unwrap().is_none() {
            if filter()
                .is_some_and(|id| nix::sys::signal::kill(id, nix::sys::signal::Signal::SIGSTOP).is_ok())
            {
                return Some(browser);
            }
        }
        None
    });
    let before = shared.documents();
    drop(browser);
    wait_for("the filter to end", || (filter().is_none() && shared.documents() + 3 == before).then_some(()));
}

#[test]
fn foreign_names_and_other_sites_are_refused() {
    let shared = Shared::start("RJ-3150", "");
    let with_host = |host: &str| {
        Shared::fetch(shared.curl(SERVER, "/").args(["--header", &format!("Host: {host}")])).http
    };
    assert_eq!(["printer.example", "van.local:8631"].map(with_host), [400, 200]);
    let foreign = ["--header", "Origin: http://printer.example"];
    assert_eq!(shared.post(SERVER, "/paper?size=Roll58mm", &[], b"").http, 403);
    assert_eq!(shared.post(SERVER, "/paper?size=Roll58mm", &[PAGE, foreign].concat(), b"").http, 403);
    assert_eq!(shared.send(SERVER, &foreign, &request(PRINT_JOB, &[], b"text")).http, 403);
    assert_eq!(shared.post(SERVER, "/ipp/print", &[], &request(PRINT_JOB, &[], b"text")).http, 415);
}

#[test]
fn names_stay_text_in_the_page_and_the_log() {
    let shared = Shared::start("RJ-3150", "");
    let id = held_job(&shared, PHONES[0], "<b>Lease</b>\nERROR: $(x)");
    let page = |from| Shared::fetch(&mut shared.curl(from, "/")).text();
    assert!(page(PHONES[0]).contains("<strong>&lt;b&gt;Lease") && !page(PHONES[0]).contains("<b>"));
    assert!(page(PHONES[1]).contains("<strong>Job 1"));
    let guest = request(
        GET_JOB_ATTRIBUTES,
        &[integer("job-id", id), field(0x42, "requesting-user-name", "guest")],
        b"",
    );
    assert_eq!(shared.send(PHONES[0], &[], &guest).get("job-name"), "Job 1");
    shared.ask(CANCEL_JOB, &[integer("job-id", id)]);
    assert!(
        shared.log().lines().all(|line| line.starts_with("pj-server: ")) && shared.log().contains("Lease")
    );
}

#[test]
fn a_request_past_a_limit_is_refused_and_the_server_goes_on() {
    let shared = Shared::start("RJ-3150", "");
    let status = |fields: &[Vec<u8>], document: &[u8]| {
        shared.send(SERVER, &[], &request(PRINT_JOB, fields, document)).status()
    };
    let bomb = std::fs::read(converted("/dev/zero", "head -c 257M \"$1\" | gzip -1")).unwrap();
    assert_eq!(status(&[], &bomb), 0x0408);
    assert_eq!(status(&[keyword("compression", "gzip")], &bomb[..5000]), 0x0410);
    assert_eq!(status(&vec![keyword("long", &"x".repeat(1000)); 70], b"text"), 0x0408);
    assert_eq!(status(&vec![field(0x34, "deep", ""); 50], b"text"), 0x0400);
    assert_eq!(status(&[field(0x49, "document-format", "application/zip")], b"text"), 0x040A);
    assert_eq!(shared.send(SERVER, &[], &request(PRINT_JOB, &[], b"")[..30]).status(), 0x0400);
    assert_eq!(shared.send(SERVER, &["--header", "Content-Length: 999999999"], b"x").http, 413);
    assert_eq!(shared.documents(), 0);

    let not_a_document = shared.await_job(shared.submit(&[], &[0, 1, 2, 3].repeat(99)), ABORTED);
    assert!(not_a_document.get("job-state-message").contains("not a PDF"));
    shared.await_job(shared.submit(&[], b"text"), COMPLETED);

    // One run of curl makes all of these requests.
    let many = vec![format!("http://{SERVER}:8631/ipp/print"); 499];
    shared.send(SERVER, &many.iter().map(String::as_str).collect::<Vec<_>>(), &request(CREATE_JOB, &[], b""));
    assert_eq!(status(&[], b"text"), 0x0507);
}

/// On loopback the server announces nothing, so this test needs no namespace.
#[test]
fn too_many_connections_are_turned_away_and_idle_ones_are_closed() {
    let state = tempdir().unwrap();
    let mut command = program("pj-server");
    command
        .args(["--uri", "pj:/dev/null", "--model", "PJ-763", "--listen", "127.0.0.1:0", "--state"])
        .arg(state.path());
    let mut server = Running::start(command.stdout(Stdio::piped()).stderr(Stdio::null()));
    let greeting = std::io::BufRead::lines(std::io::BufReader::new(server.0.stdout.as_mut().unwrap()))
        .next()
        .unwrap()
        .unwrap();
    let connect = || TcpStream::connect(greeting.trim_start_matches("listening on ")).unwrap();
    let rest = |mut stream: TcpStream| {
        let mut bytes = Vec::new();
        stream
            .set_read_timeout(Some(crate::support::PATIENCE))
            .and_then(|()| stream.read_to_end(&mut bytes))
            .map(|_| text(&bytes))
    };
    let mut idle: Vec<TcpStream> = (0..64).map(|_| connect()).collect();
    assert!(rest(connect()).unwrap().starts_with("HTTP/1.1 503"));
    idle[0].write_all(b"GET / HTT").unwrap();
    assert!(idle.into_iter().all(|stream| rest(stream).is_ok()));
    wait_for("a free connection", || {
        let mut stream = connect();
        stream.write_all(b"GET /page.css HTTP/1.0\r\nHost: localhost\r\n\r\n").ok()?;
        rest(stream).ok().filter(|reply| reply.contains(" 200 "))
    });
}
