//! How long the paper takes over Wi-Fi with the default URI, against the same bytes with `status=off`.

use std::fs;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, Shutdown, SocketAddr, TcpListener, TcpStream, UdpSocket};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use crate::labels::labels;
use crate::speed::manual;
use crate::tools::{PJ_763, Printer, RJ_4250WB, Result, Workshop, output, print_head};

const LINK_BYTES_A_SECOND: f64 = 500_000.0;
const SNMP_DELAY: Duration = Duration::from_millis(10);
const MM_PER_INCH: f64 = 25.4;

/// A printer with the speed of its paper in mm/s, a little under the top speed.
const RJ: (Printer, u16) = (RJ_4250WB, 130);
const PJ: (Printer, u16) = (PJ_763, 70);

struct Job {
    printer: (Printer, u16),
    bytes: PathBuf,
    pages: usize,
    /// The labels that an RJ is set for before the job.
    labels: Option<&'static str>,
}

pub fn run(shop: &Workshop) -> Result<()> {
    let small = "<</PageSize[289 74]>>setpagedevice 1 1 30 { /Helvetica-Bold 16 selectfont 12 50 moveto (Shelf ) show \
        9 string cvs show 0 1 50 { dup 5 mul 12 add exch 3 mod 1 add 10 exch 32 rectfill } for showpage } for";
    let on_labels = |name: &'static str, file: &Path, pages| -> Result<Job> {
        Ok(Job { labels: Some(name), ..job(shop, RJ, &format!("media={name}"), file, pages)? })
    };
    let small = on_labels("102x26mm", &pdf(shop, "small", small)?, 30)?;
    let large = on_labels("102x152mm", &pdf(shop, "large", &labels(20, 0.71)?)?, 20)?;
    let sheets = job(shop, PJ, "media=RollA4 page-ranges=21-25", &manual(shop)?, 5)?;
    print_head(&["Job", "Seconds", "With `status=off`", "Ratio", "Target"]);
    for (name, job, target) in [
        ("30 labels of 102 x 26 mm", small, 1.35),
        ("20 labels of 4 x 6 in", large, 1.12),
        ("5 A4 pages on a roll", sheets, 1.12),
    ] {
        let ([_, ours], [_, off]) = (time(shop, &job, "snmp", "")?, time(shop, &job, "snmp", "&status=off")?);
        println!("| {name} | {ours:.1} | {off:.1} | {:.2} | {target} |", ours / off);
    }

    let text = shop.file("receipt.txt");
    fs::write(&text, "Espresso and a croissant      4.80\n".repeat(12))?;
    let receipt = job(shop, RJ, "", &text, 1)?;
    print_head(&["A receipt's first movement", "Seconds", "Target"]);
    for (name, status, target) in
        [("With the status by SNMP", "snmp", 0.8), ("With no status at all", "mute", 3.5)]
    {
        println!("| {name} | {:.2} | {target} |", time(shop, &receipt, status, "")?[0]);
    }
    Ok(())
}

fn pdf(shop: &Workshop, name: &str, program: &str) -> Result<PathBuf> {
    let [source, pdf] = ["ps", "pdf"].map(|kind| shop.file(&format!("{name}.{kind}")));
    fs::write(&source, program)?;
    output(Command::new("ps2pdf").arg(source).arg(&pdf))?;
    Ok(pdf)
}

fn job(shop: &Workshop, printer: (Printer, u16), options: &str, file: &Path, pages: usize) -> Result<Job> {
    let bytes = shop.file(&format!("job-of-{pages}"));
    fs::write(&bytes, output(printer.0.job(Command::new(shop.program("doctopj")), options).arg(file))?)?;
    Ok(Job { printer, bytes, pages, labels: None })
}

/// The seconds from the backend's start to the first and to the last movement of the paper.
fn time(shop: &Workshop, job: &Job, status: &str, options: &str) -> Result<[f64; 2]> {
    let ((model, speed), folder) = (job.printer, tempfile::tempdir()?);
    let mut printer = Command::new(shop.program("pjctl"))
        .args(["simulate", "--model", model.model, "--listen", "127.0.0.1:0", "--buffer", "65536"])
        .args(job.labels.into_iter().flat_map(|name| ["--stored-paper", name]))
        .args(["--status", status, "--speed", &speed.to_string(), "--out"])
        .arg(folder.path())
        .stdout(Stdio::piped())
        .spawn()?;
    let mut print = || -> Result<[f64; 2]> {
        let mut lines = BufReader::new(printer.stdout.as_mut().ok_or("no pipe")?).lines();
        let greeting = lines.next().ok_or("the virtual printer did not start")??;
        let address = greeting.trim_start_matches("listening on ").parse()?;
        let uri = format!("pj://{}/?snmp-port={}{options}", slow_link(address)?, slow_agent(address)?);
        let start = Instant::now();
        let mut backend = model.job(Command::new(shop.program("pj")), "");
        let backend = backend.arg(&job.bytes).env("DEVICE_URI", uri).stderr(Stdio::piped()).spawn()?;
        let pages = lines.map_while(io::Result::ok).filter(|line| line.contains(".png")).take(job.pages);
        let ends: Vec<f64> = pages.map(|_| start.elapsed().as_secs_f64()).collect();
        let log = String::from_utf8(backend.wait_with_output()?.stderr)?;
        if ends.len() < job.pages || status != "mute" && log.contains("WARNING") {
            return Err(format!("the job did not go well: {log}").into());
        }
        let first = png::Decoder::new(BufReader::new(fs::File::open(folder.path().join("page-0001.png"))?));
        let length_mm = f64::from(first.read_info()?.info().height) / model.dpi as f64 * MM_PER_INCH;
        Ok([ends[0] - length_mm / f64::from(speed), ends[ends.len() - 1]])
    };
    let times = print();
    printer.kill()?;
    printer.wait()?;
    times
}

/// Relays one connection to the `printer` at the link's speed, and returns where to connect.
fn slow_link(printer: SocketAddr) -> io::Result<SocketAddr> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
    let address = listener.local_addr();
    thread::spawn(move || -> io::Result<()> {
        let (mut host, mut printer) = (listener.accept()?.0, TcpStream::connect(printer)?);
        printer.set_nodelay(true)?;
        let (mut segment, mut free_at) = ([0; 1460], Instant::now());
        while let len @ 1.. = host.read(&mut segment)? {
            // A sleep runs over by a little, which the next segment makes up for.
            free_at = free_at.max(Instant::now() - Duration::from_millis(2));
            free_at += Duration::from_secs_f64(len as f64 / LINK_BYTES_A_SECOND);
            thread::sleep(free_at.saturating_duration_since(Instant::now()));
            printer.write_all(&segment[..len])?;
        }
        printer.shutdown(Shutdown::Write)?;
        io::copy(&mut printer, &mut host).map(drop)
    });
    address
}

/// Relays SNMP requests to the `printer` and delays the answers, and returns the port to ask.
fn slow_agent(printer: SocketAddr) -> io::Result<u16> {
    let socket = UdpSocket::bind((Ipv4Addr::LOCALHOST, 0))?;
    let port = socket.local_addr()?.port();
    thread::spawn(move || -> io::Result<()> {
        let (mut datagram, mut host) = ([0; 1500], printer);
        loop {
            let (len, sender) = socket.recv_from(&mut datagram)?;
            host = if sender == printer { host } else { sender };
            thread::sleep(SNMP_DELAY / 2);
            socket.send_to(&datagram[..len], if sender == printer { host } else { printer })?;
        }
    });
    Ok(port)
}
