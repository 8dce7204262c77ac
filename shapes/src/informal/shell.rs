//! How often, and which way, the faces of a shell use each edge.

use express_runtime::view::Instance;
use rustc_hash::FxHashMap;
use step_aic::{self as aic, Model};

use super::verdict::{Fault, Verdict};
use super::{Rule, Run, wording};
use crate::doubt::{Doubt, Result};
use crate::geometry::Vector;
use crate::read::Reader;
use crate::read::topology::{self, Circuit, Directed};

/// A corner of a polygon. Corners in one place are one, as exporters often write a point again.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Corner([u64; 3]);

impl Corner {
    pub(super) fn at(point: Vector) -> Self {
        // The sum turns -0 into 0.
        Self(point.0.map(|it| (it + 0.0).to_bits()))
    }

    pub(super) fn point(self) -> Vector {
        Vector(self.0.map(f64::from_bits))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Link<'m> {
    Edge(aic::Edge<'m>),
    /// A side of a polygon, from its lesser corner.
    Side(Corner, Corner),
}

/// The faces that use each link, in the order in which the shell comes to the links.
#[derive(Default)]
struct Uses<'m> {
    links: Vec<(Link<'m>, Vec<Directed<aic::Face<'m>>>)>,
    places: FxHashMap<Link<'m>, usize>,
    /// Why some uses may be missing.
    doubt: Option<Doubt>,
}

/// An oriented shell has the faces of the shell that it wraps, which is checked in its own right.
pub(super) fn wraps_another(set: aic::ConnectedFaceSet) -> bool {
    set.is::<aic::OrientedClosedShell>() || set.is::<aic::OrientedOpenShell>()
}

pub(super) fn check<'m>(
    run: &Run<'m>,
    reader: &mut Reader<'m, '_>,
    shell: aic::ConnectedFaceSet<'m>,
    verdicts: &mut Vec<Verdict<'m>>,
) {
    let (is_closed, is_open) = (shell.is::<aic::ClosedShell>(), shell.is::<aic::OpenShell>());
    if !is_closed && !is_open || wraps_another(shell) {
        return;
    }
    let uses = Uses::of(run.model, shell);
    let mut add = |rule, fault| verdicts.extend(Verdict::of(rule, shell.instance(), fault));
    if is_closed {
        add(Rule::Watertight, uses.free(reader));
        add(Rule::ClosedShellManifold, uses.crowded(reader));
        add(Rule::ClosedShellOrientation, uses.turned(reader));
    }
    if is_open {
        add(Rule::OpenShellManifold, uses.crowded(reader));
        add(Rule::OpenShellOrientation, uses.turned(reader));
    }
}

impl<'m> Uses<'m> {
    fn of(model: &'m Model, shell: aic::ConnectedFaceSet<'m>) -> Self {
        let mut uses = Self::default();
        match shell.cfs_faces() {
            Ok(faces) => {
                for face in faces {
                    let doubt = uses.add_face(model, face).err();
                    uses.doubt = uses.doubt.or(doubt);
                }
            }
            Err(error) => uses.doubt = Some(error.into()),
        }
        uses
    }

    fn add_face(&mut self, model: &'m Model, face: aic::Face<'m>) -> Result<()> {
        let face = topology::face(face)?;
        let mut add = |link, is_forward| {
            let place = *self.places.entry(link).or_insert(self.links.len());
            if place == self.links.len() {
                self.links.push((link, Vec::with_capacity(2)));
            }
            self.links[place]
                .1
                .push(Directed { is_forward: is_forward == face.is_forward, ..face });
        };
        for bound in face.item.bounds()? {
            match topology::circuit(model, bound)? {
                Circuit::Edges(all) => {
                    all.iter().for_each(|it| add(Link::Edge(it.item), it.is_forward))
                }
                Circuit::Polygon(corners) => {
                    for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
                        let (from, to) = (Corner::at(from), Corner::at(to));
                        if from != to {
                            add(Link::Side(from.min(to), from.max(to)), from < to);
                        }
                    }
                }
                Circuit::Vertex(_) => {}
            }
        }
        Ok(())
    }

    fn free(&self, reader: &mut Reader<'m, '_>) -> Result<Option<Fault<'m>>> {
        // What could not be read may be just what closes the shell.
        self.doubt.clone().map_or(Ok(()), Err)?;
        let free = || self.links.iter().filter(|it| it.1.len() == 1).map(|it| it.0);
        let is_side = |it| matches!(it, Link::Side(..));
        if free().any(is_side) && !free().all(is_side) {
            return Err(Doubt::new("its polygons and its edge loops cannot be matched"));
        }
        let ends = |link| match link {
            Link::Edge(edge) => Some([edge.edge_start().ok()?, edge.edge_end().ok()?]),
            Link::Side(..) => None,
        };
        let twin = free().next().and_then(ends).and_then(|[start, end]| {
            let has_them = |it| ends(it).is_some_and(|it| it == [start, end] || it == [end, start]);
            free().skip(1).find(|it| has_them(*it))
        });
        let twin = match twin {
            Some(Link::Edge(twin)) => {
                format!(", and is not sewn to #{} between the same vertices", twin.id())
            }
            _ => String::new(),
        };
        self.fault(
            reader,
            |uses| uses.len() == 1,
            |faces| format!("bounds only face {faces}{twin}"),
        )
    }

    fn crowded(&self, reader: &mut Reader<'m, '_>) -> Result<Option<Fault<'m>>> {
        let predicate = |faces| format!("is used more than twice, by the faces {faces}");
        self.fault(reader, |uses| uses.len() > 2, predicate)
    }

    fn turned(&self, reader: &mut Reader<'m, '_>) -> Result<Option<Fault<'m>>> {
        let is_turned =
            |uses: &[Directed<_>]| matches!(uses, [a, b] if a.is_forward == b.is_forward);
        self.fault(reader, is_turned, |faces| format!("runs the same way in the faces {faces}"))
    }

    /// `predicate` says what is wrong with a link, given its faces.
    fn fault(
        &self,
        reader: &mut Reader<'m, '_>,
        is_faulty: impl Fn(&[Directed<aic::Face<'m>>]) -> bool,
        predicate: impl FnOnce(String) -> String,
    ) -> Result<Option<Fault<'m>>> {
        let mut faulty = self.links.iter().filter(|it| is_faulty(&it.1));
        let Some((link, uses)) = faulty.next() else {
            return self.doubt.clone().map_or(Ok(None), Err);
        };
        let mut stops: Vec<Instance> =
            uses.last().map(|it| it.item.instance()).into_iter().collect();
        let name = match *link {
            Link::Edge(edge) => {
                stops.push(edge.instance());
                wording::edge(reader, edge)
            }
            Link::Side(from, to) => {
                let [from, to] = [from, to].map(|it| wording::point(it.point()));
                format!("the side from {from} to {to}")
            }
        };
        let predicate = predicate(wording::ids(uses.iter().map(|it| it.item.id())));
        let others = wording::others(1 + faulty.count(), "edge");
        Ok(Some(Fault { witness: format!("{name} {predicate}{others}"), stops }))
    }
}
