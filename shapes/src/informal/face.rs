//! The rules about the geometry of one face.

use express_runtime::view::Instance;
use step_aic as aic;

use super::crossing::{self, Crossing};
use super::domain::Domain;
use super::region::{Region, Union};
use super::verdict::{Fault, Verdict};
use super::{Rule, Run, bounds_gap, edge, wording};
use crate::doubt::{Budget, Result};
use crate::geometry::{Patch, Surface, SurfaceShape};
use crate::read::{Context, DEPTH, Reader};

/// Up to this many pieces, to search a whole surface is quicker than to find the domain of a face.
const FEW_PIECES: usize = 64;
const UNKNOWN: &[Rule] = &[Rule::Ip2, Rule::Ip4];

pub(super) fn check<'m>(
    run: &Run<'m>,
    reader: &mut Reader<'m, '_>,
    face: aic::FaceSurface<'m>,
    verdicts: &mut Vec<Verdict<'m>>,
) {
    if run.has(Rule::BoundsOnSurface) {
        let gap = bounds_gap::check(run, reader, face);
        verdicts.extend(Verdict::of(Rule::BoundsOnSurface, face.instance(), gap));
    }
    let rules = [Rule::FaceSelfIntersection, Rule::Ip1, Rule::Ip2, Rule::Ip3, Rule::Ip4];
    if rules.iter().any(|&it| run.has(it)) {
        crossings(reader, &[face], verdicts);
    }
}

/// Searches what `faces`, which lie on one surface, use of it together.
pub(super) fn crossings<'m>(
    reader: &mut Reader<'m, '_>,
    faces: &[aic::FaceSurface<'m>],
    verdicts: &mut Vec<Verdict<'m>>,
) {
    let subject = faces[0].instance();
    let rules = faces[0].face_geometry().map_or(UNKNOWN, |it| rules_of(original(it)));
    let Some(&own) = rules.first() else { return };
    match self_intersection(reader, faces) {
        Ok(None) => {}
        Ok(Some((fault, is_of_its_kind))) => {
            let rule = if is_of_its_kind { own } else { Rule::FaceSelfIntersection };
            verdicts.push(Verdict { rule, subject, fault: Ok(fault) });
        }
        Err(doubt) => {
            verdicts.extend(rules.iter().map(|&it| Verdict::undecided(it, subject, doubt.clone())));
        }
    }
}

/// As [`edge::rules_of`]. A swept surface uses a portion of its curve.
fn rules_of(surface: aic::Surface) -> &'static [Rule] {
    let profile = surface.downcast::<aic::SweptSurface>().and_then(|it| it.swept_curve().ok());
    if surface.is::<aic::ElementarySurface>() {
        &[]
    } else if surface.is::<aic::BSplineSurface>() {
        &[Rule::Ip2]
    } else if surface.is::<aic::OffsetSurface>() {
        &[Rule::Ip4]
    } else {
        match profile.map_or(UNKNOWN, |it| edge::rules_of(edge::original(it))) {
            [Rule::EdgeSelfIntersection] => &[Rule::FaceSelfIntersection],
            rules => rules,
        }
    }
}

fn original(surface: aic::Surface<'_>) -> aic::Surface<'_> {
    let chain = std::iter::successors(Some(surface), |it| {
        it.downcast::<aic::SurfaceReplica>()?.parent_surface().ok()
    });
    chain.take(DEPTH).last().unwrap_or(surface)
}

/// The fault, and whether it is one that the rule of this kind of surface speaks of.
fn self_intersection<'m>(
    reader: &mut Reader<'m, '_>,
    faces: &[aic::FaceSurface<'m>],
) -> Result<Option<(Fault<'m>, bool)>> {
    let (context, geometry) = (reader.context(), faces[0].face_geometry()?);
    let surface = reader.surface(geometry)?;
    let whole = surface.axes().map(|it| it.range);
    let is_bounded = whole.iter().all(|it| it.is_bounded());
    let is_simple = || crossing::find(&*surface, whole, None, context, &Budget::new()) == Ok(None);
    let [rows, columns] = surface.axes().map(|it| (it.joints.len() + 1) * it.pieces);
    let is_small = is_bounded && rows * columns <= FEW_PIECES * faces.len();
    if is_small && is_simple() {
        return Ok(None);
    }
    let domains = faces.iter().map(|&it| Domain::of(reader, it, &surface, &Budget::new()));
    let used = match domains.collect::<Result<_>>() {
        Err(_) if is_bounded && !is_small && is_simple() => return Ok(None),
        domains => Union(domains?, surface.axes()),
    };
    let found = crossing::find(&*surface, used.area(), Some(&used), context, &Budget::new())?;
    Ok(found.map(|crossing| {
        let profile = match &surface.original().shape {
            SurfaceShape::Extrusion(curve, _) => Some((curve, 0)),
            SurfaceShape::Revolution(curve, _) => Some((curve, 1)),
            _ => None,
        };
        let is_of_its_kind = profile.is_none_or(|(curve, axis)| {
            let [a, b] = crossing.at.map(|it| it[axis]);
            let from_a = |at| curve.point(a).distance(curve.point(at));
            from_a(b) <= context.slack() && from_a(a + 0.43 * (b - a)) > context.slack()
        });
        (fault(crossing, &surface, original(geometry).instance(), context), is_of_its_kind)
    }))
}

fn fault<'m>(
    crossing: Crossing,
    surface: &Surface,
    instance: Instance<'m>,
    context: &Context,
) -> Fault<'m> {
    let [[u1, v1], [u2, v2]] =
        crossing.at.map(|at| [0, 1].map(|it| wording::parameter(surface.axes()[it].fold(at[it]))));
    let witness = format!(
        "surface #{} passes through {} twice, at the parameters ({u1}, {v1}) and ({u2}, {v2}), {}",
        instance.id(),
        wording::point(crossing.point),
        crossing.measures(context),
    );
    Fault { witness, stops: vec![instance] }
}
