//! The Rust identifier of everything that a schema names. All escaping is in this module.

mod case;
mod scope;

use std::hash::Hash;

use express_parser::model::{
    AlgorithmId, AttributeId, ConstantId, DefinedTypeId, EntityId, Import, InterfaceKind, ItemId,
    LongForm, NamedType, SchemaId,
};
use express_plan::{Rule, RuleSource};
use proc_macro2::Ident;
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use case::Case;
pub(crate) use scope::{Scope, Word};

/// Modules and crates that generated code names.
const OWN_MODULES: &[&str] =
    &["core", "express_runtime", "lib", "main", "rules", "runtime", "schema", "std", "view"];

/// Windows has no file of these names, whatever follows the dot.
const DEVICES: &[&str] = &[
    "aux", "con", "nul", "prn", "com0", "com1", "com2", "com3", "com4", "com5", "com6", "com7",
    "com8", "com9", "lpt0", "lpt1", "lpt2", "lpt3", "lpt4", "lpt5", "lpt6", "lpt7", "lpt8", "lpt9",
];

/// The functions at the root of a generated crate.
const OWN_FUNCTIONS: &[&str] = &["read", "validate"];

/// The types at the root of a generated crate.
const OWN_TYPES: &[&str] = &["Model"];

/// The list at the end of each table.
const OWN_STATICS: &[&str] = &["DECLARED"];

/// What the file or folder of a module is called, where Windows cannot have the module's name.
pub(crate) fn file_stem(module: &str) -> Option<String> {
    DEVICES.contains(&module).then(|| format!("{module}-schema"))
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
    rules: Table<RuleSource>,
    algorithm_statics: Table<AlgorithmId>,
    algorithms: Table<AlgorithmId>,
    constants: Table<ConstantId>,
    modules: Table<SchemaId>,
    rust_types: Table<NamedType>,
    /// By what is renamed, and its other name in lower case.
    aliases: Table<(NamedType, String)>,
    type_parameter: Word,
    /// With all of those taken.
    type_scope: Scope,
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
            type_scope,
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

    /// The static in `rules::rule`.
    pub(crate) fn rule(&self, source: RuleSource) -> Ident {
        self.rules[&source].ident()
    }

    /// The statics in `rules::shape`, in the order of what they are to be called after.
    pub(crate) fn of_shapes(names: impl Iterator<Item = String>) -> Vec<Word> {
        let mut settled = Scope::of(Case::Shouting, &[]).settle(names.enumerate());
        settled.sort();
        settled.into_iter().map(|(_, word)| word).collect()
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

    /// The enums of these entities' subtypes. They take no name from anything else.
    pub(crate) fn subtype_enums(&self, form: &LongForm, entities: &[EntityId]) -> Table<EntityId> {
        let claims = entities.iter().map(|&id| (id, format!("{}_subtype", form[id].name.text)));
        self.type_scope.clone().settle(claims).into_iter().collect()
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

fn rules(form: &LongForm) -> impl Iterator<Item = (RuleSource, String)> {
    Rule::all(form).into_iter().map(|rule| {
        let name = format!("{}_{}", rule.owner_name().text, rule.label());
        let is_of_attribute =
            matches!(rule.source, RuleSource::Bounds(express_plan::Bounded::Attribute(_)));
        (rule.source, if is_of_attribute { name + "_bounds" } else { name })
    })
}
