//! Places and lengths as a witness gives them.

use step_aic as aic;

use crate::geometry::Vector;
use crate::read::{Context, Reader};

const UNITS: [(f64, &str); 7] =
    [(1e-3, "µm"), (1.0, "mm"), (10.0, "cm"), (25.4, "in"), (304.8, "ft"), (1e3, "m"), (1e6, "km")];

/// Rounded to `digits` significant digits of `scale`.
fn rounded(value: f64, scale: f64, digits: i32) -> String {
    if !scale.is_normal() {
        return "0".to_owned();
    }
    let magnitude = scale.log10().floor() as i32;
    if !(-9..12).contains(&magnitude) {
        return format!("{value:.2e}").replace(".00e", "e");
    }
    let text = format!("{value:.*}", (digits - 1 - magnitude).max(0) as usize);
    let text =
        if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { &text };
    if text == "-0" { "0" } else { text }.to_owned()
}

pub(super) fn parameter(value: f64) -> String {
    rounded(value, value.abs().max(0.01), 5)
}

/// In the unit of its context, as the file has it.
pub(super) fn point(point: Vector) -> String {
    let scale = point.0.iter().fold(1e-3, |most: f64, it| most.max(it.abs()));
    let [x, y, z] = point.0.map(|it| rounded(it, scale, 6));
    format!("({x}, {y}, {z})")
}

pub(super) fn length(length: f64, context: &Context) -> String {
    let Some(millimetres) = context.millimetres else { return rounded(length, length, 3) };
    let named = UNITS.iter().find(|(size, _)| (millimetres / size - 1.0).abs() < 1e-6);
    let (length, unit) = named.map_or((length * millimetres, "mm"), |it| (length, it.1));
    format!("{} {unit}", rounded(length, length, 3))
}

/// The widest gap that is no fault, and where that figure comes from.
pub(super) fn limit(tolerance: f64, is_given: bool, context: &Context) -> String {
    let source = match (is_given, context.stated_uncertainty) {
        (true, _) => "the tolerance",
        (false, Some(_)) => "1,000 times the uncertainty",
        (false, None) => "the limit where no uncertainty is stated",
    };
    format!("{source} is {}", length(tolerance, context))
}

/// `edge #5 from (0, 0, 0) to (1, 0, 0)`, or as much of that as can be read.
pub(super) fn edge<'m>(reader: &mut Reader<'m, '_>, edge: aic::Edge<'m>) -> String {
    let ends = [edge.edge_start(), edge.edge_end()].map(|it| reader.vertex(it.ok()?).ok());
    match ends {
        [Some(start), Some(end)] if start == end => {
            format!("the closed edge #{} through {}", edge.id(), point(start))
        }
        [Some(start), Some(end)] => {
            format!("edge #{} from {} to {}", edge.id(), point(start), point(end))
        }
        _ => format!("edge #{}", edge.id()),
    }
}

/// What follows the first of `count` faults.
pub(super) fn others(count: usize, noun: &str) -> String {
    match count {
        0 | 1 => String::new(),
        2 => format!("; 1 more {noun} has this fault"),
        _ => format!("; {} more {noun}s have this fault", count - 1),
    }
}

/// `#1, #2 and #3`, cut short if there are many.
pub(super) fn ids(all: impl ExactSizeIterator<Item = u64>) -> String {
    const SHOWN: usize = 6;
    let rest = all.len().saturating_sub(SHOWN);
    let shown = all.take(SHOWN).map(|id| format!("#{id}"));
    let mut all: Vec<_> = shown.chain((rest > 0).then(|| format!("{rest} more"))).collect();
    let last = all.pop().unwrap_or_default();
    if all.is_empty() { last } else { format!("{} and {last}", all.join(", ")) }
}
