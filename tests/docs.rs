//! The README and the pages under `docs/`.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::project;

fn pages_in(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let pages = paths.flat_map(|path| if path.is_dir() { pages_in(&path) } else { vec![path] });
    pages.filter(|path| path.extension().is_some_and(|extension| extension == "md")).collect()
}

/// The anchors that Markdown viewers give the headings of a page.
fn anchors(page: &Path) -> Vec<String> {
    let text = fs::read_to_string(page).unwrap().to_lowercase();
    let headings = text.lines().filter_map(|line| line.strip_prefix('#')?.split_once(' '));
    let is_kept = |c: &char| c.is_alphanumeric() || " -".contains(*c);
    headings.map(|(_, words)| words.chars().filter(is_kept).collect::<String>().replace(' ', "-")).collect()
}

/// The package holds the README and `docs/` alone, so no link may lead anywhere else.
#[test]
fn every_link_leads_to_a_heading_or_a_file_of_the_manual() {
    let [readme, docs] = ["README.md", "docs"].map(|name| project(name).canonicalize().unwrap());
    let pages = [pages_in(&docs), vec![readme.clone()]].concat();
    let mut linked = vec![readme];
    for page in &pages {
        for rest in fs::read_to_string(page).unwrap().split("](").skip(1) {
            let link = rest.split(')').next().unwrap();
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let target = target.canonicalize().unwrap_or_else(|_| panic!("{page:?}: no file for {link}"));
            assert!(target.starts_with(&docs) || pages.contains(&target), "{page:?}: {link} is not packaged");
            assert!(anchor.is_empty() || anchors(&target).iter().any(|it| it == anchor), "{page:?}: {link}");
            linked.extend((target != *page).then_some(target));
        }
    }
    assert_eq!(pages.iter().find(|page| !linked.contains(page)), None, "nothing links to this page");
}

#[test]
fn the_manual_pages_name_files_that_exist() {
    let mut count = 0;
    for entry in fs::read_dir(project("share/man")).unwrap() {
        for rest in
            fs::read_to_string(entry.unwrap().path()).unwrap().split("printer\\-driver\\-pj/docs/").skip(1)
        {
            assert!(project("docs").join(rest.lines().next().unwrap()).is_file(), "{rest}");
            count += 1;
        }
    }
    assert!(count > 0);
}
