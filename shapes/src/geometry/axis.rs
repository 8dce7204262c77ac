//! The values that one parameter takes.

use std::f64::consts::TAU;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval {
    pub(crate) low: f64,
    pub(crate) high: f64,
}

impl Interval {
    pub(crate) const ALL: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY };
    pub(crate) const EMPTY: Self = Self { low: f64::INFINITY, high: f64::NEG_INFINITY };
    pub(crate) const ZERO: Self = Self { low: 0.0, high: 0.0 };

    pub(crate) fn between(a: f64, b: f64) -> Self {
        Self { low: a.min(b), high: a.max(b) }
    }

    pub(crate) fn around(middle: f64, reach: f64) -> Self {
        Self::between(middle - reach, middle + reach)
    }

    pub(crate) fn with(self, value: f64) -> Self {
        Self { low: self.low.min(value), high: self.high.max(value) }
    }

    /// The part of it that lies in `other`.
    pub(crate) fn within(self, other: Self) -> Self {
        Self { low: other.clamp(self.low), high: other.clamp(self.high) }
    }

    pub(crate) fn width(self) -> f64 {
        self.high - self.low
    }

    pub(crate) fn is_bounded(self) -> bool {
        self.width().is_finite()
    }

    pub(crate) fn at(self, fraction: f64) -> f64 {
        self.low + self.width() * fraction
    }

    /// Unlike [`f64::clamp`], this takes any bounds.
    pub(crate) fn clamp(self, value: f64) -> f64 {
        value.max(self.low).min(self.high)
    }

    pub(crate) fn meets(self, other: Self) -> bool {
        self.low <= other.high && other.low <= self.high
    }

    pub(crate) fn halves(self) -> [Self; 2] {
        [Self { high: self.at(0.5), ..self }, Self { low: self.at(0.5), ..self }]
    }

    /// The value that is a whole number of widths from `value`, and inside.
    pub(crate) fn wrap(self, value: f64) -> f64 {
        match self.low <= value && value <= self.high {
            true => value,
            false => self.low + (value - self.low).rem_euclid(self.width()),
        }
    }
}

/// The range of a parameter, and how finely it must be cut for each piece to be simple.
#[derive(Clone, Debug)]
pub(crate) struct Axis {
    pub(crate) range: Interval,
    /// Whether the ends meet, so that the parameter goes round.
    pub(crate) is_closed: bool,
    /// Where one formula gives way to the next, in rising order and without the ends.
    pub(crate) joints: Vec<f64>,
    /// The pieces between two joints.
    pub(crate) pieces: usize,
    /// The greatest width of a piece.
    pub(crate) stride: f64,
}

impl Axis {
    /// The most pieces between two joints.
    const PIECES: usize = 4096;

    pub(crate) const fn straight(range: Interval) -> Self {
        Self { range, is_closed: false, joints: Vec::new(), pieces: 1, stride: f64::INFINITY }
    }

    /// An angle between two values in radians, in a unit of `radians`.
    pub(crate) fn arc(from: f64, to: f64, radians: f64) -> Self {
        let range = Interval::between(from / radians, to / radians);
        Self { stride: TAU / 8.0 / radians, ..Self::straight(range) }
    }

    pub(crate) fn turn(radians: f64) -> Self {
        Self { is_closed: true, ..Self::arc(0.0, TAU, radians) }
    }

    pub(crate) fn finer(&self, factor: usize) -> Self {
        let pieces = (self.pieces * factor).min(Self::PIECES);
        Self { pieces, stride: self.stride / factor as f64, ..self.clone() }
    }

    pub(crate) fn period(&self) -> Option<f64> {
        self.is_closed.then(|| self.range.width())
    }

    /// How far the parameter may move.
    pub(crate) fn limits(&self) -> Interval {
        if self.is_closed { Interval::ALL } else { self.range }
    }

    pub(crate) fn fold(&self, value: f64) -> f64 {
        if self.is_closed { self.range.wrap(value) } else { self.range.clamp(value) }
    }

    /// The whole periods that bring `value` nearest to `target` when they are added to it.
    pub(crate) fn shift(&self, value: f64, target: f64) -> f64 {
        self.period().map_or(0.0, |period| ((target - value) / period).round() * period)
    }

    /// Two values close on either side of `value`, for a derivative by differences.
    pub(crate) fn neighbours(&self, value: f64) -> Interval {
        let scale = if self.range.is_bounded() { self.range.width() } else { 1.0 + value.abs() };
        Interval::around(value, 1e-7 * scale).within(self.limits())
    }

    /// The ends of the pieces of `part` in rising order, with each piece cut into `density`. On a
    /// closed axis `part` may lie anywhere, but is at most one period wide.
    pub(crate) fn cuts(&self, part: Interval, density: usize) -> Vec<f64> {
        let mut joints = Vec::new();
        let mut add = |shift: f64, all: &[f64]| {
            let start = all.partition_point(|it| it + shift <= part.low);
            joints
                .extend(all[start..].iter().map(|it| it + shift).take_while(|it| *it < part.high));
        };
        let shift = self.period().map_or(0.0, |_| part.low - self.range.wrap(part.low));
        add(shift, &self.joints);
        if let Some(period) = self.period() {
            add(shift, &[self.range.high]);
            add(shift + period, &self.joints);
        }
        let (mut cuts, mut low) = (vec![part.low], part.low);
        for high in joints.into_iter().chain([part.high]) {
            let span = Interval { low, high };
            let strides = (span.width() / self.stride).ceil() as usize;
            let count = strides.clamp(self.pieces, Self::PIECES) * density;
            cuts.extend((1..count).map(|it| span.at(it as f64 / count as f64)).chain([high]));
            low = high;
        }
        cuts
    }
}
