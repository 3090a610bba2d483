use super::*;
use crate::cups::{Options, QueuePpd};
use crate::model::{Dots, MediaSize, Model};
use crate::ppd::Ppd;

fn queue(model: &str) -> QueuePpd {
    QueuePpd::new(Model::named(model).unwrap())
}

/// `line` is a size, and then options such as `LabelGap=2`.
fn state(queue: &mut QueuePpd, line: &str) -> Result<String, String> {
    let (size, options) = line.split_once('|').unwrap_or((line, ""));
    let mut statement = if size.is_empty() { Statement::default() } else { Statement::of_size(size) };
    for (name, value) in options.split_whitespace().filter_map(|option| option.split_once('=')) {
        *statement.field(name).unwrap() = Some(value.to_owned());
    }
    statement.apply(queue).map_err(|problem| problem.to_string())?;
    // A filter knows only what the PPD holds.
    *queue = QueuePpd::parse(&Ppd::new(queue).to_string()).unwrap();
    let loaded = Media::loaded(queue);
    Ok(format!("{}: {}", loaded.name, loaded.description(queue.model)))
}

fn warning(queue: &QueuePpd, options: &str) -> Option<String> {
    let sources = Sources { options: &Options::parse(options), ppd: queue };
    let request = StockRequest::of(&sources, &RjOptions::of(queue.model));
    request.conflict(&request.for_document(queue.model).paper.stock.unwrap(), queue.model)
}

#[test]
fn an_rj_takes_listed_and_own_labels_and_rolls() {
    let mut queue = queue("RJ-4250WB");
    for (line, expected) in [
        ("70x30mm", "70x30mm: 70 x 30 mm Label (gaps of 3 mm)"),
        ("|LabelGap=2,5", "70x30mm: 70 x 30 mm Label (gaps of 2.5 mm)"),
        ("4x6", "102x152mm: 102 x 152 mm Label (4 x 6 in)"),
        ("Roll", "Roll102mm: 102 mm Roll (4 in)"),
        ("57mm", "Roll58mm: 58 mm Roll (2.25 in)"),
        ("70 × 30 mm", "70x30mm: 70 x 30 mm Label (gaps of 2.5 mm)"),
        ("2.25\"x1.25\"", "57.15x31.75mm: 57.15 x 31.75 mm Label (gaps of 3 mm)"),
        ("102x50mm,BlackMark", "102x50mm: 102 x 50 mm Label (black marks of 4 mm at an offset of 0 mm)"),
        ("102x50mm|MediaType=Auto", "102x50mm: 102 x 50 mm Label (4 x 2 in)"),
        ("80x600mm,Roll", "80x600mm: 80 x 600 mm (80 mm Roll)"),
        ("112x50mm", "112x50mm: 112 x 50 mm Label (gaps of 3 mm)"),
        ("Roll", "Roll112mm: 112 mm Roll"),
        ("110 mm", "Roll110mm: 110 mm Roll"),
        ("12x12mm", "12x12mm: 12 x 12 mm Label (gaps of 3 mm)"),
    ] {
        assert_eq!(state(&mut queue, line).as_deref(), Ok(expected));
    }
}

#[test]
fn a_roll_wider_than_brother_s_uses_the_whole_head_and_is_only_chosen_by_name() {
    let dots = |queue: &QueuePpd, options| {
        choose(&Sources { options: &Options::parse(options), ppd: queue }).paper.columns.len
    };
    let mut queue = queue("RJ-4250WB");
    assert_eq!(["media=A6,Roll", "media=Roll112mm"].map(|it| dots(&queue, it)), [Dots(788), Dots(832)]);
    state(&mut queue, "112mm").unwrap();
    assert_eq!(["", "media=A4", "media=Roll102mm"].map(|it| dots(&queue, it).0), [832, 832, 788]);
}

#[test]
fn a_pocketjet_takes_sizes_and_types() {
    let mut queue = queue("PJ-763");
    for (line, expected) in [
        ("210x297mm", "A4: A4"),
        ("Roll", "RollA4: A4 on Roll"),
        ("Letter|MediaType=perforated", "PerfLetter: US Letter Perforated"),
        ("A5,Roll", "A5: A5 (Roll)"),
        ("110x200mm", "110x200mm: 110 x 200 mm"),
        ("Roll", "110x200mm: 110 x 200 mm (Roll)"),
    ] {
        assert_eq!(state(&mut queue, line).as_deref(), Ok(expected));
    }
}

#[test]
fn paper_that_cannot_be_is_refused_and_changes_nothing() {
    for (model, line, cause) in [
        ("RJ-2150", "70x30mm", "Give the width first"),
        ("RJ-3150", "70x300mm", "from 12 to 255 mm"),
        ("RJ-3150", "200mm", "Choose one of Roll50mm"),
        ("RJ-3150", "Roll80mm|LabelGap=3", "A roll has no gaps"),
        ("RJ-3150", "70x30mm|LabelGap=3 MarkLength=4", "contradict"),
        ("RJ-3150", "70x30mm|LabelGap=99", "1 to 20, in halves"),
        ("RJ-3150", "1e30x1e30mm", "Give the width first"),
        ("PJ-763", "70x30mm", "from 101.6 to 215.9 mm"),
        ("PJ-763", "A4|MediaType=Gap", "CutSheet, Roll"),
    ] {
        let mut refused = queue(model);
        assert!(state(&mut refused, line).unwrap_err().contains(cause), "{line}");
        assert_eq!(refused, queue(model));
    }
}

#[test]
fn an_own_label_is_chosen_by_its_name_while_other_paper_is_loaded() {
    let mut queue = queue("RJ-3150");
    ["70x30mm|MarkLength=5", "Roll80mm"].into_iter().for_each(|line| _ = state(&mut queue, line).unwrap());
    let stock =
        choose(&Sources { options: &Options::parse("media=70x30mm"), ppd: &queue }).paper.stock.unwrap();
    // 5 mm is 40 dots.
    assert_eq!((stock.name().as_str(), stock.black_mark.map(|mark| mark.len)), ("70x30mm", Some(Dots(40))));
}

#[test]
fn a_change_between_labels_and_a_roll_gets_a_warning_once_the_paper_is_known() {
    let mut queue = queue("RJ-3150");
    state(&mut queue, "Roll80mm").unwrap();
    assert!(
        warning(&queue, "media=76x44mm").unwrap().contains("to 76x44mm, but the queue's paper is Roll80mm")
    );
    assert!(warning(&queue, "media=70x30mm,Gap").is_some());
    assert_eq!([warning(&queue, "media=Roll58mm"), warning(&queue, "media=A4")], [None, None]);
    state(&mut queue, "70x30mm").unwrap();
    assert!(["media=Roll80mm", "MediaType=Roll"].iter().all(|options| warning(&queue, options).is_some()));
    assert!(["", "media=A4", "media=70x30mm"].iter().all(|options| warning(&queue, options).is_none()));
}

#[test]
fn what_an_rj_reports_is_adopted() {
    for (width_mm, length_mm, expected) in [
        (76, 44, Some("76x44mm")),
        (70, 30, Some("70x30mm")),
        (57, 0, Some("Roll58mm")),
        (0, 0, None),
        (200, 9, None),
    ] {
        let mut queue = queue("RJ-3150");
        let is_adopted = adopt_reported(MediaSize { width_mm, length_mm }, &mut queue);
        assert_eq!(is_adopted.then(|| Media::loaded(&queue).name).as_deref(), expected);
    }
}

#[test]
fn a_custom_default_gets_a_name_and_stays_the_same_paper() {
    for (model, size, media_type, expected) in [
        ("RJ-3150", "Custom.70x30mm", "BlackMark", "70x30mm"),
        ("RJ-3150", "Custom.80x150mm", "Auto", "80x150mm"),
        ("RJ-3150", "Custom.76x44mm", "Auto", "76x44mm"),
        ("PJ-763", "Custom.110x200mm", "Roll", "110x200mm"),
    ] {
        let mut queue = queue(model);
        [("PageSize", size), ("MediaType", media_type), ("MarkOffset", "2")]
            .into_iter()
            .for_each(|(keyword, choice)| queue.set_default(keyword, choice));
        let before = Media::loaded(&queue).paper;
        name_custom_size(&mut queue);
        assert_eq!((queue.default("PageSize"), Media::loaded(&queue).paper), (Some(expected), before));
    }
}
