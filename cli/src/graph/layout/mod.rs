//! A layered layout from left to right, with lines of right angles.
//!
//! Boxes stand in columns. A line leaves a box at a port of its own, with its label above it, and
//! takes up a row of each column that it passes. It turns only in the channels between columns. So
//! nothing overlaps, whatever the heuristics for order and height come up with.

mod channel;
mod columns;
mod grid;
mod heights;
mod order;

use super::diagram::Diagram;
use grid::Grid;

/// The radius of the circle at the far end of a line.
pub(super) const RADIUS: i32 = 4;
/// The width of the strip that marks a select, an enumeration, a simple type or a schema.
pub(super) const BAR: i32 = 8;
/// From the side of a box to a label, and from the last label to a channel.
const INSET: i32 = 12;
/// Between the upright lines of a channel.
const TRACK: i32 = 10;
/// Between parts of a diagram that no line joins.
const PART_GAP: i32 = 16;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Point {
    pub(super) x: i32,
    pub(super) y: i32,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Rect {
    pub(super) x: i32,
    pub(super) y: i32,
    pub(super) width: i32,
    pub(super) height: i32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Route {
    /// From left to right, whichever way the line points.
    pub(super) points: Vec<Point>,
    pub(super) circle: Point,
    /// The start of the label's baseline. Of the lines of one branch, only the first has it.
    pub(super) label: Option<Point>,
}

pub(super) struct Layout {
    /// One for each node.
    pub(super) boxes: Vec<Rect>,
    /// One for each line.
    pub(super) routes: Vec<Route>,
    /// The lower right corner.
    pub(super) end: Point,
}

pub(super) fn of(diagram: &Diagram, origin: Point) -> Layout {
    let mut layout = Layout {
        boxes: vec![Rect::default(); diagram.nodes.len()],
        routes: vec![Route::default(); diagram.lines.len()],
        end: origin,
    };
    let column_of = columns::assign(diagram);
    let mut corner = origin;
    for part in columns::connected_parts(diagram) {
        let mut grid = Grid::new(diagram, &part, &column_of);
        order::untangle(&mut grid);
        grid.fit_boxes();
        heights::straighten(&mut grid, corner.y);
        layout.place(&grid, corner.x);
        corner.y = layout.end.y + PART_GAP;
    }
    for (line, route) in diagram.lines.iter().zip(&mut layout.routes) {
        let target = layout.boxes[line.to];
        let (end, x) = if column_of[line.from] < column_of[line.to] {
            (route.points.len() - 1, target.x - RADIUS)
        } else {
            (0, target.x + target.width + RADIUS)
        };
        route.points[end].x = x;
        route.circle = route.points[end];
    }
    layout
}

impl Layout {
    fn place(&mut self, grid: &Grid, mut left: i32) {
        for column in &grid.columns {
            let mut right = left;
            for cell in column.iter().map(|&cell| &grid.cells[cell]) {
                let side = left + cell.width;
                right = right.max(side);
                self.end =
                    Point { x: self.end.x.max(side), y: self.end.y.max(cell.top + cell.height) };
                let Some(node) = cell.node else { continue };
                self.boxes[node] =
                    Rect { x: left, y: cell.top, width: cell.width, height: cell.height };
                for &hop in &cell.arrivals {
                    let at = Point { x: left, y: grid.arrival(hop) };
                    self.routes[grid.hops[hop].line].points.push(at);
                }
                for port in &cell.ports {
                    let y = grid.departure(port.hops[0]);
                    for &hop in &port.hops {
                        self.routes[grid.hops[hop].line].points.push(Point { x: side, y });
                    }
                    if port.label_width > 0 {
                        let route = &mut self.routes[grid.hops[port.hops[0]].line];
                        route.label = Some(Point { x: side + INSET, y: y - 6 });
                        right = right.max(side + INSET + port.label_width);
                    }
                }
            }
            left = self.cross_channel(grid, column, right + INSET + RADIUS) + INSET;
        }
    }

    /// Takes the lines that leave a column to their height in the next. Returns where that ends.
    fn cross_channel(&mut self, grid: &Grid, column: &[usize], left: i32) -> i32 {
        let ports: Vec<_> = column.iter().flat_map(|&cell| &grid.cells[cell].ports).collect();
        let net = |port: &&grid::Port| channel::Net {
            start: grid.departure(port.hops[0]),
            ends: port.hops.iter().map(|&hop| grid.arrival(hop)).collect(),
        };
        let nets: Vec<_> = ports.iter().map(net).collect();
        let mut right = left;
        for ((port, net), track) in ports.iter().zip(&nets).zip(channel::tracks(&nets)) {
            let x = left + track * TRACK;
            for (&hop, &end) in port.hops.iter().zip(&net.ends).filter(|it| *it.1 != net.start) {
                let turns = [Point { x, y: net.start }, Point { x, y: end }];
                self.routes[grid.hops[hop].line].points.extend(turns);
                right = right.max(x + TRACK);
            }
        }
        right
    }
}
