//! What lowering needs to know about the program as a whole.

mod calls;
pub(super) mod graph_walk;
mod phrases;
mod probes;
pub(super) mod types;
pub(super) mod walk;

use express_parser::model::{
    AlgorithmId, AttributeId, AttributeKind, ConstantId, EntityId, LongForm, VariableId,
};
use rustc_hash::{FxHashMap, FxHashSet};

use calls::Calls;

/// Something that is compiled to a function that others call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Unit {
    Algorithm(AlgorithmId),
    Constant(ConstantId),
}

pub(super) struct Facts {
    calls: Calls,
    probes: FxHashMap<VariableId, EntityId>,
    /// First declarations that are derived, or that a subtype redeclares as derived.
    derived: FxHashSet<AttributeId>,
}

impl Facts {
    pub(super) fn new(form: &LongForm) -> Self {
        let derived = form
            .attributes
            .iter()
            .filter(|(_, attribute)| matches!(attribute.kind, AttributeKind::Derived(_)))
            .map(|(id, attribute)| attribute.redeclares.unwrap_or(id))
            .collect();
        let calls = Calls::new(form);
        Self { probes: probes::find(form, &calls), calls, derived }
    }

    /// The variables of enclosing algorithms that a unit needs, which follow its parameters.
    pub(super) fn captures(&self, unit: Unit) -> &[VariableId] {
        self.calls.captures.get(&unit).map_or(&[], Vec::as_slice)
    }

    pub(super) fn is_captured(&self, variable: VariableId) -> bool {
        self.calls.captured.contains(&variable)
    }

    pub(super) fn is_assigned(&self, variable: VariableId) -> bool {
        self.calls.assigned.contains(&variable)
    }

    /// Whether a callee assigns to the variable, which then lives in a `Cell`.
    pub(super) fn is_shared(&self, variable: VariableId) -> bool {
        self.calls.shared.contains(&variable)
    }

    /// Whether a call may loop or recurse, so that its result can be worth remembering.
    pub(super) fn is_costly(&self, id: AlgorithmId) -> bool {
        self.calls.costly.contains(&id)
    }

    /// If a function only intersects an inverse attribute of this parameter with other aggregates,
    /// the entity that declares the attribute.
    pub(super) fn probed_entity(&self, parameter: VariableId) -> Option<EntityId> {
        self.probes.get(&parameter).copied()
    }

    /// Whether the value of an attribute is in the file for every instance.
    pub(super) fn is_always_stored(&self, form: &LongForm, attribute: AttributeId) -> bool {
        matches!(form[attribute].kind, AttributeKind::Explicit { .. })
            && !self.derived.contains(&attribute)
    }
}
