//! Which faults the user sees, how severe they are, and in what order.

use rustc_hash::FxHashMap;

use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::phrase::counted;
use crate::source::Span;

/// How many warnings about included files are shown unless all are asked for.
const IMPORTED_WARNINGS: usize = 5;

/// What becomes of the warnings with one code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LintLevel {
    /// They are not reported.
    Allow,
    /// They are reported.
    Warn,
    /// Those about the named files are errors.
    Deny,
}

/// A diagnostic, and whether it bears on the long form.
pub(crate) struct Fault {
    pub(crate) diagnostic: Diagnostic,
    pub(crate) is_reached: bool,
}

impl From<Diagnostic> for Fault {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { diagnostic, is_reached: true }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Policy {
    pub(crate) levels: FxHashMap<Code, LintLevel>,
    pub(crate) deny_warnings: bool,
    pub(crate) all_imported: bool,
}

impl Policy {
    /// The diagnostics to show, and the number of warnings held back. `is_named` says whether a
    /// place is in a file that the user named.
    pub(crate) fn apply(
        &self,
        mut faults: Vec<Fault>,
        is_named: impl Fn(Span) -> bool,
    ) -> (Vec<Diagnostic>, usize) {
        faults.sort_by(|a, b| order(&a.diagnostic).cmp(&order(&b.diagnostic)));
        // `a, b : t;` has its type checked twice.
        faults.dedup_by(|a, b| a.diagnostic == b.diagnostic && a.is_reached == b.is_reached);

        merge_absences(&mut faults);

        let (mut shown, mut imported, mut hidden) = (Vec::new(), 0, 0);
        for Fault { mut diagnostic, is_reached } in faults {
            if diagnostic.is_error() && !is_reached {
                diagnostic.severity = Severity::Warning;
                diagnostic
                    .notes
                    .push("the root schema does not need this, or it would be an error".into());
            }
            let is_own = diagnostic.span.is_none_or(&is_named);
            match self.level(diagnostic.code) {
                _ if diagnostic.is_error() => {}
                LintLevel::Allow => continue,
                LintLevel::Deny if is_own => {
                    diagnostic.severity = Severity::Error;
                    diagnostic.notes.push(format!("`{}` is denied", diagnostic.code));
                }
                _ if is_own || self.all_imported => {}
                _ if is_reached && imported < IMPORTED_WARNINGS => imported += 1,
                _ => {
                    hidden += 1;
                    continue;
                }
            }
            shown.push(diagnostic);
        }
        (shown, hidden)
    }

    fn level(&self, code: Code) -> LintLevel {
        let default = if self.deny_warnings { LintLevel::Deny } else { LintLevel::Warn };
        self.levels.get(&code).copied().unwrap_or(default)
    }
}

/// Leaves one fault for each schema that cannot be had, however many interfaces name it.
fn merge_absences(faults: &mut Vec<Fault>) {
    let subject = |fault: &Fault| {
        let Diagnostic { code, message, .. } = &fault.diagnostic;
        matches!(code, Code::MissingSchema | Code::AmbiguousSchema)
            .then(|| message.to_ascii_lowercase())
    };
    let mut groups = FxHashMap::<_, Vec<usize>>::default();
    for (at, fault) in faults.iter().enumerate() {
        subject(fault).into_iter().for_each(|subject| groups.entry(subject).or_default().push(at));
    }
    let mut is_kept = vec![true; faults.len()];
    for mut group in groups.into_values().filter(|group| group.len() > 1) {
        let first = group.remove(group.iter().position(|&at| faults[at].is_reached).unwrap_or(0));
        group.iter().for_each(|&at| is_kept[at] = false);
        let repeats = group.iter().filter_map(|&at| faults[at].diagnostic.span).collect();
        let kept = &mut faults[first].diagnostic;
        kept.repeats = repeats;
        kept.notes.push(format!("it is also named by {}", counted(group.len(), "other interface")));
    }
    let mut is_kept = is_kept.into_iter();
    faults.retain(|_| is_kept.next() == Some(true));
}

/// The named files were read first, so their spans sort first.
fn order(diagnostic: &Diagnostic) -> impl Ord {
    (diagnostic.span, diagnostic.code, &diagnostic.message)
}
