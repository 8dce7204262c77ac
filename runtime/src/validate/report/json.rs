//! A report as JSON. Written by hand, so that no generated crate has to build a serialiser.

use std::fmt::{self, Display, Formatter, Write};

use super::Report;
use crate::validate::wording::is_unprintable;
use crate::validate::{Fact, Finding, Place, Title};

pub(super) struct File<'a> {
    pub(super) report: &'a Report,
    pub(super) path: &'a str,
    pub(super) fields: &'a str,
}

impl Display for File<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let summary = self.report.summary();
        write!(
            f,
            r#"{{"path": {}, "instances": {}, "evaluations": {}, "findings": ["#,
            JsonString(self.path),
            summary.instances,
            summary.evaluations,
        )?;
        separated(f, self.report.findings(), ",", finding)?;
        write!(f, "]{}}}", self.fields)
    }
}

fn finding(f: &mut Formatter<'_>, finding: &Finding) -> fmt::Result {
    write!(f, "\n  {{\"severity\": \"{}\", \"kind\": \"{}\"", finding.severity, finding.kind)?;
    field(f, "instance", finding.instance)?;
    field(f, "entity", finding.entity.as_deref().map(JsonString))?;
    field(f, "line", finding.line)?;
    field(f, "rule", finding.rule.as_deref().map(JsonString))?;
    field(f, "attribute", finding.attribute.map(JsonString))?;
    field(f, "message", Some(JsonString(&finding.message)))?;
    f.write_str(r#", "trail": ["#)?;
    separated(f, &finding.trail, ", ", |f, step| step.id.fmt(f))?;
    f.write_str(r#"], "places": ["#)?;
    separated(f, &finding.trail, ", ", place)?;
    f.write_char(']')?;
    finding.title.iter().try_for_each(|it| title(f, it))?;
    if let Some(user) = &finding.named_user {
        f.write_str(r#", "named_user": "#)?;
        place(f, user)?;
    }
    list(f, "more_lines", &finding.more_lines, |f, line| line.fmt(f))?;
    list(f, "element", &finding.element, |f, index| index.fmt(f))?;
    list(f, "facts", &finding.facts, fact)?;
    list(f, "notes", &finding.notes, |f, note| JsonString(note).fmt(f))?;
    f.write_char('}')
}

fn fact(f: &mut Formatter<'_>, fact: &Fact) -> fmt::Result {
    write!(f, r#"{{"depth": {}"#, fact.depth)?;
    field(f, "expression", Some(JsonString(&fact.expression)))?;
    field(f, "value", Some(JsonString(&fact.value)))?;
    field(f, "remark", fact.remark.as_deref().map(JsonString))?;
    f.write_char('}')
}

fn title(f: &mut Formatter<'_>, title: &Title) -> fmt::Result {
    field(f, "spelling", Some(JsonString(&title.entity)))?;
    field(f, "name", title.name.as_deref().map(JsonString))?;
    field(f, "global_id", title.global_id.as_deref().map(JsonString))
}

/// A field that is left out if it is empty.
fn list<T>(
    f: &mut Formatter<'_>,
    name: &str,
    items: &[T],
    write: impl Fn(&mut Formatter<'_>, &T) -> fmt::Result,
) -> fmt::Result {
    if items.is_empty() {
        return Ok(());
    }
    write!(f, r#", "{name}": ["#)?;
    separated(f, items, ", ", write)?;
    f.write_char(']')
}

fn place(f: &mut Formatter<'_>, place: &Place) -> fmt::Result {
    write!(f, r#"{{"instance": {}"#, place.id)?;
    field(f, "entity", Some(JsonString(&place.entity)))?;
    field(f, "line", place.line)?;
    title(f, &place.title)?;
    f.write_char('}')
}

fn field(f: &mut Formatter<'_>, name: &str, value: Option<impl Display>) -> fmt::Result {
    [", \"", name, "\": "].into_iter().try_for_each(|part| f.write_str(part))?;
    match value {
        Some(value) => value.fmt(f),
        None => f.write_str("null"),
    }
}

fn separated<T>(
    f: &mut Formatter<'_>,
    items: &[T],
    separator: &str,
    write: impl Fn(&mut Formatter<'_>, &T) -> fmt::Result,
) -> fmt::Result {
    for (position, item) in items.iter().enumerate() {
        if position > 0 {
            f.write_str(separator)?;
        }
        write(f, item)?;
    }
    Ok(())
}

/// Displays text as a JSON string that is also safe to print on a terminal.
#[derive(Clone, Copy, Debug)]
struct JsonString<'a>(&'a str);

impl Display for JsonString<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        let mut rest = self.0;
        let is_plain = |byte| (b' '..=b'~').contains(&byte) & (byte != b'"') & (byte != b'\\');
        let is_plain = rest.bytes().fold(true, |all, byte| all & is_plain(byte));
        let needs_escape = |&(_, c): &(usize, char)| c == '"' || c == '\\' || is_unprintable(c);
        while !is_plain && let Some((at, c)) = rest.char_indices().find(needs_escape) {
            f.write_str(&rest[..at])?;
            match c {
                '"' | '\\' => write!(f, "\\{c}")?,
                '\n' => f.write_str("\\n")?,
                _ => write!(f, "\\u{:04x}", u32::from(c))?,
            }
            rest = &rest[at + c.len_utf8()..];
        }
        f.write_str(rest)?;
        f.write_char('"')
    }
}

#[cfg(test)]
mod tests {
    use super::JsonString;

    #[test]
    fn strings_escape_quotes_and_controls() {
        let written = JsonString("a\"\\\n\x1b\u{9b}é").to_string();
        assert_eq!(written, r#""a\"\\\n\u001b\u009bé""#);
    }
}
