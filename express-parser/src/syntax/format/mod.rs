//! Lays EXPRESS out in one style.
//!
//! It works on tokens, not on the syntax tree: it decides only what stands between each token and
//! the next, so it cannot lose or reorder anything.

mod gap;
mod page;
mod style;

use self::gap::{Gap, Plan};
use super::grammar::Rule;
use super::outline::{Outline, Part};
use super::{nesting, workers};
use crate::diagnostic::Diagnostic;
use crate::source::{SourceFile, Sources};

/// Lays a file out in the standard style, keeping every token and remark. Keywords and built-ins
/// are put in upper case. Formatting the result changes nothing.
///
/// ```
/// use express_parser::{source::Sources, syntax};
///
/// let mut sources = Sources::new();
/// let id = sources.add("a.exp", "schema a;type t=real;end_type;end_schema;");
/// let text = syntax::format(&sources[id]).unwrap();
/// assert_eq!(text, "SCHEMA a;\n\nTYPE t = REAL;\nEND_TYPE;\n\nEND_SCHEMA;\n");
/// ```
///
/// # Errors
///
/// The syntax errors of the file, if it has any.
pub fn format(file: &SourceFile) -> Result<String, Vec<Diagnostic>> {
    let (_, mut errors) = super::parse(file);
    errors.retain(Diagnostic::is_error);
    if !errors.is_empty() {
        return Err(errors);
    }
    Ok(lay_out(&Outline::new(file), Rule::part).expect("each part has just been parsed"))
}

/// Lays out text that the printer wrote: a whole file, or else one construct that `start` matches,
/// which gets no final line end. Text that is nested past the limit is returned as it is.
pub(super) fn printed(text: String, start: Option<Rule>) -> String {
    let mut sources = Sources::new();
    let id = sources.add("", &text);
    let mut outline = Outline::new(&sources[id]);
    let Some(start) = start else { return lay_out(&outline, Rule::part).unwrap_or(text) };
    outline.parts = vec![Part { opener: None, tokens: 0..outline.tokens.len(), in_schema: true }];
    lay_out(&outline, start).map_or(text, |laid_out| laid_out.trim_end().to_owned())
}

fn lay_out(outline: &Outline, start: Rule) -> Option<String> {
    let plans = workers::map_parts(outline, |part| {
        if nesting::first_too_deep(outline.tokens_of(part)).is_some() {
            return None;
        }
        let canonical = outline.canonical(part);
        let root = canonical.parse_as(start).ok()?;
        Some(style::plan(outline.tokens_of(part), &canonical, root))
    });

    let is_interface = |part: &Part| matches!(part.opener, Some(Rule::USE | Rule::REFERENCE));
    let mut follows_interface = false;
    let mut page = page::Page::new(outline);
    for (part, plan) in outline.parts.iter().zip(plans) {
        let mut plan: Plan = plan?;
        plan.gaps[0] =
            if follows_interface && is_interface(part) { Gap::Line } else { Gap::Paragraph };
        page.write(part.tokens.start, &plan);
        follows_interface = is_interface(part);
    }
    Some(page.finish())
}
