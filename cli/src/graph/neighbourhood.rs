//! Some entities and what lies around them.

use std::collections::HashSet;

use express_parser::model::{LongForm, NamedType};

use super::Diagram;
use super::notation::{self, Relation, Sheet};

/// The entity or type of that name, or else the name that the user may have meant.
pub(crate) fn find(form: &LongForm, name: &str) -> Result<NamedType, Option<String>> {
    let text = |named| &form.name_of(named).text;
    let found = notation::declarations(form).find(|&it| text(it).eq_ignore_ascii_case(name));
    found.ok_or_else(|| {
        let name = name.to_ascii_lowercase();
        let distance = |it| strsim::osa_distance(&text(it).to_ascii_lowercase(), &name);
        let nearest = notation::declarations(form).min_by_key(|&it| distance(it));
        nearest.filter(|&it| distance(it) <= name.len() / 3).map(|it| text(it).clone())
    })
}

/// The declarations within `depth` lines of those in `focus`.
///
/// A step leads along an attribute, to a subtype, or into a type. The supertypes of what is
/// expanded come along with their attributes, which it inherits, but not with their other subtypes.
pub(crate) fn diagram(form: &LongForm, focus: &[NamedType], depth: u32, users: bool) -> Diagram {
    let mut around = Around { form, sheet: Sheet::new(form), drawn: HashSet::new() };
    for &named in focus {
        let node = around.sheet.declaration(named);
        around.sheet.diagram.nodes[node].is_focus = true;
    }
    let mut seen = HashSet::new();
    let mut ring = focus.to_vec();
    for _ in 0..depth {
        ring.retain(|&named| seen.insert(named));
        if ring.is_empty() {
            break;
        }
        ring = ring.iter().flat_map(|&named| around.expand(named)).collect();
    }
    if users {
        for user in notation::declarations(form) {
            around.draw(user, |it| !it.is_to_subtype() && leads_to(it, focus));
        }
    }
    around.sheet.diagram
}

/// Every declaration on one sheet.
pub(crate) fn whole(form: &LongForm) -> Diagram {
    let mut around = Around { form, sheet: Sheet::new(form), drawn: HashSet::new() };
    for named in notation::declarations(form) {
        around.sheet.declaration(named);
        around.draw(named, |_| true);
    }
    around.sheet.diagram
}

fn leads_to(relation: &Relation, targets: &[NamedType]) -> bool {
    relation.named_target().is_some_and(|target| targets.contains(&target))
}

struct Around<'a> {
    form: &'a LongForm,
    sheet: Sheet<'a>,
    /// The relations on the sheet, by their owner and their position among its relations.
    drawn: HashSet<(NamedType, usize)>,
}

impl Around<'_> {
    /// Draws all that belongs to a declaration, and returns what lies one step away.
    fn expand(&mut self, named: NamedType) -> Vec<NamedType> {
        let mut next = self.draw(named, |_| true);
        if let NamedType::Entity(entity) = named {
            let lineage =
                Vec::from_iter(self.form.lineage(entity).into_iter().map(NamedType::Entity));
            for &supertype in &lineage {
                next.extend(self.draw(supertype, |it| !it.is_to_subtype()));
                self.draw(supertype, |it| it.is_to_subtype() && leads_to(it, &lineage));
            }
        }
        next
    }

    /// Draws the wanted relations of a declaration, and returns their targets.
    fn draw(&mut self, owner: NamedType, is_wanted: impl Fn(&Relation) -> bool) -> Vec<NamedType> {
        let mut targets = Vec::new();
        for (position, relation) in notation::relations(self.form, owner).iter().enumerate() {
            if is_wanted(relation) && self.drawn.insert((owner, position)) {
                let from = self.sheet.declaration(owner);
                self.sheet.relate(from, relation, None);
            }
            targets.extend(relation.named_target().filter(|_| is_wanted(relation)));
        }
        targets
    }
}
