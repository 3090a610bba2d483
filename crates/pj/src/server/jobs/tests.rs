use std::fs;
use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;

use tempfile::{TempDir, tempdir};

use super::*;
use crate::cups::Message;
use crate::model::Model;
use crate::server::access::{Client, Trust};
use crate::server::printer::Setup;
use crate::server::store::{Choices, Store};

struct Folder {
    queue: Queue,
    spool: Spool,
    store: Store,
    _dir: TempDir,
}

impl Folder {
    fn new() -> Self {
        let dir = tempdir().unwrap();
        let store = Store::open(dir.path()).unwrap();
        let spool = Spool::new(store.scratch());
        Self { queue: Queue::load(&store, &spool).unwrap(), spool, store, _dir: dir }
    }

    fn restart(&mut self) {
        self.queue = Queue::load(&self.store, &self.spool).unwrap();
    }

    fn add(&mut self, is_held: bool) -> JobId {
        let sender = Sender::new("driver", [192, 0, 2, 2].into());
        let job = NewJob { is_held, ..NewJob::new("Lease", sender, Ticket::default()) };
        self.queue.add(&self.store, job, Some(self.spool.keep(b"text").unwrap())).unwrap()
    }

    fn change(&mut self, id: JobId, change: Change) -> Result<(), QueueError> {
        self.queue.change(&self.store, id, change)
    }

    fn state(&self, id: JobId) -> Option<JobState> {
        self.queue.get(id).ok().map(|job| job.state)
    }
}

#[test]
fn jobs_print_in_order_and_a_held_one_waits_also_after_a_restart() {
    let mut folder = Folder::new();
    let [held, first, second] = [true, false, false].map(|is_held| folder.add(is_held));
    folder.restart();
    assert_eq!(folder.queue.next(), Some(first));
    folder.change(first, Change::Cancel).unwrap();
    assert_eq!(folder.queue.next(), Some(second));
    folder.change(held, Change::Release).unwrap();
    assert_eq!(folder.queue.next(), Some(held));
    assert!(matches!(folder.change(first, Change::Release), Err(QueueError::NotPossible(_))));
    assert!(!document_path(&folder.store, first).exists());
}

#[test]
fn the_500_jobs_that_ended_last_are_remembered_and_no_number_returns() {
    let mut folder = Folder::new();
    let held = folder.add(true);
    for _ in 0..501 {
        let id = folder.add(false);
        folder.change(id, Change::Cancel).unwrap();
    }
    folder.change(held, Change::Cancel).unwrap();
    assert_eq!(folder.queue.ended().next().map(|job| job.id), Some(held));
    folder.restart();
    assert_eq!([held, 2, 3, 4].map(|id| folder.state(id).is_some()), [true, false, false, true]);
    assert_eq!((folder.queue.ended().count(), folder.add(false)), (500, 503));
}

#[test]
fn a_job_without_its_document_has_failed_unless_it_printed() {
    let mut folder = Folder::new();
    let [held, waiting, printed] = [true, false, false].map(|is_held| folder.add(is_held));
    [held, waiting].into_iter().for_each(|id| fs::remove_file(document_path(&folder.store, id)).unwrap());
    note_completion(&folder.store, printed);
    for _ in 0..2 {
        folder.restart();
        let expected = [JobState::Aborted, JobState::Aborted, JobState::Completed].map(Some);
        assert_eq!([held, waiting, printed].map(|id| folder.state(id)), expected);
    }
    assert!(folder.queue.get(held).unwrap().message.contains("no longer has the document"));
    assert_eq!(fs::read_dir(folder.store.jobs()).unwrap().count(), 3);
}

#[test]
fn a_job_that_is_cancelled_while_it_prints_does_not_go_on_after_a_crash() {
    let mut folder = Folder::new();
    let [cancelled, interrupted] = [(); 2].map(|()| folder.add(false));
    folder.queue.get_mut(cancelled).unwrap().state = JobState::Processing;
    folder.change(cancelled, Change::Cancel).unwrap();
    assert_eq!(folder.state(cancelled), Some(JobState::Processing));
    folder.restart();
    assert_eq!((folder.state(cancelled), folder.queue.next()), (Some(JobState::Canceled), Some(interrupted)));
}

#[test]
fn only_its_sender_sees_the_name_of_a_job() {
    let mut folder = Folder::new();
    let id = folder.add(false);
    let name = |host: u8, trust, user| {
        let client =
            Client { address: [192, 0, 2, host].into(), trust, authority: String::new(), is_secure: false };
        folder.queue.get(id).unwrap().name_for(&client, user) == "Lease"
    };
    assert!(name(2, Trust::Stranger, Some("driver")) && name(2, Trust::Stranger, None));
    assert!(!name(2, Trust::Stranger, Some("guest")) && !name(3, Trust::WrongPassword, Some("driver")));
    assert!(name(3, Trust::Trusted, Some("guest")));
}

#[test]
fn only_the_backend_s_result_completes_a_job() {
    use JobState::{Aborted, Completed, Held};
    // A backend's exit status is 3 to hold a job, and 5 to cancel it.
    for (filter, backend, is_disk_full, state, cause) in [
        (("PAGE: 1 1", 0), ("PAGE: 1 1", 0), false, Completed, ""),
        (("PAGE: 1 1", 0), ("PAGE: 1 1", 3), false, Held, "The program pj was ended"),
        (("PAGE: 1 1", 0), ("DEBUG: The job is finished", 1), false, Completed, ""),
        (("ERROR: Damaged", 1), ("DEBUG: The job is finished", 0), false, Aborted, "Damaged"),
        (("ERROR: No room", 1), ("", 0), true, Held, "No room"),
        (("", 0), ("ERROR: Another model", 5), false, Aborted, "Another model"),
        (("ERROR: Broken pipe", 1), ("ERROR: Page 2 failed", 3), false, Held, "Page 2 failed"),
    ] {
        let mut progress = Progress::default();
        progress.hear_filter(Message::parse(filter.0));
        progress.hear_backend(Message::parse(backend.0));
        let exit = |code: i32| Some(ExitStatus::from_raw(code << 8));
        progress.note_exits(exit(filter.1), exit(backend.1));
        let Outcome(found, message) = progress.outcome(is_disk_full);
        assert!(found == state && message.unwrap_or_default().starts_with(cause), "{filter:?} {backend:?}");
    }
}

#[test]
fn what_a_client_s_filters_have_applied_is_not_applied_again() {
    let setup = Setup::new(Model::named("RJ-3150").unwrap(), Choices::default());
    let mut ticket = Ticket::default();
    for (name, value) in [("copies", "2"), ("page-ranges", "2-3"), ("number-up", "2"), ("Peeler", "yes")] {
        ticket.take(&setup.queue, name, value).unwrap();
    }
    for (is_filtered, content, copies, options) in [
        (false, Content::Pdf, 2, "Peeler=ON page-ranges=2-3 number-up=2"),
        (true, Content::Other, 2, "Peeler=ON page-ranges=2-3 number-up=2"),
        (true, Content::Pdf, 2, "Peeler=ON"),
        (true, Content::Raster, 1, "Peeler=ON"),
        (false, Content::Raster, 2, "Peeler=ON page-ranges=2-3"),
    ] {
        ticket.is_filtered = is_filtered;
        let work = ticket.work(content, &setup);
        assert_eq!(
            (work.copies, work.options.split_once(' ').unwrap().1, work.content_type),
            (copies, options, None)
        );
    }
}
