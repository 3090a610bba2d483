//! The parts of an IPP message.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct GroupTag(pub(super) u8);

impl GroupTag {
    pub(super) const OPERATION: Self = Self(0x01);
    pub(super) const JOB: Self = Self(0x02);
    pub(super) const PRINTER: Self = Self(0x04);
    pub(super) const UNSUPPORTED: Self = Self(0x05);
}

/// The tag of a value that is a string.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Syntax(pub(super) u8);

impl Syntax {
    pub(super) const OCTETS: Self = Self(0x30);
    pub(super) const TEXT: Self = Self(0x41);
    pub(super) const NAME: Self = Self(0x42);
    pub(super) const KEYWORD: Self = Self(0x44);
    pub(super) const URI: Self = Self(0x45);
    pub(super) const CHARSET: Self = Self(0x47);
    pub(super) const LANGUAGE: Self = Self(0x48);
    pub(super) const MIME_TYPE: Self = Self(0x49);

    /// A value of this syntax, cut to the length that the syntax allows.
    pub(super) fn of(self, text: impl Into<String>) -> Value {
        let (mut text, most) = (text.into(), if matches!(self, Self::TEXT | Self::URI) { 1023 } else { 255 });
        text.truncate((0..=most).rfind(|&len| text.is_char_boundary(len)).unwrap_or(0));
        Value::String(self, text)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Value {
    Integer(i32),
    Boolean(bool),
    Enum(i32),
    Range(i32, i32),
    /// Dots an inch, across and along the paper.
    Resolution(i32, i32),
    String(Syntax, String),
    Collection(Attributes),
    /// Any other, by its tag and its bytes.
    Other(u8, Vec<u8>),
}

impl Value {
    pub(super) const UNSUPPORTED: Self = Self::Other(0x10, Vec::new());
    pub(super) const UNKNOWN: Self = Self::Other(0x12, Vec::new());
    pub(super) const NO_VALUE: Self = Self::Other(0x13, Vec::new());

    pub(super) fn date_time(unix_seconds: u64) -> Self {
        let Ok(at) = time::OffsetDateTime::from_unix_timestamp(unix_seconds as i64) else {
            return Self::UNKNOWN;
        };
        let [high, low] = (at.year() as u16).to_be_bytes();
        Self::Other(
            0x31,
            vec![high, low, at.month().into(), at.day(), at.hour(), at.minute(), at.second(), 0, b'+', 0, 0],
        )
    }

    pub(super) fn text(&self) -> Option<&str> {
        if let Self::String(_, text) = self { Some(text) } else { None }
    }

    pub(super) fn number(&self) -> Option<i32> {
        if let Self::Integer(number) | Self::Enum(number) = self { Some(*number) } else { None }
    }

    /// As it would stand after `lp -o NAME=`.
    pub(super) fn as_option(&self) -> Option<String> {
        match self {
            Self::Integer(number) | Self::Enum(number) => Some(number.to_string()),
            Self::Boolean(value) => Some(value.to_string()),
            Self::Range(first, last) => Some(format!("{first}-{last}")),
            Self::String(_, text) => Some(text.clone()),
            Self::Resolution(..) | Self::Collection(_) | Self::Other(..) => None,
        }
    }

    pub(super) fn members(&self) -> Option<&Attributes> {
        if let Self::Collection(members) = self { Some(members) } else { None }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Attribute {
    pub(super) name: String,
    /// At least one.
    pub(super) values: Vec<Value>,
}

/// A group, or the members of a collection.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Attributes(pub(super) Vec<Attribute>);

impl Attributes {
    pub(super) fn add(&mut self, name: &str, value: Value) {
        self.add_all(name, [value]);
    }

    /// An attribute without values is left out.
    pub(super) fn add_all(&mut self, name: &str, values: impl IntoIterator<Item = Value>) {
        let values = Vec::from_iter(values);
        if !values.is_empty() {
            self.0.push(Attribute { name: name.to_owned(), values });
        }
    }

    pub(super) fn add_keywords(&mut self, name: &str, keywords: impl IntoIterator<Item = impl Into<String>>) {
        self.add_all(name, keywords.into_iter().map(|keyword| Syntax::KEYWORD.of(keyword)));
    }

    pub(super) fn values(&self, name: &str) -> &[Value] {
        self.0.iter().find(|attribute| attribute.name == name).map_or(&[], |attribute| &attribute.values)
    }

    pub(super) fn get(&self, name: &str) -> Option<&Value> {
        self.values(name).first()
    }

    pub(super) fn text(&self, name: &str) -> Option<&str> {
        self.get(name)?.text()
    }

    pub(super) fn number(&self, name: &str) -> Option<i32> {
        self.get(name)?.number()
    }

    pub(super) fn boolean(&self, name: &str) -> Option<bool> {
        if let Some(Value::Boolean(value)) = self.get(name) { Some(*value) } else { None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operation {
    PrintJob = 0x02,
    ValidateJob = 0x04,
    CreateJob = 0x05,
    SendDocument = 0x06,
    CancelJob = 0x08,
    GetJobAttributes = 0x09,
    GetJobs = 0x0A,
    GetPrinterAttributes = 0x0B,
    HoldJob = 0x0C,
    ReleaseJob = 0x0D,
    CancelMyJobs = 0x39,
    CloseJob = 0x3B,
    IdentifyPrinter = 0x3C,
}

impl Operation {
    pub(super) const ALL: [Self; 13] = [
        Self::PrintJob,
        Self::ValidateJob,
        Self::CreateJob,
        Self::SendDocument,
        Self::CancelJob,
        Self::GetJobAttributes,
        Self::GetJobs,
        Self::GetPrinterAttributes,
        Self::HoldJob,
        Self::ReleaseJob,
        Self::CancelMyJobs,
        Self::CloseJob,
        Self::IdentifyPrinter,
    ];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum StatusCode {
    Ok = 0x0000,
    OkIgnoredOrSubstituted = 0x0001,
    BadRequest = 0x0400,
    NotAuthorized = 0x0403,
    NotPossible = 0x0404,
    Timeout = 0x0405,
    NotFound = 0x0406,
    RequestEntityTooLarge = 0x0408,
    DocumentFormatNotSupported = 0x040A,
    AttributesOrValuesNotSupported = 0x040B,
    CharsetNotSupported = 0x040D,
    CompressionNotSupported = 0x040F,
    CompressionError = 0x0410,
    OperationNotSupported = 0x0501,
    VersionNotSupported = 0x0503,
    TemporaryError = 0x0505,
    Busy = 0x0507,
    MultipleDocumentJobsNotSupported = 0x0509,
}
