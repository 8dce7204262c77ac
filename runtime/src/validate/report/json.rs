//! A report as JSON. Written by hand, so that no generated crate has to build a serialiser.

use std::fmt::{self, Display, Formatter, Write};

use super::Report;
use crate::validate::wording::is_unprintable;
use crate::validate::{Finding, Place};

pub(super) struct File<'a> {
    pub(super) report: &'a Report,
    pub(super) path: &'a str,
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
        f.write_str("]}")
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
    if !finding.more_lines.is_empty() {
        f.write_str(r#"], "more_lines": ["#)?;
        separated(f, &finding.more_lines, ", ", |f, line| line.fmt(f))?;
    }
    f.write_str("]}")
}

fn place(f: &mut Formatter<'_>, place: &Place) -> fmt::Result {
    write!(f, r#"{{"instance": {}"#, place.id)?;
    field(f, "entity", Some(JsonString(&place.entity)))?;
    field(f, "line", place.line)?;
    f.write_char('}')
}

fn field(f: &mut Formatter<'_>, name: &str, value: Option<impl Display>) -> fmt::Result {
    match value {
        Some(value) => write!(f, r#", "{name}": {value}"#),
        None => write!(f, r#", "{name}": null"#),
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
        let needs_escape = |&(_, c): &(usize, char)| c == '"' || c == '\\' || is_unprintable(c);
        while let Some((at, c)) = rest.char_indices().find(needs_escape) {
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
