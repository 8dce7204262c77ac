//! The five propositions of Part 508, which are about a representation as a whole.

use express_runtime::view::Instance;
use rustc_hash::{FxHashMap, FxHashSet};
use step_aic::{self as aic, Model};

use super::shell::wraps_another;
use super::verdict::Verdict;
use super::{Rule, Run, outer_bound, shared, wording};
use crate::doubt::{Doubt, Result};
use crate::read::{Reader, topology, topology_of};

const RULES: [Rule; 5] = [Rule::Ip1, Rule::Ip2, Rule::Ip3, Rule::Ip4, Rule::Ip5];

/// Takes the verdicts on edges and faces. One under IP1 to IP4 goes to each representation of
/// Part 508 that holds the edge or the face, and where there is none it stays, as a warning.
pub(super) fn check<'m>(run: &Run<'m>, verdicts: Vec<Verdict<'m>>) -> Vec<Verdict<'m>> {
    let (crossings, mut verdicts): (Vec<_>, Vec<_>) =
        verdicts.into_iter().partition(|it| RULES.contains(&it.rule));
    let mut by_item = FxHashMap::<Instance, Vec<&Verdict>>::default();
    crossings.iter().for_each(|it| by_item.entry(it.subject).or_default().push(it));

    let mut held = FxHashSet::default();
    for shape in run.model.all::<aic::NonManifoldSurfaceShapeRepresentation>() {
        let items = topology_of(shape.upcast());
        let mut found: Vec<Verdict> = Vec::new();
        for &item in &items {
            if let Some(all) = by_item.get(&item) {
                held.insert(item);
                found.extend(all.iter().map(|&it| it.clone()));
            }
        }
        let first = items.first().map_or(shape.instance(), |it| *it);
        let mut reader = Reader::new(run.model, run.scope.context(first));
        // A fault of one edge or face would be found again, and counted twice.
        let mut together = shared::check(&mut reader, &items);
        together.retain(|it| !found.iter().any(|own| own.rule == it.rule && own.fault.is_ok()));
        found.extend(together);
        let faces = items.iter().filter(|it| !it.is::<aic::OrientedFace>() && run.has(Rule::Ip5));
        for face in faces.filter_map(|it| it.downcast::<aic::Face>()) {
            let fault = outer_bound::check(&mut reader, face);
            found.extend(Verdict::of(Rule::Ip5, face.instance(), fault));
        }
        let doubt = is_whole(run.model, shape, &items).err();
        verdicts
            .extend(RULES.iter().filter_map(|&it| summary(it, shape.instance(), &found, &doubt)));
    }

    // An item of unknown geometry is undecided under two rules, and is named once.
    for Verdict { subject, fault, .. } in crossings.iter().filter(|it| held.insert(it.subject)) {
        let rule = match subject.is::<aic::Edge>() {
            true => Rule::EdgeSelfIntersection,
            false => Rule::FaceSelfIntersection,
        };
        verdicts.push(Verdict { rule, subject: *subject, fault: fault.clone() });
    }
    verdicts
}

/// The first fault under a rule, or else the first doubt.
fn summary<'m>(
    rule: Rule,
    shape: Instance<'m>,
    found: &[Verdict<'m>],
    doubt: &Option<Doubt>,
) -> Option<Verdict<'m>> {
    let all = || found.iter().filter(|it| it.rule == rule);
    let mut faults = all().filter_map(|it| Some((it.subject, it.fault.as_ref().ok()?)));
    if let Some((item, fault)) = faults.next() {
        let mut fault = fault.clone();
        fault.stops.insert(0, item);
        let noun = if item.is::<aic::Edge>() { "edge" } else { "face" };
        fault.witness += &wording::others(1 + faults.count(), noun);
        return Some(Verdict { rule, subject: shape, fault: Ok(fault) });
    }
    let of_item = all().find_map(|it| {
        let doubt = it.fault.clone().err()?;
        Some(Doubt { culprit: doubt.culprit.or(Some(it.subject.id())), ..doubt })
    });
    Some(Verdict::undecided(rule, shape, of_item.or_else(|| doubt.clone())?))
}

/// Whether `items` are all its topology: a foreign or broken instance may hide some.
fn is_whole<'m>(
    model: &'m Model,
    shape: aic::NonManifoldSurfaceShapeRepresentation<'m>,
    items: &[Instance<'m>],
) -> Result<()> {
    let known =
        |it: Instance| if it.is_foreign() { Err(Doubt::unknown(it, "shape")) } else { Ok(()) };
    shape.items()?.iter().try_for_each(|it| known(it.instance()))?;
    for item in items {
        if let Some(sets) = item.downcast::<aic::FaceBasedSurfaceModel>() {
            sets.fbsm_faces()?.iter().try_for_each(|it| known(it.instance()))?;
        } else if let Some(set) =
            item.downcast::<aic::ConnectedFaceSet>().filter(|it| !wraps_another(*it))
        {
            for face in set.cfs_faces()? {
                let bounds = topology::face(face)?.item.bounds()?;
                bounds.into_iter().try_for_each(|it| topology::circuit(model, it).map(drop))?;
            }
        }
    }
    Ok(())
}
