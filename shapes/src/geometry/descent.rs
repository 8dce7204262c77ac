//! Makes a vector as short as it can be near a start: Levenberg and Marquardt's method, in a box.

use std::array;

use super::{Interval, Vector};

const EVALUATIONS: usize = 80;
/// Keeps the equations solvable where there are more parameters than they determine.
const LEAST_DAMPING: f64 = 1e-13;
/// A step that gains less than this part of the length is the last.
const LEAST_GAIN: f64 = 1e-6;

/// `residual` gives the vector and its derivative by each parameter. This returns the parameters
/// and the length, as soon as that is no more than `enough`.
pub(crate) fn descend<const N: usize>(
    residual: impl Fn([f64; N]) -> (Vector, [Vector; N]),
    start: [f64; N],
    limits: [Interval; N],
    enough: f64,
) -> ([f64; N], f64) {
    let mut at: [f64; N] = array::from_fn(|it| limits[it].clamp(start[it]));
    let (mut vector, mut slopes) = residual(at);
    let (mut length, mut damping) = (vector.length(), LEAST_DAMPING);
    for _ in 0..EVALUATIONS {
        if length <= enough || damping > 1e4 {
            break;
        }
        let leaves = |it: usize, way: f64| {
            way < 0.0 && at[it] <= limits[it].low || way > 0.0 && at[it] >= limits[it].high
        };
        // At a pole one parameter moves nothing, and must keep its value.
        let least = 1e-20 * slopes.iter().map(|it| it.dot(*it)).fold(0.0, f64::max);
        let mut is_free: [bool; N] = array::from_fn(|it| {
            slopes[it].dot(slopes[it]) > least && !leaves(it, -slopes[it].dot(vector))
        });
        let mut step = solve(vector, &slopes, &is_free, damping);
        while let Some(held) = (0..N).find(|&it| is_free[it] && leaves(it, step[it])) {
            is_free[held] = false;
            step = solve(vector, &slopes, &is_free, damping);
        }
        let promised = (0..N).fold(vector, |sum, it| sum + slopes[it] * step[it]).length();
        if length - promised <= 1e-3 * LEAST_GAIN * length {
            break;
        }
        let next = array::from_fn(|it| limits[it].clamp(at[it] + step[it]));
        let (next_vector, next_slopes) = residual(next);
        let gain = length - next_vector.length();
        if gain > 0.0 {
            // A step that gains far less than it promised has overshot.
            let is_poor = gain < 0.25 * (length - promised);
            (at, vector, slopes, length) = (next, next_vector, next_slopes, next_vector.length());
            if gain < LEAST_GAIN * length && !is_poor {
                break;
            }
            damping = if is_poor { damping * 10.0 } else { (damping / 10.0).max(LEAST_DAMPING) };
        } else {
            damping *= if damping < 1e-4 { 1000.0 } else { 10.0 };
        }
    }
    (at, length)
}

/// The damped normal equations. They are positive definite, so elimination needs no pivots.
fn solve<const N: usize>(
    vector: Vector,
    slopes: &[Vector; N],
    is_free: &[bool; N],
    damping: f64,
) -> [f64; N] {
    let slopes: [Vector; N] =
        array::from_fn(|it| if is_free[it] { slopes[it] } else { Vector::ZERO });
    let mut matrix = slopes.map(|row| slopes.map(|column| row.dot(column)));
    let mut step = slopes.map(|it| -it.dot(vector));
    for (it, row) in matrix.iter_mut().enumerate() {
        row[it] = if is_free[it] { row[it] * (1.0 + damping) } else { 1.0 };
    }
    for pivot in 0..N {
        let above = matrix[pivot];
        for row in pivot + 1..N {
            let factor = matrix[row][pivot] / above[pivot];
            matrix[row].iter_mut().zip(above).for_each(|(it, above)| *it -= factor * above);
            step[row] -= factor * step[pivot];
        }
    }
    for row in (0..N).rev() {
        let known: f64 = (row + 1..N).map(|it| matrix[row][it] * step[it]).sum();
        step[row] = (step[row] - known) / matrix[row][row];
    }
    step
}
