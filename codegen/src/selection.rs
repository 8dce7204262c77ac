//! Which parts of the typed API are wanted.

use std::path::{Path, PathBuf};

use express_parser::model::{EntityId, LongForm, NamedType, Type, Underlying};
use express_runtime::part21::Reader;
use express_runtime::schema::Schema;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Error;

/// The options as they were given.
#[derive(Clone, Debug, Default)]
pub(crate) struct Wishes {
    pub(crate) views: Vec<String>,
    pub(crate) samples: Vec<PathBuf>,
    pub(crate) subtypes: Vec<String>,
    pub(crate) is_read_only: bool,
}

/// What they come to in one long form. The default is the whole API.
#[derive(Default)]
pub(crate) struct Selection {
    /// None if every entity and defined type has a Rust type.
    typed: Option<FxHashSet<NamedType>>,
    /// The entities that get an enum of their subtypes.
    pub(crate) matched: Vec<EntityId>,
    pub(crate) is_read_only: bool,
}

impl Selection {
    pub(crate) fn new(
        form: &LongForm,
        wishes: &Wishes,
        short_names: &[(String, EntityId)],
    ) -> Result<Self, Error> {
        let entities = form.entities.iter().map(|(id, _)| NamedType::Entity(id));
        let all = entities.chain(form.types.iter().map(|(id, _)| NamedType::Defined(id)));
        let by_name: FxHashMap<_, _> =
            all.map(|it| (form.name_of(it).text.to_ascii_uppercase(), it)).collect();
        let find = |name: &str| by_name.get(&name.trim().to_ascii_uppercase()).copied();
        let lacks = |what: &str, name: &str| {
            Error::Input(format!("{} has no {what} `{name}`", form[form.root].name.text))
        };

        let mut matched = Vec::new();
        for name in &wishes.subtypes {
            let Some(NamedType::Entity(id)) = find(name) else { return Err(lacks("entity", name)) };
            matched.push(id);
        }
        matched.sort_by_key(|&id| form[id].name.text.to_ascii_lowercase());
        matched.dedup();

        let mut roots = Vec::new();
        for name in &wishes.views {
            roots.push(find(name).ok_or_else(|| lacks("entity or type", name))?);
        }
        for path in &wishes.samples {
            let short = |keyword: &str| short_names.iter().find(|(short, _)| short == keyword);
            let entity = |it: &String| find(it).or_else(|| Some(NamedType::Entity(short(it)?.1)));
            let before = roots.len();
            roots.extend(keywords(path)?.iter().filter_map(entity));
            if roots.len() == before {
                let (path, schema) = (path.display(), &form[form.root].name.text);
                return Err(Error::Input(format!(
                    "{path}: no instance is of an entity of {schema}"
                )));
            }
        }
        let typed = (!roots.is_empty()).then(|| {
            roots.extend(matched.iter().flat_map(|&id| family(form, id)).map(NamedType::Entity));
            needed_by(form, roots)
        });
        Ok(Self { typed, matched, is_read_only: wishes.is_read_only })
    }

    /// Whether a value of the type has a Rust type.
    pub(crate) fn covers(&self, ty: &Type) -> bool {
        named_in(ty).is_none_or(|named| self.has(named))
    }

    /// Whether it has a Rust type.
    pub(crate) fn has(&self, named: NamedType) -> bool {
        self.typed.as_ref().is_none_or(|typed| typed.contains(&named))
    }
}

/// An entity and its subtypes at any remove, each once.
pub(crate) fn family(form: &LongForm, entity: EntityId) -> Vec<EntityId> {
    let (mut open, mut seen) = (vec![entity], FxHashSet::default());
    let mut found = Vec::new();
    while let Some(next) = open.pop() {
        if seen.insert(next) {
            found.push(next);
            open.extend(&form[next].subtypes);
        }
    }
    found
}

/// The entity or defined type that a type is, or is an aggregation of.
pub(crate) fn named_in(ty: &Type) -> Option<NamedType> {
    match ty {
        Type::Entity(id) => Some(NamedType::Entity(*id)),
        Type::Defined(id) => Some(NamedType::Defined(*id)),
        Type::Aggregate(aggregate) => named_in(&aggregate.element),
        _ => None,
    }
}

/// These, and all that their Rust types mention, but for one limit: an entity that is there only
/// by way of a select brings in no further select of entities. In a protocol, those lead from
/// nearly any entity to a quarter of all.
fn needed_by(form: &LongForm, roots: Vec<NamedType>) -> FxHashSet<NamedType> {
    let mut open: Vec<_> = roots.into_iter().map(|it| (it, Reach::Direct)).collect();
    let mut seen = FxHashSet::default();
    while let Some((named, reach)) = open.pop() {
        if !seen.insert((named, reach)) {
            continue;
        }
        let mut add = |named, reach| open.push((named, reach));
        match named {
            NamedType::Entity(id) => {
                form[id].supertypes.iter().for_each(|&it| add(NamedType::Entity(it), reach));
                let types = form[id].attributes.iter().map(|&it| &form[it].ty);
                let wanted =
                    types.filter(|ty| reach == Reach::Direct || !selects_entities(form, ty));
                wanted.filter_map(named_in).for_each(|it| add(it, reach));
            }
            NamedType::Defined(id) => match &form[id].underlying {
                Underlying::Type(ty) => named_in(ty).into_iter().for_each(|it| add(it, reach)),
                Underlying::Select(members) => {
                    members.iter().for_each(|&it| add(it, Reach::BySelect))
                }
                Underlying::Enumeration(_) => {}
            },
        }
    }
    seen.into_iter().map(|(named, _)| named).collect()
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Reach {
    Direct,
    BySelect,
}

fn selects_entities(form: &LongForm, ty: &Type) -> bool {
    !matches!(named_in(ty), Some(NamedType::Entity(_))) && can_refer(form, ty)
}

/// Whether a type leads to an entity, through selects and aggregations.
pub(crate) fn can_refer(form: &LongForm, ty: &Type) -> bool {
    let (mut open, mut seen) = (Vec::from_iter(named_in(ty)), FxHashSet::default());
    while let Some(named) = open.pop() {
        let NamedType::Defined(id) = named else { return true };
        match &form[id].underlying {
            _ if !seen.insert(id) => {}
            Underlying::Type(ty) => open.extend(named_in(ty)),
            Underlying::Select(members) => open.extend(members),
            Underlying::Enumeration(_) => {}
        }
    }
    false
}

/// The keywords of a Part 21 file's instances, in upper case.
fn keywords(path: &Path) -> Result<FxHashSet<String>, Error> {
    let read = Reader::new(Schema::none()).read_path(path);
    let population = read.map_err(|error| Error::Input(error.to_string()))?;
    let all: FxHashSet<_> = population.indices().flat_map(|it| population.keywords(it)).collect();
    Ok(all.into_iter().map(str::to_owned).collect())
}
