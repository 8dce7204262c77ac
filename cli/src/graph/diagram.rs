//! Boxes and lines that have no place yet.

/// What one picture shows.
#[derive(Debug, Default)]
pub(crate) struct Diagram {
    pub(super) nodes: Vec<Node>,
    pub(super) lines: Vec<Line>,
}

impl Diagram {
    /// Returns the index of the new node.
    pub(super) fn add(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    pub(super) fn connect(&mut self, from: usize, to: usize, style: LineStyle) {
        self.lines.push(Line { from, to, style });
    }
}

#[derive(Debug)]
pub(super) struct Node {
    pub(super) shape: Shape,
    pub(super) text: String,
    pub(super) tooltip: Option<String>,
    pub(super) is_implicit: bool,
    /// Whether the user asked for it by name.
    pub(super) is_focus: bool,
}

impl Node {
    pub(super) fn new(shape: Shape, text: String) -> Self {
        Self { shape, text, tooltip: None, is_implicit: false, is_focus: false }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Entity,
    Defined,
    Select,
    Enumeration,
    Simple,
    Schema,
    /// Stands for a box that is drawn elsewhere: on the page with this index, or on this one.
    Reference(Option<usize>),
}

/// Joins two different nodes, with the circle at `to`.
#[derive(Debug)]
pub(super) struct Line {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) style: LineStyle,
}

#[derive(Clone, Debug)]
pub(super) struct LineStyle {
    pub(super) stroke: Stroke,
    pub(super) label: String,
    pub(super) tooltip: Option<String>,
    /// Lines from one node with the same number here leave it as one, and share one label.
    pub(super) branch: Option<usize>,
}

impl LineStyle {
    pub(super) fn new(stroke: Stroke, label: String) -> Self {
        Self { stroke, label, tooltip: None, branch: None }
    }
}

/// In the order of their claim to run from left to right.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stroke {
    Thick,
    Solid,
    Dashed,
}
