use super::*;
use crate::protocol::ParseError;
use crate::protocol::machine::Family;
use crate::protocol::status::Status;
use crate::testing::bytes;

const WESTERN: Dialect =
    Dialect { prefix: b'^', code_page: CodePage::Windows1252, max_object: 200, line_spacing: None };

#[test]
fn the_manuals_examples_parse_and_encode_byte_for_byte() {
    for (text, command) in [
        ("5E 50 54 32", Command::Trigger(Trigger::AllFilled)),
        ("5E 50 53 30 35 53 54 41 52 54", Command::StartString(b"START")),
        ("5E 50 43 31 30 30", Command::CharacterCount(100)),
        ("5E 53 53 30 31 2C", Command::Delimiter(b",")),
        ("5E 54 53 30 39 39", Command::SelectTemplate(99)),
        ("5E 4C 53 30 31 30", Command::LineSpacing { dots: 10 }),
        ("5E 43 43 5F", Command::Prefix(b'_')),
        ("5E 52 43 30 32 0D 0A", Command::NewLineString(b"\r\n")),
        ("5E 43 4E 31 30 30", Command::Copies(100)),
        ("5E 49 49", Command::Initialize),
        ("5E 53 52", Command::StatusRequest),
        ("5E 56 52", Command::Version),
        ("5E 43 52", Command::NewLine),
        ("5E 4F 53 30 33 33", Command::ObjectNumber(33)),
        ("5E 4F 4E 54 45 58 54 31 00", Command::ObjectName(b"TEXT1")),
        ("5E 44 49 03 00 31 41 32", Command::Insert(b"1A2")),
        ("5E 46 46", Command::Print),
    ] {
        let expected = bytes(text);
        assert_eq!(command.bytes(b'^'), expected, "{text}");
        assert_eq!(Command::parse(&expected), Ok(Some((command, expected.len()))), "{text}");
        for len in 0..expected.len() {
            assert_eq!(Command::parse(&expected[..len]), Err(ParseError::Incomplete), "{text}");
        }
    }
}

#[test]
fn values_outside_the_manuals_ranges_do_not_parse() {
    for text in [&b"^PT0"[..], b"^TS100", b"^CN000", b"^OS201", b"^SS21", b"^LS2x5", b"^ON\0", b"^DI\0\xFF"] {
        assert!(matches!(Command::parse(text), Err(ParseError::BadValue(_))), "{text:?}");
    }
    assert!(matches!(Command::parse(b"^ONabcdefghijklmnopqrstu"), Err(ParseError::BadValue(_))));
    assert_eq!(Command::parse(b"^_^"), Ok(None));
}

fn filled(dialect: Dialect, name: &str, text: &str) -> Result<Vec<u8>, FieldError> {
    Ok(dialect.print(7, 2, &[dialect.field(dialect.object(name)?, text)?]))
}

#[test]
fn text_stays_text() {
    for (name, text, expected) in [
        ("Name", "a\t^FF", &b"^ONName\0^DI\x05\0a\t^FF"[..]),
        ("12", "", b"^OS012^DI\0\0"),
        ("1", "a\r\nb\rc\n", b"^OS001^DI\x01\0a^CR^DI\x01\0b^CR^DI\x01\0c^CR^DI\0\0"),
        ("1", "a^CRb", b"^OS001^DI\x02\0a^^DI\x03\0CRb"),
        ("1", "1\u{202F}234\u{2009}€\u{A0}\u{2212}5\u{200B}", b"^OS001^DI\x0A\x001 234 \x80\xA0-5"),
        ("Größe", "é€e\u{301}", b"^ONGr\xF6\xDFe\0^DI\x03\0\xE9\x80\xE9"),
    ] {
        assert_eq!(
            filled(WESTERN, name, text).unwrap(),
            [b"^TS007^CN002", expected, b"^FF"].concat(),
            "{text}"
        );
    }
    let eastern = Dialect { prefix: b'_', code_page: CodePage::Windows1250, ..WESTERN };
    assert_eq!(eastern.opening(), b"_II_PT1_PS03_FF_RC03_CR");
    assert_eq!(filled(eastern, "1", "Łódź").unwrap(), b"_TS007_CN002_OS001_DI\x04\0\xA3\xF3d\x9F_FF");
    assert_eq!(filled(WESTERN, "1", &"x".repeat(300)).unwrap()[18..23], *b"^DI\x2C\x01");
}

#[test]
fn what_the_printer_cannot_take_is_refused() {
    let brother = Dialect { code_page: CodePage::Brother, max_object: 50, ..WESTERN };
    for (dialect, name, text, error) in [
        (WESTERN, "1", "Łódź", TextError::NoFit('Ł', CodePage::Windows1252).into()),
        (brother, "1", "é", TextError::NoFit('é', CodePage::Brother).into()),
        (WESTERN, "1", "\x1Bia", TextError::Control('\x1B').into()),
        (WESTERN, "a\0", "", TextError::Control('\0').into()),
        (brother, "51", "", FieldError::Number(50)),
        (WESTERN, "0", "", FieldError::Number(200)),
        (WESTERN, "", "", FieldError::Name),
        (WESTERN, "abcdefghijklmnopqrstu", "", FieldError::Name),
        (WESTERN, "1", &"x".repeat(0xFF00), FieldError::TooLong),
        (WESTERN, "1", &"\n".repeat(1000), FieldError::TooLong),
    ] {
        assert_eq!(filled(dialect, name, text), Err(error));
    }
}

#[test]
fn each_family_has_its_own_error_bits() {
    for (family, errors, expected) in [
        (Family::Mw, "00 00", None),
        (Family::Mw, "01 00", Some("the paper cassette is missing")),
        (Family::Mw, "04 20", Some("the paper is jammed, and the head is too hot")),
        (Family::Mw, "08 00", Some("the battery is empty")),
        (Family::Mw, "40 00", Some("the adapter's voltage is too high")),
        (Family::Mw, "00 01", Some("the cassette was changed while printing")),
        (Family::Mw, "00 04", Some("there is a communication fault, or the buffer is full")),
        (Family::Mw, "00 C0", Some("the paper is out or does not feed, and the printer has a system error")),
        (Family::Mw, "02 00", None),
        (Family::Rj, "02 10", Some("the cover is open")),
        (Family::Rj, "10 00", None),
    ] {
        let status = Status::find(&bytes(&format!("80 20 42 37 00*4 {errors} 00*22"))).unwrap();
        assert_eq!(
            obstacle_in(status, family).map(|trouble| trouble.to_string()).as_deref(),
            expected,
            "{errors}"
        );
    }
}
