//! Rewrites of a plan that change no verdict. Each states what it needs of effects and declared
//! types, and matches the normal form.

mod counts;
mod graph_walk;
mod hoist;
mod in_place;
mod joins;
mod normal;
mod phrases;
mod probes;
mod type_tests;

use express_parser::model::AlgorithmKind;

use crate::planner::Program;
use crate::{Frame, Routine, Unit, Walk, lower, types};

/// The runtime remembers results by at most this many arguments.
const REMEMBERED_ARGUMENTS: usize = 2;

pub(crate) fn run(program: Program, unit: Unit, routine: &mut Routine) {
    normal::run(program, routine);
    routine.walk = graph_walk::find(program, unit, routine);
    counts::run(program, routine);
    in_place::run(routine);
    let mut improve = |routine: &mut Routine, node: &mut _| {
        type_tests::run(program, routine, node);
        joins::run(program, node);
        hoist::run(program, routine, node);
    };
    routine.change_nodes(&mut improve);
    if let Some(mut walk) = routine.walk.take() {
        let steps = match &mut walk {
            Walk::Reach { next } => vec![next],
            Walk::Gather { next, take } => vec![next, take],
        };
        for step in steps {
            counts::in_value(program, &mut step.value);
            improve(routine, &mut step.value);
        }
        routine.walk = Some(walk);
    }
    if is_worth_remembering(program, unit) {
        routine.frame = Frame::Remembered;
    }
}

/// The plan of a callee, for a pattern to look into.
fn normal_form(program: Program, unit: Unit) -> Routine {
    let mut routine = lower::unit(program, unit);
    normal::run(program, &mut routine);
    routine
}

/// An outermost function has no effects, so its result depends on its arguments alone.
fn is_worth_remembering(program: Program, unit: Unit) -> bool {
    let Unit::Algorithm(id) = unit else { return false };
    let function = &program.form[id];
    let is_key = |&id: &express_parser::model::VariableId| {
        types::aggregate(program.form, &program.form[id].ty).is_none()
    };
    matches!(function.kind, AlgorithmKind::Function(_))
        && function.parent.is_none()
        && function.parameters.len() <= REMEMBERED_ARGUMENTS
        && function.parameters.iter().all(is_key)
        && program.facts.effects(unit).is_costly
}
