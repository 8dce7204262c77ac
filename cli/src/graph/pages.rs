//! A whole schema, split into pages that refer to each other.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::ops::Range;

use express_parser::model::{LongForm, NamedType};

use super::diagram::{Diagram, LineStyle, Node, Shape};
use super::notation::{self, Relation, Sheet};

/// How many lines a page takes, which makes it about as high as a screen.
const CAPACITY: usize = 36;

/// The pages of a schema.
pub(crate) struct Pages {
    pub(crate) diagrams: Vec<Diagram>,
    /// Each declaration's name and the index of its page, in order of name.
    pub(crate) index: Vec<(String, usize)>,
}

/// The share of a declaration's relations that one page draws.
struct Part {
    owner: NamedType,
    relations: Range<usize>,
}

struct Plan<'a> {
    form: &'a LongForm,
    relations: HashMap<NamedType, Vec<Relation>>,
    pages: Vec<Vec<Part>>,
    /// The page that has the box of each declaration.
    home: HashMap<NamedType, usize>,
}

pub(crate) fn split(form: &LongForm) -> Pages {
    let relations = notation::declarations(form).map(|it| (it, notation::relations(form, it)));
    let mut plan = Plan {
        form,
        relations: relations.collect(),
        pages: vec![Vec::new()],
        home: HashMap::new(),
    };
    plan.fill();
    let entry = |(&named, &page)| (form.name_of(named).text.clone(), page);
    let mut index: Vec<_> = plan.home.iter().map(entry).collect();
    index.sort_by_cached_key(|(name, _)| name.to_ascii_lowercase());
    Pages { diagrams: (0..plan.pages.len()).map(|page| plan.draw(page)).collect(), index }
}

impl Plan<'_> {
    /// Deals out the declarations, keeping a family together where it fits on a page.
    fn fill(&mut self) {
        let mut used = 0;
        for (owner, family) in self.families() {
            let count = self.relations[&owner].len();
            let starts_afresh = used + family > CAPACITY && used > CAPACITY / 2;
            for start in (0..count.max(1)).step_by(CAPACITY) {
                let relations = start..count.min(start + CAPACITY);
                if used + relations.len().max(1) > CAPACITY || (starts_afresh && start == 0) {
                    self.pages.push(Vec::new());
                    used = 0;
                }
                used += relations.len().max(1);
                let page = self.pages.len() - 1;
                self.home.entry(owner).or_insert(page);
                self.pages[page].push(Part { owner, relations });
            }
        }
    }

    /// Every declaration, followed by its family, with the number of lines that they take together.
    /// An entity's family is its subtypes and the types that it is the first to use.
    fn families(&self) -> Vec<(NamedType, usize)> {
        let mut parents = HashMap::new();
        for named in notation::declarations(self.form) {
            let supertype = notation::supertypes(self.form, named).first();
            parents.extend(supertype.map(|&it| (named, NamedType::Entity(it))));
            if let NamedType::Entity(_) = named {
                let used = self.relations[&named].iter().filter_map(Relation::named_target);
                for ty in used.filter(|it| matches!(it, NamedType::Defined(_))) {
                    parents.entry(ty).or_insert(named);
                }
            }
        }
        let mut sizes = HashMap::<_, usize>::new();
        let mut children = HashMap::<_, Vec<_>>::new();
        for named in notation::declarations(self.form) {
            children.entry(parents.get(&named).copied()).or_default().push(named);
            for member in std::iter::successors(Some(named), |it| parents.get(it).copied()) {
                *sizes.entry(member).or_default() += self.relations[&named].len().max(1);
            }
        }
        // The stack yields the largest tree first and, within a family, the smallest members, which
        // have the best chance of sharing their parent's page.
        let mut open = children.remove(&None).unwrap_or_default();
        open.reverse();
        open.sort_by_key(|it| sizes[it]);
        let mut order = Vec::new();
        while let Some(named) = open.pop() {
            order.push((named, sizes[&named]));
            let mut members = children.remove(&Some(named)).unwrap_or_default();
            members.reverse();
            members.sort_by_key(|it| Reverse(sizes[it]));
            open.append(&mut members);
        }
        order
    }

    fn draw(&self, page: usize) -> Diagram {
        let mut sheet = Sheet::new(self.form);
        let elsewhere = |named| Some(self.home[&named]).filter(|&home| home != page);
        for Part { owner, relations } in &self.pages[page] {
            let all = &self.relations[owner];
            let from = match elsewhere(*owner) {
                None => sheet.declaration(*owner),
                home => sheet.reference(*owner, home),
            };
            for relation in &all[relations.clone()] {
                sheet.relate(from, relation, relation.named_target().and_then(elsewhere));
            }
            if let Some(next) = all.get(relations.end) {
                let text = format!("{}: {} more", page + 2, all.len() - relations.end);
                let rest = sheet.diagram.add(Node::new(Shape::Reference(Some(page + 1)), text));
                sheet.diagram.connect(from, rest, LineStyle::new(next.style.stroke, String::new()));
            }
        }
        self.draw_supertypes(page, &mut sheet);
        sheet.diagram
    }

    /// Repeats the lines from supertypes that other pages draw, so that they can be followed back.
    fn draw_supertypes(&self, page: usize, sheet: &mut Sheet) {
        let parts = &self.pages[page];
        let mut references = HashMap::new();
        for &Part { owner, .. } in parts.iter().filter(|part| part.relations.start == 0) {
            for &supertype in notation::supertypes(self.form, owner) {
                let supertype = NamedType::Entity(supertype);
                let here = parts.iter().find(|part| part.owner == supertype);
                let relations = self.relations[&supertype].iter().enumerate();
                let mut missing = relations
                    .filter(|(at, _)| here.is_none_or(|part| !part.relations.contains(at)))
                    .map(|(_, relation)| relation);
                if let Some(relation) =
                    missing.find(|it| it.is_to_subtype() && it.named_target() == Some(owner))
                {
                    let from = *references
                        .entry(supertype)
                        .or_insert_with(|| sheet.reference(supertype, Some(self.home[&supertype])));
                    sheet.relate(from, relation, None);
                }
            }
        }
    }
}
