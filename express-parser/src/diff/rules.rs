//! Changes to `WHERE` and `UNIQUE` clauses.

use super::declarations::Declarations;
use super::{Detail, Member, Sides, Touches};
use crate::syntax::ast::{DomainRule, Ident, UniqueRule};
use crate::syntax::print::Writer;

struct Rule<'a> {
    label: Option<&'a Ident>,
    position: usize,
    meaning: String,
}

impl Rule<'_> {
    /// A rule is known by its label or, if it has none, by its meaning.
    fn is(&self, other: &Rule) -> bool {
        match (self.label, other.label) {
            (Some(this), Some(that)) => this.name == that.name,
            (None, None) => self.meaning == other.meaning,
            _ => false,
        }
    }
}

/// The label of a rule, or else its position from 1.
pub(super) fn label(label: Option<&Ident>, position: usize) -> String {
    label.map_or_else(|| (position + 1).to_string(), Ident::to_string)
}

impl Sides<'_> {
    /// `by_removal` is whom the loss of a label touches, besides verdicts.
    pub(super) fn where_rules(
        &self,
        old: &[DomainRule],
        new: &[DomainRule],
        by_removal: Touches,
    ) -> Vec<Detail> {
        fn rules<'a>(side: &Declarations, rules: &'a [DomainRule]) -> Vec<Rule<'a>> {
            let rule = |(position, rule): (usize, &'a DomainRule)| {
                let meaning = side.normal(Writer::expression, &rule.condition);
                Rule { label: rule.label.as_ref(), position, meaning }
            };
            rules.iter().enumerate().map(rule).collect()
        }
        changes("rule", &rules(&self.old, old), &rules(&self.new, new), by_removal)
    }

    pub(super) fn unique_rules(&self, old: &[UniqueRule], new: &[UniqueRule]) -> Vec<Detail> {
        fn rule((position, rule): (usize, &UniqueRule)) -> Rule<'_> {
            let mut names: Vec<_> =
                rule.attributes.iter().map(|it| it.attribute.name.to_lowercase()).collect();
            names.sort();
            Rule { label: rule.label.as_ref(), position, meaning: names.join(",") }
        }
        let [old, new] = [old, new].map(|it| it.iter().enumerate().map(rule).collect::<Vec<_>>());
        changes("UNIQUE rule", &old, &new, Touches::NOBODY)
    }
}

fn changes(noun: &str, old: &[Rule], new: &[Rule], by_removal: Touches) -> Vec<Detail> {
    let detail = |rule: &Rule, touches, change| {
        let label = label(rule.label, rule.position);
        let text = format!("{noun} {label} {change}");
        Detail::new(Touches::VERDICTS | touches, text).of(Member::Rule(label))
    };
    let mut unmatched: Vec<&Rule> = new.iter().collect();
    let mut lost = Vec::new();
    let mut details = Vec::new();
    for rule in old {
        match unmatched.iter().position(|it| it.is(rule)).map(|at| unmatched.remove(at)) {
            Some(kept) if kept.meaning == rule.meaning => {}
            Some(kept) => details.push(detail(kept, Touches::NOBODY, "changed")),
            None => lost.push(rule),
        }
    }
    for rule in lost {
        let in_its_place =
            |it: &&Rule| it.label.or(rule.label).is_none() && it.position == rule.position;
        details.push(match unmatched.iter().position(in_its_place) {
            Some(at) => detail(unmatched.remove(at), Touches::NOBODY, "changed"),
            None => detail(rule, by_removal, "removed"),
        });
    }
    details.extend(unmatched.into_iter().map(|rule| detail(rule, Touches::NOBODY, "added")));
    details
}
