//! A WHERE rule of an entity or a type is about its instance or value (9.1 and 9.2.2.2).

use super::Checker;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::ExpressionKind;

impl Checker<'_> {
    pub(super) fn domain_rules(&mut self) {
        let model = self.types.model;
        let of_entities = model.entities.values().map(|it| (&it.name, &it.where_rules));
        for (owner, rules) in
            of_entities.chain(model.types.values().map(|it| (&it.name, &it.where_rules)))
        {
            for rule in rules {
                let mut may_read_self = false;
                // A part with a fault has become `?`, and may have read anything.
                rule.condition.walk(&mut |it| {
                    may_read_self |= matches!(
                        it.kind,
                        ExpressionKind::SelfValue | ExpressionKind::Indeterminate
                    );
                });
                if !may_read_self {
                    let message =
                        format!("this rule reads nothing of the `{}` that it checks", owner.text);
                    let warning =
                        Diagnostic::warning(Code::Nonstandard, rule.condition.span, message);
                    self.found.push(warning.with_label("it has the same value for each"));
                }
            }
        }
    }
}
