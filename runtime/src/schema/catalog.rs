//! A whole schema, and finding its declarations by name.

use std::fmt;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::{
    Attribute, BitSet, DefinedType, Entity, Function, Item, Lease, Residence, Rule, Rules, Shape,
    Type, Underlying,
};
use crate::eval::Tables;

/// The long form of a schema: all its declarations, and its compiled rules if it has them.
///
/// Names are found in any letter case.
pub struct Schema {
    name: &'static str,
    interfaced: &'static [&'static str],
    entities: &'static [&'static Entity],
    attributes: &'static [&'static Attribute],
    types: &'static [&'static DefinedType],
    items: &'static [&'static Item],
    short_names: &'static [(&'static str, &'static Entity)],
    aliases: &'static [(&'static str, Type)],
    /// `None` in a crate from before constants were listed.
    pub(crate) constants: Option<&'static [(&'static str, Type)]>,
    pub(crate) compiled: Option<&'static Rules>,
    residence: Option<&'static dyn Residence>,
    names: OnceLock<Names>,
    selects: OnceLock<Box<[OnceLock<Members>]>>,
    tables: OnceLock<Tables>,
}

/// A generated type that stands for one schema.
pub trait Bindings: 'static {
    /// That schema.
    fn schema() -> &'static Schema;
}

/// Keys are in upper case, as Part 21 writes them.
struct Names {
    entities: FxHashMap<Box<str>, &'static Entity>,
    types: FxHashMap<Box<str>, &'static DefinedType>,
    items: FxHashMap<Box<str>, &'static Item>,
    aliases: FxHashMap<Box<str>, Type>,
}

/// What a select admits, directly or through the selects in it.
#[derive(Default)]
pub(crate) struct Members {
    pub(crate) entities: BitSet,
    /// The nested selects are among these.
    pub(crate) types: BitSet,
    /// Those of the types that lie behind no type that renames a select.
    pub(crate) direct_types: BitSet,
}

impl Schema {
    /// The schema that declares nothing, under which any file can be read and written.
    pub fn none() -> &'static Schema {
        static NONE: Schema = Schema::new("");
        &NONE
    }

    /// The name of the root schema.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Whether the root, or a schema that it reaches, has this name.
    pub(crate) fn reaches(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
            || self.interfaced.iter().any(|schema| schema.eq_ignore_ascii_case(name))
    }

    /// Whether a file means this schema by a name. `IFC4` and `IFC4_ADD2` are one schema to their
    /// users, and so are `X` and `X_LF`.
    pub(crate) fn goes_by(&self, name: &str) -> bool {
        let (name, own) = (name.to_ascii_uppercase(), self.name.to_ascii_uppercase());
        let extends =
            |a: &str, b: &str| a.strip_prefix(b).is_some_and(|it| it.starts_with(['_', '.']));
        self.reaches(&name) || extends(&name, &own) || extends(&own, &name)
    }

    /// Its entities.
    pub fn entities(&self) -> &'static [&'static Entity] {
        self.entities
    }

    /// The attributes of all its entities.
    pub fn attributes(&self) -> &'static [&'static Attribute] {
        self.attributes
    }

    /// Its defined types.
    pub fn types(&self) -> &'static [&'static DefinedType] {
        self.types
    }

    /// The items of all its enumerations.
    pub fn items(&self) -> &'static [&'static Item] {
        self.items
    }

    /// Whether its rules, derivations and functions were compiled in.
    pub fn has_rules(&self) -> bool {
        self.compiled.is_some()
    }

    /// Its compiled rules.
    pub fn rules(&self) -> &'static [&'static Rule] {
        self.compiled.map_or(&[], |compiled| compiled.rules)
    }

    /// Its compiled functions.
    pub fn functions(&self) -> &'static [&'static Function] {
        self.compiled.map_or(&[], |compiled| compiled.functions)
    }

    /// The entity of that name.
    pub fn entity(&self, name: &str) -> Option<&'static Entity> {
        find(&self.names().entities, name)
    }

    /// The entity that has that short name.
    pub(crate) fn entity_by_short_name(&self, name: &str) -> Option<&'static Entity> {
        let found = self.short_names.iter().find(|(short, _)| short.eq_ignore_ascii_case(name));
        found.map(|(_, entity)| *entity)
    }

    /// The defined type of that name.
    pub fn defined_type(&self, name: &str) -> Option<&'static DefinedType> {
        find(&self.names().types, name)
    }

    /// The entity or defined type that `SCHEMA.NAME` means in a rule, in any letter case.
    pub(crate) fn type_named(&self, qualified: &str) -> Option<Type> {
        let (_, name) = qualified.split_once('.').filter(|(schema, _)| self.reaches(schema))?;
        let aliases = &self.names().aliases;
        let alias = |name| if aliases.is_empty() { None } else { find(aliases, name) };
        alias(qualified)
            .or_else(|| self.entity(name).map(Type::Entity))
            .or_else(|| self.defined_type(name).map(Type::Defined))
            .or_else(|| alias(name))
    }

    /// The entity and the attribute that `SCHEMA.ENTITY.ATTRIBUTE` means, in any letter case.
    pub(crate) fn role_named(&self, role: &str) -> Option<(&'static Entity, &'static Attribute)> {
        let (entity, attribute) = role.rsplit_once('.')?;
        let Type::Entity(entity) = self.type_named(entity)? else { return None };
        Some((entity, entity.attribute(attribute)?))
    }

    /// The enumeration item of that name.
    pub fn item(&self, name: &str) -> Option<&'static Item> {
        find(&self.names().items, name)
    }

    /// The rule of that name, such as `face.wr2`.
    pub fn rule(&self, name: &str) -> Option<&'static Rule> {
        self.rules().iter().copied().find(|rule| rule.name().eq_ignore_ascii_case(name))
    }

    /// The function of that name.
    pub fn function(&self, name: &str) -> Option<&'static Function> {
        self.functions().iter().copied().find(|function| function.name().eq_ignore_ascii_case(name))
    }

    /// The members of a select or of a type that renames one; none for any other type.
    pub(crate) fn members(&self, select: &'static DefinedType) -> &Members {
        let selects =
            self.selects.get_or_init(|| self.types.iter().map(|_| OnceLock::new()).collect());
        selects[select.index()].get_or_init(|| {
            let mut members = Members::default();
            let mut open = vec![(select, true)];
            while let Some((next, is_direct)) = open.pop() {
                let last = next.lineage().last().unwrap_or(next);
                let Underlying::Select(list) = last.underlying() else { continue };
                for member in list {
                    match *member {
                        Type::Entity(entity) => _ = members.entities.insert(entity.index()),
                        Type::Defined(inner) => {
                            let is_new = members.types.insert(inner.index());
                            if is_direct && members.direct_types.insert(inner.index()) || is_new {
                                open.push((inner, is_direct && !inner.renames_select()));
                            }
                        }
                        _ => {}
                    }
                }
            }
            members
        })
    }

    pub(crate) fn lease(&self) -> Lease {
        Lease(self.residence.and_then(Residence::interpreter))
    }

    pub(crate) fn tables(&self) -> &Tables {
        self.tables.get_or_init(|| Tables::new(self))
    }

    fn names(&self) -> &Names {
        fn by_name<T>(
            all: &[&'static T],
            name: fn(&T) -> &'static str,
        ) -> FxHashMap<Box<str>, &'static T> {
            all.iter().map(|&one| (name(one).to_ascii_uppercase().into(), one)).collect()
        }
        self.names.get_or_init(|| Names {
            entities: by_name(self.entities, Entity::name),
            types: by_name(self.types, DefinedType::name),
            items: by_name(self.items, Item::name),
            aliases: self.aliases.iter().map(|&(name, ty)| (name.into(), ty)).collect(),
        })
    }
}

fn find<T: Copy>(table: &FxHashMap<Box<str>, T>, name: &str) -> Option<T> {
    table.get(name).or_else(|| table.get(name.to_ascii_uppercase().as_str())).copied()
}

/// Each list of declarations stands in the order of their indices.
#[doc(hidden)]
impl Schema {
    pub const fn new(name: &'static str) -> Self {
        Self {
            name,
            interfaced: &[],
            entities: &[],
            attributes: &[],
            types: &[],
            items: &[],
            short_names: &[],
            aliases: &[],
            constants: None,
            compiled: None,
            residence: None,
            names: OnceLock::new(),
            selects: OnceLock::new(),
            tables: OnceLock::new(),
        }
    }

    /// The names of the other schemas that the root reaches.
    pub const fn interfacing(mut self, schemas: &'static [&'static str]) -> Self {
        self.interfaced = schemas;
        self
    }

    pub const fn with_entities(mut self, entities: &'static [&'static Entity]) -> Self {
        self.entities = entities;
        self
    }

    pub const fn with_attributes(mut self, attributes: &'static [&'static Attribute]) -> Self {
        self.attributes = attributes;
        self
    }

    pub const fn with_types(mut self, types: &'static [&'static DefinedType]) -> Self {
        self.types = types;
        self
    }

    pub const fn with_items(mut self, items: &'static [&'static Item]) -> Self {
        self.items = items;
        self
    }

    pub const fn with_short_names(
        mut self,
        names: &'static [(&'static str, &'static Entity)],
    ) -> Self {
        self.short_names = names;
        self
    }

    /// Other names of entities and types, in upper case: `NAME` after any prefix, or `SCHEMA.NAME`.
    pub const fn with_aliases(mut self, aliases: &'static [(&'static str, Type)]) -> Self {
        self.aliases = aliases;
        self
    }

    /// The constants that a file may name, each with its type.
    pub const fn with_constants(mut self, constants: &'static [(&'static str, Type)]) -> Self {
        self.constants = Some(constants);
        self
    }

    pub const fn interpreted_at(mut self, residence: &'static dyn Residence) -> Self {
        self.residence = Some(residence);
        self
    }

    pub fn shapes(&self) -> impl Iterator<Item = (&'static Shape, Type)> + use<> {
        self.compiled.map_or(&[][..], |it| it.shapes).iter().map(|&shape| (shape, shape.ty))
    }

    pub const fn with_rules(mut self, rules: &'static Rules) -> Self {
        self.compiled = Some(rules);
        self
    }
}

impl fmt::Debug for Schema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Schema({})", self.name)
    }
}
