//! `expressc diff`

use std::collections::BTreeMap;
use std::fmt::{self, Display};
use std::path::{Path, PathBuf};

use express_codegen::RustItems;
use express_parser::Compiler;
use express_parser::diff::{Action, Change, Comparison, Detail, Touches};
use serde_json::{Value, json};

use crate::diagnostics::Diagnostics;
use crate::output::{self, Format, count};
use crate::status::{Outcome, Status};

/// How many dependent rules the text names before it only counts.
const DEPENDENTS_SHOWN: usize = 8;
/// The same for the Rust items of one line.
const ITEMS_SHOWN: usize = 4;

#[derive(clap::Args)]
#[command(after_help = "Exit status: 0 no change, 1 some change, 2 the job could not be done.")]
pub(crate) struct Diff {
    /// The edition that is replaced
    #[arg(value_name = "OLD.exp")]
    old: PathBuf,
    /// The edition that replaces it
    #[arg(value_name = "NEW.exp")]
    new: PathBuf,
    /// A file or folder in which to look for what either edition imports
    #[arg(short = 'I', long = "include", value_name = "PATH")]
    includes: Vec<PathBuf>,
    /// The same for the old edition alone; it comes before any -I
    #[arg(long = "old-include", value_name = "PATH")]
    old_includes: Vec<PathBuf>,
    /// The same for the new edition alone
    #[arg(long = "new-include", value_name = "PATH")]
    new_includes: Vec<PathBuf>,
    /// The schema to compare [default: the one that no other imports]
    #[arg(long, value_name = "NAME")]
    schema: Option<String>,
    /// Its name in the new edition, if that differs
    #[arg(long, value_name = "NAME")]
    new_schema: Option<String>,
    /// Which changes make the exit status 1
    #[arg(long, value_enum, default_value_t)]
    fail_on: FailOn,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum FailOn {
    /// Any change
    #[default]
    Any,
    /// Those that can break Rust code or existing files
    Breaking,
}

impl Diff {
    pub(crate) fn run(self) -> Outcome {
        let new_schema = self.new_schema.as_ref().or(self.schema.as_ref());
        let old = self.compiler(&self.old, &self.old_includes, self.schema.as_ref());
        let new = self.compiler(&self.new, &self.new_includes, new_schema);
        let comparison = express_codegen::compare(&old, &new).map_err(|failed| {
            Diagnostics::new(&failed.sources, &failed.diagnostics).into_failure()
        })?;
        let report = Report { items: RustItems::new(&comparison), comparison: &comparison };
        match self.format {
            Format::Text => output::print(&report)?,
            Format::Json => output::print_json(&report.json())?,
        }
        let fails = |change: &Change| self.fail_on == FailOn::Any || change.touches.is_breaking();
        Ok(Status::faults_if(comparison.changes.iter().any(fails)))
    }

    fn compiler(&self, file: &Path, includes: &[PathBuf], schema: Option<&String>) -> Compiler {
        let includes = includes.iter().chain(&self.includes);
        let compiler = includes.fold(Compiler::new().file(file), Compiler::include);
        schema.into_iter().fold(compiler, Compiler::schema)
    }
}

struct Report<'a> {
    comparison: &'a Comparison,
    items: RustItems,
}

impl Report<'_> {
    /// An edition that does not compile has no bindings, so there the item is an estimate.
    fn broken(&self, change: &Change, detail: &Detail) -> Vec<String> {
        match detail.broken_items.is_empty() {
            true => Vec::from_iter(self.items.of_detail(change, detail)),
            false => detail.broken_items.clone(),
        }
    }

    fn json(&self) -> Value {
        let Comparison { old, new, changes, is_partial, .. } = self.comparison;
        let change = |change: &Change| {
            let broken = change.details.iter().flat_map(|it| self.broken(change, it));
            let mut rust_items = Vec::from_iter(self.items.of_change(change));
            for item in broken {
                rust_items.extend((!rust_items.contains(&item)).then_some(item));
            }
            json!({
                "change": change.action.name(),
                "kind": change.kind.name(),
                "name": change.name.to_ascii_lowercase(),
                "details": change.details.iter().map(|it| it.text.as_str()).collect::<Value>(),
                "breaking": change.touches.is_breaking(),
                "touches": audiences(change.touches).collect::<Value>(),
                "rust_items": rust_items,
                "broken_items": change.broken_items,
                "dependents": change.dependents,
            })
        };
        json!({
            "old": old.name.to_ascii_lowercase(),
            "new": new.name.to_ascii_lowercase(),
            "partial": is_partial,
            "changes": changes.iter().map(change).collect::<Value>(),
        })
    }

    fn change(&self, f: &mut fmt::Formatter, change: &Change) -> fmt::Result {
        write!(f, "  {} {} {}", change.action.name(), change.kind.name(), change.name)?;
        match (change.action, self.items.of_change(change)) {
            (Action::Changed, _) => writeln!(f)?,
            (Action::Added, Some(item)) if !change.touches.verdicts => {
                writeln!(f, "  [new: {item}]")?
            }
            (_, item) if change.broken_items.is_empty() => {
                writeln!(f, "{}", tag(change.touches, item.as_slice()))?;
            }
            _ => writeln!(f, "{}", tag(change.touches, &change.broken_items))?,
        }
        for detail in &change.details {
            writeln!(
                f,
                "    {}{}",
                detail.text,
                tag(detail.touches, &self.broken(change, detail))
            )?;
        }
        let shown = &change.dependents[..change.dependents.len().min(DEPENDENTS_SHOWN)];
        match (shown.join(", "), change.dependents.len() - shown.len()) {
            _ if shown.is_empty() => Ok(()),
            (rules, 0) => writeln!(f, "    used by {rules}"),
            (rules, more) => writeln!(f, "    used by {rules} and {more} more (see --format json)"),
        }
    }

    fn summary(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let changes = &self.comparison.changes;
        let breaking = changes.iter().filter(|change| change.touches.is_breaking()).count();
        writeln!(f, "{}, {breaking} breaking", count(changes.len(), "change"))?;
        let mut kinds = BTreeMap::<_, BTreeMap<_, usize>>::new();
        for change in changes {
            *kinds.entry(change.kind).or_default().entry(change.action).or_default() += 1;
        }
        kinds.iter().try_for_each(|(kind, actions)| {
            let counts: Vec<_> =
                actions.iter().map(|(it, n)| format!("{n} {}", it.name())).collect();
            writeln!(f, "  {}: {}", kind.name(), counts.join(", "))
        })
    }
}

impl Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let heading = |change: &Change| match change.touches {
            touches if touches.is_breaking() => "Breaking changes",
            touches if touches.verdicts => "Changes to verdicts only",
            _ => "Harmless changes",
        };
        for group in self.comparison.changes.chunk_by(|a, b| heading(a) == heading(b)) {
            writeln!(f, "{}", heading(&group[0]))?;
            group.iter().try_for_each(|change| self.change(f, change))?;
            writeln!(f)?;
        }
        self.summary(f)?;
        let Comparison { old, new, is_partial, .. } = self.comparison;
        if !old.name.eq_ignore_ascii_case(&new.name) {
            writeln!(f, "note: the schema {} is now called {}", old.name, new.name)?;
        }
        if *is_partial {
            writeln!(f, "note: what the schemas import was not compared; give -I to include it")?;
        }
        Ok(())
    }
}

fn audiences(touches: Touches) -> impl Iterator<Item = &'static str> {
    let all = [(touches.code, "code"), (touches.files, "files"), (touches.verdicts, "verdicts")];
    all.into_iter().filter_map(|(is_touched, audience)| is_touched.then_some(audience))
}

/// Such as `  [code: Face::bounds, files]`.
fn tag(touches: Touches, items: &[String]) -> String {
    let mut words: Vec<String> = audiences(touches).map(String::from).collect();
    if touches.code && !items.is_empty() {
        let (shown, more) = items.split_at(items.len().min(ITEMS_SHOWN));
        words[0] += &format!(": {}", shown.join(", "));
        if !more.is_empty() {
            words[0] += &format!(" and {} more", more.len());
        }
    }
    if words.is_empty() { String::new() } else { format!("  [{}]", words.join(", ")) }
}
