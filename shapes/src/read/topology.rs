//! Faces and edges without the oriented items that wrap them.
//!
//! The schema derives the bounds of an oriented face by building new instances, which would lose
//! the identity that counting the uses of an edge needs.

use express_runtime::Value;
use express_runtime::view::{Instance, View};
use step_aic::{self as aic, Model};

use super::DEPTH;

use super::point::cartesian;
use crate::doubt::{Doubt, Result};
use crate::geometry::Vector;

/// An item, and whether its user takes it as it is or reversed.
#[derive(Clone, Copy)]
pub(crate) struct Directed<T> {
    pub(crate) item: T,
    pub(crate) is_forward: bool,
}

/// What a bound of a face runs along, in the direction of the bound.
pub(crate) enum Circuit<'m> {
    Edges(Vec<Directed<aic::Edge<'m>>>),
    Polygon(Vec<Vector>),
    Vertex(aic::Vertex<'m>),
}

/// Follows `inner` until it gives nothing.
fn unwrapped<'m, T: View<'m>>(
    mut item: T,
    inner: impl Fn(Instance<'m>) -> Result<Option<(T, bool)>>,
) -> Result<Directed<T>> {
    let mut is_forward = true;
    for _ in 0..DEPTH {
        match inner(item.as_instance())? {
            Some((next, keeps_sense)) => (item, is_forward) = (next, is_forward == keeps_sense),
            None if item.as_instance().is_foreign() => {
                return Err(Doubt::unknown(item.as_instance(), "topology"));
            }
            None => return Ok(Directed { item, is_forward }),
        }
    }
    Err(Doubt::about(item.as_instance(), "is defined by way of itself"))
}

pub(crate) fn edge(edge: aic::Edge<'_>) -> Result<Directed<aic::Edge<'_>>> {
    unwrapped(edge, |it| {
        let Some(it) = it.downcast::<aic::OrientedEdge>() else { return Ok(None) };
        Ok(Some((it.edge_element()?, it.orientation()?)))
    })
}

pub(crate) fn face(face: aic::Face<'_>) -> Result<Directed<aic::Face<'_>>> {
    unwrapped(face, |it| {
        let Some(it) = it.downcast::<aic::OrientedFace>() else { return Ok(None) };
        Ok(Some((it.face_element()?, it.orientation()?)))
    })
}

/// The edge whose curve this one lies on: itself, or the one that it is a subedge of.
pub(crate) fn edge_curve(edge: aic::Edge<'_>) -> Result<Directed<aic::EdgeCurve<'_>>> {
    let Directed { item, is_forward } = unwrapped(edge, |it| {
        if let Some(it) = it.downcast::<aic::OrientedEdge>() {
            return Ok(Some((it.edge_element()?, it.orientation()?)));
        }
        let subedge = it.downcast::<aic::Subedge>().filter(|it| !it.is::<aic::EdgeCurve>());
        Ok(subedge.map(|it| it.parent_edge()).transpose()?.map(|parent| (parent, true)))
    })?;
    let item = item.downcast().ok_or_else(|| Doubt::unknown(item.instance(), "curve"))?;
    Ok(Directed { item, is_forward })
}

pub(crate) fn circuit<'m>(model: &'m Model, bound: aic::FaceBound<'m>) -> Result<Circuit<'m>> {
    let (path, is_forward) = (bound.bound()?, bound.orientation()?);
    if let Some(path) = path.downcast::<aic::EdgeLoop>() {
        let Directed { item: path, is_forward: keeps_sense } = unwrapped(path.upcast(), |it| {
            let Some(it) = it.downcast::<aic::OrientedPath>() else { return Ok(None) };
            Ok(Some((it.path_element()?, it.orientation()?)))
        })?;
        let is_forward = is_forward == keeps_sense;
        let mut edges = Vec::new();
        for oriented in aic::Path::edge_list(&path)? {
            let edge = edge(oriented.upcast())?;
            edges.push(Directed { is_forward: edge.is_forward == is_forward, ..edge });
        }
        Ok(Circuit::Edges(ordered(edges, is_forward)))
    } else if let Some(corners) = polygon(model, path.instance()) {
        let corners = corners.into_iter().map(cartesian).collect::<Result<_>>()?;
        Ok(Circuit::Polygon(ordered(corners, is_forward)))
    } else if let Some(path) = path.downcast::<aic::VertexLoop>() {
        Ok(Circuit::Vertex(path.loop_vertex()?))
    } else {
        Err(Doubt::unknown(path.instance(), "edges"))
    }
}

/// No AIC has poly loops, so they are foreign. They are read all the same, as every faceted solid
/// is made of them.
fn polygon<'m>(model: &'m Model, path: Instance) -> Option<Vec<aic::CartesianPoint<'m>>> {
    let index = path.index().filter(|&it| model.keywords(it).eq(["POLY_LOOP"]))?;
    let Value::List(corners) = model.values(index).nth(1)? else { return None };
    let point = |it| if let Value::Instance(it) = it { model.at(it)?.downcast() } else { None };
    corners.into_iter().map(point).collect()
}

fn ordered<T>(mut all: Vec<T>, is_forward: bool) -> Vec<T> {
    if !is_forward {
        all.reverse();
    }
    all
}
