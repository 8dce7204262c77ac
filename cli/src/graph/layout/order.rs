//! The order of cells and ports, chosen so that few lines cross.

use super::grid::Grid;

const SWEEPS: usize = 12;

/// Sweeps to and fro, moving each cell to the mean place of its neighbours, and keeps the best
/// order seen. Where nothing crosses, attributes stay in the order of their declaration.
pub(super) fn untangle(grid: &mut Grid) {
    let mut ranks = Ranks { cell: vec![0; grid.cells.len()], port: vec![0; grid.hops.len()] };
    let mut best = (ranks.sweep_right(grid), grid.clone());
    for _ in 0..SWEEPS {
        if best.0 == 0 {
            break;
        }
        ranks.sweep_left(grid);
        let crossings = ranks.sweep_right(grid);
        if crossings < best.0 {
            best = (crossings, grid.clone());
        }
    }
    *grid = best.1;
}

/// Places, counted from the top of a column.
struct Ranks {
    cell: Vec<usize>,
    /// For each hop, the place of its port among all the ports of its column.
    port: Vec<usize>,
}

impl Ranks {
    /// Orders each column by the one before, and returns the number of crossings.
    fn sweep_right(&mut self, grid: &mut Grid) -> usize {
        let mut crossings = 0;
        for next in 1..grid.columns.len() {
            self.note(grid, next - 1);
            sort_some(&mut grid.columns[next], |&cell| {
                mean(grid.cells[cell].arrivals.iter().map(|&hop| self.port[hop]))
            });
            self.note(grid, next);
            self.sort_ports(grid, next - 1);
            self.note(grid, next - 1);
            let mut passed = Vec::new();
            for &cell in &grid.columns[next] {
                let arrivals = &mut grid.cells[cell].arrivals;
                arrivals.sort_by_key(|&hop| self.port[hop]);
                for &hop in &*arrivals {
                    let place = passed.partition_point(|&port| port <= self.port[hop]);
                    crossings += passed.len() - place;
                    passed.insert(place, self.port[hop]);
                }
            }
        }
        crossings
    }

    /// Orders each column by the one after.
    fn sweep_left(&mut self, grid: &mut Grid) {
        for column in (0..grid.columns.len() - 1).rev() {
            self.note(grid, column + 1);
            self.sort_ports(grid, column);
            sort_some(&mut grid.columns[column], |&cell| {
                mean(grid.cells[cell].departures().map(|hop| self.cell[grid.hops[hop].to]))
            });
        }
    }

    fn sort_ports(&self, grid: &mut Grid, column: usize) {
        let target = |&hop: &usize| self.cell[grid.hops[hop].to];
        for &cell in &grid.columns[column] {
            let ports = &mut grid.cells[cell].ports;
            ports.iter_mut().for_each(|port| port.hops.sort_by_key(target));
            ports.sort_by_cached_key(|port| mean(port.hops.iter().map(target)));
        }
    }

    fn note(&mut self, grid: &Grid, column: usize) {
        let cells = &grid.columns[column];
        cells.iter().enumerate().for_each(|(rank, &cell)| self.cell[cell] = rank);
        for (rank, port) in cells.iter().flat_map(|&cell| &grid.cells[cell].ports).enumerate() {
            port.hops.iter().for_each(|&hop| self.port[hop] = rank);
        }
    }
}

/// In fixed point, so that it can be a sort key.
fn mean(ranks: impl Iterator<Item = usize> + Clone) -> Option<usize> {
    (ranks.clone().sum::<usize>() * 64).checked_div(ranks.count())
}

/// Sorts the cells that have a key, and leaves the others in their places.
fn sort_some(cells: &mut [usize], key: impl Fn(&usize) -> Option<usize>) {
    let mut moving: Vec<_> = cells.iter().filter_map(|cell| Some((key(cell)?, *cell))).collect();
    moving.sort_by_key(|&(key, _)| key);
    for (place, (_, cell)) in cells.iter_mut().filter(|cell| key(cell).is_some()).zip(moving) {
        *place = cell;
    }
}
