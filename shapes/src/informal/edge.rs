//! The rules about the geometry of one edge.

use express_runtime::view::Instance;
use step_aic as aic;

use super::crossing::{self, Crossing};
use super::portion::Portion;
use super::verdict::{Fault, Verdict};
use super::{Rule, Run, wording};
use crate::doubt::{Budget, Result};
use crate::geometry::Interval;
use crate::read::{Context, DEPTH, Reader};

const UNKNOWN: &[Rule] = &[Rule::Ip1, Rule::Ip3];

pub(super) fn check<'m>(
    run: &Run<'m>,
    reader: &mut Reader<'m, '_>,
    edge: aic::EdgeCurve<'m>,
    verdicts: &mut Vec<Verdict<'m>>,
) {
    let rules = [Rule::VerticesOnCurve, Rule::EdgeSelfIntersection, Rule::Ip1, Rule::Ip3];
    if !rules.iter().any(|&it| run.has(it)) {
        return;
    }
    let (context, budget) = (reader.context(), Budget::new());
    let portion = Portion::of(reader, edge.upcast(), &budget);
    let portion = || portion.as_ref().map_err(Clone::clone);
    let gap = portion().and_then(|it| gap(run, context, edge, it));
    verdicts.extend(Verdict::of(Rule::VerticesOnCurve, edge.instance(), gap));

    let curve = edge.edge_geometry().ok().map(original);
    let rules = curve.map_or(UNKNOWN, rules_of);
    if !rules.is_empty() {
        let fault = portion().and_then(|portion| {
            let area = [portion.interval(), Interval::ZERO];
            let crossing = crossing::find(&*portion.curve, area, None, context, &budget)?;
            Ok(crossing.zip(curve).map(|(it, curve)| fault(it, portion, curve.instance(), context)))
        });
        let verdict = |&rule| Verdict::of(rule, edge.instance(), fault.clone());
        verdicts.extend(rules.iter().filter_map(verdict));
    }
}

/// The rules that a crossing of this curve would break in a representation of Part 508: none if it
/// cannot cross itself, and several if there is no telling what it is.
pub(super) fn rules_of(curve: aic::Curve) -> &'static [Rule] {
    if curve.is::<aic::Line>() || curve.is::<aic::Conic>() {
        &[]
    } else if curve.is::<aic::BSplineCurve>() {
        &[Rule::Ip1]
    } else if curve.is::<aic::OffsetCurve3d>() {
        &[Rule::Ip3]
    } else if let Some(curve) = curve.downcast::<aic::Pcurve>() {
        let items = curve.reference_to_curve().and_then(|it| it.items()).unwrap_or_default();
        match items.iter().any(|it| it.is::<aic::BSplineCurve>()) {
            true => &[Rule::Ip1],
            false => &[Rule::EdgeSelfIntersection],
        }
    } else if curve.is::<aic::Polyline>() || curve.is::<aic::CompositeCurve>() {
        &[Rule::EdgeSelfIntersection]
    } else {
        UNKNOWN
    }
}

/// The curve that gives this one its shape.
pub(super) fn original(curve: aic::Curve<'_>) -> aic::Curve<'_> {
    let chain = std::iter::successors(Some(curve), |it| match it.downcast::<aic::SurfaceCurve>() {
        Some(it) => it.curve_3d().ok(),
        None => it.downcast::<aic::CurveReplica>()?.parent_curve().ok(),
    });
    chain.take(DEPTH).last().unwrap_or(curve)
}

fn gap<'m>(
    run: &Run,
    context: &Context,
    edge: aic::EdgeCurve<'m>,
    portion: &Portion,
) -> Result<Option<Fault<'m>>> {
    let worse = usize::from(portion.gaps[1] > portion.gaps[0]);
    if portion.gaps[worse] <= run.tolerance(context).max(portion.vertices[worse].noise()) {
        return Ok(None);
    }
    let vertex = if worse == 0 { edge.edge_start()? } else { edge.edge_end()? };
    let curve = edge.edge_geometry()?;
    let witness = format!(
        "vertex #{} at {} is {} from curve #{}; {}",
        vertex.id(),
        wording::point(portion.vertices[worse]),
        wording::length(portion.gaps[worse], context),
        curve.id(),
        wording::limit(run.tolerance(context), run.checker.tolerance.is_some(), context),
    );
    Ok(Some(Fault { witness, stops: vec![curve.instance()] }))
}

pub(super) fn fault<'m>(
    crossing: Crossing,
    portion: &Portion,
    curve: Instance<'m>,
    context: &Context,
) -> Fault<'m> {
    let [first, second] = crossing.at.map(|it| portion.curve.axis.fold(it[0]));
    let witness = format!(
        "curve #{} passes through {} twice, at the parameters {} and {}, {}",
        curve.id(),
        wording::point(crossing.point),
        wording::parameter(first.min(second)),
        wording::parameter(first.max(second)),
        crossing.measures(context),
    );
    Fault { witness, stops: vec![curve] }
}
