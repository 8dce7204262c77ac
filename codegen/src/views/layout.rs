//! Which accessors each view has, and what they are called.
//!
//! A view dereferences to that of its first supertype, and so has its accessors for nothing. It
//! declares only those that are new to it, or that a redeclaration has changed.

use express_parser::model::{AttributeId, AttributeKind, EntityId, LongForm};
use rustc_hash::FxHashMap;

use crate::names::{Scope, Word};

/// Rustc gives up on a long chain of dereferences, so a deeper view starts a new one.
const LONGEST_CHAIN: usize = 32;

#[derive(Clone, PartialEq)]
pub(super) struct Accessor {
    pub(super) name: Word,
    pub(super) original: AttributeId,
    /// The declaration that gave it its name.
    pub(super) named_by: AttributeId,
    /// The most specific declaration.
    pub(super) declaration: AttributeId,
}

#[derive(Default)]
pub(super) struct Layout {
    /// The entity whose view this one dereferences to.
    pub(super) parent: Option<EntityId>,
    pub(super) lineage: Vec<EntityId>,
    /// In the order of Part 21. A `RENAMED` attribute has one for each of its names.
    pub(super) accessors: Vec<Accessor>,
    /// Those that the parent does not provide.
    pub(super) own: Vec<Accessor>,
    chain: usize,
}

pub(super) fn all(form: &LongForm) -> FxHashMap<EntityId, Layout> {
    let mut lineages: Vec<_> = form.entities.iter().map(|(id, _)| (id, form.lineage(id))).collect();
    lineages.sort_by_key(|(_, lineage)| lineage.len());
    let mut layouts = FxHashMap::default();
    for (id, lineage) in lineages {
        layouts.insert(id, Layout::new(form, id, lineage, &layouts));
    }
    layouts
}

impl Layout {
    fn new(
        form: &LongForm,
        id: EntityId,
        lineage: Vec<EntityId>,
        supertypes: &FxHashMap<EntityId, Layout>,
    ) -> Self {
        let first = form[id].supertypes.first().copied();
        let nothing = Layout::default();
        let inherited = first.map_or(&nothing, |first| &supertypes[&first]);
        let mut accessors = inherited.accessors.clone();
        let mut scope = Scope::of_accessors(accessors.iter().map(|it| &it.name));

        // The lineage of the first supertype leads that of its subtype.
        for &entity in &lineage[inherited.lineage.len()..] {
            let above = if entity == id { &lineage } else { &supertypes[&entity].lineage };
            for &declaration in &form[entity].attributes {
                declare(form, declaration, above, &mut accessors, &mut scope);
            }
        }
        let parent = first.filter(|_| inherited.chain < LONGEST_CHAIN);
        let is_own = |it: &&Accessor| parent.is_none() || !inherited.accessors.contains(it);
        let own = accessors.iter().filter(is_own).cloned().collect();
        let chain = parent.map_or(0, |_| inherited.chain + 1);
        Self { parent, lineage, accessors, own, chain }
    }
}

/// `above` is the lineage of the entity that `id` stands in.
fn declare(
    form: &LongForm,
    id: AttributeId,
    above: &[EntityId],
    accessors: &mut Vec<Accessor>,
    scope: &mut Scope,
) {
    let attribute = &form[id];
    let original = attribute.redeclares.unwrap_or(id);
    let is_derived = |id: AttributeId| matches!(form[id].kind, AttributeKind::Derived(_));
    let mut declaration = id;
    for accessor in accessors.iter_mut().filter(|it| it.original == original) {
        let earlier = accessor.declaration;
        if is_derived(id) || above.contains(&form[earlier].entity) && !is_derived(earlier) {
            accessor.declaration = id;
        }
        declaration = accessor.declaration;
    }
    let text = &attribute.name.text;
    let namesakes =
        || accessors.iter().filter(|it| form[it.named_by].name.text.eq_ignore_ascii_case(text));
    if namesakes().any(|it| it.original == original) {
        return;
    }
    let name = match namesakes().next() {
        None => scope.claim(text),
        Some(_) => scope.claim(&format!("{}_{text}", form[attribute.entity].name.text)),
    };
    accessors.push(Accessor { name, original, named_by: id, declaration });
}
