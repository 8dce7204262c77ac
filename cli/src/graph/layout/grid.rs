//! A connected part of a diagram as columns of cells, with every line cut into one-column hops.

use super::BAR;
use crate::graph::diagram::{Diagram, LineStyle, Node, Shape};
use crate::graph::text::{self, LINE_HEIGHT};

/// The least distance between the cells of a column.
pub(super) const GAP: i32 = 8;
/// The height of a port with room for a label above its line.
const PORT: i32 = 28;
/// Between the lines that arrive at one box.
const ARRIVAL_PITCH: i32 = 14;
/// The height of the row that a passing line takes.
const PASSAGE: i32 = 4;

#[derive(Clone, Default)]
pub(super) struct Grid {
    pub(super) cells: Vec<Cell>,
    pub(super) hops: Vec<Hop>,
    /// The cells of each column, from top to bottom.
    pub(super) columns: Vec<Vec<usize>>,
}

/// A box or, without a node, the passage of a line through a column.
#[derive(Clone, Default)]
pub(super) struct Cell {
    pub(super) node: Option<usize>,
    pub(super) top: i32,
    pub(super) width: i32,
    pub(super) height: i32,
    /// The hops that end on its left side, from top to bottom.
    pub(super) arrivals: Vec<usize>,
    /// The ports on its right side, from top to bottom.
    pub(super) ports: Vec<Port>,
}

/// Where one line, or the lines of one branch, leave a cell.
#[derive(Clone)]
pub(super) struct Port {
    pub(super) hops: Vec<usize>,
    pub(super) label_width: i32,
    branch: Option<usize>,
}

/// The piece of a line from one column to the next.
#[derive(Clone)]
pub(super) struct Hop {
    pub(super) line: usize,
    pub(super) from: usize,
    pub(super) to: usize,
    /// How far below the top of `from` it starts.
    pub(super) start: i32,
    /// How far below the top of `to` it ends.
    pub(super) end: i32,
}

impl Grid {
    /// `part` holds the nodes, in order.
    pub(super) fn new(diagram: &Diagram, part: &[usize], column_of: &[usize]) -> Self {
        let mut grid = Self::default();
        for &node in part {
            grid.add(column_of[node], Cell::of(node, &diagram.nodes[node]));
        }
        for (index, line) in diagram.lines.iter().enumerate() {
            let (Ok(from), Ok(to)) = (part.binary_search(&line.from), part.binary_search(&line.to))
            else {
                continue;
            };
            let (first, last) = (column_of[line.from], column_of[line.to]);
            let (mut left, right) = if first < last { (from, to) } else { (to, from) };
            let LineStyle { label, branch, .. } = &line.style;
            let mut port = (text::width(label), branch.filter(|_| first < last));
            for column in first.min(last) + 1..first.max(last) {
                let passage = grid.add(column, Cell { height: PASSAGE, ..Cell::default() });
                grid.join(index, left, passage, port);
                (left, port) = (passage, (0, None));
            }
            grid.join(index, left, right, port);
        }
        grid.columns.retain(|column| !column.is_empty());
        grid
    }

    fn add(&mut self, column: usize, cell: Cell) -> usize {
        self.columns.resize(self.columns.len().max(column + 1), Vec::new());
        self.columns[column].push(self.cells.len());
        self.cells.push(cell);
        self.cells.len() - 1
    }

    fn join(&mut self, line: usize, from: usize, to: usize, port: (i32, Option<usize>)) {
        let (hop, (label_width, branch)) = (self.hops.len(), port);
        self.hops.push(Hop { line, from, to, start: 0, end: 0 });
        self.cells[to].arrivals.push(hop);
        let ports = &mut self.cells[from].ports;
        match ports.iter_mut().find(|port| branch.is_some() && port.branch == branch) {
            Some(port) => port.hops.push(hop),
            None => ports.push(Port { hops: vec![hop], label_width, branch }),
        }
    }

    /// Makes each box high enough for its lines, and spreads them over its sides.
    pub(super) fn fit_boxes(&mut self) {
        for index in self.columns.iter().rev().flatten().copied() {
            let cell = &self.cells[index];
            // A port is as high as the box that it alone leads to, so that its line is straight.
            let room = |port: &Port| match (cell.node, &port.hops[..]) {
                (None, _) => PASSAGE,
                (_, &[hop]) => {
                    let target = &self.cells[self.hops[hop].to];
                    let is_leaf = target.ports.is_empty() && target.arrivals.len() == 1;
                    if is_leaf { PORT.max(target.height + GAP) } else { PORT }
                }
                _ => PORT,
            };
            let rooms: Vec<_> = cell.ports.iter().map(room).collect();
            let right: i32 = rooms.iter().sum();
            let spread = (cell.arrivals.len() as i32 - 1).max(0) * ARRIVAL_PITCH;
            let left = if cell.node.is_some() { spread + 20 } else { 0 };
            let height = cell.height.max(left).max(right);
            let mut y = (height - right) / 2;
            for (port, room) in cell.ports.iter().zip(rooms) {
                port.hops.iter().for_each(|&hop| self.hops[hop].start = y + room / 2);
                y += room;
            }
            for (&hop, place) in cell.arrivals.iter().zip(0..) {
                self.hops[hop].end = (height - spread) / 2 + place * ARRIVAL_PITCH;
            }
            self.cells[index].height = height;
        }
    }

    /// The height at which a hop starts.
    pub(super) fn departure(&self, hop: usize) -> i32 {
        self.cells[self.hops[hop].from].top + self.hops[hop].start
    }

    /// The height at which a hop ends.
    pub(super) fn arrival(&self, hop: usize) -> i32 {
        self.cells[self.hops[hop].to].top + self.hops[hop].end
    }
}

impl Cell {
    fn of(index: usize, node: &Node) -> Self {
        let rows = text::wrap(&node.text);
        let (across, down) = match node.shape {
            Shape::Entity => (20, 14),
            Shape::Schema => (20, 14 + BAR),
            Shape::Defined | Shape::Reference(_) => (16, 6),
            Shape::Select | Shape::Enumeration | Shape::Simple => (12 + BAR, 6),
        };
        Self {
            node: Some(index),
            width: rows.iter().map(|row| text::width(row)).max().unwrap_or(0) + across,
            height: rows.len() as i32 * LINE_HEIGHT + down,
            ..Self::default()
        }
    }

    /// The hops that start on its right side.
    pub(super) fn departures(&self) -> impl Iterator<Item = usize> + Clone {
        self.ports.iter().flat_map(|port| &port.hops).copied()
    }
}
