//! What the reader found wrong with the text of the file.

use super::subject::Subject;
use super::wording::Count;
use super::{Finding, Kind, Severity};
use crate::part21::Cause;

pub(super) fn report(subject: &Subject, findings: &mut Vec<Finding>) {
    for fault in subject.population.faults() {
        let kind = match fault.cause {
            Cause::DuplicateId { .. } => Kind::DuplicateId,
            Cause::LegacyBytes { .. } | Cause::WrongEncoding { .. } => Kind::Encoding,
            _ => Kind::Syntax,
        };
        if subject.selection.has_kind(kind) {
            let is_warning = fault.cause.is_warning();
            let severity = if is_warning { Severity::Warning } else { Severity::Violation };
            let finding = Finding::new(severity, kind, fault.cause.to_string());
            findings.push(Finding { instance: fault.instance, line: Some(fault.line), ..finding });
        }
    }
    for (liberty, tally) in subject.population.envelope.spelling.tallies() {
        if subject.selection.has_rule(Kind::Spelling, liberty.name())
            && subject.selection.entities.is_empty()
        {
            let verb = if tally.records == 1 { "has" } else { "have" };
            let message =
                format!("{} {verb} {}", Count(tally.records, "record"), liberty.describe());
            findings.push(Finding {
                rule: Some(liberty.name().to_owned()),
                line: Some(tally.lines[0]),
                more_lines: tally.lines[1..].to_vec(),
                ..Finding::new(Severity::Warning, Kind::Spelling, message)
            });
        }
    }
}
