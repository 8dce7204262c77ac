//! The Rust identifier of everything that a schema names. All escaping is in this module.

mod case;
mod scope;

use std::hash::Hash;

use express_parser::model::{
    AlgorithmId, AlgorithmKind, AttributeId, ConstantId, DefinedTypeId, EntityId, Import,
    InterfaceKind, ItemId, LongForm, NamedType, SchemaId, WhereRule,
};
use proc_macro2::Ident;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::bounded::Bounded;
pub(crate) use case::Case;
pub(crate) use scope::{Scope, Word};

/// Modules and crates that generated code names.
const OWN_MODULES: &[&str] =
    &["core", "express_runtime", "lib", "main", "rules", "runtime", "schema", "std", "view"];

/// The functions at the root of a generated crate.
const OWN_FUNCTIONS: &[&str] = &["read", "validate"];

/// The types at the root of a generated crate.
const OWN_TYPES: &[&str] = &["Model"];

/// The list at the end of each table.
const OWN_STATICS: &[&str] = &["DECLARED"];

/// What a rule is declared in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum RuleOwner {
    Entity(EntityId),
    Defined(DefinedTypeId),
    Global(AlgorithmId),
}

impl RuleOwner {
    /// Each with its name and its WHERE clause.
    pub(crate) fn all(form: &LongForm) -> impl Iterator<Item = (Self, &str, &[WhereRule])> {
        let entities =
            form.entities.iter().map(|(id, it)| (Self::Entity(id), &it.name, &it.where_rules));
        let types =
            form.types.iter().map(|(id, it)| (Self::Defined(id), &it.name, &it.where_rules));
        let global = form.algorithms.iter().filter_map(|(id, it)| match &it.kind {
            AlgorithmKind::Rule { where_rules, .. } => {
                Some((Self::Global(id), &it.name, where_rules))
            }
            _ => None,
        });
        let owners = entities.chain(types).chain(global);
        owners.map(|(owner, name, rules)| (owner, name.text.as_str(), rules.as_slice()))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum RuleKey {
    Where(RuleOwner, usize),
    Bounds(Bounded),
}

/// The label of a rule, or its position from 1 where it has none.
pub(crate) fn rule_label(rule: &WhereRule, position: usize) -> String {
    rule.label.clone().unwrap_or_else(|| (position + 1).to_string())
}

/// The name of a crate for `schema`: one that Rust code can import it by.
pub(crate) fn crate_name(schema: &str) -> String {
    const TAKEN: &[&str] = &["alloc", "core", "express_runtime", "proc_macro", "std", "test"];
    let name = Case::Snake.apply(schema);
    let is_free = !case::is_keyword(&name) && !TAKEN.contains(&name.as_str());
    name.replace('_', "-") + if is_free { "" } else { "-schema" }
}

type Table<K> = FxHashMap<K, Word>;

/// The identifiers of a long form's declarations.
pub(crate) struct Names {
    entities: Table<EntityId>,
    attributes: Table<AttributeId>,
    types: Table<DefinedTypeId>,
    items: Table<ItemId>,
    rules: Table<RuleKey>,
    algorithm_statics: Table<AlgorithmId>,
    algorithms: Table<AlgorithmId>,
    constants: Table<ConstantId>,
    modules: Table<SchemaId>,
    rust_types: Table<NamedType>,
    /// By what is renamed, and its other name in lower case.
    aliases: Table<(NamedType, String)>,
    type_parameter: Word,
}

impl Names {
    pub(crate) fn new(form: &LongForm) -> Self {
        let entities = || form.entities.iter().map(|(id, it)| (id, &it.name.text));
        let types = || form.types.iter().map(|(id, it)| (id, &it.name.text));
        let algorithms =
            || form.algorithms.iter().map(|(id, it)| (id, nested(form, it.parent, &it.name.text)));
        let attributes = form
            .attributes
            .iter()
            .map(|(id, it)| (id, format!("{}_{}", form[it.entity].name.text, it.name.text)));
        let constants =
            form.constants.iter().map(|(id, it)| (id, nested(form, it.parent, &it.name.text)));
        let schemas = form.schemas.iter().map(|(id, it)| (id, &it.name.text));
        let named_types = entities()
            .map(|(id, name)| (NamedType::Entity(id), name))
            .chain(types().map(|(id, name)| (NamedType::Defined(id), name)));
        // The root re-exports every module, so an alias must not take another type's name either.
        let mut type_scope = Scope::of(Case::Camel, OWN_TYPES);
        let rust_types = type_scope.settle(named_types).into_iter().collect();
        let aliases = type_scope.settle(aliases(form)).into_iter().collect();
        Self {
            entities: statics(entities()),
            attributes: statics(attributes),
            types: statics(types()),
            items: statics(form.items.iter().map(|(id, it)| (id, &it.name.text))),
            rules: statics(rules(form)),
            algorithm_statics: statics(algorithms()),
            algorithms: table(Case::Snake, OWN_FUNCTIONS, algorithms()),
            constants: table(Case::Snake, &[], constants),
            modules: table(Case::Snake, OWN_MODULES, schemas),
            rust_types,
            aliases,
            type_parameter: type_scope.claim("base"),
        }
    }

    /// The static in `schema::entity`.
    pub(crate) fn entity(&self, id: EntityId) -> Ident {
        self.entities[&id].ident()
    }

    /// The static in `schema::attribute`.
    pub(crate) fn attribute(&self, id: AttributeId) -> Ident {
        self.attributes[&id].ident()
    }

    /// The static in `schema::defined`.
    pub(crate) fn defined(&self, id: DefinedTypeId) -> Ident {
        self.types[&id].ident()
    }

    /// The static in `schema::item`.
    pub(crate) fn item(&self, id: ItemId) -> Ident {
        self.items[&id].ident()
    }

    /// The static in `rules::rule` for the WHERE rule at `position`, counted from 0.
    pub(crate) fn rule(&self, owner: RuleOwner, position: usize) -> Ident {
        self.rules[&RuleKey::Where(owner, position)].ident()
    }

    /// The static in `rules::rule` for the rule that checks computed bounds.
    pub(crate) fn bounds_rule(&self, bounded: Bounded) -> Ident {
        self.rules[&RuleKey::Bounds(bounded)].ident()
    }

    /// The static in `rules::function`.
    pub(crate) fn function(&self, id: AlgorithmId) -> Ident {
        self.algorithm_statics[&id].ident()
    }

    /// The snake-case name of a function, procedure or global rule, nested ones included.
    pub(crate) fn algorithm(&self, id: AlgorithmId) -> Ident {
        self.algorithms[&id].ident()
    }

    /// The snake-case name of a constant. An algorithm may have the same one.
    pub(crate) fn constant(&self, id: ConstantId) -> Ident {
        self.constants[&id].ident()
    }

    /// The module of a declaring schema.
    pub(crate) fn module(&self, id: SchemaId) -> Ident {
        self.modules[&id].ident()
    }

    /// The view, enum or newtype.
    pub(crate) fn rust_type(&self, named: NamedType) -> &Word {
        &self.rust_types[&named]
    }

    /// What the importing schema's module calls a type.
    pub(crate) fn imported(&self, import: &Import) -> &Word {
        let key = import.alias.as_ref().map(|alias| (import.target, alias.to_ascii_lowercase()));
        key.and_then(|key| self.aliases.get(&key)).unwrap_or_else(|| self.rust_type(import.target))
    }

    /// A name that shadows no type.
    pub(crate) fn type_parameter(&self) -> Ident {
        self.type_parameter.ident()
    }
}

/// The names that `USE FROM ... AS` gives, other than those of the long form.
fn aliases(form: &LongForm) -> Vec<((NamedType, String), &str)> {
    let interfaces = form.schemas.values().flat_map(|schema| &schema.interfaces);
    let imports = interfaces.filter(|it| it.kind == InterfaceKind::Use).flat_map(|it| &it.imports);
    let mut seen = FxHashSet::default();
    let mut aliases = Vec::new();
    for import in imports {
        let Some(alias) = &import.alias else { continue };
        let own = match import.target {
            NamedType::Entity(id) => &form[id].name,
            NamedType::Defined(id) => &form[id].name,
        };
        let key = (import.target, alias.to_ascii_lowercase());
        if !own.text.eq_ignore_ascii_case(alias) && seen.insert(key.clone()) {
            aliases.push((key, alias.as_str()));
        }
    }
    aliases
}

fn table<K: Eq + Hash, N: AsRef<str>>(
    case: Case,
    reserved: &[&str],
    claims: impl IntoIterator<Item = (K, N)>,
) -> Table<K> {
    Scope::of(case, reserved).settle(claims).into_iter().collect()
}

fn statics<K: Eq + Hash, N: AsRef<str>>(claims: impl IntoIterator<Item = (K, N)>) -> Table<K> {
    table(Case::Shouting, OWN_STATICS, claims)
}

/// `name` after the names of the algorithms around it.
fn nested(form: &LongForm, parent: Option<AlgorithmId>, name: &str) -> String {
    std::iter::successors(parent, |&id| form[id].parent)
        .fold(name.to_owned(), |inner, id| format!("{}_{inner}", form[id].name.text))
}

fn rules(form: &LongForm) -> impl Iterator<Item = (RuleKey, String)> {
    let written = RuleOwner::all(form).flat_map(|(owner, name, rules)| {
        rules.iter().enumerate().map(move |(position, rule)| {
            (RuleKey::Where(owner, position), format!("{name}_{}", rule_label(rule, position)))
        })
    });
    let bounds = Bounded::all(form).map(|(bounded, _)| {
        let name = match bounded {
            Bounded::Attribute(id) => {
                format!("{}_{}", form[form[id].entity].name.text, form[id].name.text)
            }
            Bounded::Defined(id) => form[id].name.text.clone(),
        };
        (RuleKey::Bounds(bounded), name + "_bounds")
    });
    written.chain(bounds)
}
