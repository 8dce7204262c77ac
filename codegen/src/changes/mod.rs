//! The Rust items that a change to a schema concerns.

mod breaks;

use std::{panic, thread};

use express_parser::diff::{self, Action, Change, Comparison, Detail, Edition, Kind, Member};
use express_parser::model::NamedType;
use express_parser::{Compilation, Compiler};
use rustc_hash::FxHashMap;

use self::breaks::Breaks;
use crate::api::Api;
use crate::names::{Case, Names, Scope, Word};
use crate::views;

/// Generated items nest as deeply as the types of a schema.
const STACK_SIZE: usize = 32 << 20;

/// Compares two editions as [`express_parser::diff::compare`] does, and takes what breaks code from
/// the bindings that they generate. Where an edition does not compile, that stays an estimate.
///
/// ```
/// use express_parser::Compiler;
///
/// let edition = |name| {
///     Compiler::new().text("a.exp", format!("SCHEMA a; ENTITY {name}; END_ENTITY; END_SCHEMA;"))
/// };
/// let comparison = express_codegen::compare(&edition("IfcWall"), &edition("IFCWALL")).unwrap();
/// assert_eq!(comparison.changes[0].broken_items, ["IfcWall"]);
/// ```
///
/// # Errors
///
/// The compilation of an edition that cannot be compared.
pub fn compare(old: &Compiler, new: &Compiler) -> Result<Comparison, Box<Compilation>> {
    let mut comparison = diff::compare(old, new)?;
    let (Some(old), Some(new)) = (&comparison.old.long_form, &comparison.new.long_form) else {
        return Ok(comparison);
    };
    let (old, new) = ((old, &Names::new(old)), (new, &Names::new(new)));
    let [before, after] = thread::scope(|scope| {
        let workers = [old, new].map(|(form, names)| {
            let work = move || Api::of(form, names);
            (thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work), work)
        });
        workers.map(|(worker, work)| match worker {
            Ok(worker) => worker.join().unwrap_or_else(|cause| panic::resume_unwind(cause)),
            Err(_) => work(),
        })
    });
    Breaks::new(old, new).apply(&before.changes_to(&after), &mut comparison);
    Ok(comparison)
}

/// Names the generated items that the changes of a [`Comparison`] concern, as paths from the root
/// of the bindings. What the old edition has goes by its old name, since that is what code uses.
pub struct RustItems {
    old: Items,
    new: Items,
}

/// The names in one edition, by their EXPRESS names in lower case. It is empty for an edition that
/// does not compile, whose names are then spelled as if nothing collided with them.
#[derive(Default)]
struct Items {
    types: FxHashMap<String, Word>,
    functions: FxHashMap<String, String>,
    /// By entity and attribute.
    accessors: FxHashMap<(String, String), Word>,
}

impl RustItems {
    /// The names that both editions generate.
    pub fn new(comparison: &Comparison) -> Self {
        Self { old: Items::new(&comparison.old), new: Items::new(&comparison.new) }
    }

    /// The type or function of a declaration, if the typed API has one.
    pub fn of_change(&self, change: &Change) -> Option<String> {
        let items = if change.action == Action::Added { &self.new } else { &self.old };
        match change.kind {
            Kind::Entity | Kind::Type => Some(items.rust_type(&change.name)),
            Kind::Function => {
                let known = items.functions.get(&change.name.to_ascii_lowercase()).cloned();
                Some(known.unwrap_or_else(|| spelled(Case::Snake, &change.name)))
            }
            _ => None,
        }
    }

    /// The item whose users a detail of `change` breaks, if it breaks any.
    pub fn of_detail(&self, change: &Change, detail: &Detail) -> Option<String> {
        let owner = self.of_change(change).filter(|_| detail.touches.code)?;
        let member = detail.member.as_ref().and_then(|member| self.member(change, member));
        Some(member.map_or(owner.clone(), |member| format!("{owner}::{member}")))
    }

    fn member(&self, change: &Change, member: &Member) -> Option<String> {
        Some(match member {
            Member::Constructor => "new".to_owned(),
            Member::Attribute(name) => self.old.accessor(&change.name, name),
            Member::Item(name) => spelled(Case::Camel, name),
            Member::Choice(name) if self.old.has_type(name) => self.old.rust_type(name),
            Member::Choice(name) => self.new.rust_type(name),
            Member::Rule(label) if label.starts_with(|c: char| c.is_ascii_digit()) => {
                format!("RULE_{label}")
            }
            Member::Rule(label) => spelled(Case::Shouting, label),
            _ => return None,
        })
    }

    /// Whether a member has a Rust item of this name. An attribute has a constant and a method.
    fn is_called(&self, change: &Change, member: &Member, name: &str) -> bool {
        self.member(change, member).is_some_and(|it| it == name)
            || matches!(member, Member::Attribute(it) if spelled(Case::Shouting, it) == name)
    }
}

impl Items {
    fn new(edition: &Edition) -> Self {
        let Some(form) = &edition.long_form else { return Self::default() };
        let names = Names::new(form);
        let entities = form.entities.iter().map(|(id, _)| NamedType::Entity(id));
        let types = entities
            .chain(form.types.iter().map(|(id, _)| NamedType::Defined(id)))
            .map(|it| (form.name_of(it).text.to_ascii_lowercase(), names.rust_type(it).clone()));
        let outermost = form.algorithms.iter().filter(|(_, it)| it.parent.is_none());
        let functions = outermost
            .map(|(id, it)| (it.name.text.to_ascii_lowercase(), names.algorithm(id).to_string()));
        let accessors = views::accessor_names(form).map(|(entity, attribute, accessor)| {
            let (entity, attribute) = (&form[entity].name, &form[attribute].name);
            ((entity.text.to_ascii_lowercase(), attribute.text.to_ascii_lowercase()), accessor)
        });
        Self {
            types: types.collect(),
            functions: functions.collect(),
            accessors: accessors.collect(),
        }
    }

    fn has_type(&self, name: &str) -> bool {
        self.types.contains_key(&name.to_ascii_lowercase())
    }

    fn rust_type(&self, name: &str) -> String {
        let known = self.types.get(&name.to_ascii_lowercase());
        known.map_or_else(|| spelled(Case::Camel, name), |word| word.as_str().to_owned())
    }

    fn accessor(&self, entity: &str, attribute: &str) -> String {
        let known =
            self.accessors.get(&(entity.to_ascii_lowercase(), attribute.to_ascii_lowercase()));
        let word = known.cloned().unwrap_or_else(|| Scope::of_accessors([]).claim(attribute));
        word.as_str().to_owned()
    }
}

fn spelled(case: Case, name: &str) -> String {
    Scope::of(case, &[]).claim(name).as_str().to_owned()
}
