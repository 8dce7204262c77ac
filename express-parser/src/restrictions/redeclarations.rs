//! A redeclaration may only narrow what it inherits (9.2.3.4).

use super::Checker;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Attribute, AttributeId, AttributeKind};
use crate::print;
use crate::syntax::ast::Name;

impl Checker<'_> {
    pub(super) fn redeclarations(&mut self) {
        let (model, hierarchy) = (self.types.model, &self.types.typing.hierarchy);
        for (id, new) in model.attributes.iter() {
            let Some(first) = new.redeclares else { continue };
            let lineage = hierarchy.lineage(new.entity).iter().rev();
            let declarations = lineage.flat_map(|&entity| &model[entity].attributes);
            let mut earlier = declarations.filter(|&&it| {
                model.first_declaration(it) == first && (model[it].entity != new.entity || it < id)
            });
            let fault = earlier.find_map(|&old| Some((self.widening(new, &model[old])?, old)));
            if let Some((message, old)) = fault {
                let warning =
                    Diagnostic::warning(Code::InvalidRedeclaration, new.name.span, message);
                self.found.push(warning.with_related(model[old].name.span, "declared here before"));
            }
            self.new_name(new, first);
        }
    }

    fn widening(&self, new: &Attribute, old: &Attribute) -> Option<String> {
        let (types, name) = (self.types, &old.name.text);
        let fault = match (&old.kind, &new.kind) {
            _ if old.entity == new.entity => "is redeclared twice in one entity".to_owned(),
            (AttributeKind::Inverse(_), AttributeKind::Derived(_)) => {
                "is inverse, and cannot be redeclared as derived".to_owned()
            }
            (
                AttributeKind::Explicit { .. } | AttributeKind::Derived(_),
                AttributeKind::Inverse(_),
            ) => "is not inverse, and cannot be redeclared as inverse".to_owned(),
            // A type that has nothing in common with the old one has been reported.
            _ if types.overlap(&new.ty, &old.ty) && !types.specializes(&new.ty, &old.ty) => {
                let [new, old] = [new, old].map(|it| print::ty(types.model, &it.ty));
                format!("is redeclared as `{new}`, which admits values that `{old}` does not")
            }
            _ => return None,
        };
        Some(format!("`{name}` {fault}"))
    }

    fn new_name(&mut self, new: &Attribute, first: AttributeId) {
        let (types, model) = (self.types, self.types.model);
        let name = Name::new(&new.name.text);
        let inherited =
            model[new.entity].supertypes.iter().flat_map(|&it| types.attributes_of(it, &name));
        let inherited: Vec<_> = inherited.collect();
        let is_renamed = inherited.iter().all(|&it| model.first_declaration(it) != first);
        if let Some(&other) =
            inherited.first().filter(|_| is_renamed && !name.is(&model[first].name.text))
        {
            let message = format!(
                "`{}` is renamed `{name}`, which is the name of another attribute",
                model[first].name.text
            );
            let warning = Diagnostic::warning(Code::ShadowedAttribute, new.name.span, message);
            self.found.push(warning.with_related(model[other].name.span, "inherited from here"));
        }
    }
}
