//! The findings of each check, with those that are most worth showing first.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::Report;
use crate::validate::{Finding, Severity};

/// The violations of one check that are shown even if they say the same.
const EXAMPLES: usize = 3;
/// The most that are shown for having different messages, and for differing in more than a value.
const MESSAGES: usize = 10;
const FAULTS: usize = 20;

/// The findings of one check and one severity, as positions among those of the report.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Group {
    /// Those to show in full. Each message comes once before any comes again.
    pub examples: Vec<usize>,
    /// The others, in the order of the file.
    pub rest: Vec<usize>,
}

impl Report {
    /// A wrong schema comes first, and then the gravest.
    #[doc(hidden)]
    pub fn groups(&self) -> Vec<Group> {
        let mut groups = BTreeMap::<_, Vec<usize>>::new();
        for (position, finding) in self.findings.iter().enumerate() {
            // So that wr9 comes before wr10.
            let name = finding.check();
            let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
            let check = (finding.severity, finding.kind, stem, name.len(), name);
            groups.entry((!finding.is_about_the_schema(), check)).or_default().push(position);
        }
        groups.into_values().map(|positions| self.group(positions)).collect()
    }

    fn group(&self, mut rest: Vec<usize>) -> Group {
        let at = |position: usize| &self.findings[position];
        let (faults, messages, least) = match at(rest[0]).severity {
            Severity::Violation => (FAULTS, MESSAGES, EXAMPLES),
            Severity::Warning => (EXAMPLES, EXAMPLES, 1),
            _ => (1, 1, 1),
        };
        let (mut examples, mut seen) = (Vec::new(), FxHashSet::default());
        let mut said = FxHashSet::default();
        rest.retain(|&it| {
            let is_new = examples.len() < faults
                && !said.contains(&at(it).message)
                && seen.insert(outline(at(it)));
            if is_new {
                said.insert(&at(it).message);
                examples.push(it);
            }
            !is_new
        });
        rest.retain(|&it| {
            let is_new = examples.len() < messages && said.insert(&at(it).message);
            examples.extend(is_new.then_some(it));
            !is_new
        });
        examples.sort_unstable();
        examples.extend(rest.drain(..least.saturating_sub(examples.len()).min(rest.len())));
        Group { examples, rest }
    }
}

/// A message without its numbers and strings.
fn outline(finding: &Finding) -> String {
    let outside_strings = finding.message.split('\'').step_by(2).flat_map(str::chars);
    outside_strings.filter(|c| c.is_alphabetic()).collect()
}
