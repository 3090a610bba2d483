//! Every time limit of the handshake. `protocol.md` lists the same ones.

use std::time::Duration;

const fn ms(count: u64) -> Duration {
    Duration::from_millis(count)
}

const fn seconds(count: u64) -> Duration {
    Duration::from_secs(count)
}

/// A printer that has given no status in this time gets its first page one-way.
pub(crate) const FIRST_REPLY: Duration = seconds(3);
/// A printer that answers in band does so sooner than this, and is spared the probe.
pub(super) const BEFORE_PROBE: Duration = seconds(1);
/// A printer that has only just read the probe gets this long to answer.
pub(super) const AFTER_PROBE: Duration = ms(500);
/// The second page waits until this long after the first request, since a slow printer may still answer.
pub(super) const TRIAL: Duration = seconds(8);
/// The URI asks for status in band, and nothing is known yet of how soon this printer answers.
pub(super) const FIRST_CHOSEN_REPLY: Duration = seconds(10);
/// After this the printer may be off, or have dropped the request, as a PJ-800 does while printing.
pub(super) const REPLY: Duration = seconds(5);
pub(super) const SNMP_REPLY: Duration = seconds(20);
/// An answer that takes longer is from a printer that was away, not from a slow one.
pub(super) const MAX_LATENCY: Duration = seconds(30);
/// An answer that takes this much longer than usual had to wait for the page, however long that is.
pub(super) const DEFERRAL: Duration = ms(500);
/// Statuses that were waiting in the link run out in this time.
pub(super) const SETTLING: Duration = ms(20);
pub(super) const FAULT_POLL: Duration = ms(500);

pub(crate) const POLL: Duration = ms(250);
/// A label of 26 mm takes 200 ms, and the next one waits for the poll that shows its end.
pub(crate) const QUICK_POLL: Duration = ms(25);
/// A silent agent gets a request this often, so that it is not buried in them.
pub(super) const SLOW_POLL: Duration = seconds(1);

/// The times of statuses are no more exact than this.
pub(super) const JITTER: Duration = ms(20);
/// A PocketJet needs at least this long after a page's last byte to print the last lines and feed.
pub(super) const LAST_LINES: Duration = ms(100);
/// How long a printer may take to begin a page, until it has shown how long it takes.
pub(super) const FIRST_START: Duration = seconds(10);
pub(super) const LEAST_START: Duration = seconds(3);
/// A first page that is not announced within these bounds is asked about, since some printers only answer.
pub(super) const UNANNOUNCED: [Duration; 2] = [ms(300), seconds(1)];
/// An error can come and go unseen in a longer time between two polls.
pub(super) const GAP: Duration = seconds(1);
/// After a gap, this gives the connection the time to show a restart.
pub(super) const IDLE_AFTER_GAP: Duration = seconds(2);
/// A printer that has closed the connection and is silent for this long may have restarted.
pub(super) const ABSENCE: Duration = seconds(3);
/// A poll is taken to show a moment within this time after it was sent.
pub(super) const POLL_TRAVEL: Duration = ms(100);
/// In band, answers that lie this far apart cannot both be late ones to earlier requests.
pub(super) const SECOND_ANSWER: Duration = ms(200);
/// A printer that stands still for less than this may be between two steps of its work.
pub(super) const STOPPED: Duration = seconds(1);
/// How long an RJ that is ready again gets to print a label that it has kept.
pub(super) const WATCH: Duration = seconds(3);
/// A printer may cool for a while without saying so. One that is still busy after this will not show the page's end.
pub(super) const OVERRUN: Duration = seconds(30);
/// "Printing completed" and "receiving" come this close together, in either order.
pub(super) const PAIR: Duration = ms(50);
pub(super) const ASK_IN_PAUSE: Duration = seconds(60);

/// Counted from the printer's last word, once it has the whole page. The longest page takes 94 s at the lowest speed.
pub(crate) const SILENCE: Duration = seconds(180);
/// No head cools for this long. It only ends the wait for a printer that has hung.
pub(super) const COOLING: Duration = seconds(2 * 60 * 60);
/// A label may hang in a kiosk over a long weekend.
pub(super) const PEELING: Duration = seconds(7 * 24 * 60 * 60);
/// The same, if the label may have printed unseen.
pub(super) const UNSURE_PEELING: Duration = seconds(60);
/// A pause that the user should hear about.
pub(crate) const NOTICEABLE: Duration = seconds(5);
/// How long a job that is stopped waits for the result of a page that has gone. cupsd kills it after 30 s.
pub(super) const LAST_RESULT: Duration = seconds(5);
/// The longest that a one-way job stays for its pages to come out: on a network, and on another link.
pub(super) const LINGERING: [Duration; 2] = [seconds(30), seconds(90)];
