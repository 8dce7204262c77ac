//! A string that is tested against `TYPEOF` or `ROLESOF`, or is a `USEDIN` role, and names nothing.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::call_of;
use crate::diagnostic::{Code, Diagnostic};
use crate::load::{Loaded, Vocabulary};
use crate::model::{
    BuiltIn, Expression, ExpressionKind, NamedType, Operator, Statement, VariableId,
};
use crate::phrase::nearest;
use crate::resolve::typing::Types;
use crate::syntax::ast::Name;

/// What `TYPEOF` gives besides the names of entities and defined types.
const SIMPLE_TYPES: [&str; 11] = [
    "ARRAY", "BAG", "BINARY", "BOOLEAN", "INTEGER", "LIST", "LOGICAL", "NUMBER", "REAL", "SET",
    "STRING",
];

/// What is wrong with a string, and what it was probably meant to be.
#[derive(Clone)]
struct Miss {
    reason: String,
    meant: Option<String>,
    /// Its prefix, where that is no schema's name.
    stale: Option<Name>,
    /// Whether one more schema could give it a meaning.
    is_open: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Usage {
    Type,
    Role,
}

pub(super) struct Lint<'a> {
    types: Types<'a>,
    loaded: &'a Loaded,
    /// The variables that only ever hold what `TYPEOF` gave.
    type_sets: FxHashSet<VariableId>,
    known: OnceCell<Vocabulary>,
    misses: FxHashMap<(Usage, String), Option<Miss>>,
    /// The warnings on the strings of each prefix that is no schema's name.
    stale: FxHashMap<Name, Vec<Diagnostic>>,
}

impl<'a> Lint<'a> {
    pub(super) fn new(types: Types<'a>, loaded: &'a Loaded) -> Self {
        let mut holds_types = FxHashMap::default();
        let mut note = |variable: VariableId, value: &Expression| {
            let is_empty = matches!(&value.kind, ExpressionKind::Aggregate(all) if all.is_empty());
            if !is_empty {
                *holds_types.entry(variable).or_insert(true) &=
                    call_of(BuiltIn::TypeOf, value).is_some();
            }
        };
        for algorithm in types.model.algorithms.values() {
            for local in &algorithm.locals {
                local.initializer.iter().for_each(|value| note(local.variable, value));
            }
            Statement::walk(&algorithm.body, &mut |statement| {
                if let Statement::Assign { target, value } = statement
                    && let ExpressionKind::Variable(variable) = target.kind
                {
                    note(variable, value);
                }
            });
        }
        let type_sets =
            holds_types.into_iter().filter(|&(_, only)| only).map(|(id, _)| id).collect();
        let (known, misses, stale) = Default::default();
        Self { types, loaded, type_sets, known, misses, stale }
    }

    /// One warning for each stale prefix, at the first string that has it.
    pub(super) fn finish(self) -> impl Iterator<Item = Diagnostic> {
        self.stale.into_iter().filter_map(|(prefix, mut all)| {
            all.sort_by_key(|it| it.span);
            all.dedup();
            let repeats: Vec<_> = all.iter().skip(1).filter_map(|it| it.span).collect();
            let mut first = all.into_iter().next()?;
            if !repeats.is_empty() {
                let count = repeats.len() + 1;
                first.message =
                    format!("{count} strings start with '{prefix}.', which names no schema");
                first.label = Some("the first of them".into());
                first.notes.push("such a string matches no type and no role".into());
            }
            let prefix = prefix.to_lowercase();
            let help = format!(
                "if `{prefix}` is an old name of this schema, give `--schema-alias {prefix}`"
            );
            Some(Diagnostic { repeats, ..first }.with_help(help))
        })
    }

    pub(super) fn check(&mut self, expression: &Expression, found: &mut Vec<Diagnostic>) {
        match &expression.kind {
            ExpressionKind::BuiltIn(BuiltIn::UsedIn, arguments) => {
                found.extend(self.check_string(&arguments[1], Usage::Role));
            }
            ExpressionKind::Infix(operator, left, right) if *operator != Operator::Add => {
                for (set, other) in [(left, right), (right, left)] {
                    let Some(usage) = self.usage(set) else { continue };
                    match &other.kind {
                        ExpressionKind::Aggregate(elements) => {
                            found.extend(
                                elements
                                    .iter()
                                    .filter_map(|each| self.check_string(&each.value, usage)),
                            );
                        }
                        _ => found.extend(self.check_string(other, usage)),
                    }
                }
            }
            _ => {}
        }
    }

    /// What the strings in a set name, if it comes from `TYPEOF` or `ROLESOF`.
    fn usage(&self, set: &Expression) -> Option<Usage> {
        match &set.kind {
            ExpressionKind::BuiltIn(BuiltIn::TypeOf, _) => Some(Usage::Type),
            ExpressionKind::BuiltIn(BuiltIn::RolesOf, _) => Some(Usage::Role),
            ExpressionKind::Variable(variable) => {
                self.type_sets.contains(variable).then_some(Usage::Type)
            }
            ExpressionKind::Infix(Operator::Multiply, left, right) => {
                self.usage(left).or_else(|| self.usage(right))
            }
            _ => None,
        }
    }

    fn check_string(&mut self, string: &Expression, usage: Usage) -> Option<Diagnostic> {
        let model = self.types.model;
        let text = model.constant_string(string)?;
        let is_fine = match usage {
            Usage::Type => model.type_named(&text).is_some() || SIMPLE_TYPES.contains(&&*text),
            Usage::Role => text.is_empty() || model.role_named(&text).is_some(),
        };
        if is_fine {
            return None;
        }
        let upper = text.to_ascii_uppercase();
        if usage == Usage::Type
            && (model.type_named(&upper).is_some() || SIMPLE_TYPES.contains(&&*upper))
        {
            let message = format!(
                "`TYPEOF` gives names in upper case, so other tools may never find '{text}'"
            );
            let warning = Diagnostic::warning(Code::TypeNameCase, string.span, message);
            return Some(warning.with_help(format!("write '{upper}'")));
        }

        let key = (usage, upper);
        if !self.misses.contains_key(&key) {
            let miss = match usage {
                Usage::Type => self.missed_type(&key.1),
                Usage::Role => self.missed_role(&key.1),
            };
            self.misses.insert(key.clone(), miss);
        }
        let Miss { reason, meant, stale, is_open } = self.misses[&key].clone()?;
        if is_open && self.loaded.lacks_import_at(string.span) {
            return None;
        }
        let noun = if usage == Usage::Type { "type" } else { "role" };
        let mut message = format!("'{text}' names no {noun}");
        if let Some(meant) = meant {
            message += &format!("; did you mean '{}'?", meant.to_ascii_uppercase());
        }
        let warning =
            Diagnostic::warning(Code::UnknownTypeName, string.span, message).with_label(reason);
        let Some(prefix) = stale else { return Some(warning) };
        self.stale.entry(prefix).or_default().push(warning);
        None
    }

    fn missed_type(&self, text: &str) -> Option<Miss> {
        let model = self.types.model;
        let known = self.known();
        let (prefix, name) = text.split_once('.').unwrap_or(("", text));
        let has_schema =
            known.schemas.contains(&Name::new(prefix)) || model.schema_named(prefix).is_some();
        let has_type = known.types.contains(&Name::new(name));
        let reason = match (has_schema, has_type) {
            (true, true) => return None,
            _ if self.loaded.is_missing(&Name::new(prefix)) => return None,
            _ if prefix.is_empty() => "the name of a schema and a dot must come first".into(),

            (true, false) => format!("no loaded schema declares `{}`", name.to_lowercase()),
            (false, _) => format!("no schema `{}` is loaded", prefix.to_lowercase()),
        };
        let is_name = |text: &str| {
            !text.is_empty() && text.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'_')
        };
        let stale = (!has_schema && is_name(prefix)).then(|| Name::new(prefix));

        let is_open = !prefix.is_empty();
        let root = &model[model.root].name.text;
        let home = match model.type_named_in_any_case(&format!("{root}.{name}")) {
            Some(NamedType::Entity(id)) => model[id].schema,
            Some(NamedType::Defined(id)) => model[id].schema,
            None => model.root,
        };
        let prefix = if has_schema { prefix } else { &model[home].name.text };
        let name = match has_type {
            true => Some(name),
            false if self.misses.len() > 1000 => None,
            false => nearest(name, known.types.iter().map(|name| name.as_str())),
        };
        let simple = || nearest(text, SIMPLE_TYPES).map(String::from);
        let meant = name.map(|name| format!("{prefix}.{name}")).or_else(simple);
        Some(Miss { reason, meant, stale, is_open })
    }

    fn missed_role(&self, text: &str) -> Option<Miss> {
        let model = self.types.model;
        let Some((entity, attribute)) =
            text.rsplit_once('.').filter(|(entity, _)| entity.contains('.'))
        else {
            let meant = format!("{}.{text}", model[model.root].name.text);
            let meant = model.role_named(&meant).map(|_| meant);
            return Some(Miss {
                reason: "a role is written 'SCHEMA.ENTITY.ATTRIBUTE'".into(),
                meant,
                stale: None,
                is_open: false,
            });
        };
        let (reason, meant) = match model.type_named(entity) {
            Some(NamedType::Entity(id)) if self.types.is_incomplete(id) => return None,
            Some(NamedType::Entity(id)) => {
                let near = nearest(attribute, self.types.attribute_names(id));
                let reason = format!(
                    "`{}` has no attribute `{}`",
                    model[id].name.text,
                    attribute.to_lowercase()
                );
                (reason, near.map(|near| format!("{entity}.{near}")))
            }
            Some(NamedType::Defined(id)) => {
                (format!("`{}` is not an entity", model[id].name.text), None)
            }
            None => {
                let miss = self.missed_type(entity)?;
                let meant = miss.meant.as_ref().map(|entity| format!("{entity}.{attribute}"));
                return Some(Miss {
                    meant: meant.filter(|it| model.role_named(it).is_some()),
                    ..miss
                });
            }
        };
        Some(Miss { reason, meant, stale: None, is_open: false })
    }

    fn known(&self) -> &Vocabulary {
        self.known.get_or_init(|| Vocabulary::of(self.loaded))
    }
}
