//! A diagram in the language of Graphviz, which then does the layout.

use std::fmt::{self, Display};

use super::diagram::{Diagram, Shape, Stroke};

pub(crate) struct Dot<'a> {
    pub(crate) title: &'a str,
    pub(crate) diagram: &'a Diagram,
}

impl Display for Dot<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "digraph {} {{", quoted(self.title))?;
        writeln!(f, "  rankdir=LR;")?;
        writeln!(f, "  node [shape=box, fontname=monospace, fontsize=10, height=0.3];")?;
        writeln!(f, "  edge [arrowhead=odot, fontname=monospace, fontsize=10];")?;
        for (index, node) in self.diagram.nodes.iter().enumerate() {
            let text = format!("{}{}", node.text, if node.is_implicit { "†" } else { "" });
            let (field, text) = (escaped(&text, "<>|{}"), escaped(&text, ""));
            let (label, look) = match node.shape {
                Shape::Entity => (text, ""),
                Shape::Defined => (text, ", style=dashed"),
                Shape::Select => (format!("{{|{field}}}"), ", shape=record, style=dashed"),
                Shape::Enumeration => (format!("{{{field}|}}"), ", shape=record, style=dashed"),
                Shape::Simple => (format!("{{{field}|}}"), ", shape=record"),
                Shape::Schema => (format!("{field}|"), ", shape=record"),
                Shape::Reference(_) => (text, ", style=rounded"),
            };
            let focus = if node.is_focus { ", penwidth=2" } else { "" };
            writeln!(f, "  n{index} [label=\"{label}\"{look}{focus}];")?;
        }
        for line in &self.diagram.lines {
            let look = match line.style.stroke {
                Stroke::Thick => ", penwidth=3, arrowsize=0.7",
                Stroke::Solid => "",
                Stroke::Dashed => ", style=dashed",
            };
            let label = quoted(&line.style.label);
            writeln!(f, "  n{} -> n{} [label={label}{look}];", line.from, line.to)?;
        }
        writeln!(f, "}}")
    }
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", escaped(text, ""))
}

/// Text for the inside of a string. `special` has what else means something there.
fn escaped(text: &str, special: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        escaped.extend((c == '"' || c == '\\' || special.contains(c)).then_some('\\'));
        escaped.push(if c.is_control() { ' ' } else { c });
    }
    escaped
}

#[test]
fn backslashes_and_quotes_stay_text() {
    assert_eq!(quoted(r#"SELF\e.n "x""#), r#""SELF\\e.n \"x\"""#);
    assert_eq!(escaped("{a|b}", "{}|"), r"\{a\|b\}");
}
