//! Whether a set of faces or of edges is one piece. To share a vertex is enough.

use express_runtime::view::Instance;
use rustc_hash::FxHashMap;
use step_aic as aic;

use super::shell::{Corner, wraps_another};
use super::verdict::{Fault, Verdict};
use super::{Rule, Run, wording};
use crate::doubt::{Doubt, Result};
use crate::geometry::Vector;
use crate::read::Reader;
use crate::read::topology::{self, Circuit};

pub(super) fn faces<'m>(
    run: &Run<'m>,
    reader: &mut Reader<'m, '_>,
    set: aic::ConnectedFaceSet<'m>,
    verdicts: &mut Vec<Verdict<'m>>,
) {
    let mut fault = || {
        let mut pieces = Pieces::default();
        for face in set.cfs_faces()? {
            let face = topology::face(face)?.item;
            pieces.add_member(face.instance());
            for bound in face.bounds()? {
                match topology::circuit(run.model, bound)? {
                    Circuit::Edges(all) => {
                        all.iter().try_for_each(|it| pieces.add_edge(it.item))?
                    }
                    Circuit::Polygon(all) => {
                        all.into_iter().for_each(|it| pieces.touch(Joint::Corner(Corner::at(it))));
                    }
                    Circuit::Vertex(vertex) => pieces.touch(Joint::Vertex(vertex)),
                }
            }
        }
        pieces.fault(reader, "face")
    };
    if !wraps_another(set) {
        verdicts.extend(Verdict::of(Rule::FacesConnected, set.instance(), fault()));
    }
}

pub(super) fn edges<'m>(
    _: &Run<'m>,
    reader: &mut Reader<'m, '_>,
    set: aic::ConnectedEdgeSet<'m>,
    verdicts: &mut Vec<Verdict<'m>>,
) {
    let mut fault = || {
        let mut pieces = Pieces::default();
        for edge in set.ces_edges()? {
            let edge = topology::edge(edge)?.item;
            pieces.add_member(edge.instance());
            pieces.add_edge(edge)?;
        }
        pieces.fault(reader, "edge")
    };
    verdicts.extend(Verdict::of(Rule::EdgesConnected, set.instance(), fault()));
}

/// What two members can share.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Joint<'m> {
    Vertex(aic::Vertex<'m>),
    Corner(Corner),
}

/// Disjoint sets of members.
#[derive(Default)]
struct Pieces<'m> {
    /// Each with an earlier member of its piece, or with itself if it is the first.
    members: Vec<(Instance<'m>, usize)>,
    /// Each with the first member that has it.
    joints: Vec<(Joint<'m>, usize)>,
    owners: FxHashMap<Joint<'m>, usize>,
    edges: FxHashMap<aic::Edge<'m>, usize>,
    /// The parent of each subedge, and the member that has the subedge.
    parents: Vec<(aic::Edge<'m>, usize)>,
}

impl<'m> Pieces<'m> {
    fn add_member(&mut self, member: Instance<'m>) {
        self.members.push((member, self.members.len()));
    }

    /// To the last member.
    fn add_edge(&mut self, edge: aic::Edge<'m>) -> Result<()> {
        let member = self.members.len() - 1;
        self.edges.insert(edge, member);
        if let Some(subedge) = edge.downcast::<aic::Subedge>() {
            self.parents.push((topology::edge(subedge.parent_edge()?)?.item, member));
        }
        self.touch(Joint::Vertex(edge.edge_start()?));
        self.touch(Joint::Vertex(edge.edge_end()?));
        Ok(())
    }

    fn touch(&mut self, joint: Joint<'m>) {
        let member = self.members.len() - 1;
        match self.owners.get(&joint) {
            Some(&owner) => self.join(owner, member),
            None => {
                self.owners.insert(joint, member);
                self.joints.push((joint, member));
            }
        }
    }

    fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.first(a), self.first(b));
        self.members[a.max(b)].1 = a.min(b);
    }

    fn first(&mut self, mut member: usize) -> usize {
        while self.members[member].1 != member {
            self.members[member].1 = self.members[self.members[member].1].1;
            member = self.members[member].1;
        }
        member
    }

    fn fault(mut self, reader: &mut Reader<'m, '_>, noun: &str) -> Result<Option<Fault<'m>>> {
        for (parent, member) in std::mem::take(&mut self.parents) {
            if let Some(&owner) = self.edges.get(&parent) {
                self.join(owner, member);
            }
        }
        let firsts: Vec<_> = (0..self.members.len()).map(|it| self.first(it)).collect();
        let Some(&stray) = firsts.iter().find(|&&it| it != 0) else { return Ok(None) };
        let is_corner = |it: &(Joint, usize)| matches!(it.0, Joint::Corner(_));
        if self.joints.iter().any(is_corner) && !self.joints.iter().all(is_corner) {
            return Err(Doubt::new("its polygons and its edge loops cannot be matched"));
        }

        let mut points = |piece| -> Vec<Vector> {
            let joints = self.joints.iter().filter(|it| firsts[it.1] == piece);
            let point = |(joint, _): &(Joint<'m>, usize)| match *joint {
                Joint::Vertex(vertex) => reader.vertex(vertex).ok(),
                Joint::Corner(corner) => Some(corner.point()),
            };
            joints.filter_map(point).collect()
        };
        let gap = close_pair(&points(0), &points(stray)).map_or(String::new(), |(a, b)| {
            let length = wording::length(a.distance(b), reader.context());
            let [a, b] = [a, b].map(wording::point);
            format!(", and their pieces have vertices at {a} and {b}, {length} apart")
        });
        let count = firsts.iter().enumerate().filter(|(place, first)| place == *first).count();
        let (first, stray) = (self.members[0].0, self.members[stray].0);
        let witness = format!(
            "it falls into {count} pieces: nothing joins {noun} #{} to {noun} #{}{gap}",
            first.id(),
            stray.id()
        );
        Ok(Some(Fault { witness, stops: vec![stray] }))
    }
}

/// A point of each list that are near each other, found in linear time.
fn close_pair(these: &[Vector], those: &[Vector]) -> Option<(Vector, Vector)> {
    let nearest = |all: &[Vector], to: Vector| {
        all.iter().copied().min_by(|a, b| a.distance(to).total_cmp(&b.distance(to)))
    };
    let this = nearest(these, nearest(those, *these.first()?)?)?;
    Some((this, nearest(those, this)?))
}
