//! The rules of a long form: its WHERE clauses, and its bounds and widths that are expressions.

use express_parser::model::{
    AlgorithmId, AlgorithmKind, AttributeId, DefinedTypeId, EntityId, Expression, ExpressionKind,
    LongForm, Name, Type, Underlying, WhereRule,
};
use express_parser::print;
use express_parser::syntax::markup;

/// What a WHERE clause stands in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "their ids say it")]
pub enum RuleOwner {
    Entity(EntityId),
    Defined(DefinedTypeId),
    Global(AlgorithmId),
}

/// A declaration with a bound or a width that is an expression. The tables cannot hold that, so it
/// gets a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "their ids say it")]
pub enum Bounded {
    Attribute(AttributeId),
    Defined(DefinedTypeId),
}

/// Identifies a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RuleSource {
    /// The rule at a position, from 0, of a WHERE clause.
    Where(RuleOwner, usize),
    /// The check of computed bounds.
    Bounds(Bounded),
}

/// A rule, and the words for it.
#[derive(Clone, Copy)]
pub struct Rule<'a> {
    form: &'a LongForm,
    /// Which it is.
    pub source: RuleSource,
}

/// The label of a rule, or its position from 1 where it has none.
pub fn rule_label(rule: &WhereRule, position: usize) -> String {
    rule.label.clone().unwrap_or_else(|| (position + 1).to_string())
}

impl RuleOwner {
    /// Its WHERE clause.
    pub fn clause(self, form: &LongForm) -> &[WhereRule] {
        match self {
            Self::Entity(id) => &form[id].where_rules,
            Self::Defined(id) => &form[id].where_rules,
            Self::Global(id) => match &form[id].kind {
                AlgorithmKind::Rule { where_rules, .. } => where_rules,
                _ => &[],
            },
        }
    }
}

impl Bounded {
    /// The type that has the bounds.
    pub(crate) fn ty(self, form: &LongForm) -> &Type {
        match self {
            Self::Attribute(id) => &form[id].ty,
            Self::Defined(id) => match &form[id].underlying {
                Underlying::Type(ty) => ty,
                _ => &Type::Generic(None),
            },
        }
    }
}

impl<'a> Rule<'a> {
    /// Every rule: by the name of its owner, then as the owner lists them.
    pub fn all(form: &'a LongForm) -> Vec<Self> {
        let entities = form.entities.iter().map(|(id, _)| RuleOwner::Entity(id));
        let types = form.types.iter().map(|(id, _)| RuleOwner::Defined(id));
        let global = form.algorithms.iter().map(|(id, _)| RuleOwner::Global(id));
        let written = entities.chain(types).chain(global).flat_map(|owner| {
            (0..owner.clause(form).len()).map(move |position| RuleSource::Where(owner, position))
        });
        let attributes = form.attributes.iter().map(|(id, _)| Bounded::Attribute(id));
        let bounded = attributes.chain(form.types.iter().map(|(id, _)| Bounded::Defined(id)));
        let bounds = bounded.filter(|it| has_computed_bounds(it.ty(form))).map(RuleSource::Bounds);
        let mut rules: Vec<_> = written.chain(bounds).map(|source| Self { form, source }).collect();
        rules.sort_by_cached_key(|rule| rule.owner_name().text.to_ascii_lowercase());
        rules
    }

    /// The entity, type or global rule that it belongs to.
    pub fn owner_name(self) -> &'a Name {
        let form = self.form;
        match self.source {
            RuleSource::Where(RuleOwner::Entity(id), _) => &form[id].name,
            RuleSource::Where(RuleOwner::Global(id), _) => &form[id].name,
            RuleSource::Bounds(Bounded::Attribute(id)) => &form[form[id].entity].name,
            RuleSource::Where(RuleOwner::Defined(id), _)
            | RuleSource::Bounds(Bounded::Defined(id)) => &form[id].name,
        }
    }

    /// What follows the owner in its name.
    pub fn label(self) -> String {
        match self.source {
            RuleSource::Where(owner, at) => rule_label(&owner.clause(self.form)[at], at),
            RuleSource::Bounds(Bounded::Attribute(id)) => self.form[id].name.text.clone(),
            RuleSource::Bounds(Bounded::Defined(_)) => "bounds".to_owned(),
        }
    }

    /// `owner.label`, in lower case.
    pub fn name(self) -> String {
        format!("{}.{}", self.owner_name().text, self.label()).to_ascii_lowercase()
    }

    /// The entities after the `FOR` of a global rule.
    pub fn populations(self) -> &'a [EntityId] {
        match self.source {
            RuleSource::Where(RuleOwner::Global(id), _) => match &self.form[id].kind {
                AlgorithmKind::Rule { populations, .. } => populations,
                _ => &[],
            },
            _ => &[],
        }
    }

    /// What the schema says of it, as plain text on one line.
    pub fn remark(self) -> Option<String> {
        let remark = match self.source {
            RuleSource::Where(owner, at) => {
                let of_whole = self.owner_name().remark.as_deref();
                let own = owner.clause(self.form)[at].remark.as_deref();
                own.or(of_whole.filter(|_| matches!(owner, RuleOwner::Global(_))))
            }
            RuleSource::Bounds(Bounded::Attribute(_)) => None,
            RuleSource::Bounds(Bounded::Defined(_)) => {
                Some("The size of a value is within the bounds of its type.")
            }
        };
        remark.and_then(markup::summary)
    }

    /// Its EXPRESS, on one line.
    pub fn text(self) -> String {
        let form = self.form;
        one_line(&match self.source {
            RuleSource::Where(owner, at) => {
                print::expression(form, &owner.clause(form)[at].condition)
            }
            RuleSource::Bounds(bounded @ Bounded::Attribute(id)) => {
                format!("{} : {}", form[id].name.text, print::ty(form, bounded.ty(form)))
            }
            RuleSource::Bounds(bounded) => print::ty(form, bounded.ty(form)),
        })
    }
}

fn one_line(text: &str) -> String {
    let mut joined = String::with_capacity(text.len());
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
        if !joined.is_empty() && !joined.ends_with(['(', '[']) && !line.starts_with([')', ']']) {
            joined.push(' ');
        }
        joined += line;
    }
    joined
}

/// Leaves out the defined types in it, which have rules of their own.
pub(crate) fn has_computed_bounds(ty: &Type) -> bool {
    has_own_computed_bounds(ty)
        || matches!(ty, Type::Aggregate(aggregate) if has_computed_bounds(&aggregate.element))
}

/// Leaves out its elements.
pub(crate) fn has_own_computed_bounds(ty: &Type) -> bool {
    match ty {
        Type::String(Some(width)) | Type::Binary(Some(width)) => is_computed(&width.limit),
        Type::Aggregate(aggregate) => {
            aggregate.bounds.iter().any(|it| is_computed(&it.lower) || is_computed(&it.upper))
        }
        _ => false,
    }
}

fn is_computed(bound: &Expression) -> bool {
    bound.as_integer().is_none() && !matches!(bound.kind, ExpressionKind::Indeterminate)
}
