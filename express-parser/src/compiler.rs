//! The way in: files to a long form and diagnostics.

use std::path::PathBuf;
use std::{panic, thread};

use crate::Question;
use crate::diagnostic::{Code, Diagnostic};
use crate::load::{self, Input, Loader};
use crate::model::LongForm;
use crate::report::{LintLevel, Policy};
use crate::resolve::{self, Goal};
use crate::source::Sources;
use crate::syntax::ast;

/// The passes recurse as deeply as the text nests, and the caller's stack may be small.
const STACK_SIZE: usize = 32 << 20;

/// Compiles EXPRESS files to the long form of their root schema.
///
/// ```
/// let text = "SCHEMA shapes; ENTITY circle; radius : REAL; END_ENTITY; END_SCHEMA;";
/// let compilation = express_parser::Compiler::new().text("shapes.exp", text).compile();
/// assert!(compilation.diagnostics.is_empty());
/// assert_eq!(compilation.long_form.unwrap().entities.len(), 1);
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Compiler {
    inputs: Vec<Input>,
    includes: Vec<PathBuf>,
    schema: Option<String>,
    syntax_only: bool,
    question: Option<Question>,
    goal: Goal,
    policy: Policy,
}

impl Compiler {
    /// A compiler with no files, which runs every lint.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file to compile. A folder stands for every schema in it, at any depth.
    pub fn file(mut self, path: impl Into<PathBuf>) -> Self {
        self.inputs.push(Input::File(path.into()));
        self
    }

    /// Adds text to compile, which diagnostics show under `name`.
    pub fn text(mut self, name: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        self.inputs.push(Input::Text { name: name.into(), text: text.into() });
        self
    }

    /// Adds a file or a folder in which to look for imported schemas. An earlier one wins, and the
    /// folders within are searched last.
    pub fn include(mut self, path: impl Into<PathBuf>) -> Self {
        self.includes.push(path.into());
        self
    }

    /// Names the root schema. By default it is the one schema that none of the others imports.
    pub fn schema(mut self, name: impl Into<String>) -> Self {
        self.schema = Some(name.into());
        self
    }

    /// Lets strings use another name for the root schema, as in `'OLD_NAME.BOLT' IN TYPEOF(x)`.
    pub fn schema_alias(mut self, name: impl AsRef<str>) -> Self {
        self.goal.aliases.push(ast::Name::new(name.as_ref().trim_end_matches('.')));
        self
    }

    /// Narrows the long form to what this entity, and any others so named, need.
    pub fn entity(mut self, name: impl Into<String>) -> Self {
        self.goal.entities.push(name.into());
        self
    }

    /// Says what becomes of the warnings with a code. The last call for a code wins.
    pub fn lint(mut self, code: Code, level: LintLevel) -> Self {
        self.policy.levels.insert(code, level);
        self
    }

    /// Denies every warning whose code has no level of its own.
    pub fn deny_warnings(mut self, deny: bool) -> Self {
        self.policy.deny_warnings = deny;
        self
    }

    /// Whether to look for rules that can never work. The long form is the same either way.
    pub fn lints(mut self, run: bool) -> Self {
        self.goal.skip_lints = !run;
        self
    }

    /// Reports every warning about included files, and not just the first few that bear on the
    /// long form.
    pub fn imported_warnings(mut self, all: bool) -> Self {
        self.policy.all_imported = all;
        self
    }

    /// Parses the files and stops there.
    pub fn syntax_only(mut self, only: bool) -> Self {
        self.syntax_only = only;
        self
    }

    /// Builds no long form. Where there is no one root, or a folder is named, every schema is then
    /// checked as a root.
    pub fn check_only(mut self, only: bool) -> Self {
        self.goal.check_only = only;
        self
    }

    /// Adds the function of a question to the root. Only errors, and what is wrong with the
    /// question, are then reported.
    #[doc(hidden)]
    pub fn question(mut self, question: Question) -> Self {
        self.question = Some(question);
        self
    }

    /// Every file that [`compile`](Self::compile) may read, in a fixed order. Nothing is parsed.
    pub fn inputs(&self) -> Vec<PathBuf> {
        load::possible_files(&self.inputs, &self.includes)
    }

    /// Reads, resolves and checks the schemas.
    pub fn compile(&self) -> Compilation {
        thread::scope(|scope| {
            match thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, || self.run()) {
                Ok(worker) => worker.join().unwrap_or_else(|cause| panic::resume_unwind(cause)),
                Err(_) => self.run(),
            }
        })
    }

    pub(crate) fn has_includes(&self) -> bool {
        !self.includes.is_empty()
    }

    /// The syntax tree of the root, unless there is none or a named file has a syntax error.
    pub(crate) fn root_syntax(&self) -> Option<ast::Schema> {
        let mut loader = Loader::new(&self.inputs, &self.includes);
        let roots = loader.load(self.schema.as_deref(), false)?;
        let loaded = loader.finish();
        let is_sound = !loaded.faults.iter().any(|fault| fault.diagnostic.is_error());
        is_sound.then(|| loaded.schema(roots[0]).clone())
    }

    fn run(&self) -> Compilation {
        let mut loader = Loader::new(&self.inputs, &self.includes);
        let question = self.question.as_ref().map(|it| (it, loader.add_apart(it.schema())));
        let roots = match self.syntax_only {
            true => None,
            false => loader.load(self.schema.as_deref(), self.goal.check_only),
        };
        let mut loaded = loader.finish();
        let question = question.map(|(question, (file, function))| {
            roots.iter().flatten().take(1).for_each(|&root| loaded.extend(root, function.clone()));
            (question, file)
        });
        let mut faults = std::mem::take(&mut loaded.faults);
        let long_form =
            roots.and_then(|roots| resolve::resolve(&loaded, &roots, &self.goal, &mut faults));
        let (mut diagnostics, hidden_warnings) =
            self.policy.apply(faults, |span| loaded.is_named(span.file()));
        if let Some((question, file)) = question {
            question.present(file, &mut loaded.sources, &mut diagnostics);
        }
        Compilation {
            long_form: long_form.filter(|_| !diagnostics.iter().any(Diagnostic::is_error)),
            sources: loaded.sources,
            paths_read: loaded.paths_read,
            diagnostics,
            hidden_warnings,
        }
    }
}

/// What [`Compiler::compile`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Compilation {
    /// The files that the spans point into.
    pub sources: Sources,
    /// Errors and warnings: those about the named files first, in the order of their text.
    pub diagnostics: Vec<Diagnostic>,
    /// How many warnings about included files are left out of `diagnostics`.
    pub hidden_warnings: usize,
    /// The long form of the root, unless there is an error or none was asked for.
    pub long_form: Option<LongForm>,
    /// The files that were read and the folders that were listed.
    pub paths_read: Vec<PathBuf>,
}

impl Compilation {
    /// Whether any diagnostic is an error.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// Whether the request was at fault, and not a schema: a file could not be read, there is no
    /// root, or an entity to narrow to does not exist.
    pub fn could_not_start(&self) -> bool {
        let is_of_request = |code| matches!(code, Code::Unreadable | Code::NoRoot | Code::NoEntity);
        self.diagnostics.iter().any(|diagnostic| is_of_request(diagnostic.code))
    }
}
