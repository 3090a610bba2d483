use proptest::prelude::*;
use proptest::sample::select;

use super::*;
use crate::model::Model;
use crate::protocol::ParseError;
use crate::testing::{bytes, seeded};

fn machine(name: &str) -> Machine {
    Machine::all().find(|machine| machine.name == name).unwrap()
}

fn assign(model: &str, pair: &str) -> Result<Assignment, SettingError> {
    let (name, value) = pair.split_once('=').unwrap();
    Assignment::new(name, value, Some(machine(model)))
}

/// Typed in from the manuals: every row of the table at least once.
const MANUAL: &[(&str, &str, &str)] = &[
    ("PJ-623", "auto-power-off=30min", "1B 7E 65 74 03 00"),
    ("PJ-723", "auto-power-off=2h", "1B 7E 65 74 78 01"),
    ("PJ-723", "auto-power-off=never", "1B 7E 65 74 00 01"),
    ("PJ-823", "auto-power-off=12h", "1B 69 55 41 00 48"),
    ("PJ-623", "auto-power-off-battery=60min", "1B 7E 74 06 00"),
    ("PJ-723", "auto-power-off-battery=7min", "1B 7E 74 07 01"),
    ("PJ-623", "auto-power-on=on-no-button", "1B 7E 41 02"),
    ("PJ-723", "power-button=press-twice", "1B 7E 65 36 01 01"),
    ("PJ-623", "battery-refresh=every-10", "1B 7E 42 03"),
    ("PJ-823", "hybrid-power=on", "1B 69 11 53 48 01 01 00 01"),
    ("PJ-823", "power-priority=adapter", "1B 69 11 53 50 01 01 00 01"),
    ("PJ-622", "paper-size=a4", "1B 7E 68 98 08"),
    ("PJ-623", "paper-size=legal", "1B 7E 68 04 10"),
    ("PJ-623", "paper-size=letter", "1B 7E 68 80 0C"),
    ("PJ-623", "form-feed-mode=end-of-page", "1B 7E 66 02"),
    ("PJ-623", "dashed-line=on", "1B 7E 2D 01"),
    ("PJ-623", "pre-feed=on", "1B 7E 45 01"),
    ("PJ-623", "sensor-threshold=150", "1B 7E 65 53 96"),
    ("PJ-723", "paper-grip-time=1.2s", "1B 7E 65 4B 01 0C"),
    ("PJ-723", "length-scale=95%", "1B 5E 4C 01 CE"),
    ("PJ-823", "length-scale=105%", "1B 5E 4C 01 32"),
    ("PJ-723", "roll-case=short-feed", "1B 7E 65 52 01 03"),
    ("PJ-823", "roll-case=custom", "1B 7E 65 52 01 04"),
    ("PJ-723", "tear-off-adjust=0.08in", "1B 7E 65 72 01 30"),
    ("PJ-823", "tear-off-adjust=-0.2in", "1B 7E 65 72 01 D0"),
    ("PJ-823", "cut-pause=255s", "1B 69 11 53 43 01 01 00 FF"),
    ("PJ-823", "page-overflow=discard", "1B 69 11 53 53 01 01 00 01"),
    ("PJ-723", "speed=41mm/s", "1B 7E 65 56 01 02"),
    ("PJ-823", "speed=draft-bold", "1B 7E 65 56 01 05"),
    ("PJ-623", "density=5", "1B 7E 64 80 00"),
    ("PJ-723", "jpeg-halftone=error-diffusion", "1B 7E 65 4A 01 01"),
    ("PJ-823", "jpeg-fit=on", "1B 7E 65 61 01 01"),
    ("PJ-823", "jpeg-threshold=200", "1B 69 11 53 4A 01 01 00 C8"),
    ("PJ-823", "halftone=dither", "1B 69 11 53 54 01 01 00 02"),
    ("PJ-823", "airprint-threshold=16", "1B 69 11 53 74 01 01 00 10"),
    ("PJ-623", "text-font=sans-serif", "1B 6B 01"),
    ("PJ-623", "text-pitch=15cpi", "1B 4D 02"),
    ("PJ-623", "text-proportional=on", "1B 70 01"),
    ("PJ-623", "text-reduced=on", "1B 0F"),
    ("PJ-623", "text-reduced=off", "1B 12"),
    ("PJ-623", "text-double-width=on", "1B 57 01"),
    ("PJ-623", "text-bold=on", "1B 45"),
    ("PJ-623", "text-bold=off", "1B 46"),
    ("PJ-623", "text-underline=on", "1B 2D 01"),
    ("PJ-623", "text-upper-codes=graphics", "1B 74 01"),
    ("PJ-623", "text-national-set=legal", "1B 52 40"),
    ("PJ-623", "text-new-line=cr-or-lf", "1B 7E 4C 01"),
    ("PJ-623", "text-line-spacing=6lpi", "1B 32"),
    ("PJ-623", "text-line-spacing=8lpi", "1B 30"),
    ("PJ-623", "text-8lpi-feed=0.12in", "1B 7E 2B 01"),
    ("PJ-623", "text-page-length=66", "1B 43 42"),
    ("PJ-623", "text-bottom-margin=2", "1B 4E 02"),
    ("PJ-623", "text-left-margin=5", "1B 6C 05"),
    ("PJ-623", "text-right-margin=80", "1B 51 50"),
    ("PJ-623", "text-skip-perforation=on", "1B 7E 50 01"),
    ("PJ-663", "bluetooth-pin=0001", "1B 7E 65 42 01 00 04 30 30 30 31"),
    ("PJ-663", "bluetooth-name=PJ-6630001", "1B 7E 65 42 01 01 0A 50 4A 2D 36 36 33 30 30 30 31"),
    ("PJ-663", "bluetooth-visible=off", "1B 7E 65 42 01 02 00"),
    ("PJ-663", "bluetooth-security=none", "1B 7E 65 42 01 03 00"),
    ("PJ-662", "wireless-buttons=on", "1B 7E 65 4D 01"),
    ("PJ-662", "wireless-interface=bluetooth", "1B 7E 65 6C 01"),
    ("PJ-623", "command-mode=template", "1B 69 58 69 32 01 00 03"),
    ("PJ-723", "command-mode=escp-legacy", "1B 69 58 69 32 01 00 10"),
    ("RJ-4250WB", "command-mode=cpcl-page", "1B 69 58 69 32 01 00 04"),
    ("RJ-2030", "command-mode=cpcl-line", "1B 69 58 69 32 01 00 05"),
    ("MW-260", "command-mode=raster", "1B 69 58 69 32 01 00 01"),
    ("PJ-623", "template-number=99", "1B 69 58 6E 32 01 00 63"),
    ("PJ-623", "trigger=all-filled", "1B 69 58 54 32 01 00 01"),
    ("PJ-623", "start-string=START", "1B 69 58 50 32 05 00 53 54 41 52 54"),
    ("PJ-623", "character-count=500", "1B 69 58 72 32 02 00 F4 01"),
    ("RJ-2030", "delimiter=,", "1B 69 58 44 32 01 00 2C"),
    ("PJ-623", r"new-line-string=\0D\0A", "1B 69 58 52 32 02 00 0D 0A"),
    ("PJ-623", "non-printed=ABCD", "1B 69 58 61 32 05 00 01 41 42 43 44"),
    ("PJ-623", "non-printed=", "1B 69 58 61 32 01 00 01"),
    ("PJ-623", "prefix=_", "1B 69 58 66 32 01 00 5F"),
    ("PJ-623", "code-page=brother", "1B 69 58 6D 32 01 00 00"),
    ("PJ-623", "national-set=japan", "1B 69 58 6A 32 01 00 08"),
    ("PJ-623", "copies=100", "1B 69 58 43 32 02 00 64 00"),
];

#[test]
fn each_setting_has_the_manuals_bytes_there_and_back() {
    for &(model, pair, expected) in MANUAL {
        let (assignment, expected) = (assign(model, pair).unwrap(), bytes(expected));
        assert_eq!(assignment.setting.values.show(&assignment.value).as_deref(), pair.split('=').nth(1));
        let request = Request::Set(assignment);
        assert_eq!(request.bytes(), expected, "{pair}");
        assert_eq!(Request::parse(&expected, machine(model)), Some(Ok((request, expected.len()))), "{pair}");
        for len in 0..expected.len() {
            assert_eq!(
                Request::parse(&expected[..len], machine(model)),
                Some(Err(ParseError::Incomplete)),
                "{pair}"
            );
        }
    }
    for setting in Setting::all().filter(|setting| setting.is_writable()) {
        assert!(MANUAL.iter().any(|row| assign(row.0, row.1).unwrap().setting == setting), "{setting:?}");
    }
}

#[test]
fn queries_and_actions_have_the_manuals_bytes() {
    let ask = |name| Request::Ask(Setting::find(name, None).unwrap()[0].query().unwrap());
    for (request, expected) in [
        (ask("pre-feed"), "1B 7E 65 55 00"),
        (ask("speed"), "1B 7E 65 56 00 00"),
        (ask("bluetooth-pin"), "1B 7E 65 42 00 00"),
        (ask("bluetooth-name"), "1B 7E 65 42 00 01"),
        (ask("bluetooth-address"), "1B 7E 65 42 00 04"),
        (ask("trigger"), "1B 69 58 54 31 00 00"),
        (ask("character-count"), "1B 69 58 72 31 00 00"),
        (ask("non-printed"), "1B 69 58 61 31 01 00 01"),
        (Request::Do(Action::Save), "1B 7E 53"),
        (Request::Do(Action::Calibrate), "1B 7E 65 43 01"),
        (Request::Do(Action::FactoryReset), "1B 7E 52"),
        (Request::Do(Action::DeviceReset), "1B 69 55 5A"),
        (Request::Do(Action::DeleteTemplates), "1B 69 55 59"),
        (Request::Do(Action::Version), "1B 69 11 49 56 00 01 00 00"),
    ] {
        let expected = bytes(expected);
        assert_eq!(request.bytes(), expected);
        assert_eq!(Request::parse(&expected, machine("PJ-663")), Some(Ok((request, expected.len()))));
    }
}

fn shown_in(block: &[u8]) -> Vec<String> {
    let show = |setting: &Setting| setting.values.show(&setting.value_in(block)?);
    let in_block = Setting::of(machine("PJ-663")).filter(|setting| setting.slot().is_some());
    in_block.map(|setting| format!("{}={}", setting.name, show(setting).unwrap_or("?".to_owned()))).collect()
}

#[test]
fn the_block_is_decoded_by_the_manuals_offsets() {
    let mut block = bytes(
        "E4 0C  F5  03  01  00  96  01  00  02  06  04  03  00  1F  01  02  00  46 00  00 00  50 00  03 00  02  01  0D  00  02  02  00  01",
    );
    let expected = "auto-power-off=60min auto-power-off-battery=40min auto-power-on=on-no-button \
        battery-refresh=every-10 paper-size=a4 form-feed-mode=end-of-page-retract dashed-line=off pre-feed=on \
        sensor-threshold=150 density=10 text-font=serif text-pitch=15cpi text-proportional=off text-reduced=off \
        text-double-width=on text-double-height=on text-bold=off text-underline=on text-upper-codes=graphics \
        text-national-set=korea text-new-line=cr-and-lf text-line-spacing=6lpi text-8lpi-feed=0.12in \
        text-page-length=70 text-bottom-margin=3 text-left-margin=? text-right-margin=80 text-skip-perforation=on \
        wireless-buttons=off wireless-interface=bluetooth";
    assert_eq!(shown_in(&block).join(" "), expected);
    block[23] = 1;
    assert!(shown_in(&block).contains(&"text-right-margin=?".to_owned()));
    assert!(shown_in(&block[1..]).iter().all(|reading| reading.ends_with('?')));
}

#[test]
fn values_are_taken_as_people_write_them() {
    for (pair, shown) in [
        ("Auto_Power_Off=1.5 H", "auto-power-off = 90min"),
        ("auto-power-off=off", "auto-power-off = never"),
        ("speed=27 mm/s", "speed = 27mm/s"),
        ("length-scale=99,7%", "length-scale = 99.7%"),
        ("tear-off-adjust=+1mm", "tear-off-adjust = 0.04in"),
        (r"delimiter=\t\\ ", r"delimiter = \09\\\20"),
    ] {
        assert_eq!(assign("PJ-763", pair).unwrap().to_string(), shown);
    }
}

#[test]
fn what_a_model_does_not_take_is_refused_by_name() {
    for (model, pair, message) in [
        ("PJ-623", "auto-power-off=25min", "10min to 60min in steps of 10min"),
        ("PJ-723", "auto-power-off=121min", "1min to 2h"),
        ("PJ-723", "auto-power-off=30", "cannot be \"30\""),
        ("PJ-723", "auto-power-off=nanmin", "cannot be"),
        ("PJ-723", "length-scale=105.1%", "95% to 105%"),
        ("PJ-723", "tear-off-adjust=0.1in", "-0.08in to 0.08in"),
        ("PJ-723", "roll-case=custom", "off, on, anti-curl, short-feed"),
        ("PJ-623", "command-mode=escp", "raster, template"),
        ("PJ-623", "copies=1000", "1 to 999"),
        ("PJ-623", "delimiter=é", "ASCII"),
        ("PJ-623", r"delimiter=\0", "bytes such as"),
        ("PJ-623", "speed=48mm/s", "the PJ-623 has no setting speed"),
        ("PJ-623", "bluetooth-name=x", "the PJ-623 has no setting bluetooth-name"),
        ("PJ-622", "copies=1", "the PJ-622 has no setting copies"),
        ("RJ-2030", "pre-feed=on", "the RJ-2030 has no setting pre-feed"),
        ("PJ-663", "bluetooth-address=00:00:00:00:00:00", "can only be read"),
        ("PJ-883", "job-end-feed=1mm", "job-end-feed is left out"),
        ("PJ-883", "colour=on", "there is no setting \"colour\""),
    ] {
        let error = assign(model, pair).unwrap_err().to_string();
        assert!(error.contains(message), "{pair}: {error}");
    }
}

#[test]
fn a_pin_is_in_no_text() {
    let request = Request::Set(assign("PJ-663", "bluetooth-pin=7351").unwrap());
    assert_eq!(
        format!("{request} {request:?}"),
        "set bluetooth-pin = (hidden) Set(bluetooth-pin = (hidden))"
    );
    let too_long = Request::parse(&bytes("1B 7E 65 42 01 00 11 37*17"), machine("PJ-663"));
    assert_eq!(too_long, Some(Err(ParseError::BadValue(bytes("1B 7E 65 42 01 00")))));
}

#[test]
fn a_model_has_each_name_once_and_the_speeds_of_its_ppd() {
    for machine in Machine::all() {
        assert!(
            Setting::of(machine)
                .all(|setting| Setting::find(setting.name, Some(machine)).unwrap().len() == 1)
        );
        let statics = Setting::of(machine).filter(|setting| setting.is_static()).count();
        assert_eq!(statics, if matches!(machine.name, "PJ-622" | "PJ-662") { 0 } else { 12 });
    }
    for model in Model::ALL.iter().filter(|model| model.name.starts_with("PJ")) {
        for (code, speed) in (0..).zip(model.speeds()).filter(|(_, speed)| speed.ends_with("mm/s")) {
            assert_eq!(assign(model.name, &format!("speed={speed}")).unwrap().value, [code]);
        }
    }
}

#[test]
fn whatever_is_shown_is_taken_back() {
    for setting in Setting::all() {
        for code in 0..=u8::MAX {
            let value = vec![code; setting.values.width().unwrap_or(1)];
            if let Some(text) = setting.values.show(&value) {
                let again = setting.values.parse(&text).and_then(|value| setting.values.show(&value));
                assert_eq!(again, Some(text), "{}", setting.name);
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn whatever_parses_encodes_to_the_same_bytes(row in select(MANUAL), place in 0..12usize, byte in any::<u8>()) {
        let mut input = [bytes(row.2), vec![0; 8]].concat();
        let place = place % input.len();
        input[place] = byte;
        if let Some(Ok((request, len))) = Request::parse(&input, machine(row.0)) {
            prop_assert_eq!(request.bytes(), &input[..len]);
        }
    }
}
