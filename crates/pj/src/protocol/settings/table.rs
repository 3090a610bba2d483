//! Every setting. Names and values are promises to scripts and to exported files.

use super::Group::{self, Mw, OlderAt, Pj6x3, Pj66x, Pj600, Pj700, Pj800, Rj};
use super::Read::{self, Alone, InBlock};
use super::Values::{self, Choice, Length, Minutes, Number, Text};
use super::Write::{self, Between};
use super::{Query, Setting, Slot};
use crate::model::Resolution::{Dpi200, Dpi300};

pub(crate) const PREFIX: &str = "prefix";
pub(crate) const CODE_PAGE: &str = "code-page";
pub(crate) const NATIONAL_SET: &str = "national-set";

/// The English manual gives the PJ-600's commands to the PJ-700 too. No edition gives them to the PJ-800.
pub(super) const OLDER: &[Group] = &[Pj600, Pj700];
pub(super) const NEWER: &[Group] = &[Pj700, Pj800];
pub(super) const POCKETJET: &[Group] = &[Pj600, Pj700, Pj800];
const TEMPLATES: &[Group] = &[Pj6x3, Pj700, Pj800, Mw, Rj];

const SWITCH: Values = Choice(&[("off", 0), ("on", 1)]);
#[rustfmt::skip]
const COUNTRIES: Values = Choice(&[
    ("usa", 0), ("france", 1), ("germany", 2), ("uk", 3), ("denmark", 4), ("sweden", 5), ("italy", 6),
    ("spain", 7), ("japan", 8), ("norway", 9), ("denmark-2", 10), ("spain-2", 11), ("latin-america", 12),
    ("korea", 13), ("legal", 0x40),
]);

const fn row(
    name: &'static str,
    groups: &'static [Group],
    write: Write,
    read: Read,
    values: Values,
    help: &'static str,
) -> Setting {
    Setting { name, help, groups, values, write, read }
}

/// A static command of P-touch Template.
const fn stored(
    name: &'static str,
    groups: &'static [Group],
    letter: u8,
    values: Values,
    help: &'static str,
) -> Setting {
    let lead: &[u8] = if letter == b'a' { &[1] } else { &[] };
    row(name, groups, Write::Static(letter, lead), Alone(Query::Static(letter, lead)), values, help)
}

const fn after(command: &'static [u8]) -> Write {
    Between(command, &[])
}

const fn byte(offset: usize) -> Read {
    InBlock(Slot::Byte(offset))
}

const fn word(offset: usize) -> Read {
    InBlock(Slot::Word(offset))
}

const fn switch(offset: usize, on: &'static [u8], sent: [u8; 2]) -> Read {
    InBlock(Slot::Switch { offset, on, sent })
}

const UNREAD: Read = Read::Never;

const POWER_OFF: &str = "Idle time before it switches itself off on external power";
const BATTERY_OFF: &str = "Idle time before it switches itself off on its battery";
const PAPER_SIZE: &str = "Paper size for data that names none";
const SPEED: &str = "Print speed";
const ROLL_CASE: &str = "How it feeds in the optional roll case";
const TEAR_OFF: &str = "Shifts the tear-off position in the roll case";
const COMMAND_MODE: &str = "Command mode at power-on";

/// Settings are sent in this order, because some text settings clear others.
#[rustfmt::skip]
pub(crate) const TOPICS: &[(&str, &[Setting])] = &[
    ("Power and battery", &[
        row("auto-power-off", &[Pj600], Between(b"\x1B~et", &[0]), byte(10),
            Minutes { step: 10, max_steps: 6 }, POWER_OFF),
        // The block counts tens of minutes, and nothing says what it holds after a time in minutes.
        row("auto-power-off", &[Pj700], Between(b"\x1B~et", &[1]), UNREAD,
            Minutes { step: 1, max_steps: 120 }, POWER_OFF),
        row("auto-power-off", &[Pj800], after(b"\x1BiUA\x00"), UNREAD,
            Minutes { step: 10, max_steps: 72 }, "Idle time before it switches itself off"),
        row("auto-power-off-battery", &[Pj600], Between(b"\x1B~t", &[0]), byte(11),
            Minutes { step: 10, max_steps: 6 }, BATTERY_OFF),
        row("auto-power-off-battery", &[Pj700], Between(b"\x1B~t", &[1]), UNREAD,
            Minutes { step: 1, max_steps: 120 }, BATTERY_OFF),
        row("auto-power-on", OLDER, after(b"\x1B~A"), byte(9),
            Choice(&[("off", 0), ("on", 1), ("on-no-button", 2)]),
            "Switches on when it gets external power; on-no-button also disables the power button"),
        row("power-button", &[Pj700], after(b"\x1B~e6\x01"), UNREAD,
            Choice(&[("hold", 0), ("press-twice", 1)]), "How the power button switches it off"),
        row("battery-refresh", OLDER, after(b"\x1B~B"), byte(12),
            Choice(&[("never", 0), ("always", 1), ("every-5", 2), ("every-10", 3)]),
            "At which charges a Ni-MH battery is refreshed"),
        row("hybrid-power", &[Pj800], after(b"\x1Bi\x11SH\x01\x01\x00"), UNREAD, SWITCH,
            "Hybrid drive, from battery and adapter"),
        row("power-priority", &[Pj800], after(b"\x1Bi\x11SP\x01\x01\x00"), UNREAD,
            Choice(&[("battery", 0), ("adapter", 1)]), "The power source that it prefers"),
    ]),
    ("Paper and feed", &[
        row("paper-size", &[OlderAt(Dpi200)], after(b"\x1B~h"), word(0), Values::PaperSize(Dpi200), PAPER_SIZE),
        row("paper-size", &[OlderAt(Dpi300)], after(b"\x1B~h"), word(0), Values::PaperSize(Dpi300), PAPER_SIZE),
        row("form-feed-mode", OLDER, after(b"\x1B~f"), byte(3),
            Choice(&[("no-feed", 0), ("fixed-page", 1), ("end-of-page", 2), ("end-of-page-retract", 3)]),
            "What a form feed does, for data that does not say"),
        row("dashed-line", OLDER, after(b"\x1B~-"), byte(13), SWITCH,
            "Prints a dashed line between fixed pages on a roll"),
        row("pre-feed", OLDER, after(b"\x1B~E"), byte(4), SWITCH,
            "Draws in paper that is in the slot at power-on"),
        row("sensor-threshold", OLDER, after(b"\x1B~eS"), byte(6), Number(0, 255),
            "Threshold of the paper sensor, which pjctl calibrate finds"),
        row("paper-grip-time", NEWER, after(b"\x1B~eK\x01"), UNREAD,
            Choice(&[("0.5s", 5), ("0.8s", 8), ("1.2s", 12)]), "Delay before it grips a sheet"),
        row("length-scale", NEWER, after(b"\x1B^L\x01"), UNREAD, Values::Percent,
            "Shrinks or stretches the length of the print"),
        row("roll-case", &[Pj700], after(b"\x1B~eR\x01"), UNREAD,
            Choice(&[("off", 0), ("on", 1), ("anti-curl", 2), ("short-feed", 3)]), ROLL_CASE),
        row("roll-case", &[Pj800], after(b"\x1B~eR\x01"), UNREAD,
            Choice(&[("off", 0), ("on", 1), ("anti-curl", 2), ("short-feed", 3), ("custom", 4)]), ROLL_CASE),
        row("tear-off-adjust", &[Pj700], after(b"\x1B~er\x01"), UNREAD, Length { steps_per_inch: 600 }, TEAR_OFF),
        row("tear-off-adjust", &[Pj800], after(b"\x1B~er\x01"), UNREAD, Length { steps_per_inch: 240 }, TEAR_OFF),
        row("cut-pause", &[Pj800], after(b"\x1Bi\x11SC\x01\x01\x00"), UNREAD, Values::Seconds,
            "Pause for tearing off a page"),
        row("page-overflow", &[Pj800], after(b"\x1Bi\x11SS\x01\x01\x00"), UNREAD,
            Choice(&[("print", 0), ("discard", 1)]), "What becomes of data that runs over the end of a page"),
    ]),
    ("Speed and pictures", &[
        row("speed", &[Pj700], after(b"\x1B~eV\x01"), Alone(Query::Speed),
            Choice(&[("65mm/s", 0), ("48mm/s", 1), ("41mm/s", 2), ("27mm/s", 3)]), SPEED),
        row("speed", &[Pj800], after(b"\x1B~eV\x01"), Alone(Query::Speed),
            Choice(&[("90mm/s", 0), ("70mm/s", 1), ("48mm/s", 2), ("27mm/s", 3), ("draft-rules", 4), ("draft-bold", 5)]),
            SPEED),
        row("density", OLDER, Between(b"\x1B~d", &[0]), byte(2), Values::Density,
            "Print density for data that names none"),
        row("jpeg-halftone", NEWER, after(b"\x1B~eJ\x01"), UNREAD,
            Choice(&[("binary", 0), ("error-diffusion", 1)]), "How it turns the greys of a JPEG picture into dots"),
        row("jpeg-fit", NEWER, after(b"\x1B~ea\x01"), UNREAD, SWITCH, "Scales a JPEG picture to the paper"),
        row("jpeg-threshold", &[Pj800], after(b"\x1Bi\x11SJ\x01\x01\x00"), UNREAD, Number(0, 255),
            "Threshold of the binary halftone for JPEG pictures"),
        row("halftone", &[Pj800], after(b"\x1Bi\x11ST\x01\x01\x00"), UNREAD,
            Choice(&[("binary", 0), ("error-diffusion", 1), ("dither", 2)]),
            "The printer's own halftone, which pages from this driver do not use"),
        row("airprint-threshold", &[Pj800], after(b"\x1Bi\x11St\x01\x01\x00"), UNREAD, Number(0, 255),
            "Threshold of the binary halftone for AirPrint"),
    ]),
    ("ESC/P text", &[
        row("text-font", OLDER, after(b"\x1Bk"), byte(29), Choice(&[("serif", 0), ("sans-serif", 1)]), "Font"),
        row("text-pitch", OLDER, after(b"\x1BM"), byte(16), Choice(&[("10cpi", 0), ("12cpi", 1), ("15cpi", 2)]),
            "Characters per inch. Set the left and right margins again with it"),
        row("text-proportional", OLDER, after(b"\x1Bp"), byte(17), SWITCH,
            "Proportional characters. Set the left and right margins again with it"),
        row("text-reduced", OLDER, after(b"\x1B"), switch(30, &[1, 3], [0x12, 0x0F]),
            Choice(&[("off", 0x12), ("on", 0x0F)]), "Narrow characters. Set the page length and margins again with it"),
        row("text-double-width", OLDER, after(b"\x1BW"), switch(30, &[2, 3], [0, 1]), SWITCH,
            "Wide characters. Set the page length and margins again with it"),
        row("text-double-height", OLDER, Write::Never, switch(31, &[2], [0, 1]), SWITCH, "Tall characters"),
        row("text-bold", OLDER, after(b"\x1B"), switch(32, &[1], *b"FE"),
            Choice(&[("off", b'F'), ("on", b'E')]), "Bold characters"),
        row("text-underline", OLDER, after(b"\x1B-"), byte(33), SWITCH, "Underlined characters"),
        row("text-upper-codes", OLDER, after(b"\x1Bt"), byte(27), Choice(&[("italic", 0), ("graphics", 1)]),
            "What the codes 128 to 255 print"),
        row("text-national-set", OLDER, after(b"\x1BR"), byte(28), COUNTRIES,
            "The country whose characters replace some ASCII signs"),
        row("text-new-line", OLDER, after(b"\x1B~L"), byte(5), Choice(&[("cr-and-lf", 0), ("cr-or-lf", 1)]),
            "Whether a new line takes both CR and LF, or either"),
        row("text-line-spacing", OLDER, after(b"\x1B"), switch(26, &[2], *b"02"),
            Choice(&[("6lpi", b'2'), ("8lpi", b'0')]),
            "Lines per inch. Set the page length and bottom margin again with it"),
        row("text-8lpi-feed", OLDER, after(b"\x1B~+"), switch(14, &[0x01, 0x1F], [0, 1]),
            Choice(&[("0.125in", 0), ("0.12in", 1)]),
            "Line feed at 8lpi; 0.12in joins up box characters. Set the page length and bottom margin again with it"),
        row("text-page-length", OLDER, after(b"\x1BC"), word(18), Number(1, 127),
            "Page length in lines. It clears the bottom margin"),
        row("text-bottom-margin", OLDER, after(b"\x1BN"), word(24), Number(1, 127), "Bottom margin in lines"),
        row("text-left-margin", OLDER, after(b"\x1Bl"), word(20), Number(1, 255),
            "Left margin in columns, up to 4.5 inches"),
        row("text-right-margin", OLDER, after(b"\x1BQ"), word(22), Number(1, 255),
            "Right margin in columns from the left edge, up to 8 inches"),
        row("text-skip-perforation", OLDER, after(b"\x1B~P"), byte(15), SWITCH, "Skips an inch at each perforation"),
    ]),
    ("Bluetooth and wireless", &[
        row("bluetooth-name", &[Pj66x], after(b"\x1B~eB\x01\x01"), Alone(Query::Bluetooth(1)), Text(1, 30),
            "The name that other devices see"),
        row("bluetooth-pin", &[Pj66x], after(b"\x1B~eB\x01\x00"), Alone(Query::Bluetooth(0)),
            Values::Secret { max: 16 }, "The PIN for pairing"),
        row("bluetooth-visible", &[Pj66x], after(b"\x1B~eB\x01\x02"), Alone(Query::Bluetooth(2)), SWITCH,
            "Lets other devices find it"),
        row("bluetooth-security", &[Pj66x], after(b"\x1B~eB\x01\x03"), Alone(Query::Bluetooth(3)),
            Choice(&[("none", 0), ("authenticate", 1), ("encrypt", 2)]), "What a connection needs; encrypt also authenticates"),
        row("bluetooth-address", &[Pj66x], Write::Never, Alone(Query::Bluetooth(4)), Values::Address,
            "Its Bluetooth address"),
        row("wireless-buttons", &[Pj66x], after(b"\x1B~eM"), byte(8), SWITCH,
            "Lets the Feed and power buttons switch between IrDA and Bluetooth"),
        row("wireless-interface", &[Pj66x], after(b"\x1B~el"), byte(7), Choice(&[("bluetooth", 1), ("irda", 0)]),
            "The wireless interface in use"),
    ]),
    ("P-touch Template", &[
        stored("command-mode", &[Pj6x3], b'i', Choice(&[("raster", 0), ("template", 3)]), COMMAND_MODE),
        stored("command-mode", NEWER, b'i',
            Choice(&[("raster", 0), ("template", 3), ("escp-brother", 4), ("escp-legacy", 0x10)]), COMMAND_MODE),
        stored("command-mode", &[Mw], b'i', Choice(&[("escp", 0), ("raster", 1), ("template", 3)]), COMMAND_MODE),
        stored("command-mode", &[Rj], b'i',
            Choice(&[("escp", 0), ("raster", 1), ("template", 3), ("cpcl-page", 4), ("cpcl-line", 5)]), COMMAND_MODE),
        stored("template-number", TEMPLATES, b'n', Number(1, 99),
            "The template selected at power-on. It must be in the printer"),
        stored("trigger", TEMPLATES, b'T', Choice(&[("start-string", 0), ("all-filled", 1), ("character-count", 2)]),
            "What starts a print"),
        stored("start-string", TEMPLATES, b'P', Text(1, 20), "The text that starts a print"),
        stored("character-count", TEMPLATES, b'r', Number(1, 999), "How many characters start a print, with that trigger"),
        stored("delimiter", TEMPLATES, b'D', Text(1, 20), "The text that moves on to the next object"),
        stored("new-line-string", TEMPLATES, b'R', Text(1, 20), "The text that starts a new line in an object"),
        stored("non-printed", TEMPLATES, b'a', Text(0, 20), "Text that is dropped from the data"),
        stored(PREFIX, TEMPLATES, b'f', Text(1, 1), "The character that begins each template command"),
        stored(CODE_PAGE, TEMPLATES, b'm', Choice(&[("windows-1252", 2), ("windows-1250", 1), ("brother", 0)]),
            "The code page of template text"),
        stored(NATIONAL_SET, TEMPLATES, b'j', COUNTRIES, "The country whose characters replace twelve ASCII signs"),
        stored("copies", TEMPLATES, b'C', Number(1, 999), "Copies of each print, for data that does not say"),
    ]),
];

/// A setting whose bytes would be a guess, which a printer might store.
#[derive(Debug)]
pub(crate) struct LeftOut {
    pub(crate) name: &'static str,
    pub(crate) reason: &'static str,
}

pub(crate) const LEFT_OUT: &[LeftOut] = &[
    LeftOut {
        name: "erase-after-printing",
        reason: "ESC i X s 2 has one length byte, 00, where such commands have two, and a value follows",
    },
    LeftOut { name: "wifi-at-power-on", reason: "ESC i X K 2 has the length 0, and one byte follows" },
    LeftOut { name: "bluetooth-at-power-on", reason: "ESC i X B 2 has the length 1, and two bytes follow" },
    LeftOut { name: "job-end-feed", reason: "ESC i DC1 S D has the length 1, and a value of two bytes" },
    LeftOut {
        name: "top-position",
        reason: "ESC i DC1 S F has the length 1, in one byte where such commands have two, and a value of two bytes",
    },
];
