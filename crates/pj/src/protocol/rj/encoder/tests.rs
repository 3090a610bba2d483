use super::*;
use crate::model::{MediaSize, Sensor};
use crate::sim::{Loaded, Printer};
use crate::testing::bytes;

const PLAIN: JobSettings = JobSettings {
    margin: Dots(0),
    peeler: false,
    wait_tenths: 0,
    compression: true,
    keeps_stored_paper: false,
};
const GAP: Sensor = Sensor::Gap(Dots(24));

fn model(name: &str) -> &'static Model {
    Model::named(name).unwrap()
}

fn job(mut encoder: Encoder, stock: &Stock, line: &[u8]) -> Vec<u8> {
    encoder.page(stock, false, [line].into_iter());
    encoder.end_job();
    encoder.output
}

/// The record in a job, without its name.
fn record(encoder: Encoder, stock: &Stock) -> Vec<u8> {
    let job = job(encoder, stock, &[]);
    let start = job.windows(5).position(|it| it == bytes("1B 69 55 77 01")).unwrap() + 5;
    let mut record = job[start..start + 127].to_vec();
    record[77..109].fill(0);
    record
}

#[test]
fn each_model_has_the_ranks_of_brothers_tool() {
    for model in Model::ALL {
        let count = match model.name {
            "RJ-3230B" | "RJ-3250WB" => 21,
            name if name.starts_with("RJ") => 11,
            _ => 0,
        };
        assert!(model.energy_ranks().map(EnergyRank::get).eq(0..count), "{model:?}");
        assert!(Stock::all(model).all(|stock| stock.energy_rank().get() < count), "{model:?}");
    }
}

#[test]
fn the_darkness_is_byte_1_of_the_record_and_changes_nothing_else() {
    let rest = "4C 00 00 4C 00 00 40 02 00*11 B7 01 00*92 18 00 00*5 18 00 00*3";
    for (name, asked, sent) in [
        ("RJ-3150", None, "04"),
        ("RJ-3150", Some(0), "00"),
        ("RJ-3150", Some(10), "0A"),
        ("RJ-3150", Some(20), "0A"),
        ("RJ-3250WB", None, "0A"),
        ("RJ-3250WB", Some(20), "14"),
    ] {
        let encoder = Encoder::new(model(name), PLAIN).with_energy_rank(asked.map(EnergyRank));
        let roll = Stock::named(model(name), "Roll76mm").unwrap();
        assert_eq!(record(encoder, &roll), bytes(&format!("3F {sent} {rest}")), "{name} {asked:?}");
    }
}

#[test]
fn a_job_that_keeps_the_stored_paper_sends_no_darkness() {
    let (model, settings) = (model("RJ-4040"), JobSettings { keeps_stored_paper: true, ..PLAIN });
    let with = |rank| {
        job(Encoder::new(model, settings).with_energy_rank(rank), &Stock::default_for(model).unwrap(), &[])
    };
    assert_eq!(with(Some(EnergyRank(9))), with(None));
}

/// The figures are those of two files that users made with Brother's tool. Theirs also set byte 12.
#[test]
fn a_users_own_roll_has_the_figures_of_brothers_tool() {
    for (width, start) in [(609, "3F 03 4C 00 00 4C 7B 00 49 02"), (406, "3F 03 33 00 00 33 E1 00 7E 01")] {
        let model = model("RJ-4030Ai");
        let roll = Stock::own_roll(model, Dots(width)).unwrap();
        let expected = bytes(&format!("{start} 00*11 01 02 00*92 18 00*11"));
        assert_eq!(record(Encoder::new(model, PLAIN), &roll), expected);
    }
}

#[test]
fn own_paper_may_be_as_wide_as_brothers_tool_allows() {
    for (name, width_mm, pins) in [("RJ-4250WB", 114, 832), ("RJ-4040", 115, 832), ("RJ-3150", 80, 576)] {
        let label = Stock::own_label(model(name), [Dots(2000), Dots(400)], GAP).unwrap();
        assert_eq!(label.size, MediaSize { width_mm, length_mm: 50 });
        assert_eq!((label.pins.start, label.pins.len), (Dots(0), Dots(pins)));
    }
    let is_too_wide = |dots| Stock::is_wider_than_any_roll(model("RJ-4250WB"), Dots(dots));
    // 102 mm, and A6.
    assert_eq!([815, 839].map(is_too_wide), [false, true]);
}

/// Brother's files for the TD-2130N have 436 pins from 118 and 401 lines for this label.
#[test]
fn nothing_assumes_203_dpi() {
    let model = Model::AT_300_DPI;
    let label = Stock::own_label(model, [Dots(472), Dots(471)], GAP).unwrap();
    assert_eq!(label.size, MediaSize { width_mm: 40, length_mm: 40 });
    assert_eq!([label.pins.start, label.pins.len, label.lines, label.top], [118, 436, 401, 35].map(Dots));

    let roll = Stock::default_for(model).unwrap();
    assert_eq!(roll.paper(model, None).length, Dots(3508));
    // The first dot of the print area is pin 12.
    let job = job(Encoder::new(model, PLAIN), &roll, &[0x00, 0x08]);
    let page = "1B 69 7A 06 0A 3A 00 8E 00*5  1B 69 64 23 00  4D 02  67 00 05 AF 00 01 10 00  5A*141 1A";
    assert!(job.ends_with(&bytes(page)), "{job:02X?}");

    let mut printer = Printer::new(model, Loaded::default());
    printer.receive(&job);
    let page = std::iter::from_fn(|| printer.step().unwrap().map(|step| step.page)).flatten().next().unwrap();
    assert_eq!((page.length, page.resolution.dpi(), page.lost_ink), (142 + 70, 300, false));
}
