//! Cuts a patch into cells that are nearly flat, and keeps them in a tree of boxes.

use std::array;

use crate::doubt::{Budget, Result};
use crate::geometry::{Bounds, Frame, Interval, Jet, Patch, Vector};
use crate::informal::region::{Area, Region};

/// By how much of itself a derivative may change within a cell.
const CHANGE: f64 = 0.5;
/// How often a piece of a curve, and of a surface, may be halved along one parameter.
const HALVINGS: [u8; 2] = [14, 6];

pub(super) struct Cell {
    pub(super) area: Area,
    /// In the frame of the tree.
    pub(super) bounds: Bounds,
    /// The directions of the derivative by each parameter.
    directions: [Bounds; 2],
    pub(super) content: Content,
}

pub(super) enum Content {
    /// `sag` is how far it may be from flat.
    Leaf {
        sag: f64,
    },
    Halves(Box<[Cell; 2]>),
}

impl Cell {
    /// Whether two cells are neighbours that bend too little to meet again. A cell is its own
    /// neighbour.
    ///
    /// A chord is a mean of the derivatives by one parameter plus a mean of those by the other, so
    /// it is not zero if a projection keeps the two kinds apart.
    pub(super) fn is_simple_with(&self, other: &Self) -> bool {
        if !(0..2).all(|it| self.area[it].meets(other.area[it])) {
            return false;
        }
        let [us, vs] = [0, 1].map(|it| self.directions[it].union(other.directions[it]));
        let (u, v) = (us.centre(), vs.centre());
        if self.area[1].width() == 0.0 {
            return u.unit().is_some_and(|it| us.along(it).0 > 0.1);
        }
        let normal = u.cross(v);
        let Some((with_u, with_v)) = v.cross(normal).unit().zip(normal.cross(u).unit()) else {
            return false;
        };
        let most = |(low, high): (f64, f64)| high.max(-low);
        let (least_u, least_v) = (us.along(with_u).0, vs.along(with_v).0);
        let mixing = most(vs.along(with_u)) * most(us.along(with_v));
        least_u > 0.0 && least_v > 0.0 && least_u * least_v > 2.0 * mixing + 1e-4
    }
}

pub(super) struct Builder<'a> {
    pub(super) patch: &'a dyn Patch,
    pub(super) region: Option<&'a dyn Region>,
    pub(super) budget: &'a Budget,
    /// No cell is cut to be shorter than this.
    pub(super) resolution: f64,
    pub(super) uncertainty: f64,
}

impl Builder<'_> {
    /// `None` if all of it is outside the region.
    pub(super) fn tree(&self, area: Area) -> Result<Option<Cell>> {
        let [us, vs] = [0, 1].map(|it| self.patch.axes()[it].cuts(area[it], 1));
        // Boxes are tightest along the parameter that needs the fewest cuts.
        let [u, v] = self.patch.jet(area.map(|it| it.at(0.43))).slopes;
        let (along, across) =
            if vs.len() < us.len() && v != Vector::ZERO { (v, u) } else { (u, v) };
        let frame = Frame::around(Vector::ZERO, along.unit().unwrap_or(Vector::Z), across.unit());
        self.between(&frame, [&us, &vs])
    }

    fn between(&self, frame: &Frame, cuts: [&[f64]; 2]) -> Result<Option<Cell>> {
        let area = cuts.map(|it| Interval { low: it[0], high: it[it.len() - 1] });
        let which = usize::from(cuts[1].len() > cuts[0].len());
        if cuts[which].len() <= 2 {
            return self.cell(frame, area, [HALVINGS[usize::from(area[1].width() > 0.0)]; 2]);
        }
        if self.is_outside(area) {
            return Ok(None);
        }
        let (mut low, mut high, middle) = (cuts, cuts, cuts[which].len() / 2);
        (low[which], high[which]) = (&cuts[which][..=middle], &cuts[which][middle..]);
        Ok(joined(area, self.between(frame, low)?, self.between(frame, high)?))
    }

    pub(super) fn is_outside(&self, area: Area) -> bool {
        self.region.is_some_and(|it| it.excludes(area, self.budget))
    }

    fn cell(&self, frame: &Frame, area: Area, halvings: [u8; 2]) -> Result<Option<Cell>> {
        // Just inside, since a derivative may jump at a knot.
        const PLACES: [f64; 3] = [1e-5, 0.5, 1.0 - 1e-5];
        self.budget.check()?;
        let sample = |u: f64, v: f64| {
            self.budget.spend(4);
            let jet = self.patch.charged_jet([area[0].at(u), area[1].at(v)], self.budget);
            let slopes = array::from_fn(|it| frame.local_vector(jet.slopes[it]) * area[it].width());
            Jet { point: frame.local_point(jet.point), slopes }
        };
        let jets = PLACES.map(|u| match area[1].width() == 0.0 {
            true => [sample(u, 0.0); 3],
            false => PLACES.map(|v| sample(u, v)),
        });
        let rows = [array::from_fn(|v| jets.map(|it| it[v])), jets];
        let bends = [0, 1].map(|it| Bend::of(&rows[it], it, self.uncertainty));
        let need = |it: usize| match halvings[it] > 0 && bends[it].length > self.resolution {
            true => bends[it].change,
            false => 0.0,
        };
        let which = usize::from(need(1) > need(0));
        if need(which) > CHANGE {
            if self.is_outside(area) {
                return Ok(None);
            }
            let half = |interval| {
                let (mut area, mut halvings) = (area, halvings);
                (area[which], halvings[which]) = (interval, halvings[which] - 1);
                self.cell(frame, area, halvings)
            };
            let [low, high] = area[which].halves();
            return Ok(joined(area, half(low)?, half(high)?));
        }
        let (jets, sag) = (jets.as_flattened(), bends[0].sag + bends[1].sag);
        let margin = sag + self.uncertainty + 2e-5 * (bends[0].length + bends[1].length);
        Ok(Some(Cell {
            area,
            bounds: Bounds::of(jets.iter().map(|it| it.point)).grown(margin),
            directions: [0, 1]
                .map(|it| Bounds::of(jets.iter().filter_map(|jet| jet.slopes[it].unit()))),
            content: Content::Leaf { sag },
        }))
    }
}

fn joined(area: Area, low: Option<Cell>, high: Option<Cell>) -> Option<Cell> {
    match (low, high) {
        (Some(low), Some(high)) => {
            // What was left out between two halves may turn any way.
            let is_whole = (0..2).all(|it| {
                let (a, b) = (low.area[it], high.area[it]);
                a == area[it] && b == area[it]
                    || (a.low, a.high, b.high) == (area[it].low, b.low, area[it].high)
            });
            let any = Bounds::of([Vector::ZERO]).grown(1.0);
            let union = |it: usize| low.directions[it].union(high.directions[it]);
            Some(Cell {
                area,
                bounds: low.bounds.union(high.bounds),
                directions: if is_whole { [0, 1].map(union) } else { [any; 2] },
                content: Content::Halves(Box::new([low, high])),
            })
        }
        (low, high) => low.or(high),
    }
}

/// How a cell bends along one parameter.
struct Bend {
    length: f64,
    sag: f64,
    /// Of the derivative by this parameter, as a part of itself; or of the direction of the other,
    /// or of the normal.
    change: f64,
}

impl Bend {
    /// Each row runs along the parameter. The slopes are by the width of the cell.
    fn of(rows: &[[Jet; 3]; 3], which: usize, uncertainty: f64) -> Self {
        let spread = |[a, b, c]: [Vector; 3]| a.distance(b).max(b.distance(c)).max(a.distance(c));
        let (mut length, mut bend, mut twist) = (0.0_f64, 0.0_f64, 0.0_f64);
        for row in rows {
            let (slopes, chord) = (row.map(|it| it.slopes[which]), row[2].point - row[0].point);
            length =
                slopes.iter().fold(length.max(chord.length()), |most, it| most.max(it.length()));
            bend = bend.max(spread(slopes)).max(chord.distance(slopes[1]));
            let across = row.map(|it| it.slopes[1 - which]);
            if across.iter().all(|it| it.length() > uncertainty) {
                twist = twist.max(spread(across.map(|it| it.unit().unwrap_or_default())));
                // Where a surface folds, its derivatives may turn parallel and hardly change.
                let normals = row.map(|it| it.slopes[0].cross(it.slopes[1]).unit());
                if let [Some(a), Some(b), Some(c)] = normals {
                    twist = twist.max(spread([a, b, c]));
                }
            }
        }
        Self { length, sag: bend / 8.0, change: (bend / length).max(twist) }
    }
}
