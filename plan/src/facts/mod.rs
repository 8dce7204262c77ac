//! What is worked out once about the whole long form, for every pass to ask.

mod effects;
pub(crate) mod source;

use express_parser::model::{AttributeId, AttributeKind, LongForm, VariableId};
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use effects::Effects;

use crate::{Node, Op, Operation, Sort, Unit, types};

pub(crate) struct Facts {
    effects: FxHashMap<Unit, Effects>,
    /// The variables that an algorithm other than their own may assign to.
    shared: FxHashSet<VariableId>,
    /// First declarations that are computed, or that a subtype redeclares as computed.
    computed: FxHashSet<AttributeId>,
    redeclared: FxHashSet<AttributeId>,
    /// First declarations that a subtype redeclares as another kind of aggregate.
    of_several_kinds: FxHashSet<AttributeId>,
}

impl Facts {
    pub(crate) fn new(form: &LongForm) -> Self {
        let (mut computed, mut of_several_kinds) = (FxHashSet::default(), FxHashSet::default());
        for (id, attribute) in form.attributes.iter() {
            let first = form.first_declaration(id);
            if !matches!(attribute.kind, AttributeKind::Explicit { .. }) {
                computed.insert(first);
            }
            let kind = |id: AttributeId| types::aggregate(form, &form[id].ty).map(|it| it.kind);
            if kind(id) != kind(first) {
                of_several_kinds.insert(first);
            }
        }
        let (effects, shared) = effects::find(form);
        let redeclared = form.attributes.values().filter_map(|it| it.redeclares).collect();
        Self { effects, shared, computed, redeclared, of_several_kinds }
    }

    /// What a call of an algorithm or a constant does.
    pub(crate) fn effects(&self, unit: Unit) -> &Effects {
        self.effects.get(&unit).unwrap_or(Effects::NONE)
    }

    pub(crate) fn is_shared(&self, variable: VariableId) -> bool {
        self.shared.contains(&variable)
    }

    /// Whether the value of an attribute is in the file for every instance.
    pub(crate) fn is_always_stored(&self, attribute: AttributeId) -> bool {
        !self.computed.contains(&attribute)
    }

    pub(crate) fn is_never_redeclared(&self, attribute: AttributeId) -> bool {
        !self.redeclared.contains(&attribute)
    }

    pub(crate) fn has_one_kind(&self, attribute: AttributeId) -> bool {
        !self.of_several_kinds.contains(&attribute)
    }

    /// Whether computing a node may change a variable. It must then be computed exactly as often,
    /// and in the same order, as it is written.
    pub(crate) fn has_effects(&self, node: &Node) -> bool {
        node.any(&|it| matches!(it.op, Op::Call(unit) if self.effects(unit).assigns()))
    }

    /// Whether a node may yield an instance that it has just built, and so another each time.
    pub(crate) fn is_fresh(&self, node: &Node) -> bool {
        match node.op {
            Op::Construct(_) | Op::Part(_) | Op::WithAttribute(_) => true,
            Op::Apply(Operation::Join) => true,
            Op::Call(unit) if !self.effects(unit).yields_instances => false,
            Op::Call(unit) if self.effects(unit).constructs => true,
            Op::Query(..) => self.is_fresh(&node.operands[0]),
            _ => node.sort() == Sort::Value && node.operands.iter().any(|it| self.is_fresh(it)),
        }
    }
}
