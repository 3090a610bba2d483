use super::*;
use crate::protocol::battery::Charge;
use crate::testing::bytes;

#[test]
fn a_reply_has_the_manuals_layout() {
    let healthy = Condition {
        has_paper: true,
        battery: Battery { charge: Some(Charge::Full), on_mains: true },
        error: None,
        is_printing: false,
        is_cooling: false,
        is_peeling: false,
        media: MediaSize { width_mm: 102, length_mm: 152 },
    };
    let reply = |name| Status::new(Model::named(name).unwrap(), StatusType::Reply, healthy).0.to_vec();
    assert_eq!(reply("PJ-623"), bytes("80 20 42 36 32 30 00 00 00 00 D2 01 00*20"));
    assert_eq!(reply("PJ-763MFi"), bytes("80 20 42 36 41 30 04 00 00 00 D2 01 00 00 00 01 00*16"));
    assert_eq!(reply("PJ-883"), bytes("80 20 42 36 47 30 30 00 00 00 D2 01 00 00 00 01 00*16"));
    assert_eq!(reply("RJ-3050")[..15], bytes("80 20 42 37 33 30 04 00 00 00 66 4B 00 00 00"));
    assert_eq!(reply("RJ-4250WB")[3..12], bytes("37 44 30 30 00 00 00 66 4B"));
    assert_eq!(reply("RJ-4250WB")[17], 0x98);
}

#[test]
fn each_model_has_the_manuals_code() {
    let codes: Vec<u8> = Model::ALL.iter().map(|model| model.status_code).collect();
    assert_eq!(codes, b"123456789ABCDEFG678934ABEF152CD");
}

#[test]
fn a_status_is_found_after_noise_and_false_starts() {
    let mut reader = StatusReader::default();
    let found: Vec<Status> = bytes("FF 80 80 20 80 20 42 36 39 30 04 00 02 00 00*8 02 00*13 80 20")
        .into_iter()
        .filter_map(|byte| reader.push(byte))
        .collect();
    assert_eq!(found.len(), 1);
    assert_eq!(found[0].status_type(), Some(StatusType::Error));
    assert_eq!(found[0].fault(), Some(Fault::NoPaper));
}

#[test]
fn a_status_cut_short_does_not_swallow_the_next() {
    let whole = bytes("80 20 42 36 39 30 04 00 00 00 D2 01 00*6 01 00*13");
    for len in 0..32 {
        assert_eq!(Status::find(&[&whole[..len], &whole].concat()).unwrap().0[..], whole, "{len}");
    }
}

#[test]
fn the_battery_byte_is_read_in_the_coding_of_each_series() {
    use Charge::{Empty, Full, Half, Low};
    let status =
        |model, code| Status::find(&bytes(&format!("80 20 42 36 {model} 30 {code} 00*3 D2 01 00*20")));
    for (model, code, charge, on_mains, must_wait) in [
        ("39", "00", Some(Full), false, false),
        ("39", "01", Some(Half), false, false),
        ("39", "02", Some(Low), false, false),
        ("39", "03", Some(Empty), false, true),
        ("39", "04", None, true, false),
        ("47", "20", Some(Full), false, false),
        ("47", "22", Some(Half), false, false),
        ("47", "23", Some(Low), false, false),
        ("47", "24", Some(Empty), false, true),
        ("47", "30", Some(Full), true, false),
        ("47", "32", Some(Half), true, false),
        ("47", "33", Some(Low), true, false),
        ("47", "34", Some(Empty), true, false),
        ("47", "37", None, true, false),
    ] {
        let status = status(model, code).unwrap();
        assert_eq!(status.battery(), Some(Battery { charge, on_mains }), "{model} {code}");
        assert_eq!(status.fault(), must_wait.then_some(Fault::NeedsCharging), "{model} {code}");
    }
    for (model, code) in [("32", "03"), ("39", "24"), ("47", "03"), ("7A", "03")] {
        let status = status(model, code).unwrap();
        assert_eq!((status.battery(), status.fault()), (None, None), "{model} {code}");
    }
}
