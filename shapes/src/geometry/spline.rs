//! Rational B-splines of one parameter or two.

use super::{Axis, Bounds, Interval, Jet, Uv, Vector};

/// One more than the highest degree. CAD kernels stop at 25.
const ORDER: usize = 33;
/// Evaluation is quicker with less to clear, and most splines are of low degree.
const LOW_ORDER: usize = 6;

/// A knot vector with its degree.
#[derive(Clone, Debug)]
pub(crate) struct Knots {
    degree: usize,
    /// Each as often as its multiplicity says.
    values: Vec<f64>,
}

/// The basis functions that are not zero at one parameter value.
struct Basis<const N: usize> {
    /// The control point of the first.
    first: usize,
    values: [f64; N],
    slopes: [f64; N],
}

impl Knots {
    /// Knots with their multiplicities, for `count` control points. An error is a predicate.
    pub(crate) fn new(
        degree: i64,
        count: usize,
        knots: impl IntoIterator<Item = (f64, i64)>,
    ) -> Result<Self, &'static str> {
        let degree = usize::try_from(degree).ok().filter(|it| (1..ORDER).contains(it));
        let degree = degree.ok_or("has a degree that is not from 1 to 32")?;
        let misfit = "has knots that do not fit its degree and its control points";
        let (wanted, mut values) = (count + degree + 1, Vec::new());
        for (knot, multiplicity) in knots {
            let fits = |it: &usize| (1..=wanted - values.len()).contains(it);
            let multiplicity = usize::try_from(multiplicity).ok().filter(fits).ok_or(misfit)?;
            values.extend(std::iter::repeat_n(knot, multiplicity));
        }
        if count <= degree || values.len() != wanted {
            return Err(misfit);
        }
        let knots = Self { degree, values };
        match knots.values.is_sorted() && knots.range().width().is_normal() {
            true => Ok(knots),
            false => Err("has knots that do not rise"),
        }
    }

    /// What a curve has in place of a second parameter.
    pub(crate) fn none() -> Self {
        Self { degree: 0, values: vec![0.0, 1.0] }
    }

    fn count(&self) -> usize {
        self.values.len() - self.degree - 1
    }

    fn range(&self) -> Interval {
        Interval { low: self.values[self.degree], high: self.values[self.count()] }
    }

    fn basis<const N: usize>(&self, at: f64) -> Basis<N> {
        let Self { degree, values: knots } = self;
        let (at, end) = (self.range().clamp(at), self.range().high);
        // The last span that starts at or before the value, and is not empty.
        let span = degree + knots[degree + 1..].partition_point(|&it| it <= at && it < end);
        let (mut values, mut slopes) = ([0.0; N], [0.0; N]);
        values[0] = 1.0;
        for level in 1..=*degree {
            let (mut value, mut slope) = (0.0, 0.0);
            for place in 0..level {
                let (low, high) = (knots[span + place + 1 - level], knots[span + place + 1]);
                let share = values[place] / (high - low);
                values[place] = value + (high - at) * share;
                slopes[place] = slope - level as f64 * share;
                (value, slope) = ((at - low) * share, level as f64 * share);
            }
            (values[level], slopes[level]) = (value, slope);
        }
        Basis { first: span - degree, values, slopes }
    }
}

/// Control points with their weights and knots.
#[derive(Clone, Debug)]
pub(crate) struct Net {
    knots: [Knots; 2],
    /// Each times its weight, and that weight. The second parameter runs fastest.
    points: Vec<(Vector, f64)>,
    /// What `points` are measured from, which keeps the digits of a part far from the origin.
    origin: Vector,
    size: f64,
}

impl Net {
    /// An error is a predicate.
    pub(crate) fn new(
        knots: [Knots; 2],
        points: &[Vector],
        weights: Option<Vec<f64>>,
    ) -> Result<Self, &'static str> {
        let weights = weights.unwrap_or_else(|| vec![1.0; points.len()]);
        if points.len() != knots[0].count() * knots[1].count() || weights.len() != points.len() {
            return Err("has lists of control points or weights that differ in length");
        }
        if !weights.iter().all(|it| *it > 0.0) {
            return Err("has a weight that is not positive");
        }
        let greatest = weights.iter().copied().fold(0.0, f64::max);
        if !weights.iter().all(|it| it / greatest >= 1e-9) {
            return Err("has weights too far apart to compute with");
        }
        let (origin, size) = (points[0], Bounds::of(points.iter().copied()).diagonal());
        let weighted = |(point, weight): (&Vector, f64)| {
            ((*point - origin) * (weight / greatest), weight / greatest)
        };
        Ok(Self { knots, points: points.iter().zip(weights).map(weighted).collect(), origin, size })
    }

    pub(super) fn cost(&self) -> usize {
        let [u, v] = self.knots.each_ref().map(|it| it.degree + 1);
        1 + (u * u + v * v + u * v) / 8
    }

    /// One of its parameters. The flags of a file are not trusted to say whether that is closed:
    /// it is if the ends are within `slack`, and the spline is much larger than the gap.
    pub(super) fn axis(&self, which: usize, slack: f64) -> Axis {
        let (knots, other) = (&self.knots[which], &self.knots[1 - which]);
        let range = knots.range();
        let mut joints = knots.values.clone();
        joints.dedup();
        joints.retain(|&it| range.low < it && it < range.high);
        let count = 2 * other.count();
        let is_closed = (0..=count).all(|step| {
            let across = other.range().at(step as f64 / count as f64);
            let point = |at| self.jet(if which == 0 { [at, across] } else { [across, at] }).point;
            let gap = point(range.low).distance(point(range.high));
            gap <= slack.min(1e-3 * self.size)
        });
        // A sliver has ends that are close without meeting.
        let point = |at| {
            let across = other.range().at(0.43);
            self.jet(if which == 0 { [at, across] } else { [across, at] }).point
        };
        let reach = |at| point(range.low).distance(point(at));
        let is_closed = is_closed && reach(range.at(0.43)) > 10.0 * reach(range.high);
        Axis { is_closed, joints, pieces: knots.degree.div_ceil(2), ..Axis::straight(range) }
    }

    pub(super) fn jet(&self, at: Uv) -> Jet {
        match self.knots.iter().all(|it| it.degree < LOW_ORDER) {
            true => self.jet_of_order::<LOW_ORDER>(at),
            false => self.jet_of_order::<ORDER>(at),
        }
    }

    fn jet_of_order<const N: usize>(&self, at: Uv) -> Jet {
        let [rows, columns] = &self.knots;
        let (u, v) = (rows.basis::<N>(at[0]), columns.basis::<N>(at[1]));
        let add = |sum: &mut (Vector, f64), term: (Vector, f64), factor: f64| {
            *sum = (sum.0 + term.0 * factor, sum.1 + term.1 * factor);
        };
        let [mut sum, mut by_u, mut by_v] = [(Vector::ZERO, 0.0); 3];
        for row in 0..=rows.degree {
            let start = (u.first + row) * columns.count() + v.first;
            let [mut row_sum, mut row_by_v] = [(Vector::ZERO, 0.0); 2];
            for (column, &point) in self.points[start..=start + columns.degree].iter().enumerate() {
                add(&mut row_sum, point, v.values[column]);
                add(&mut row_by_v, point, v.slopes[column]);
            }
            add(&mut sum, row_sum, u.values[row]);
            add(&mut by_u, row_sum, u.slopes[row]);
            add(&mut by_v, row_by_v, u.values[row]);
        }
        let scale = sum.1.recip();
        let point = sum.0 * scale;
        let slope = |(slope, weight): (Vector, f64)| (slope - point * weight) * scale;
        Jet { point: self.origin + point, slopes: [slope(by_u), slope(by_v)] }
    }
}
