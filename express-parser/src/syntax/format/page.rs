//! Writes tokens and remarks as a plan says, deciding which breaks to take.

use std::ops::Range;

use super::gap::{Break, Gap, Indent, Plan, When};
use crate::syntax::outline::Outline;
use crate::syntax::remarks::{Remark, Remarks};

const WIDTH: usize = 100;
const INDENT: usize = 2;
/// The width of what cannot stand on one line.
const TOO_WIDE: usize = WIDTH + 1;

pub struct Page<'a> {
    outline: &'a Outline<'a>,
    remarks: Remarks<'a>,
    text: String,
    column: usize,
    /// The indentation of the current line.
    indent: usize,
    /// That of the last line that the plan, and not a remark, started.
    planned_indent: usize,
}

/// Where a token was written.
#[derive(Clone, Copy)]
struct Place {
    column: usize,
    indent: usize,
}

/// How a token is parted from the one before it.
#[derive(Clone, Copy)]
enum Parting {
    Inline { is_spaced: bool },
    Line { indent: usize, remark_indent: usize, blank: Blank },
}

#[derive(Clone, Copy, PartialEq)]
enum Blank {
    Never,
    AsInSource,
    Always,
}

/// The tokens of a part as they would lie on one endless line.
struct Ruler {
    /// The start and end of each token.
    extents: Vec<Range<usize>>,
    /// For each token, where the line may next end, last resorts aside.
    stops: Vec<usize>,
    /// The same, with last resorts.
    last_stops: Vec<usize>,
}

impl<'a> Page<'a> {
    pub fn new(outline: &'a Outline) -> Self {
        let text = String::with_capacity(outline.file.text().len());
        Self {
            outline,
            remarks: Remarks::new(outline),
            text,
            column: 0,
            indent: 0,
            planned_indent: 0,
        }
    }

    /// Writes the part whose first token has the index `first`.
    pub fn write(&mut self, first: usize, plan: &Plan) {
        let ruler = self.measure(first, plan);
        let mut places: Vec<Place> = Vec::with_capacity(plan.gaps.len());
        for (at, gap) in plan.gaps.iter().enumerate() {
            let margin = |blank| Parting::Line { indent: 0, remark_indent: 0, blank };
            let parting = match gap {
                Gap::Tight => Parting::Inline { is_spaced: false },
                Gap::Space => Parting::Inline { is_spaced: true },
                Gap::Line => margin(Blank::AsInSource),
                Gap::Paragraph => margin(Blank::Always),
                Gap::Break(option) => self.decide(option, first, &ruler, &places),
            };
            self.part(first + at, parting);
            places.push(Place { column: self.column, indent: self.indent });

            let token = self.outline.tokens[first + at];
            let start = self.text.len();
            self.push(self.outline.text(token));
            if plan.is_reserved[at] || token.keyword().is_some() {
                self.text[start..].make_ascii_uppercase();
            }
        }
    }

    pub fn finish(mut self) -> String {
        let parting = Parting::Line { indent: 0, remark_indent: 0, blank: Blank::AsInSource };
        self.part(self.outline.tokens.len(), parting);
        self.text.truncate(self.text.trim_end().len());
        self.text + "\n"
    }

    fn measure(&self, first: usize, plan: &Plan) -> Ruler {
        let mut extents: Vec<Range<usize>> = Vec::with_capacity(plan.gaps.len());
        let mut end = 0;
        for (at, gap) in plan.gaps.iter().enumerate() {
            let gap_width = match gap {
                Gap::Tight => 0,
                Gap::Space => 1,
                Gap::Break(Break {
                    when: When::Overflow(_) | When::LastResort, is_spaced, ..
                }) => usize::from(*is_spaced),
                _ => TOO_WIDE,
            };
            let start = end + gap_width + self.remark_width(first + at);
            end = start + width(self.outline.text(self.outline.tokens[first + at]));
            extents.push(start..end);
        }

        let stops = |with_last_resorts: bool| {
            let mut stops = vec![end; extents.len()];
            for at in (1..extents.len()).rev() {
                let may_end = match &plan.gaps[at] {
                    Gap::Tight | Gap::Space => false,
                    Gap::Break(Break { when: When::LastResort, .. }) => with_last_resorts,
                    _ => true,
                };
                let may_end = may_end || self.remark_width(first + at) >= TOO_WIDE;
                stops[at - 1] = if may_end { extents[at - 1].end } else { stops[at] };
            }
            stops
        };
        Ruler { stops: stops(false), last_stops: stops(true), extents }
    }

    fn remark_width(&self, token: usize) -> usize {
        let (trailing, above) = self.remarks.before(token);
        if !above.is_empty() || trailing.iter().any(Remark::is_tail) {
            return TOO_WIDE;
        }
        trailing.iter().map(|remark| 1 + width(remark.text)).sum()
    }

    /// Whether to take a break before the next token; `places` has those before it.
    fn decide(&self, option: &Break, first: usize, ruler: &Ruler, places: &[Place]) -> Parting {
        let at = places.len();
        let here = self.column + ruler.extents[at].start - ruler.extents[at - 1].end;
        let overflows = |start: usize, stop: usize| {
            let column = places.get(start).map_or(here, |place| place.column);
            column + stop - ruler.extents[start].start > WIDTH
        };
        let anchor = places[option.anchor];
        let indent = match option.indent {
            Indent::Same | Indent::Closing => anchor.indent,
            Indent::Hanging if anchor.column == anchor.indent => anchor.indent,
            Indent::Deeper | Indent::Hanging => anchor.indent + INDENT,
        };
        let is_taken = match &option.when {
            When::Always | When::Member => true,
            _ if self.remark_width(first + at) >= TOO_WIDE => true,
            When::Overflow(tokens) => overflows(tokens.start, ruler.stops[tokens.end - 1]),
            When::LastResort => overflows(at, ruler.last_stops[at]) && indent < self.column,
        };
        if !is_taken {
            return Parting::Inline { is_spaced: option.is_spaced };
        }
        let remark_indent = indent + if option.indent == Indent::Closing { INDENT } else { 0 };
        let blank =
            if matches!(option.when, When::Member) { Blank::AsInSource } else { Blank::Never };
        Parting::Line { indent, remark_indent, blank }
    }

    /// Writes what stands before a token. A remark stays on the line of the token before it or on
    /// a line of its own, and keeps a blank line below it, since that decides what it documents.
    fn part(&mut self, token: usize, parting: Parting) {
        let (trailing, above) = self.remarks.before(token);
        let (trailing, above) = (trailing.to_vec(), above.to_vec());
        self.write_trailing(&trailing);
        let (indent, remark_indent, blank) = match parting {
            Parting::Line { indent, remark_indent, blank } => {
                self.planned_indent = indent;
                (indent, remark_indent, blank)
            }
            Parting::Inline { .. } if !above.is_empty() || trailing.iter().any(Remark::is_tail) => {
                (self.planned_indent + INDENT, self.planned_indent + INDENT, Blank::Never)
            }
            Parting::Inline { is_spaced } => {
                return self.push(if is_spaced { " " } else { "" });
            }
        };

        let source_lines = match (above.first(), trailing.last()) {
            (Some(remark), _) => remark.lines_before,
            (None, Some(remark)) => remark.lines_after,
            (None, None) => self.lines_before(token),
        };
        let is_blank = blank == Blank::Always || blank == Blank::AsInSource && source_lines > 1;
        let mut lines = if is_blank { 2 } else { 1 };
        for remark in &above {
            self.end_line(lines, remark_indent);
            self.push(remark.text.trim_end());
            lines = remark.lines_after.clamp(1, 2);
        }
        self.end_line(lines, indent);
    }

    fn write_trailing(&mut self, remarks: &[Remark]) {
        let mut column = 0;
        for remark in remarks {
            if remark.lines_before > 0 {
                self.push(&format!("\n{:column$}", ""));
            } else {
                // A remark on the next line must not come to lie under it, and so continue it.
                let least = self.planned_indent.max(self.indent) + INDENT + 1;
                self.push(&" ".repeat(least.saturating_sub(self.column).max(1)));
                column = self.column;
            }
            self.push(remark.text.trim_end());
        }
    }

    fn lines_before(&self, token: usize) -> usize {
        match self.outline.tokens.get(token.wrapping_sub(1)..=token) {
            Some([previous, next]) => {
                self.outline.file.text()[previous.end()..next.start()].matches('\n').count()
            }
            _ => 0,
        }
    }

    fn end_line(&mut self, lines: usize, indent: usize) {
        if !self.text.is_empty() {
            self.text.extend(std::iter::repeat_n('\n', lines));
        }
        self.text.extend(std::iter::repeat_n(' ', indent));
        (self.column, self.indent) = (indent, indent);
    }

    fn push(&mut self, text: &str) {
        self.text.push_str(text);
        self.column = match text.rsplit_once('\n') {
            Some((_, last)) => last.chars().count(),
            None => self.column + text.chars().count(),
        };
    }
}

fn width(text: &str) -> usize {
    if text.contains('\n') { TOO_WIDE } else { text.chars().count() }
}
