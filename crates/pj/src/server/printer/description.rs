//! The answer to Get-Printer-Attributes.

use super::media::{self, MARGIN_SIDES, Medium, hundredths};
use super::ticket::{FIXED_ENUMS, FIXED_KEYWORDS, HANDLINGS, HOLDS, ORIENTATIONS, OVERRIDES, SCALINGS};
use super::{Condition, FORMATS, ICON_SIZES, Printer, RESOURCE, UNTYPED};
use crate::model::MANUFACTURER;
use crate::protocol::battery::Charge;
use crate::server::ipp::{Attributes, Operation, Syntax, Value};
use crate::server::limits::{COPIES, DOCUMENT_BYTES, OPEN_JOB};

const IDLE: i32 = 3;
const PROCESSING: i32 = 4;
/// The level of a supply that the printer does not report.
const UNKNOWN_LEVEL: i32 = -2;
/// A slow model's figure for A4. The attribute is required, and no client relies on it.
const PAGES_PER_MINUTE: i32 = 6;

/// The server at one moment. Times are seconds since 1970, which also serve as its up-time.
pub(in crate::server) struct Snapshot<'a> {
    /// The host and port by which the client has reached the server.
    pub(in crate::server) authority: &'a str,
    pub(in crate::server) is_secure: bool,
    pub(in crate::server) loaded: &'a Medium,
    pub(in crate::server) condition: &'a Condition,
    pub(in crate::server) is_idle: bool,
    pub(in crate::server) queued_jobs: usize,
    pub(in crate::server) now: u64,
    pub(in crate::server) state_changed: u64,
    pub(in crate::server) paper_changed: u64,
}

/// The groups `job-template` and `printer-description`.
pub(in crate::server) fn describe(printer: &Printer, snapshot: &Snapshot<'_>) -> [Attributes; 2] {
    let (mut template, mut description) = (Attributes::default(), Attributes::default());
    job_options(printer, &mut template);
    paper(printer, snapshot.loaded, &mut template, &mut description);
    let creation = template.0.iter().filter_map(|it| it.name.strip_suffix("-supported"));
    let names: Vec<_> = creation.chain(["ipp-attribute-fidelity", "job-name"]).collect();
    description.add_keywords("job-creation-attributes-supported", names);
    identity(printer, snapshot, &mut description);
    protocol(printer, &mut description);
    state(snapshot, &mut description);
    [template, description]
}

fn distinct<T: PartialEq>(values: impl IntoIterator<Item = T>) -> Vec<T> {
    values.into_iter().fold(Vec::new(), |mut kept, value| {
        if !kept.contains(&value) {
            kept.push(value);
        }
        kept
    })
}

fn job_options(printer: &Printer, group: &mut Attributes) {
    let mut offer = |name: &str, default: Value, supported: Vec<Value>| {
        group.add(&format!("{name}-default"), default);
        group.add_all(&format!("{name}-supported"), supported);
    };
    let choosable = [
        ("job-hold-until", &HOLDS[..]),
        ("multiple-document-handling", &HANDLINGS),
        ("print-scaling", &SCALINGS),
    ];
    for (name, keywords) in FIXED_KEYWORDS.into_iter().chain(choosable) {
        offer(
            name,
            Syntax::KEYWORD.of(keywords[0]),
            keywords.iter().map(|&it| Syntax::KEYWORD.of(it)).collect(),
        );
    }
    FIXED_ENUMS
        .into_iter()
        .for_each(|(name, value)| offer(name, Value::Enum(value), vec![Value::Enum(value)]));
    offer("copies", Value::Integer(1), vec![Value::Range(1, COPIES)]);
    offer("orientation-requested", Value::NO_VALUE, ORIENTATIONS.map(Value::Enum).collect());
    offer("printer-resolution", resolution(printer), vec![resolution(printer)]);
    if let Some((choices, _)) = printer.densities() {
        offer("print-darkness", Value::Integer(0), vec![Value::Integer(choices.len() as i32)]);
    }
    if printer.speeds().next().is_some() {
        offer(
            "print-speed",
            Value::NO_VALUE,
            printer.speeds().map(|(_, speed)| Value::Integer(speed)).collect(),
        );
    }
    group.add("page-ranges-supported", Value::Boolean(true));
    group.add_keywords("overrides-supported", OVERRIDES);
}

fn resolution(printer: &Printer) -> Value {
    let dpi = printer.model.resolution.dpi().into();
    Value::Resolution(dpi, dpi)
}

fn paper(printer: &Printer, loaded: &Medium, template: &mut Attributes, description: &mut Attributes) {
    let media = || printer.media.iter();
    let [least, most] = printer
        .model
        .custom_limits()
        .map(|it| [it.width, it.length].map(|side| hundredths(printer.model, side)));
    let limit_name = |end: &str, [width, length]: [i32; 2]| {
        format!("custom_{end}_{}x{}mm", f64::from(width) / 100.0, f64::from(length) / 100.0)
    };
    let names = distinct(media().map(|medium| medium.name.clone()));
    template.add_keywords("media-default", [&loaded.name]);
    template.add_keywords("media-ready", [&loaded.name]);
    template.add_keywords(
        "media-supported",
        names.into_iter().chain([limit_name("min", least), limit_name("max", most)]),
    );
    template.add_all("media-col-default", loaded.collections().take(1));
    template.add_all("media-col-ready", loaded.collections());
    let margins = MARGIN_SIDES.map(|side| format!("media-{side}-margin"));
    let members = ["media-size", "media-size-name", "media-source", "media-type"].map(str::to_owned);
    template.add_keywords("media-col-supported", members.iter().chain(&margins));

    for (side, name) in margins.iter().enumerate() {
        description.add_all(
            &format!("{name}-supported"),
            distinct(media().map(|it| Value::Integer(it.margins[side]))),
        );
    }
    let any_size = media::media_size(Value::Range(least[0], most[0]), Value::Range(least[1], most[1]));
    let mut custom = Attributes::default();
    custom.add("media-size", any_size.clone());
    // Clients take the first entry of a size, so the loaded paper's margins come first.
    let listed = distinct(std::iter::once(loaded).chain(media()).flat_map(Medium::collections));
    description.add_all("media-col-database", listed.into_iter().chain([Value::Collection(custom)]));
    description.add_all("media-size-supported", distinct(media().flat_map(Medium::sizes).chain([any_size])));
    description.add_keywords("media-source-supported", distinct(media().map(Medium::source)));
    description.add_keywords("media-type-supported", distinct(media().map(|medium| medium.media_type)));
}

fn identity(printer: &Printer, Snapshot { authority, is_secure, .. }: &Snapshot<'_>, group: &mut Attributes) {
    let page = format!("{}://{authority}/", if *is_secure { "https" } else { "http" });
    let device_id = format!("{}CMD:PDF,PWGRaster,URF,JPEG,PNG;", printer.model.device_id());
    let make_and_model = format!("{MANUFACTURER} {}", printer.model.name);
    for (name, text) in [
        ("printer-device-id", device_id.as_str()),
        ("printer-info", &printer.name),
        ("printer-location", ""),
        ("printer-make-and-model", &make_and_model),
        ("printer-organization", ""),
        ("printer-organizational-unit", ""),
    ] {
        group.add(name, Syntax::TEXT.of(text));
    }
    group.add("printer-name", Syntax::NAME.of(printer.model.name));
    group.add("printer-dns-sd-name", Syntax::NAME.of(&printer.name));
    group.add("printer-uuid", Syntax::URI.of(format!("urn:uuid:{}", printer.uuid)));
    group.add("printer-geo-location", Value::UNKNOWN);
    group.add_keywords("printer-kind", printer.kinds().iter().copied());
    group.add("printer-more-info", Syntax::URI.of(&page));
    group.add("printer-supply-info-uri", Syntax::URI.of(&page));
    group.add_all("printer-icons", ICON_SIZES.map(|size| Syntax::URI.of(format!("{page}icon-{size}.png"))));
    group.add_all(
        "printer-uri-supported",
        ["ipp", "ipps"].map(|scheme| Syntax::URI.of(format!("{scheme}://{authority}{RESOURCE}"))),
    );
}

fn protocol(printer: &Printer, group: &mut Attributes) {
    let keywords: [(&str, &[&str]); 12] = [
        ("compression-supported", &["deflate", "gzip", "none"]),
        ("identify-actions-default", &["display"]),
        ("identify-actions-supported", &["display"]),
        ("ipp-features-supported", &["ipp-everywhere"]),
        ("ipp-versions-supported", &["1.1", "2.0"]),
        ("multiple-operation-time-out-action", &["process-job"]),
        ("pdl-override-supported", &["attempted"]),
        ("printer-get-attributes-supported", &["document-format"]),
        ("pwg-raster-document-sheet-back", &["normal"]),
        ("pwg-raster-document-type-supported", &["black_1", "sgray_8", "srgb_8"]),
        ("uri-authentication-supported", &["none", "none"]),
        ("uri-security-supported", &["none", "tls"]),
    ];
    keywords.into_iter().for_each(|(name, values)| group.add_keywords(name, values.iter().copied()));
    for (name, value) in [
        ("color-supported", false),
        ("job-ids-supported", true),
        ("multiple-document-jobs-supported", false),
        ("preferred-attributes-supported", false),
    ] {
        group.add(name, Value::Boolean(value));
    }
    for name in ["charset-configured", "charset-supported"] {
        group.add(name, Syntax::CHARSET.of("utf-8"));
    }
    for name in ["natural-language-configured", "generated-natural-language-supported"] {
        group.add(name, Syntax::LANGUAGE.of("en"));
    }
    group.add("document-format-default", Syntax::MIME_TYPE.of(UNTYPED));
    group.add_all("document-format-supported", FORMATS.map(|format| Syntax::MIME_TYPE.of(format)));
    group.add("job-k-octets-supported", Value::Range(0, (DOCUMENT_BYTES / 1024) as i32));
    group.add("multiple-operation-time-out", Value::Integer(OPEN_JOB.as_secs() as i32));
    group.add_all("operations-supported", Operation::ALL.map(|operation| Value::Enum(operation as i32)));
    group.add("pages-per-minute", Value::Integer(PAGES_PER_MINUTE));
    group.add("pwg-raster-document-resolution-supported", resolution(printer));
    group.add_keywords("urf-supported", printer.urf());
    group.add_keywords("which-jobs-supported", ["all", "completed", "not-completed"]);
    if let Some((choices, default)) = printer.densities() {
        group
            .add("printer-darkness-configured", Value::Integer((100 * default / (choices.len() - 1)) as i32));
        group.add("printer-darkness-supported", Value::Integer(choices.len() as i32));
    }
}

fn state(snapshot: &Snapshot<'_>, group: &mut Attributes) {
    let Snapshot { condition, is_idle, .. } = *snapshot;
    group.add("printer-state", Value::Enum(if is_idle { IDLE } else { PROCESSING }));
    group.add_keywords("printer-state-reasons", condition.keywords(is_idle));
    group.add("printer-state-message", Syntax::TEXT.of(condition.message()));
    group.add("printer-is-accepting-jobs", Value::Boolean(true));
    group.add("queued-job-count", Value::Integer(snapshot.queued_jobs as i32));
    group.add("printer-up-time", Value::up_time(snapshot.now));
    group.add("printer-current-time", Value::date_time(snapshot.now));
    for (name, time) in [("state", snapshot.state_changed), ("config", snapshot.paper_changed)] {
        group.add(&format!("printer-{name}-change-time"), Value::up_time(time));
        group.add(&format!("printer-{name}-change-date-time"), Value::date_time(time));
    }

    let level = condition.battery.map_or(UNKNOWN_LEVEL, i32::from);
    let supply =
        format!("index=1;class=supplyThatIsConsumed;type=other;unit=percent;maxcapacity=100;level={level};");
    group.add("printer-supply", Syntax::OCTETS.of(supply));
    group.add("printer-supply-description", Syntax::TEXT.of("Battery"));
    group.add("marker-names", Syntax::NAME.of("Battery"));
    group.add("marker-colors", Syntax::NAME.of("#00AA00"));
    group.add_keywords("marker-types", ["other"]);
    group.add("marker-levels", Value::Integer(level));
    group.add("marker-low-levels", Value::Integer(Charge::Low.percent().into()));
    group.add("marker-high-levels", Value::Integer(Charge::Full.percent().into()));
}
