//! The options argument, read as `cupsParseOptions` reads it.

use std::collections::BTreeMap;
use std::iter::Peekable;
use std::str::Chars;

/// A job's options. Names ignore letter case, and the last value of a name wins.
#[derive(Debug, Default)]
pub struct Options {
    values: BTreeMap<String, String>,
    /// The same names, as they were typed.
    spellings: BTreeMap<String, String>,
}

impl PartialEq for Options {
    fn eq(&self, other: &Self) -> bool {
        self.values == other.values
    }
}

impl Eq for Options {}

impl Options {
    /// Parses `name=value` pairs. A bare `name` means true, and `noname` false.
    pub fn parse(text: &str) -> Self {
        let unbraced = text.strip_prefix('{').and_then(|inner| inner.strip_suffix('}'));
        let mut scanner = Scanner(unbraced.unwrap_or(text).chars().peekable());
        let mut options = Self::default();
        while let Some(name) = scanner.name() {
            let (name, value) = if scanner.0.next_if_eq(&'=').is_some() {
                (name.as_str(), scanner.value())
            } else if let Some(prefix) = name.get(..2).filter(|start| start.eq_ignore_ascii_case("no")) {
                (&name[prefix.len()..], "false".to_owned())
            } else {
                (name.as_str(), "true".to_owned())
            };
            if !name.is_empty() {
                options.values.insert(name.to_ascii_lowercase(), value);
                options.spellings.insert(name.to_ascii_lowercase(), name.to_owned());
            }
        }
        options
    }

    /// The value of the option called `name`.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.values.get(&name.to_ascii_lowercase()).map(String::as_str)
    }

    /// The name of each option, as it was typed.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.spellings.values().map(String::as_str)
    }
}

fn is_space(c: char) -> bool {
    c.is_ascii_whitespace() || c == '\x0B'
}

struct Scanner<'a>(Peekable<Chars<'a>>);

impl Scanner<'_> {
    fn skip_spaces(&mut self) {
        while self.0.next_if(|&c| is_space(c)).is_some() {}
    }

    fn name(&mut self) -> Option<String> {
        self.skip_spaces();
        let name: String = std::iter::from_fn(|| self.0.next_if(|&c| !is_space(c) && c != '=')).collect();
        self.skip_spaces();
        (!name.is_empty()).then_some(name)
    }

    fn value(&mut self) -> String {
        let mut value = String::new();
        while let Some(c) = self.next_in_word() {
            match c {
                ',' => value.push(c),
                '\'' | '"' => self.quoted(c, &mut value),
                '{' => self.collection(&mut value),
                // Once plain text has begun, quotes and braces are plain text too.
                _ => {
                    value.push(self.unescaped(c));
                    while let Some(c) = self.next_in_word() {
                        value.push(self.unescaped(c));
                    }
                }
            }
        }
        value
    }

    fn quoted(&mut self, quote: char, value: &mut String) {
        while let Some(c) = self.0.next().filter(|&c| c != quote) {
            value.push(self.unescaped(c));
        }
    }

    fn collection(&mut self, value: &mut String) {
        value.push('{');
        let mut depth = 1usize;
        while let Some(c) = self.0.next_if(|_| depth > 0) {
            match c {
                '{' => depth += 1,
                '}' => depth -= 1,
                _ => {}
            }
            value.push(self.unescaped(c));
        }
    }

    fn next_in_word(&mut self) -> Option<char> {
        self.0.next_if(|&c| !is_space(c))
    }

    fn unescaped(&mut self, c: char) -> char {
        self.0.next_if(|_| c == '\\').unwrap_or(c)
    }
}

#[cfg(all(test, feature = "libcups-tests"))]
mod conformance;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_escapes_collections_and_booleans() {
        let options = Options::parse(r#"a='x y' B=x\ y c={d={e=1} f=2} Collate nomirror b=last t="q\"q""#);
        assert_eq!(options.get("A"), Some("x y"));
        assert_eq!(options.get("b"), Some("last"));
        assert_eq!(options.get("c"), Some("{d={e=1} f=2}"));
        assert_eq!(options.get("f"), None);
        assert_eq!(options.get("collate"), Some("true"));
        assert_eq!(options.get("mirror"), Some("false"));
        assert_eq!(options.get("t"), Some("q\"q"));
    }
}
