//! Finds out how a text file is encoded, and decodes it.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    Encoding, ISO_2022_JP, REPLACEMENT, SHIFT_JIS, UTF_8, WINDOWS_1250, WINDOWS_1252, WINDOWS_1254,
    WINDOWS_1257,
};
use pj::cups::format::unmarked_utf16;

/// The upper halves of the two DOS code pages that tills still write.
const CP437: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
    └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{A0}";
const CP850: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐\
    └┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u{AD}±‗¾¶§÷¸°¨·¹³²■\u{A0}";
/// A guess is safe from this many bytes outside ASCII. Those of Shift_JIS are easier to tell.
const SAFE_BYTES: usize = 64;
const SAFE_SHIFT_JIS_BYTES: usize = 10;
/// Up to this many say too little to overrule a reading as Windows-1252 that makes sense.
const FEW_BYTES: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Charset {
    Web(&'static Encoding),
    Dos { name: &'static str, upper_half: &'static str },
    Utf32 { is_big_endian: bool },
}

impl Charset {
    const CP437: Self = Self::Dos { name: "IBM437", upper_half: CP437 };

    pub(crate) fn named(label: &str) -> Option<Self> {
        let label = label.to_ascii_lowercase();
        match label.trim_start_matches("cp").trim_start_matches("ibm") {
            "437" => Some(Self::CP437),
            "850" => Some(Self::Dos { name: "IBM850", upper_half: CP850 }),
            "932" => Some(Self::Web(SHIFT_JIS)),
            _ => Encoding::for_label(label.as_bytes()).filter(|&it| it != REPLACEMENT).map(Self::Web),
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Web(encoding) => encoding.name(),
            Self::Dos { name, .. } => name,
            Self::Utf32 { .. } => "UTF-32",
        }
    }

    /// The charset that a byte-order mark names, and the bytes after the mark.
    fn marked(bytes: &[u8]) -> Option<(Self, &[u8])> {
        match bytes {
            [0xFF, 0xFE, 0, 0, rest @ ..] => Some((Self::Utf32 { is_big_endian: false }, rest)),
            [0, 0, 0xFE, 0xFF, rest @ ..] => Some((Self::Utf32 { is_big_endian: true }, rest)),
            _ => Encoding::for_bom(bytes).map(|(encoding, len)| (Self::Web(encoding), &bytes[len..])),
        }
    }

    fn read(self, bytes: &[u8]) -> Decoded {
        let (text, is_damaged) = match self {
            Self::Web(encoding) => {
                let (text, is_damaged) = encoding.decode_without_bom_handling(bytes);
                (text.into_owned(), is_damaged)
            }
            Self::Dos { upper_half, .. } => {
                let table: Vec<char> = (0..0x80).map(char::from).chain(upper_half.chars()).collect();
                (bytes.iter().map(|&byte| table[usize::from(byte)]).collect(), false)
            }
            Self::Utf32 { is_big_endian } => {
                let number = if is_big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
                let chars = || bytes.chunks(4).map(|unit| char::from_u32(number(unit.try_into().ok()?)));
                let text = chars().map(|found| found.unwrap_or(char::REPLACEMENT_CHARACTER)).collect();
                (text, chars().any(|found| found.is_none()))
            }
        };
        Decoded { text, charset: self, is_guess: false, is_damaged }
    }
}

#[derive(Debug)]
pub(crate) struct Decoded {
    pub(crate) text: String,
    pub(crate) charset: Charset,
    /// Another charset would give other characters, and nothing rules it out.
    pub(crate) is_guess: bool,
    /// Some bytes mean nothing in that charset, and stand as U+FFFD.
    pub(crate) is_damaged: bool,
}

/// A byte-order mark outranks the `stated` charset, and that outranks a guess.
pub(crate) fn decode(bytes: &[u8], stated: Option<Charset>) -> Decoded {
    if let Some((charset, rest)) = Charset::marked(bytes) {
        return charset.read(rest);
    }
    if let Some(charset) = stated.or_else(|| unmarked_utf16(bytes).map(Charset::Web)) {
        return charset.read(bytes);
    }
    if bytes.is_ascii() && bytes.windows(3).any(|escape| matches!(escape, b"\x1B$B" | b"\x1B$@")) {
        return Charset::Web(ISO_2022_JP).read(bytes);
    }
    let (good, bad) = bytes.utf8_chunks().fold((0, 0), |(good, bad), chunk| {
        (good + chunk.valid().chars().filter(|c| !c.is_ascii()).count(), bad + chunk.invalid().len())
    });
    // Text in an older charset is seldom valid UTF-8 by chance.
    if good >= 2 * bad { Charset::Web(UTF_8).read(bytes) } else { guess(bytes) }
}

fn guess(bytes: &[u8]) -> Decoded {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let detected = Charset::Web(detector.guess(None, Utf8Detection::Deny)).read(bytes);
    let evidence = bytes.iter().filter(|byte| !byte.is_ascii()).count();
    let western = Charset::Web(WINDOWS_1252).read(bytes);
    let is_western =
        detected.charset == western.charset || (evidence <= FEW_BYTES && is_plausible(&western.text));
    let has_dos_rule = bytes.windows(8).any(|rule| rule == [0xC4; 8] || rule == [0xCD; 8]);
    if has_dos_rule && !detected.text.contains(['─', '═']) {
        Decoded { is_guess: true, ..Charset::CP437.read(bytes) }
    } else if is_western {
        let agrees = |other| Charset::Web(other).read(bytes).text == western.text;
        let is_safe = is_plausible(&western.text)
            && (evidence >= SAFE_BYTES || [WINDOWS_1250, WINDOWS_1254, WINDOWS_1257].into_iter().all(agrees));
        Decoded { is_guess: !is_safe, ..western }
    } else {
        let needed =
            if detected.charset == Charset::Web(SHIFT_JIS) { SAFE_SHIFT_JIS_BYTES } else { SAFE_BYTES };
        // The Latin code pages differ in a few letters only, which a long text does not settle either.
        let is_latin = detected.text.chars().all(|c| !c.is_alphabetic() || c < '\u{370}');
        Decoded { is_guess: is_latin || evidence < needed, ..detected }
    }
}

/// Whether text that was read as Windows-1252 looks like a language that it serves.
fn is_plausible(text: &str) -> bool {
    let chars: Vec<char> = text.chars().collect();
    let is_rare = |c: &char| !c.is_ascii() && (c.is_control() || "‚ƒ†‡ˆ‰‹›˜¤¨¯¸".contains(*c));
    let is_odd = |three: &[char]| {
        let is_sign =
            !three[1].is_ascii() && !three[1].is_alphabetic() && !"’´–—·…\u{A0}\u{AD}".contains(three[1]);
        (is_sign && three[0].is_alphabetic() && three[2].is_alphabetic())
            || three.iter().all(|c| !c.is_ascii() && c.is_alphabetic())
    };
    !chars.iter().any(is_rare) && !chars.windows(3).any(is_odd)
}

#[cfg(test)]
mod tests {
    use encoding_rs::{EUC_JP, EUC_KR, GBK, WINDOWS_1251};

    use super::*;

    #[track_caller]
    fn round_trip(text: &str, encoding: &'static Encoding) -> bool {
        let decoded = decode(&encoding.encode(text).0, None);
        assert_eq!(decoded.text, text, "read as {}", decoded.charset.name());
        decoded.is_guess
    }

    #[test]
    fn short_western_text_is_windows_1252() {
        for text in ["Total £5", "25°C", "½ kg", "Señor Muñoz", "Århus søndag", "“Don’t”", "5 µm²", "Città"]
        {
            assert!(round_trip(text, WINDOWS_1252) || !text.contains(['£', 'ñ']), "{text} is ambiguous");
        }
        assert!(!round_trip("Café Müller 3,50 €", WINDOWS_1252), "every Latin code page agrees");
    }

    #[test]
    fn older_charsets_are_recognised_from_enough_text() {
        let japanese =
            "点検報告書\nお買い上げありがとうございます。またのご来店をお待ちしております。\n合計 1,200円";
        let russian = "Спасибо за покупку. Сохраняйте этот чек до конца поездки и предъявляйте по требованию";
        let chinese = "感谢您的惠顾，请妥善保管此收据，如有问题请在七天之内与我们的客户服务中心联系。";
        let korean =
            "구매해 주셔서 감사합니다. 영수증을 잘 보관하시고 문제가 있으면 고객 센터로 연락해 주십시오.";
        for (text, encoding) in [
            (japanese, SHIFT_JIS),
            (japanese, EUC_JP),
            (japanese, ISO_2022_JP),
            ("点検報告書\n合計 1,200円\n", SHIFT_JIS),
            (russian, WINDOWS_1251),
            (chinese, GBK),
            (korean, EUC_KR),
        ] {
            assert!(!round_trip(text, encoding), "{}", encoding.name());
        }
        assert!(round_trip("Zapłacono gotówką, dziękujemy", WINDOWS_1250));
    }

    #[test]
    fn utf_16_needs_no_mark_and_a_stray_zero_does_not_make_it() {
        for text in ["Café 3,50 €\r\n", "合計 1,200円\n一日\n"] {
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                assert_eq!(decode(&text.encode_utf16().flat_map(order).collect::<Vec<_>>(), None).text, text);
            }
        }
        assert_eq!(decode(b"Total\0\0\0", None).text, "Total\0\0\0");
    }

    #[test]
    fn a_mark_outranks_the_option_and_the_option_a_guess() {
        let stated = Charset::named("CP850");
        assert_eq!(decode(b"\xEF\xBB\xBFCaf\xC3\xA9", stated).text, "Café");
        assert_eq!(decode(b"\xFF\xFE\0\0\xAC\x20\0\0", stated).text, "€");
        assert_eq!(decode(b"Caf\x82 \x9D\xFF", stated).text, "Café Ø\u{A0}");
        assert_eq!(decode(b"\xC9\xCD\xCD\xCD\xCD\xCD\xCD\xCD\xCD\xBB", None).text, "╔════════╗");
    }

    #[test]
    fn one_bad_byte_does_not_spoil_the_rest_of_utf_8() {
        let decoded = decode(b"Caf\xC3\xA9 \xFF \xE2\x82\xAC", None);
        assert_eq!((decoded.text.as_str(), decoded.is_damaged), ("Café \u{FFFD} €", true));
    }
}
