//! Vectors, frames and boxes in three dimensions.

use std::ops::{Add, Mul, Sub};

/// A point or a displacement. One in a plane has 0 as its third component.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Vector(pub(crate) [f64; 3]);

impl Vector {
    pub(crate) const ZERO: Self = Self([0.0; 3]);
    pub(crate) const X: Self = Self([1.0, 0.0, 0.0]);
    pub(crate) const Y: Self = Self([0.0, 1.0, 0.0]);
    pub(crate) const Z: Self = Self([0.0, 0.0, 1.0]);

    fn zip(self, other: Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        let (Self([a, b, c]), Self([x, y, z])) = (self, other);
        Self([combine(a, x), combine(b, y), combine(c, z)])
    }

    pub(crate) fn dot(self, other: Self) -> f64 {
        let Self([x, y, z]) = self.zip(other, f64::mul);
        x + y + z
    }

    pub(crate) fn cross(self, other: Self) -> Self {
        let (Self([a, b, c]), Self([x, y, z])) = (self, other);
        Self([b * z - c * y, c * x - a * z, a * y - b * x])
    }

    pub(crate) fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    pub(crate) fn distance(self, other: Self) -> f64 {
        (self - other).length()
    }

    /// A distance from this point that may be nothing but rounding.
    pub(crate) fn noise(self) -> f64 {
        1e-13 * self.length()
    }

    pub(crate) fn unit(self) -> Option<Self> {
        let length = self.length();
        length.is_normal().then(|| self * length.recip())
    }

    /// What is left without its part along the unit vector `axis`.
    pub(crate) fn across(self, axis: Self) -> Self {
        self - axis * self.dot(axis)
    }
}

impl Add for Vector {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.zip(other, f64::add)
    }
}

impl Sub for Vector {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.zip(other, f64::sub)
    }
}

impl Mul<f64> for Vector {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        self.zip(Self([factor; 3]), f64::mul)
    }
}

/// An origin, and three axes of one length at right angles.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    pub(crate) origin: Vector,
    pub(crate) axes: [Vector; 3],
}

impl Frame {
    /// The frame around the unit vector `z` whose x axis is nearest to `rough_x`. Without that, or
    /// if it is parallel to `z`, the x axis is the default of Part 42.
    pub(crate) fn around(origin: Vector, z: Vector, rough_x: Option<Vector>) -> Self {
        let across = rough_x.into_iter().chain([Vector::X, Vector::Y]).map(|it| it.across(z));
        let x = across.filter(|it| it.length() > 1e-12).find_map(Vector::unit).unwrap_or(Vector::X);
        Self { origin, axes: [x, z.cross(x), z] }
    }

    pub(crate) fn vector(&self, Vector([x, y, z]): Vector) -> Vector {
        self.axes[0] * x + self.axes[1] * y + self.axes[2] * z
    }

    pub(crate) fn point(&self, local: Vector) -> Vector {
        self.origin + self.vector(local)
    }

    pub(crate) fn local_vector(&self, vector: Vector) -> Vector {
        let [x, y, z] = self.axes;
        Vector([x.dot(vector), y.dot(vector), z.dot(vector)]) * x.dot(x).recip()
    }

    pub(crate) fn local_point(&self, point: Vector) -> Vector {
        self.local_vector(point - self.origin)
    }
}

/// A box along the axes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    low: Vector,
    high: Vector,
}

impl Bounds {
    pub(crate) const EMPTY: Self =
        Self { low: Vector([f64::INFINITY; 3]), high: Vector([f64::NEG_INFINITY; 3]) };

    pub(crate) fn of(points: impl IntoIterator<Item = Vector>) -> Self {
        points.into_iter().fold(Self::EMPTY, |all, it| all.union(Self { low: it, high: it }))
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self { low: self.low.zip(other.low, f64::min), high: self.high.zip(other.high, f64::max) }
    }

    pub(crate) fn grown(self, margin: f64) -> Self {
        Self { low: self.low - Vector([margin; 3]), high: self.high + Vector([margin; 3]) }
    }

    pub(crate) fn meets(&self, other: &Self) -> bool {
        (0..3).all(|it| self.low.0[it] <= other.high.0[it] && other.low.0[it] <= self.high.0[it])
    }

    pub(crate) fn centre(&self) -> Vector {
        (self.low + self.high) * 0.5
    }

    pub(crate) fn diagonal(&self) -> f64 {
        self.low.distance(self.high)
    }

    /// The least and the greatest dot product of `direction` with a point in the box.
    pub(crate) fn along(&self, direction: Vector) -> (f64, f64) {
        let middle = self.centre().dot(direction);
        let reach = (self.high - self.low).dot(Vector(direction.0.map(f64::abs))) / 2.0;
        (middle - reach, middle + reach)
    }
}
