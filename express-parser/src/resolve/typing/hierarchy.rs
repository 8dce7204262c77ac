//! Which entities one instance can be at once.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use crate::model::{EntityId, LongForm, SupertypeExpression, index};

/// An operand of a `ONEOF`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Choice {
    one_of: usize,
    operand: usize,
    /// The supertype that the `ONEOF` constrains.
    of: EntityId,
}

#[derive(Default)]
struct Node {
    lineage: Vec<EntityId>,
    /// The entities of the lineage that have no supertype.
    tops: Vec<EntityId>,
    /// The operands that being this entity commits an instance to, in order.
    choices: Vec<Choice>,
    /// The tops of all that multiple inheritance can tie to an instance of this entity.
    tied_tops: OnceCell<FxHashSet<EntityId>>,
}

#[derive(Default)]
pub(crate) struct Hierarchy {
    nodes: Vec<Node>,
    /// The entities that join families which otherwise have nothing in common.
    ties: Vec<EntityId>,
}

impl Hierarchy {
    /// Indexes the supertypes, which must have no cycle.
    pub(crate) fn new(model: &LongForm) -> Self {
        let mut hierarchy = Self::default();
        for (id, entity) in model.entities.iter() {
            let lineage = model.lineage(id);
            let tops: Vec<_> =
                lineage.iter().copied().filter(|&e| model[e].supertypes.is_empty()).collect();
            if tops.len() > 1 && entity.supertypes.len() > 1 {
                hierarchy.ties.push(id);
            }
            hierarchy.nodes.push(Node { lineage, tops, ..Node::default() });
        }
        hierarchy
    }

    /// Takes in the `ONEOF`s of the supertype expressions and subtype constraints.
    pub(crate) fn constrain(&mut self, model: &LongForm) {
        let own = model.entities.iter().map(|(id, entity)| (id, &entity.supertype_of));
        let separate = model.constraints.values().map(|each| (each.entity, &each.expression));
        let mut open: Vec<_> =
            own.chain(separate).filter_map(|(of, each)| Some((of, each.as_ref()?))).collect();
        let mut direct = vec![Vec::new(); self.nodes.len()];
        let mut one_of = 0;
        while let Some((of, expression)) = open.pop() {
            if let SupertypeExpression::OneOf(operands) = expression {
                one_of += 1;
                for (operand, inner) in operands.iter().enumerate() {
                    for entity in inner.entities() {
                        direct[index(entity)].push(Choice { one_of, operand, of });
                    }
                }
            }
            open.extend(expression.operands().iter().map(|operand| (of, operand)));
        }
        for node in &mut self.nodes {
            node.choices =
                node.lineage.iter().flat_map(|&entity| &direct[index(entity)]).copied().collect();
            node.choices.sort_unstable();
        }
    }

    /// The supertypes of an entity at any remove, then the entity.
    pub(crate) fn lineage(&self, entity: EntityId) -> &[EntityId] {
        &self.node(entity).lineage
    }

    /// Whether every `entity` is a `supertype`. An entity is its own.
    pub(crate) fn is_a(&self, entity: EntityId, supertype: EntityId) -> bool {
        self.lineage(entity).contains(&supertype)
    }

    pub(super) fn common_supertype(&self, a: EntityId, b: EntityId) -> Option<EntityId> {
        self.lineage(a).iter().rev().copied().find(|&supertype| self.is_a(b, supertype))
    }

    pub(crate) fn can_combine(&self, a: EntityId, b: EntityId) -> bool {
        let is_tied = |a, b| self.node(b).tops.iter().any(|top| self.tied_tops(a).contains(top));
        if self.node(a).tops.iter().any(|top| self.node(b).tops.contains(top)) {
            self.separator(a, b).is_none() || self.is_a(a, b) || self.is_a(b, a)
        } else {
            is_tied(a, b) && is_tied(b, a)
        }
    }

    /// The supertype whose `ONEOF` keeps two entities apart, if there is one.
    pub(crate) fn separator(&self, a: EntityId, b: EntityId) -> Option<EntityId> {
        let others = &self.node(b).choices;
        let mut groups = self.node(a).choices.chunk_by(|a, b| a.one_of == b.one_of);
        let conflict = groups.find(|own| {
            let mut rivals = others.iter().filter(|other| other.one_of == own[0].one_of).peekable();
            rivals.peek().is_some() && rivals.all(|rival| !own.contains(rival))
        });
        conflict.map(|own| own[0].of)
    }

    fn tied_tops(&self, entity: EntityId) -> &FxHashSet<EntityId> {
        self.node(entity).tied_tops.get_or_init(|| {
            let mut tops: FxHashSet<_> = self.node(entity).tops.iter().copied().collect();
            let mut unused = self.ties.clone();
            loop {
                let before = tops.len();
                unused.retain(|&tie| {
                    let joined = &self.node(tie).tops;
                    let touches = joined.iter().any(|top| tops.contains(top));
                    if touches && self.separator(entity, tie).is_none() {
                        tops.extend(joined);
                    }
                    !touches
                });
                if tops.len() == before {
                    return tops;
                }
            }
        })
    }

    fn node(&self, entity: EntityId) -> &Node {
        &self.nodes[index(entity)]
    }
}
