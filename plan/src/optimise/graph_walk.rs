//! Functions that walk a graph of instances, recognised by the structure of their bodies.
//!
//! Taken literally, such a function starts afresh from each instance, and one that passes the set
//! of visited instances down its recursion follows every path. The runtime visits each once. The
//! function must be outermost and declare no algorithm, so that nothing in it has an effect, and
//! must yield a plain set.

use express_parser::model::{AggregateKind, AlgorithmKind};

use super::phrases::{
    Each, Opening, added, has_element, is_empty, is_set, returned_set, single, terms, unconverted,
    unless_in,
};
use crate::planner::Program;
use crate::shapes::Conversion;
use crate::tables::Kind;
use crate::{Literal, Node, Op, Operation, Routine, Slot, Step, Storage, Unit, Walk, WalkStep};

const START: Slot = Slot(0);
const VISITED: Slot = Slot(1);

pub(super) fn find(program: Program, unit: Unit, routine: &mut Routine) -> Option<Walk> {
    if !yields_set(program, unit) {
        return None;
    }
    let written = routine.clone();
    let mut step =
        |from: &Routine, value: &Node, instance| transplant(from, value, instance, routine);
    if let Some(next) = recursive_search(program, unit, &written) {
        return Some(Walk::Reach { next: step(&written, next, START) });
    }
    if let Some((current, next, take)) = work_list(&written) {
        return Some(Walk::Gather {
            next: step(&written, next, current),
            take: step(&written, take, current),
        });
    }
    let (callee, take) = union_over_search(&written)?;
    let search = super::normal_form(program, callee);
    let next = recursive_search(program, callee, &search)?;
    Some(Walk::Gather { next: step(&search, next, START), take: step(&written, take, START) })
}

fn yields_set(program: Program, unit: Unit) -> bool {
    let Unit::Algorithm(id) = unit else { return false };
    let Program { form, shapes, .. } = program;
    let AlgorithmKind::Function(result) = &form[id].kind else { return false };
    form[id].parent.is_none()
        && shapes.conversion(form, result) == Conversion::Kind(Kind::Set)
        && form.algorithms.values().all(|it| it.parent != Some(id))
}

/// The successors of the start in
///
/// ```text
/// found := [];  barred := visited + start;
/// for each x of NEXT(start), unless it is in barred:  found := found + x + SELF(x, barred);
/// ```
fn recursive_search<'r>(program: Program, unit: Unit, function: &'r Routine) -> Option<&'r Node> {
    let opening = Opening::of(function);
    let [repeat, last] = opening.rest else { return None };
    let (each, found) = (Each::of(repeat)?, returned_set(last)?);
    let [test] = each.body else { return None };
    let (tested, barred, updates) = unless_in(test)?;
    let (calls, elements): (Vec<_>, Vec<_>) =
        added(updates, found)?.into_iter().partition(|it| it.op == Op::Call(unit));
    let ([call], [element]) = (&calls[..], &elements[..]) else { return None };
    let [from, passed] = &call.operands[..] else { return None };
    let is_barred = |node| {
        let mut slots: Vec<_> =
            terms(opening.resolve(node)).into_iter().map(|it| single(it).as_read()).collect();
        slots.sort_unstable();
        slots == [Some(START), Some(VISITED)]
    };
    let next = opening.resolve(each.aggregate);

    let fits = yields_set(program, unit)
        && opening.starts_empty(found)
        && (is_barred(barred) && is_barred(passed))
        && [tested, single(element), from].iter().all(|it| each.is_element(it))
        && (is_closed(next, START) && !each.aggregate.uses(found));
    fits.then_some(next)
}

/// The search, and what is taken from the start, in
///
/// ```text
/// found := [];  add each of TAKE(start) to found;
/// for each x of SEARCH(start, []):  add each of TAKE(x) to found;
/// ```
fn union_over_search(function: &Routine) -> Option<(Unit, &Node)> {
    let opening = Opening::of(function);
    let [before @ .., repeat, last] = opening.rest else { return None };
    let (each, found) = (Each::of(repeat)?, returned_set(last)?);
    let (own, search) = match before {
        [own @ .., Step::Set(slot, search)] if each.aggregate.as_read() == Some(*slot) => {
            (own, search)
        }
        own => (own, opening.resolve(each.aggregate)),
    };
    let search = unconverted(search);
    let (&Op::Call(callee), [from, visited]) = (&search.op, &search.operands[..]) else {
        return None;
    };
    let of_start = match opening.first_value(found)? {
        first if is_empty(first) => opening.resolve(united(own, found)?),
        first => own.is_empty().then_some(first)?,
    };
    let of_start = unconverted(of_start);
    let mut of_element = unconverted(united(each.body, found)?).clone();
    let is_open = of_element.uses(START);
    of_element.rewrite(&mut |node| {
        if each.is_element(node) {
            *node = Node::read(START);
        }
    });
    let is_overwritten =
        |step: &Step| matches!(step, Step::Set(slot, _) if each.aggregate.uses(*slot));

    let fits = function.parameters.len() == 1
        && (from.as_read() == Some(START) && is_empty(visited))
        && (!is_open && of_element == *of_start && is_closed(of_start, START))
        && !each.body.iter().any(is_overwritten)
        && !each.aggregate.uses(found);
    fits.then_some((callee, of_start))
}

/// The aggregate that some steps add to `total`: whole or element by element, and perhaps after
/// putting it into a local.
fn united(steps: &[Step], total: Slot) -> Option<&Node> {
    let added_whole = |step| match Each::of(step) {
        Some(each) => matches!(added(each.body, total)?[..], [it] if each.is_element(single(it)))
            .then_some(each.aggregate),
        None => added(std::slice::from_ref(step), total).filter(|it| it.len() == 1)?.pop(),
    };
    match steps {
        [only] => added_whole(only),
        [Step::Set(slot, value), adding] if *slot != total && *slot != START => {
            (added_whole(adding)?.as_read() == Some(*slot)).then_some(value)
        }
        _ => None,
    }
}

/// The variable `x`, its successors and what is taken from it, in
///
/// ```text
/// found := [];  seen := [];  pending := [start];
/// while pending has an element:  x := pending[1];  pending := pending - x;
///   unless x is in seen:  seen := seen + x;  found := found + TAKE(x);  pending := pending + NEXT(x);
/// ```
fn work_list(function: &Routine) -> Option<(Slot, &Node, &Node)> {
    let opening = Opening::of(function);
    let [Step::Loop(repeat), last] = opening.rest else { return None };
    let (pending, found) = (has_element(repeat.condition.as_ref()?)?, returned_set(last)?);
    let [Step::Set(current, first), Step::Set(shortened, rest), test] = &repeat.body[..] else {
        return None;
    };
    let is_current = |it: &Node| it.as_read() == Some(*current);
    let is_first = |it: &Node| it.as_integer() == Some(1);
    let ([whole, index], rest) = (first.operands_of(Operation::Index)?, unconverted(rest));
    let drops_it = rest
        .operands_of(Operation::Subtract)
        .is_some_and(|[from, it]| from == whole && is_current(it))
        || rest
            .operands_of(Operation::Remove)
            .is_some_and(|[from, at]| from == whole && is_first(at));
    let (tested, seen_set, updates @ [_, _, _]) = unless_in(test)? else { return None };
    let seen = seen_set.as_read()?;
    let added_to = |slot| {
        let terms = updates.iter().find_map(|step| added(std::slice::from_ref(step), slot))?;
        (terms.len() == 1).then(|| terms[0])
    };
    let (noted, take, next) = (added_to(seen)?, added_to(found)?, added_to(pending)?);
    let initial = opening.first_value(pending)?;

    let mut slots = [pending, found, seen, *current];
    slots.sort_unstable();
    let fits =
        (function.parameters.len() == 1 && repeat.counter.is_none() && repeat.until.is_none())
            && slots.is_sorted_by(|a, b| a < b)
            && (opening.starts_empty(found) && opening.starts_empty(seen) && is_set(seen_set))
            && (initial.op == Op::Aggregate && single(initial).as_read() == Some(START))
            && (whole.as_read() == Some(pending)
                && *shortened == pending
                && is_first(index)
                && drops_it)
            && matches!(
                whole.kind,
                Some(AggregateKind::Bag | AggregateKind::Set | AggregateKind::List)
            )
            && (is_current(tested) && is_current(single(noted)))
            && (is_closed(next, *current) && is_closed(take, *current));
    fits.then_some((*current, next, take))
}

/// Whether a node reads no variable but one, and those of its own queries.
fn is_closed(node: &Node, instance: Slot) -> bool {
    let (mut own, mut is_closed) = (vec![instance], true);
    node.walk(&mut |part| match part.op {
        Op::Query(slot, _) => own.push(slot),
        Op::Read(slot) | Op::Lend(slot) => is_closed &= own.contains(&slot),
        _ => {}
    });
    is_closed
}

/// A closed node of one routine as a step of another, with variables of its own.
fn transplant(from: &Routine, value: &Node, instance: Slot, into: &mut Routine) -> WalkStep {
    let mut slots = rustc_hash::FxHashMap::default();
    let mut own = |slot: Slot, into: &mut Routine| {
        *slots
            .entry(slot)
            .or_insert_with(|| into.add_variable(&from.variable(slot).name, Storage::Fixed))
    };
    let (instance, mut value) = (own(instance, into), unconverted(value).clone());
    value.rewrite(&mut |node| match &mut node.op {
        Op::Read(slot) | Op::Query(slot, _) => *slot = own(*slot, into),
        Op::Literal(Literal::Text(id) | Literal::Binary(id)) => *id = into.add_text(from.text(*id)),
        _ => {}
    });
    WalkStep { instance, value }
}
