//! The answer to Get-Printer-Attributes.

use super::media::{self, AUTO, MARGIN_SIDES, Medium, rounded_up};
use super::template::{FIXED_ENUMS, FIXED_KEYWORDS, HOLDS, OVERRIDES, darkness, resolution, speeds};
use super::{Attributes, Operation, Syntax, Value};
use crate::cups::format::UNTYPED;
use crate::language::Language;
use crate::length::Length;
use crate::model::{MANUFACTURER, Model};
use crate::options::standard::{HANDLINGS, SCALINGS};
use crate::protocol::battery::Charge;
use crate::server::access::Client;
use crate::server::clock::now;
use crate::server::limits::{COPIES, DOCUMENT_BYTES, OPEN_JOB, USUAL_DOCUMENT_BYTES};
use crate::server::printer::{ICON_SIZES, Printer, RESOURCE, Setup, offered_types};
use crate::server::state::{Server, State};

pub(super) const SPOOL_FULL: &str = "spool-area-full";
/// A CUPS client sends our own options, and those of its layout, only to a server that gives a version of CUPS.
const CUPS_VERSION: &str = "2.4";
/// Portrait, landscape, and the reverse of each.
const ORIENTATIONS: std::ops::RangeInclusive<i32> = 3..=6;
/// The level of a supply that the printer does not report.
const UNKNOWN_LEVEL: i32 = -2;
/// A slow model's figure for A4. The attribute is required, and no client relies on it.
const PAGES_PER_MINUTE: i32 = 6;

/// The groups `job-template` and `printer-description`.
pub(super) fn describe(server: &Server, state: &State, client: &Client) -> [Attributes; 2] {
    let (mut template, mut description) = (Attributes::default(), Attributes::default());
    let (printer, setup) = (&*server.printer, state.setup());
    job_options(setup, &mut template);
    let creation = template.0.iter().filter_map(|it| it.name.strip_suffix("-supported"));
    let names: Vec<_> =
        creation.chain(["media", "media-col", "ipp-attribute-fidelity", "job-name"]).collect();
    description.add_keywords("job-creation-attributes-supported", names);
    paper(setup, &mut template, &mut description);
    identity(printer, client, &mut description);
    protocol(printer, setup, &mut description);
    condition(server, state, &mut description);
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

fn job_options(setup: &Setup, group: &mut Attributes) {
    let model = setup.queue.model;
    let mut offer = |name: &str, default: Value, supported: Vec<Value>| {
        group.add(&format!("{name}-default"), default);
        group.add_all(&format!("{name}-supported"), supported);
    };
    let choosable = [
        ("job-hold-until", &HOLDS[..]),
        ("multiple-document-handling", &HANDLINGS[..2]),
        ("print-scaling", &SCALINGS),
    ];
    for (name, keywords) in FIXED_KEYWORDS.into_iter().chain(choosable) {
        offer(
            name,
            Syntax::KEYWORD.of(setup.queue.default(name).unwrap_or(keywords[0])),
            keywords.iter().map(|&it| Syntax::KEYWORD.of(it)).collect(),
        );
    }
    FIXED_ENUMS
        .into_iter()
        .for_each(|(name, value)| offer(name, Value::Enum(value), vec![Value::Enum(value)]));
    offer("copies", Value::Integer(1), vec![Value::Range(1, COPIES as i32)]);
    offer("orientation-requested", Value::NO_VALUE, ORIENTATIONS.map(Value::Enum).collect());
    offer("printer-resolution", resolution(model), vec![resolution(model)]);
    let (_, darkest) = darkness(setup, &setup.loaded.paper);
    offer("print-darkness", Value::Integer(0), vec![Value::Integer(darkest + 1)]);
    if !speeds(model).is_empty() {
        offer(
            "print-speed",
            Value::NO_VALUE,
            speeds(model).into_iter().map(|(_, speed)| Value::Integer(speed.0)).collect(),
        );
    }
    group.add("page-ranges-supported", Value::Boolean(true));
    group.add_keywords("overrides-supported", OVERRIDES);
}

fn paper(setup: &Setup, template: &mut Attributes, description: &mut Attributes) {
    let model: &Model = setup.queue.model;
    let (listed, loaded) = (Medium::all(&setup.queue), &Medium::of(&setup.loaded, model));
    let media = || listed.iter().chain([loaded]);
    let [least, most] =
        model.custom_limits().map(|it| [it.width, it.length].map(|side| rounded_up(model, side)));
    let limit_name = |end: &str, [width, length]: [Length; 2]| format!("custom_{end}_{width}x{length}mm");
    let names = distinct(media().map(|medium| medium.name.clone()));
    template.add_keywords("media-default", [&loaded.name]);
    template.add_keywords("media-ready", [&loaded.name]);
    template.add_keywords(
        "media-supported",
        names.into_iter().chain([limit_name("min", least), limit_name("max", most)]),
    );
    // A print dialog sends the default type back with any size, so that type must leave the choice to the size.
    let usual = Medium { media_type: AUTO, ..loaded.clone() };
    template.add_all("media-col-default", usual.collections().take(1));
    template.add_all("media-col-ready", loaded.collections());
    let margins = MARGIN_SIDES.map(|side| format!("media-{side}-margin"));
    let members = ["media-size", "media-size-name", "media-source", "media-type"].map(str::to_owned);
    template.add_keywords("media-col-supported", members.iter().chain(&margins));

    for (side, name) in margins.iter().enumerate() {
        template.add_all(
            &format!("{name}-supported"),
            distinct(media().map(|it| Value::Integer(it.margins[side].0))),
        );
    }
    let any_size =
        media::media_size(Value::Range(least[0].0, most[0].0), Value::Range(least[1].0, most[1].0));
    let mut custom = Attributes::default();
    custom.add("media-size", any_size.clone());
    // Clients take the first entry of a size, so the loaded paper's margins come first.
    let database = distinct(std::iter::once(loaded).chain(media()).flat_map(Medium::collections));
    description.add_all("media-col-database", database.into_iter().chain([Value::Collection(custom)]));
    template.add_all("media-size-supported", distinct(media().flat_map(Medium::sizes).chain([any_size])));
    template.add_keywords("media-source-supported", distinct(media().map(|medium| medium.source)));
    let types = media().map(|medium| medium.media_type);
    template.add_keywords("media-type-supported", distinct([AUTO].into_iter().chain(types)));
}

fn identity(printer: &Printer, Client { authority, is_secure, .. }: &Client, group: &mut Attributes) {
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
    group.add("printer-dns-sd-name", Syntax::NAME.of(printer.service_name()));
    group.add("printer-uuid", Syntax::URI.of(format!("urn:uuid:{}", printer.uuid)));
    group.add("printer-geo-location", Value::UNKNOWN);
    group.add_keywords("printer-kind", printer.kinds().iter().copied());
    // It has to equal the `adminurl` of DNS-SD, and a browser would warn of the self-signed certificate.
    group.add("printer-more-info", Syntax::URI.of(format!("http://{authority}/")));
    group.add("printer-supply-info-uri", Syntax::URI.of(&page));
    group.add_all("printer-icons", ICON_SIZES.map(|size| Syntax::URI.of(format!("{page}icon-{size}.png"))));
    group.add_all(
        "printer-uri-supported",
        ["ipp", "ipps"].map(|scheme| Syntax::URI.of(format!("{scheme}://{authority}{RESOURCE}"))),
    );
}

fn protocol(printer: &Printer, setup: &Setup, group: &mut Attributes) {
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
    group.add("natural-language-configured", Syntax::LANGUAGE.of(Language::default().code()));
    let languages = [Language::default()].into_iter().chain(Language::translations());
    group.add_all("generated-natural-language-supported", languages.map(|it| Syntax::LANGUAGE.of(it.code())));
    group.add("cups-version", Syntax::TEXT.of(CUPS_VERSION));
    group.add("document-password-supported", Value::Integer(0));
    group.add("document-format-default", Syntax::MIME_TYPE.of(UNTYPED));
    group.add_all(
        "document-format-supported",
        [UNTYPED].into_iter().chain(offered_types()).map(|it| Syntax::MIME_TYPE.of(it)),
    );
    group.add("job-k-octets-supported", Value::Range(0, (DOCUMENT_BYTES / 1024) as i32));
    group.add("multiple-operation-time-out", Value::Integer(OPEN_JOB.as_secs() as i32));
    group.add_all("operations-supported", Operation::ALL.map(|operation| Value::Enum(operation as i32)));
    group.add("pages-per-minute", Value::Integer(PAGES_PER_MINUTE));
    group.add("pwg-raster-document-resolution-supported", resolution(printer.model));
    group.add_keywords("urf-supported", printer.urf());
    group.add_keywords("which-jobs-supported", ["all", "completed", "not-completed"]);
    let (usual, darkest) = darkness(setup, &setup.loaded.paper);
    group.add("printer-darkness-configured", Value::Integer(100 * usual / darkest));
    group.add("printer-darkness-supported", Value::Integer(darkest + 1));
}

fn condition(server: &Server, state: &State, group: &mut Attributes) {
    let condition = state.condition();
    let mut reasons = condition.keywords(state.queue.is_idle());
    if !server.spool.has_room(USUAL_DOCUMENT_BYTES) {
        reasons.retain(|reason| *reason != "none");
        reasons.push(SPOOL_FULL);
    }
    group.add("printer-state", Value::Enum(state.ipp_state().0));
    group.add_keywords("printer-state-reasons", reasons);
    group.add("printer-state-message", Syntax::TEXT.of(condition.message()));
    group.add("printer-is-accepting-jobs", Value::Boolean(true));
    group.add("queued-job-count", Value::Integer(state.queue.count_waiting() as i32));
    group.add("printer-up-time", Value::Integer(server.up_time.now()));
    group.add("printer-current-time", Value::date_time(now()));
    for (name, time) in [("state", state.state_changed), ("config", state.setup_changed)] {
        group.add(&format!("printer-{name}-change-time"), Value::Integer(server.up_time.at(time).max(1)));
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
