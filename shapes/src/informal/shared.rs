//! Part 508 speaks of all that a representation uses of a curve or a surface. Several edges or
//! faces may each be sound, and together use both sides of a crossing.

use std::collections::BTreeMap;

use express_runtime::view::Instance;
use step_aic as aic;

use super::portion::Portion;
use super::region::{Region, Span, Union};
use super::verdict::Verdict;
use super::{crossing, edge, face};
use crate::doubt::{Budget, Result};
use crate::geometry::Patch;
use crate::read::{DEPTH, Reader};

/// The verdicts on each curve and surface that several of `items` lie on. Their subject is the
/// first of those.
pub(super) fn check<'m>(reader: &mut Reader<'m, '_>, items: &[Instance<'m>]) -> Vec<Verdict<'m>> {
    let mut edges = BTreeMap::<_, Vec<aic::EdgeCurve>>::new();
    let mut faces = BTreeMap::<_, Vec<aic::FaceSurface>>::new();
    for item in items {
        if let Some(edge) = item.downcast::<aic::EdgeCurve>() {
            let curves = std::iter::successors(edge.edge_geometry().ok(), |it| {
                it.downcast::<aic::SurfaceCurve>()?.curve_3d().ok()
            });
            if let Some(curve) = curves.take(DEPTH).last() {
                edges.entry(curve.index()).or_default().push(edge);
            }
        } else if let Some(face) = item.downcast::<aic::FaceSurface>()
            && let Ok(surface) = face.face_geometry()
        {
            faces.entry(surface.index()).or_default().push(face);
        }
    }
    let mut verdicts = Vec::new();
    for edges in edges.values().filter(|it| it.len() > 1) {
        verdicts.extend(on_curve(reader, edges));
    }
    for faces in faces.values().filter(|it| it.len() > 1) {
        face::crossings(reader, faces, &mut verdicts);
    }
    verdicts
}

fn on_curve<'m>(reader: &mut Reader<'m, '_>, edges: &[aic::EdgeCurve<'m>]) -> Option<Verdict<'m>> {
    let original = edge::original(edges[0].edge_geometry().ok()?);
    let &[rule] = edge::rules_of(original) else { return None };
    let mut fault = || -> Result<_> {
        let portion = |it: &aic::EdgeCurve<'m>| Portion::of(reader, it.upcast(), &Budget::new());
        let portions = edges.iter().map(portion).collect::<Result<Vec<_>>>()?;
        let (curve, context) = (&*portions[0].curve, reader.context());
        let spans = portions.iter().map(|it| Span(it.interval(), &curve.axis));
        let used = Union(spans.collect(), curve.axes());
        let found = crossing::find(curve, used.area(), Some(&used), context, &Budget::new())?;
        Ok(found.map(|it| edge::fault(it, &portions[0], original.instance(), context)))
    };
    Verdict::of(rule, edges[0].instance(), fault())
}
