//! Functions that walk a graph of instances, recognised by the structure of their bodies.
//!
//! Taken literally, such a function starts afresh from each instance, and one that passes the set
//! of visited instances down its recursion follows every path. The runtime visits each once.

use express_parser::model::{
    AggregateKind, Algorithm, AlgorithmId, AlgorithmKind, BuiltIn, Expression, ExpressionKind,
    LongForm, Operator, Statement, VariableId,
};

use super::phrases::{
    Each, added, assignment, guarded, is_empty, is_first_of, opening, returned, sum, unless_in,
    variable,
};
use super::{types, walk};

/// An expression that depends on one instance alone.
#[derive(Clone, Copy)]
pub(crate) struct Step<'a> {
    pub(crate) instance: VariableId,
    pub(crate) value: &'a Expression,
}

/// What a function yields, of the instances that `next` leads to from its first argument.
pub(crate) enum GraphWalk<'a> {
    /// Those instances, if they are reached without passing one of the second argument.
    Reach { next: Step<'a> },
    /// The union of `take` over the first argument and those instances.
    Gather { next: Step<'a>, take: Step<'a> },
}

impl<'a> GraphWalk<'a> {
    pub(crate) fn of(form: &'a LongForm, id: AlgorithmId) -> Option<Self> {
        let reach = || Some(Self::Reach { next: recursive_search(form, id)? });
        let gather = || union_over_search(form, &form[id]).or_else(|| work_list(form, &form[id]));
        yields_set(form, &form[id]).then(|| reach().or_else(gather))?
    }
}

/// ```text
/// found := [];  barred := visited + start;  following := NEXT(start);
/// for each x of following, unless it is in barred:  found := found + x + SELF(x, barred);
/// ```
fn recursive_search(form: &LongForm, id: AlgorithmId) -> Option<Step<'_>> {
    let function = &form[id];
    let [start, visited] = function.parameters[..] else { return None };
    let (values, [repeat, last]) = opening(function)? else { return None };
    let (each, found) = (Each::of(form, repeat)?, returned(last)?);
    let [test] = each.body else { return None };
    let (tested, barred, [update]) = unless_in(test)? else { return None };
    let [element, call] = added(update, found)?[..] else { return None };
    let ExpressionKind::Call(callee, arguments) = &call.kind else { return None };
    let [earlier, own] = sum(values.get(&barred)?)[..] else { return None };

    let fits = *callee == id
        && yields_set(form, function)
        && values.len() == 3
        && [found, barred, visited].iter().all(|&it| is_set(form, it))
        && is_empty(values.get(&found)?)
        && [earlier, own, &arguments[1]].map(variable) == [visited, start, barred].map(Some)
        && [tested, element, &arguments[0]].iter().all(|it| each.is_element(it));
    step(form, start, values.get(&each.aggregate)?).filter(|_| fits)
}

/// ```text
/// found := [];  users := USEDIN(start, ROLE);  add each of users to found;
/// reached := SEARCH(start, []);
/// for each x of reached:  users := USEDIN(x, ROLE);  add each of users to found;
/// ```
fn union_over_search<'a>(form: &'a LongForm, function: &'a Algorithm) -> Option<GraphWalk<'a>> {
    let [start] = function.parameters[..] else { return None };
    let (values, [add_own, search, repeat, last]) = opening(function)? else { return None };
    let (each, found) = (Each::of(form, repeat)?, returned(last)?);
    let (reached, search) = assignment(search)?;
    let ExpressionKind::Call(callee, arguments) = &search.kind else { return None };
    let next = recursive_search(form, *callee)?;
    let [find_users, add_users] = each.body else { return None };
    let (users, of_element) = assignment(find_users)?;
    let of_start = *values.get(&users)?;

    let adds_users = |statement| {
        Each::of(form, statement).filter(|each| each.aggregate == users).is_some_and(|each| {
            let [update] = each.body else { return false };
            matches!(added(update, found).as_deref(), Some([it]) if each.is_element(it))
        })
    };
    let ((own, role), (element, same_role)) =
        (used_in(form, of_start)?, used_in(form, of_element)?);
    let fits = values.len() == 2
        && is_set(form, found)
        && is_empty(values.get(&found)?)
        && (reached == each.aggregate && ![found, users].contains(&reached))
        && (variable(&arguments[0]) == Some(start) && is_empty(&arguments[1]))
        && (variable(own) == Some(start) && each.is_element(element) && role == same_role)
        && (adds_users(add_own) && adds_users(add_users));
    fits.then_some(GraphWalk::Gather { next, take: Step { instance: start, value: of_start } })
}

/// ```text
/// found := [];  seen := [];  pending := [start];
/// while pending has an element:  x := pending[1];  pending := pending - x;
///   unless x is in seen:  seen := seen + x;  found := found + TAKE(x);  pending := NEXT(x) + pending;
/// ```
fn work_list<'a>(form: &'a LongForm, function: &'a Algorithm) -> Option<GraphWalk<'a>> {
    let [start] = function.parameters[..] else { return None };
    let (values, [Statement::Repeat(repeat), last]) = opening(function)? else { return None };
    let (pending, found) = (guarded(repeat.while_condition.as_ref()?)?, returned(last)?);
    let [choose, drop, test] = &repeat.body[..] else { return None };
    let ((current, first), (shortened, rest)) = (assignment(choose)?, assignment(drop)?);
    let ExpressionKind::Infix(Operator::Subtract, whole, dropped) = &rest.kind else { return None };
    let (tested, seen, [note, collect, push]) = unless_in(test)? else { return None };
    let ([noted], [take]) = (&added(note, seen)?[..], &added(collect, found)?[..]) else {
        return None;
    };
    let (lengthened, longer) = assignment(push)?;
    let [next, later] = sum(longer)[..] else { return None };
    let ExpressionKind::Aggregate(initial) = &values.get(&pending)?.kind else { return None };

    let fits = (repeat.increment.is_none() && repeat.until_condition.is_none())
        && (values.len() == 3 && found != seen && !values.contains_key(&current))
        && [found, seen]
            .iter()
            .all(|it| is_set(form, *it) && values.get(it).is_some_and(|it| is_empty(it)))
        && kind(form, pending) == Some(AggregateKind::Bag)
        && matches!(&initial[..], [it] if variable(&it.value) == Some(start) && it.repetition.is_none())
        && (is_first_of(first, pending) && [shortened, lengthened] == [pending; 2])
        && [&**whole, later].map(variable) == [Some(pending); 2]
        && [&**dropped, tested, noted].map(variable) == [Some(current); 3];
    let (next, take) = (step(form, current, next)?, step(form, current, take)?);
    fits.then_some(GraphWalk::Gather { next, take })
}

/// A nested function may read other variables, so it cannot be part of a step.
fn step<'a>(form: &LongForm, instance: VariableId, value: &'a Expression) -> Option<Step<'a>> {
    let is_nested = |kind: &ExpressionKind| match kind {
        ExpressionKind::Call(id, _) => form[*id].parent.is_some(),
        _ => matches!(kind, ExpressionKind::Constant(_)),
    };
    let is_closed = walk::free_variables(value).iter().all(|&it| it == instance);
    (is_closed && !walk::any(value, is_nested)).then_some(Step { instance, value })
}

fn used_in<'a>(form: &LongForm, call: &'a Expression) -> Option<(&'a Expression, String)> {
    let ExpressionKind::BuiltIn(BuiltIn::UsedIn, arguments) = &call.kind else { return None };
    Some((&arguments[0], form.constant_string(&arguments[1])?.into()))
}

fn yields_set(form: &LongForm, function: &Algorithm) -> bool {
    let AlgorithmKind::Function(result) = &function.kind else { return false };
    function.parent.is_none()
        && types::concrete_defined(form, result).is_none()
        && types::aggregate(form, result).is_some_and(|it| it.kind == AggregateKind::Set)
}

fn is_set(form: &LongForm, variable: VariableId) -> bool {
    kind(form, variable) == Some(AggregateKind::Set)
}

fn kind(form: &LongForm, variable: VariableId) -> Option<AggregateKind> {
    types::aggregate(form, &form[variable].ty).map(|it| it.kind)
}
