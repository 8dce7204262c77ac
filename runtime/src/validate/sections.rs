//! The sections around the instances: the parameters of `DATA`, and where anchors lead.

use rustc_hash::FxHashMap;

use super::subject::Subject;
use super::wording::{Count, abridged};
use super::{Finding, Kind, Severity};
use crate::part21::{DataSection, Outside, schema_name};
use crate::{Population, Value};

pub(super) fn check(subject: &Subject, findings: &mut Vec<Finding>) {
    let all = data_sections(subject.population).into_iter().chain(anchors(subject));
    let is_wanted = |it: &Finding| subject.selection.has_kind(it.kind);
    findings.extend(all.filter(|it| subject.selection.entities.is_empty() && is_wanted(it)));
}

fn data_sections(population: &Population) -> Vec<Finding> {
    let sections = &population.envelope.sections;
    let (mut findings, mut first_lines) = (Vec::new(), FxHashMap::default());
    let ends = sections.iter().skip(1).map(|next| next.first).chain([population.index_bound()]);
    for (section, end) in sections.iter().zip(ends) {
        let mut warn = |kind, message| {
            findings
                .push(Finding::new(Severity::Warning, kind, message).on_line(Some(section.line)));
        };
        let (name, schema) = match parameters(population, section) {
            Some((Some(name), schema)) => (abridged(&name, 80), schema),
            // A section that no keyword opened is a fault of syntax already.
            None if sections.len() == 1 || !population.faults().is_empty() => continue,
            _ => {
                warn(Kind::Header, "this section must be written DATA('name',('SCHEMA'))".into());
                continue;
            }
        };
        let first_line = *first_lines.entry(name.clone()).or_insert(section.line);
        if first_line != section.line {
            warn(Kind::Header, format!("the section on line {first_line} is called '{name}' too"));
        }
        let is_listed =
            |it: &str| population.header().schemas().any(|s| s.eq_ignore_ascii_case(it));
        match schema.as_deref().map(schema_name) {
            None => warn(
                Kind::Header,
                format!("the section '{name}' must name one schema, as ('SCHEMA')"),
            ),
            Some(schema) if !is_listed(schema) => {
                let schema = abridged(schema, 80);
                warn(
                    Kind::Header,
                    format!("the section '{name}' is of {schema}, which FILE_SCHEMA lacks"),
                );
            }
            Some(_) => {}
        }
        if let Some(schema) = &section.other_schema {
            let read = population.lines[section.first..end].iter().filter(|&&line| line != 0);
            let (count, schema) = (Count(read.count(), "instance"), abridged(schema, 80));
            warn(
                Kind::UnknownEntity,
                format!("{count} not checked: the section '{name}' is of {schema}"),
            );
        }
    }
    findings
}

/// If the section has parameters: its name and its schema, as far as they are well-formed.
fn parameters(
    population: &Population,
    section: &DataSection,
) -> Option<(Option<String>, Option<String>)> {
    let text = |value: &Value| if let Value::String(it) = value { Some(it.clone()) } else { None };
    let Value::List(values) = population.value(section.parameters?) else { return None };
    let schema = match &values[..] {
        [_, Value::List(schemas)] if schemas.len() == 1 => text(&schemas[0]),
        _ => None,
    };
    Some((values.first().and_then(text), schema))
}

fn anchors(subject: &Subject) -> Vec<Finding> {
    let population = subject.population;
    let (mut findings, mut first_lines) = (Vec::new(), FxHashMap::default());
    for anchor in &population.envelope.anchors {
        let name = abridged(&anchor.name, 80);
        let mut report = |kind, message| {
            findings.push(Finding::violation(kind, message).on_line(Some(anchor.line)));
        };
        if let Some(line) = first_lines.insert(&anchor.name, anchor.line) {
            report(Kind::DuplicateId, format!("the anchor on line {line} is called {name} too"));
        }
        let exists = |target: &&Outside| {
            matches!(target, Outside::Instance(id) if population.find(*id).is_some())
                || population.envelope.outside.contains_key(target)
        };
        if let Some(target) = anchor.targets.iter().find(|it| !exists(it) && !subject.is_truncated)
        {
            let message = format!("the anchor {name} leads to {target}, which is not in the file");
            report(Kind::DanglingReference, message);
        }
    }
    findings
}
