//! Diagrams and their index as SVG.

use std::fmt::{self, Display, Write};

use super::diagram::{Diagram, Node, Shape, Stroke};
use super::layout::{self, BAR, Point, RADIUS, Rect, Route};
use super::text::{self, ASCENT, LINE_HEIGHT};

/// The first line of every file, by which a later run knows its own pages.
pub(crate) const NOTICE: &str = "<!-- EXPRESS-G, drawn by expressc graph. -->";
const MARGIN: i32 = 20;
/// The heading and the space below it.
const HEAD: i32 = 56;
const IMPLICIT_NOTE: &str = "Grey italics: imported only implicitly";
const STYLE: &str = "\
text{font:12px 'DejaVu Sans Mono',Menlo,Consolas,'Liberation Mono',monospace;fill:#111}
rect,circle{fill:#fff;stroke:#111}
path{fill:none;stroke:#111}
g text{text-anchor:middle}
a text{fill:#0645ad}
.paper{stroke:none}
.heading{font-weight:bold}
.thick{stroke-width:3.5;stroke-linejoin:round}
.dashed,.defined *,.select *,.enumeration *{stroke-dasharray:5 3}
.implicit rect{fill:#eee}
.implicit text,.note{font-style:italic;fill:#555}
.focus rect{fill:#fff3bf}";

/// The files of a set of pages.
#[derive(Clone, Copy)]
pub(crate) struct Links<'a> {
    pub(crate) pages: &'a [String],
    pub(crate) index: &'a str,
}

/// One diagram, and where it stands if it is one of several pages.
pub(crate) struct Page<'a> {
    pub(crate) title: &'a str,
    pub(crate) diagram: &'a Diagram,
    pub(crate) place: Option<(usize, Links<'a>)>,
}

impl Display for Page<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Diagram { nodes, lines } = self.diagram;
        let layout = layout::of(self.diagram, Point { x: MARGIN, y: HEAD });
        let has_note = nodes.iter().any(|node| node.is_implicit);
        let mut end = layout.end;
        if has_note {
            end = Point { x: end.x.max(MARGIN + text::width(IMPLICIT_NOTE)), y: end.y + 30 };
        }
        match self.place {
            None => open(f, self.title, &[], end)?,
            Some((page, Links { pages, index })) => {
                let title = format!("{}, page {} of {}", self.title, page + 1, pages.len());
                let previous = page.checked_sub(1).map(|it| ("previous", &*pages[it]));
                let next = pages.get(page + 1).map(|it| ("next", &**it));
                let links = [Some(("index", index)), previous, next];
                open(f, &title, &Vec::from_iter(links.into_iter().flatten()), end)?;
            }
        }
        for (line, route) in lines.iter().zip(&layout.routes) {
            write_route(f, route, line.style.stroke)?;
            if let Some(Point { x, y }) = route.label {
                let label = Escaped(&line.style.label);
                let tooltip = Tooltip(line.style.tooltip.as_deref());
                writeln!(f, r#"<text x="{x}" y="{y}">{label}{tooltip}</text>"#)?;
            }
        }
        for (node, &rect) in nodes.iter().zip(&layout.boxes) {
            match (node.shape, self.place) {
                (Shape::Reference(Some(page)), Some((_, links))) => {
                    write!(f, r#"<a href="{}">"#, Address(&links.pages[page]))?;
                    write_box(f, node, rect)?;
                    write!(f, "</a>")?;
                }
                _ => write_box(f, node, rect)?,
            }
            writeln!(f)?;
        }
        if has_note {
            writeln!(f, r#"<text class="note" x="{MARGIN}" y="{}">{IMPLICIT_NOTE}</text>"#, end.y)?;
        }
        writeln!(f, "</svg>")
    }
}

/// The names on a set of pages, each linked to its page.
pub(crate) struct Index<'a> {
    pub(crate) title: &'a str,
    pub(crate) entries: &'a [(String, usize)],
    pub(crate) pages: &'a [String],
}

impl Display for Index<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const COLUMNS: usize = 3;
        const PITCH: i32 = 18;
        let rows = self.entries.len().div_ceil(COLUMNS).max(1);
        let mut placed = Vec::new();
        let mut left = MARGIN;
        for column in self.entries.chunks(rows) {
            let mut width = 0;
            for ((name, page), row) in column.iter().zip(0..) {
                let entry = format!("{name} {}", page + 1);
                width = width.max(text::width(&entry));
                placed.push((entry, *page, Point { x: left, y: HEAD + ASCENT + row * PITCH }));
            }
            left += width + MARGIN;
        }
        let end = Point { x: left - MARGIN, y: HEAD + rows as i32 * PITCH };
        open(f, &format!("{}, index", self.title), &[], end)?;
        for (entry, page, at) in placed {
            write_link(f, &entry, &self.pages[page], at)?;
        }
        writeln!(f, "</svg>")
    }
}

/// Starts a picture whose content reaches to `end`, and writes its heading.
fn open(
    f: &mut fmt::Formatter<'_>,
    title: &str,
    links: &[(&str, &str)],
    end: Point,
) -> fmt::Result {
    let step = |words: &str| text::width(words) + MARGIN;
    let heading = MARGIN + step(title) + links.iter().map(|link| step(link.0)).sum::<i32>();
    let (width, height) = (heading.max(end.x + MARGIN), end.y + MARGIN);
    writeln!(f, "{NOTICE}")?;
    write!(f, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" "#)?;
    // Half a pixel aside, a line one pixel wide is sharp.
    writeln!(f, r#"viewBox="-0.5 -0.5 {width} {height}">"#)?;
    writeln!(f, "{}\n<style>\n{STYLE}\n</style>", Tooltip(Some(title)))?;
    writeln!(f, r#"<rect class="paper" x="-0.5" y="-0.5" width="{width}" height="{height}"/>"#)?;
    let y = MARGIN + ASCENT;
    writeln!(f, r#"<text class="heading" x="{MARGIN}" y="{y}">{}</text>"#, Escaped(title))?;
    let mut x = MARGIN + step(title);
    for (words, file) in links {
        write_link(f, words, file, Point { x, y })?;
        x += step(words);
    }
    Ok(())
}

fn write_link(f: &mut fmt::Formatter<'_>, words: &str, file: &str, at: Point) -> fmt::Result {
    let (Point { x, y }, file, words) = (at, Address(file), Escaped(words));
    writeln!(f, r#"<a href="{file}"><text x="{x}" y="{y}">{words}</text></a>"#)
}

fn write_route(f: &mut fmt::Formatter<'_>, route: &Route, stroke: Stroke) -> fmt::Result {
    let class = match stroke {
        Stroke::Thick => "thick",
        Stroke::Solid => "solid",
        Stroke::Dashed => "dashed",
    };
    write!(f, r#"<path class="{class}" d=""#)?;
    for (index, Point { x, y }) in route.points.iter().enumerate() {
        write!(f, "{}{x} {y}", if index == 0 { "M" } else { "L" })?;
    }
    let Point { x, y } = route.circle;
    writeln!(f, r#""/><circle cx="{x}" cy="{y}" r="{RADIUS}"/>"#)
}

fn write_box(f: &mut fmt::Formatter<'_>, node: &Node, rect: Rect) -> fmt::Result {
    let Rect { x, y, width, height } = rect;
    let upright = |at: i32| Some(format!("M{at} {y}v{height}"));
    // The class, the bar that tells its kind, and how far that pushes the text aside.
    let (class, bar, (dx, dy)) = match node.shape {
        Shape::Entity => ("entity", None, (0, 0)),
        Shape::Defined => ("defined", None, (0, 0)),
        Shape::Select => ("select", upright(x + BAR), (BAR / 2, 0)),
        Shape::Enumeration => ("enumeration", upright(x + width - BAR), (-BAR / 2, 0)),
        Shape::Simple => ("simple", upright(x + width - BAR), (-BAR / 2, 0)),
        Shape::Schema => {
            ("schema", Some(format!("M{x} {}h{width}", y + height - BAR)), (0, -BAR / 2))
        }
        Shape::Reference(_) => ("reference", None, (0, 0)),
    };
    let implicit = if node.is_implicit { " implicit" } else { "" };
    let focus = if node.is_focus { " focus" } else { "" };
    let corner = if matches!(node.shape, Shape::Reference(_)) { r#" rx="10""# } else { "" };
    write!(f, r#"<g class="{class}{implicit}{focus}">{}"#, Tooltip(node.tooltip.as_deref()))?;
    write!(f, r#"<rect x="{x}" y="{y}" width="{width}" height="{height}"{corner}/>"#)?;
    if let Some(bar) = bar {
        write!(f, r#"<path d="{bar}"/>"#)?;
    }
    let rows = text::wrap(&node.text);
    let top = y + dy + (height - rows.len() as i32 * LINE_HEIGHT) / 2;
    for (words, row) in rows.iter().zip(0..) {
        let (x, y) = (x + dx + width / 2, top + ASCENT + row * LINE_HEIGHT);
        write!(f, r#"<text x="{x}" y="{y}">{}</text>"#, Escaped(words))?;
    }
    write!(f, "</g>")
}

struct Tooltip<'a>(Option<&'a str>);

impl Display for Tooltip<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.map_or(Ok(()), |text| write!(f, "<title>{}</title>", Escaped(text)))
    }
}

/// Character data. A remark may hold characters that XML forbids.
struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '\n' => f.write_str("&#10;"),
            '\0'..' ' | '\u{FFFE}' | '\u{FFFF}' => f.write_char(' '),
            _ => f.write_char(c),
        })
    }
}

/// The name of a file as a relative URL.
struct Address<'a>(&'a str);

impl Display for Address<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.bytes().try_for_each(|byte| {
            if byte.is_ascii_alphanumeric() || b"-._".contains(&byte) {
                f.write_char(byte.into())
            } else {
                write!(f, "%{byte:02X}")
            }
        })
    }
}
