//! Looks for two places of one curve or surface that are in one point of space.
//!
//! Each pair of cells whose boxes overlap is drawn together until it is as close as it comes. What
//! is reported has thus been evaluated on the geometry itself, and never on a mesh of it.

mod tree;

use self::tree::{Builder, Cell, Content};
use super::region::{Area, MARGIN, Region, share};
use super::wording;
use crate::doubt::{Budget, Doubt, Result};
use crate::geometry::{Bounds, Interval, Patch, Uv, Vector, descend};
use crate::read::Context;

/// A loop that is smaller than this part of the whole is taken for noise in the numbers.
const RESOLUTION: f64 = 1e-4;
/// Where a way between two places is looked at. They are uneven so as to fit no pattern of knots.
const STOPS: [f64; 7] = [0.47, 0.23, 0.79, 0.09, 0.93, 0.36, 0.64];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Crossing {
    pub(super) at: [Uv; 2],
    pub(super) point: Vector,
    /// Between the two points.
    gap: f64,
    /// How far the patch goes from the point between the two places.
    reach: f64,
}

impl Crossing {
    pub(super) fn measures(&self, context: &Context) -> String {
        let length = |it| wording::length(it, context);
        let gap = match self.gap > 1e-2 * context.uncertainty() {
            true => format!(" (the two points are {} apart)", length(self.gap)),
            false => String::new(),
        };
        format!("and goes {} away in between{gap}", length(self.reach))
    }
}

/// A crossing within `area`, and within the region if there is one.
pub(super) fn find(
    patch: &dyn Patch,
    area: Area,
    region: Option<&dyn Region>,
    context: &Context,
    budget: &Budget,
) -> Result<Option<Crossing>> {
    let samples = STOPS.iter().zip(STOPS.iter().cycle().skip(3));
    let samples = samples.map(|(&u, &v)| patch.jet([area[0].at(u), area[1].at(v)]).point);
    let size = Bounds::of(samples).diagonal();
    if !size.is_finite() {
        return Err(Doubt::new("its geometry has points that cannot be computed"));
    }
    let (resolution, uncertainty) = (context.slack().max(RESOLUTION * size), context.uncertainty());
    let search =
        Search { cells: Builder { patch, region, budget, resolution, uncertainty }, area, size };
    search.cells.tree(area)?.map_or(Ok(None), |root| search.within(&root))
}

struct Search<'a> {
    cells: Builder<'a>,
    area: Area,
    size: f64,
}

/// What two cells come to.
enum Contact {
    /// They do not meet, or only as neighbours, at a seam or at a pole.
    Sound,
    Crossing(Crossing),
    /// They cross where the face is not. Other points of the two may be in it.
    Unused,
}

impl Search<'_> {
    fn within(&self, cell: &Cell) -> Result<Option<Crossing>> {
        match &cell.content {
            Content::Halves(halves) if !cell.is_simple_with(cell) => {
                let [low, high] = &**halves;
                either(self.across(low, high)?, || either(self.within(low)?, || self.within(high)))
            }
            _ => Ok(None),
        }
    }

    fn across(&self, a: &Cell, b: &Cell) -> Result<Option<Crossing>> {
        self.cells.budget.spend(1);
        self.cells.budget.check()?;
        if !a.bounds.meets(&b.bounds) || a.is_simple_with(b) {
            return Ok(None);
        }
        match (&a.content, &b.content) {
            (Content::Leaf { sag }, Content::Leaf { sag: other }) => {
                self.pair([a.area, b.area], sag + other)
            }
            (Content::Halves(_), Content::Halves(_))
                if b.bounds.diagonal() > a.bounds.diagonal() =>
            {
                self.across(b, a)
            }
            (Content::Halves(halves), _) => {
                either(self.across(&halves[0], b)?, || self.across(&halves[1], b))
            }
            (_, Content::Halves(halves)) => {
                either(self.across(a, &halves[0])?, || self.across(a, &halves[1]))
            }
        }
    }

    fn pair(&self, areas: [Area; 2], sag: f64) -> Result<Option<Crossing>> {
        self.cells.budget.check()?;
        match self.contact(areas, sag) {
            Contact::Sound => Ok(None),
            Contact::Crossing(crossing) => Ok(Some(crossing)),
            Contact::Unused if areas.iter().any(|it| self.cells.is_outside(*it)) => Ok(None),
            Contact::Unused => {
                let share = |&(cell, it): &(usize, usize)| share(areas[cell][it], self.area[it]);
                let sides = [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter();
                let longest = sides.max_by(|a, b| share(a).total_cmp(&share(b)));
                let Some((cell, which)) = longest.filter(|it| share(it) > 2.0 * MARGIN) else {
                    return Ok(None);
                };
                let half = |interval| {
                    let mut areas = areas;
                    areas[cell][which] = interval;
                    self.pair(areas, 0.0)
                };
                let [low, high] = areas[cell][which].halves();
                either(half(low)?, || half(high))
            }
        }
    }

    fn contact(&self, areas: [Area; 2], sag: f64) -> Contact {
        let Builder { uncertainty, resolution, .. } = self.cells;
        let from = |[a, b]: [f64; 2]| {
            let start = [areas[0].map(|it| it.at(a)), areas[1].map(|it| it.at(b))];
            self.closest(start, areas, 1e-3 * uncertainty)
        };
        // Cells that graze each other can be closest in more places than one.
        let mut closest = from([0.5, 0.5]);
        for start in [[0.1, 0.1], [0.9, 0.9], [0.1, 0.9], [0.9, 0.1]] {
            if closest.1 > uncertainty && closest.1 < sag {
                closest = Some(from(start)).filter(|it| it.1 < closest.1).unwrap_or(closest);
            }
        }
        if closest.1 > uncertainty || closest.1.is_nan() {
            return Contact::Sound;
        }
        let (at, gap, reach) = if self.reach(closest.0, resolution) > resolution {
            // The two sides of a sharp corner are close too, but closest at its tip.
            let (at, gap) = self.closest(closest.0, [self.area; 2], 1e-15 * self.size);
            (at, gap, Some(self.reach(at, f64::INFINITY)).filter(|it| *it > resolution))
        } else {
            (closest.0, closest.1, None)
        };
        let Some(reach) = reach.or_else(|| self.pinch(at)) else { return Contact::Sound };
        if self.is_used(at) {
            Contact::Crossing(Crossing { at, point: self.point(at[0]), gap, reach })
        } else {
            Contact::Unused
        }
    }

    fn is_used(&self, at: [Uv; 2]) -> bool {
        let Builder { region: Some(region), patch, budget, .. } = self.cells else { return true };
        let depths = at.map(|it| region.depth(it, budget));
        // Where the surface itself ends there is no doubt about the outline.
        let is_at_end = |at: Uv| {
            let limits = patch.axes().map(|it| it.limits());
            (0..2).any(|it| {
                limits[it].width() > 0.0 && [limits[it].low, limits[it].high].contains(&at[it])
            })
        };
        let is_in = |it: usize| depths[it] > MARGIN;
        let is_on = |it: usize| depths[it] > -1e-3 * MARGIN && is_at_end(at[it]);
        is_in(0) && (is_in(1) || is_on(1)) || is_on(0) && is_in(1)
    }

    fn point(&self, at: Uv) -> Vector {
        self.cells.patch.charged_jet(at, self.cells.budget).point
    }

    fn closest(&self, [[u, v], [s, t]]: [Uv; 2], [a, b]: [Area; 2], enough: f64) -> ([Uv; 2], f64) {
        let Builder { patch, budget, .. } = self.cells;
        let residual = |[u, v, s, t]: [f64; 4]| {
            budget.spend(8);
            let (a, b) = (patch.charged_jet([u, v], budget), patch.charged_jet([s, t], budget));
            (a.point - b.point, [a.slopes[0], a.slopes[1], b.slopes[0] * -1.0, b.slopes[1] * -1.0])
        };
        let ([u, v, s, t], gap) = descend(residual, [u, v, s, t], [a[0], a[1], b[0], b[1]], enough);
        ([[u, v], [s, t]], gap)
    }

    /// How far from the first place one must go to get to the second, or any figure over `enough`.
    /// A way may leave at one side and come back at the other, which is short if the two meet.
    fn reach(&self, [from, to]: [Uv; 2], enough: f64) -> f64 {
        let start = self.point(from);
        let ways = |it: usize| {
            let direct = to[it] - from[it];
            let round = direct - self.area[it].width().copysign(direct);
            [direct].into_iter().chain((direct != 0.0).then_some(round))
        };
        let reach = |way: Uv| {
            let stop = |share: f64| [0, 1].map(|it| self.area[it].wrap(from[it] + way[it] * share));
            let mut most: f64 = 0.0;
            for share in STOPS {
                if most <= enough {
                    most = most.max(self.point(stop(share)).distance(start));
                }
            }
            most
        };
        let mut least = f64::INFINITY;
        for way in ways(0).flat_map(|u| ways(1).map(move |v| [u, v])) {
            least = least.min(reach(way));
            if least <= self.cells.resolution {
                break;
            }
        }
        least
    }

    /// If a surface shrinks to a point between two places and opens out on both sides, as an
    /// hourglass does, how wide it opens. A pole is no pinch, as nothing lies beyond it.
    fn pinch(&self, [a, b]: [Uv; 2]) -> Option<f64> {
        const STEP: f64 = 0.02;
        let Builder { resolution, region, budget, .. } = self.cells;
        let share = |it: usize| share(Interval::between(a[it], b[it]), self.area[it]);
        let is_across = |&it: &usize| share(1 - it) > STEP && share(it) < STEP / 100.0;
        let across = (0..2).filter(|&it| self.area[it].width() > 0.0).find(is_across)?;
        let between = [0, 1].map(|it| a[it] + STOPS[0] * (b[it] - a[it]));
        if self.point(between).distance(self.point(a)) > resolution {
            return None;
        }
        let opening = |side: f64| {
            let [a, b] = [a, b].map(|mut at| {
                at[across] += side * STEP * self.area[across].width();
                let is_inside = self.area[across].clamp(at[across]) == at[across];
                (is_inside && region.is_none_or(|it| it.depth(at, budget) > 0.0))
                    .then(|| self.point(at))
            });
            Some(a?.distance(b?)).filter(|it| *it > resolution)
        };
        Some(opening(-1.0)?.min(opening(1.0)?))
    }
}

fn either(
    first: Option<Crossing>,
    second: impl FnOnce() -> Result<Option<Crossing>>,
) -> Result<Option<Crossing>> {
    if first.is_some() { Ok(first) } else { second() }
}
