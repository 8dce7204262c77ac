//! Changes to functions, procedures, global rules and constants.

use super::declarations::Declarations;
use super::fit::same_binding;
use super::normal::{mentions, shown};
use super::{Detail, Sides, Touches, names, only_in};
use crate::syntax::ast::{Algorithm, Constant, DeclarationKind, Function, Local, Parameter};
use crate::syntax::print::Writer;

impl Sides<'_> {
    pub(super) fn constant(&self, old: &Constant, new: &Constant) -> Vec<Detail> {
        let mut details = Vec::new();
        if self.differ(Writer::ty, &old.ty, &new.ty) {
            let text = format!("was {}, and is now {}", shown(&old.ty), shown(&new.ty));
            details.push(Detail::new(Touches::VERDICTS, text));
        }
        if self.differ(Writer::expression, &old.value, &new.value) {
            details.push(Detail::new(Touches::VERDICTS, "value changed"));
        }
        details
    }

    pub(super) fn algorithm(&self, old: &DeclarationKind, new: &DeclarationKind) -> Vec<Detail> {
        let mut details = match (old, new) {
            (DeclarationKind::Function(before), DeclarationKind::Function(after)) => {
                self.signature(before, after)
            }
            (DeclarationKind::Procedure(before), DeclarationKind::Procedure(after)) => {
                Vec::from_iter(self.parameters(&before.parameters, &after.parameters, false))
            }
            (DeclarationKind::Rule(before), DeclarationKind::Rule(after)) => {
                let (was, is) = (names(&before.entities), names(&after.entities));
                let detail =
                    |name, change| Detail::new(Touches::VERDICTS, format!("{change} {name}"));
                let removed = only_in(&was, &is).map(|name| detail(name, "is no longer FOR"));
                let added = only_in(&is, &was).map(|name| detail(name, "is now also FOR"));
                let rules = self.where_rules(&before.rules, &after.rules, Touches::NOBODY);
                removed.chain(added).chain(rules).collect()
            }
            _ => Vec::new(),
        };
        if old.body().map(|body| self.old.body(body)) != new.body().map(|body| self.new.body(body))
        {
            details.push(Detail::new(Touches::VERDICTS, "body changed"));
        }
        details
    }

    fn signature(&self, old: &Function, new: &Function) -> Vec<Detail> {
        let mut details = Vec::from_iter(self.parameters(&old.parameters, &new.parameters, true));
        if self.differ(Writer::ty, &old.result, &new.result) {
            let text =
                format!("returned {}, and now returns {}", shown(&old.result), shown(&new.result));
            let code = Touches::CODE.only_if(!same_binding(&old.result, &new.result));
            details.push(Detail::new(code | Touches::VERDICTS, text));
        }
        details
    }

    fn parameters(
        &self,
        old: &[Parameter],
        new: &[Parameter],
        has_binding: bool,
    ) -> Option<Detail> {
        if !self.differ(Writer::parameters, old, new) {
            return None;
        }
        let is_called_alike = old.len() == new.len()
            && old.iter().zip(new).all(|(before, after)| same_binding(&before.ty, &after.ty));
        let [before, after] = [old, new].map(|parameters| match parameters {
            [] => "nothing".to_owned(),
            _ => Writer::as_written().text(|writer| writer.parameters(parameters)),
        });
        let touches = Touches::VERDICTS | Touches::CODE.only_if(has_binding && !is_called_alike);
        Some(Detail::new(touches, format!("took {before}, and now takes {after}")))
    }
}

impl Declarations<'_> {
    /// A body in normal form, with its declarations in order of name where order means nothing.
    fn body(&self, body: &Algorithm) -> String {
        let mut body = body.clone();
        body.declarations.sort_by(|a, b| a.name.name.cmp(&b.name.name));
        let variables = names(body.locals.iter().map(|local| &local.name));
        body.locals.sort_by_cached_key(|local: &Local| {
            let mut used = local.value.iter().flat_map(|value| mentions(Writer::expression, value));
            let reads_another = used.any(|it| !it.is_qualifier && variables.contains(&it.name));
            (reads_another, (!reads_another).then(|| local.name.name.clone()))
        });
        self.normal(Writer::algorithm, &body)
    }
}
