//! How far down each cell stands, chosen so that many lines are straight.

use super::grid::{GAP, Grid};

const ROUNDS: usize = 4;

/// The lines that a cell tries to straighten.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Left,
    Right,
    Both,
}

/// Sets the `top` of every cell. The highest gets `top`.
pub(super) fn straighten(grid: &mut Grid, top: i32) {
    let columns = 0..grid.columns.len();
    columns.clone().for_each(|column| settle(grid, column, Side::Left));
    for (going_left, going_right) in [(Side::Right, Side::Left), (Side::Both, Side::Both)] {
        for _ in 0..ROUNDS {
            columns.clone().rev().for_each(|column| settle(grid, column, going_left));
            columns.clone().for_each(|column| settle(grid, column, going_right));
        }
    }
    let highest = grid.cells.iter().map(|cell| cell.top).min().unwrap_or(top);
    grid.cells.iter_mut().for_each(|cell| cell.top += top - highest);
}

/// Moves the cells of a column, in their order and apart, to where their lines bend least.
///
/// This is isotonic regression by pooling adjacent violators: cells that would collide form a
/// block, which stands at the median of what its lines wish for. A median, unlike a mean, leaves
/// at least one of those lines exactly straight.
fn settle(grid: &mut Grid, column: usize, side: Side) {
    // Each block has its number of cells, and their wishes for the top of the whole column.
    let mut blocks: Vec<(usize, Vec<i32>)> = Vec::new();
    let median = |wishes: &[i32]| wishes[(wishes.len() - 1) / 2];
    let mut above = 0;
    for &cell in &grid.columns[column] {
        let mut block = (1, wishes(grid, cell, side));
        block.1.iter_mut().for_each(|wish| *wish -= above);
        block.1.sort_unstable();
        while let Some(mut last) = blocks.pop_if(|last| median(&last.1) > median(&block.1)) {
            last.1.append(&mut block.1);
            last.1.sort();
            block = (last.0 + block.0, last.1);
        }
        blocks.push(block);
        above += grid.cells[cell].height + GAP;
    }
    let tops =
        blocks.iter().flat_map(|(cells, wishes)| std::iter::repeat_n(median(wishes), *cells));
    let mut above = 0;
    for (&cell, top) in grid.columns[column].iter().zip(tops) {
        grid.cells[cell].top = top + above;
        above += grid.cells[cell].height + GAP;
    }
}

/// For each of its lines, the `top` that would make it straight. Never empty.
fn wishes(grid: &Grid, index: usize, side: Side) -> Vec<i32> {
    let cell = &grid.cells[index];
    let left = cell.arrivals.iter().filter(|_| side != Side::Right);
    let right = cell.departures().filter(|_| side != Side::Left);
    let mut wishes: Vec<_> = left
        .map(|&hop| grid.departure(hop) - grid.hops[hop].end)
        .chain(right.map(|hop| grid.arrival(hop) - grid.hops[hop].start))
        .collect();
    if wishes.is_empty() {
        wishes.push(cell.top);
    }
    wishes
}
