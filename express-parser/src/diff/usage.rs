//! What the rules of an edition look at. This goes by names, so it may see too much.

use rustc_hash::FxHashSet;

use super::declarations::Declarations;
use super::normal::named_type;
use crate::syntax::ast::{
    AttributeKind, DeclarationKind, DomainRule, Name, Type, TypeKind, Underlying,
};
use crate::syntax::lexer::{self, Kind};
use crate::syntax::print::Writer;

#[derive(Default)]
pub(super) struct Usage {
    /// The names in expressions and in `UNIQUE` rules.
    read: FxHashSet<Name>,
    /// The types that strings name.
    named: FxHashSet<Name>,
    /// Those, and the types that they are defined by.
    tested: FxHashSet<Name>,
}

impl Usage {
    pub(super) fn new(side: &Declarations) -> Self {
        let mut usage = Self::default();
        for declaration in side.iter() {
            let mut expressions = Vec::new();
            let rules: &[DomainRule] = match &declaration.kind {
                DeclarationKind::Entity(entity) => {
                    let unique = entity.unique.iter().flat_map(|rule| &rule.attributes);
                    usage.read.extend(unique.map(|it| it.attribute.name.clone()));
                    expressions.extend(entity.attributes.iter().filter_map(|it| match &it.kind {
                        AttributeKind::Derived(value) => Some(value),
                        _ => None,
                    }));
                    &entity.rules
                }
                DeclarationKind::Constant(constant) => {
                    expressions.push(&constant.value);
                    &[]
                }
                DeclarationKind::Type(defined) => &defined.rules,
                DeclarationKind::Rule(rule) => &rule.rules,
                _ => &[],
            };
            for expression in expressions.into_iter().chain(rules.iter().map(|it| &it.condition)) {
                usage.add(&side.normal(Writer::expression, expression));
            }
            if let Some(body) = declaration.kind.body() {
                usage.add(&side.normal(Writer::algorithm, body));
            }
        }
        usage.tested = side.parts(usage.named.iter().cloned().collect());
        usage
    }

    fn add(&mut self, text: &str) {
        for token in lexer::tokens(text) {
            match token.kind {
                Kind::Name => drop(self.read.insert(Name::new(&text[token.range()]))),
                Kind::String => self.named.extend(named_type(&text[token.range()])),
                _ => {}
            }
        }
    }

    pub(super) fn reads(&self, name: &Name) -> bool {
        self.read.contains(name)
    }

    pub(super) fn names(&self, ty: &Name) -> bool {
        self.named.contains(ty)
    }

    /// Whether a test against `TYPEOF` can depend on what a type admits.
    pub(super) fn tests(&self, name: &Name) -> bool {
        self.tested.contains(name)
    }
}

impl Declarations<'_> {
    /// Some types, and the named types that they are defined by, at any remove.
    fn parts(&self, mut open: Vec<Name>) -> FxHashSet<Name> {
        let mut seen = FxHashSet::default();
        while let Some(name) = open.pop() {
            let defined = self.defined(&name);
            match defined.filter(|_| !seen.contains(&name)).map(|it| &it.underlying) {
                Some(Underlying::Select(select)) => {
                    open.extend(select.members.iter().map(|it| it.name.clone()));
                }
                Some(Underlying::Type(ty)) => open.extend(innermost(ty).cloned()),
                _ => {}
            }
            seen.insert(name);
        }
        seen
    }

    /// The defined types whose rules may apply to a value of a named type.
    pub(super) fn ruling(&self, name: Option<&Name>) -> FxHashSet<Name> {
        let mut parts = self.parts(Vec::from_iter(name.cloned()));
        parts.retain(|part| self.defined(part).is_some_and(|it| !it.rules.is_empty()));
        parts
    }
}

/// The named type that a type is, or is an aggregation of.
pub(super) fn innermost(ty: &Type) -> Option<&Name> {
    match &ty.kind {
        TypeKind::Named(name) => Some(&name.name),
        TypeKind::Aggregation(aggregation) => innermost(&aggregation.element),
        _ => None,
    }
}
