//! The options of a run, and the run itself.

use std::path::{Path, PathBuf};

use express_parser::diagnostic::{Code, Diagnostic, Style};
use express_parser::model::LongForm;
use express_parser::{Compilation, Compiler, LintLevel};

use express_plan::Planner;

use crate::module::Module;
use crate::names::Names;
use crate::render::{self, Root, Rules};
use crate::selection::{Selection, Wishes};
use crate::views::Views;
use crate::{Error, Generated, Package, omissions, short_names, tables};

/// Compiles EXPRESS schemas to a Rust module or crate.
///
/// ```
/// let text = "SCHEMA shapes; ENTITY circle; radius : REAL; END_ENTITY; END_SCHEMA;";
/// let module = express_codegen::Builder::new().text("shapes.exp", text).module()?;
/// assert!(module.files().any(|(_, rust)| rust.contains("pub struct Circle")));
/// # Ok::<(), express_codegen::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    pub(crate) compiler: Compiler,
    pub(crate) short_names: Vec<PathBuf>,
    pub(crate) style: Style,
    pub(crate) wishes: Wishes,
    entities: Vec<String>,
    rules: bool,
    views: bool,
    optimise: bool,
}

impl Default for Builder {
    fn default() -> Self {
        Self::new()
    }
}

impl Builder {
    /// A builder with no files, which generates everything.
    pub fn new() -> Self {
        Self {
            compiler: Compiler::new(),
            short_names: Vec::new(),
            style: Style::Plain,
            wishes: Wishes::default(),
            entities: Vec::new(),
            rules: true,
            views: true,
            optimise: true,
        }
    }

    /// Adds a file to compile.
    pub fn file(self, path: impl Into<PathBuf>) -> Self {
        Self { compiler: self.compiler.file(path), ..self }
    }

    /// Adds text to compile, which diagnostics show under `name`.
    pub fn text(self, name: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        Self { compiler: self.compiler.text(name, text), ..self }
    }

    /// Adds a file or a folder in which to look for imported schemas. An earlier one wins.
    pub fn include(self, path: impl Into<PathBuf>) -> Self {
        Self { compiler: self.compiler.include(path), ..self }
    }

    /// Names the root schema. By default it is the one schema that none of the others imports.
    pub fn schema(self, name: impl Into<String>) -> Self {
        Self { compiler: self.compiler.schema(name), ..self }
    }

    /// Lets strings use another name for the root schema, as in `'OLD_NAME.BOLT' IN TYPEOF(x)`.
    pub fn schema_alias(self, name: impl AsRef<str>) -> Self {
        Self { compiler: self.compiler.schema_alias(name), ..self }
    }

    /// Generates only what this entity, and any others so named, need. An instance of any other
    /// entity is then foreign, even of a subtype: to read real files, use [`view`](Self::view).
    pub fn entity(mut self, name: impl Into<String>) -> Self {
        self.entities.push(name.into());
        self
    }

    /// Gives Rust types only to this entity or type, to any others so named, and to what their
    /// attributes need. The tables and rules stay whole, so every instance is still typed and
    /// validated, and casts to those of its supertypes that have views.
    pub fn view(mut self, name: impl Into<String>) -> Self {
        self.wishes.views.push(name.into());
        self
    }

    /// Like [`view`](Self::view), for each entity that has an instance in a Part 21 file.
    pub fn views_from(mut self, path: impl Into<PathBuf>) -> Self {
        self.wishes.samples.push(path.into());
        self
    }

    /// Whether to leave out the constructors, and the types by which attributes are set. Off by
    /// default.
    pub fn read_only(mut self, read_only: bool) -> Self {
        self.wishes.is_read_only = read_only;
        self
    }

    /// Adds an enum of this entity's subtypes, to `match` on: `SurfaceSubtype` for `surface`.
    pub fn subtypes(mut self, name: impl Into<String>) -> Self {
        self.wishes.subtypes.push(name.into());
        self
    }

    /// Says what becomes of the warnings with a code.
    pub fn lint(self, code: Code, level: LintLevel) -> Self {
        Self { compiler: self.compiler.lint(code, level), ..self }
    }

    /// Makes an error of every warning whose code has no level of its own.
    pub fn deny_warnings(self, deny: bool) -> Self {
        Self { compiler: self.compiler.deny_warnings(deny), ..self }
    }

    /// Adds a file of `LONG,SHORT` lines: the short entity names that Part 21 files may use.
    pub fn short_names(mut self, path: impl Into<PathBuf>) -> Self {
        self.short_names.push(path.into());
        self
    }

    /// Whether to compile rules, derived attributes and functions. On by default. A crate has them
    /// behind its default feature `rules`.
    pub fn rules(self, rules: bool) -> Self {
        Self { rules, ..self }
    }

    /// Whether to generate the typed API. On by default. Without it there is `schema::SCHEMA`,
    /// which is all that reading, validating and writing need.
    pub fn views(self, views: bool) -> Self {
        Self { views, ..self }
    }

    /// Whether to optimise rules. On by default. The verdicts are the same either way.
    pub fn optimise(self, optimise: bool) -> Self {
        Self { optimise, ..self }
    }

    /// Generates a module, whose root is `mod.rs`.
    pub fn module(&self) -> Result<Generated, Error> {
        self.finish(self.compile(), |form| self.module_of(form))
    }

    /// Generates a crate.
    pub fn package(&self, package: &Package) -> Result<Generated, Error> {
        self.finish(self.compile(), |form| self.package_of(form, package))
    }

    /// Like [`module`](Self::module), for a long form that is already compiled.
    pub fn module_of(&self, form: &LongForm) -> Result<Generated, Error> {
        let rules = if self.rules { Rules::Always } else { Rules::Never };
        let files = self.rust(form, None, rules)?;
        Ok(Generated::new(form, files))
    }

    /// Like [`package`](Self::package), for a long form that is already compiled.
    pub fn package_of(&self, form: &LongForm, package: &Package) -> Result<Generated, Error> {
        let rules = if self.rules { Rules::WithFeature } else { Rules::Never };
        let schema = &form[form.root].name.text;
        let mut files = package.files(schema, self.rules)?;
        files.extend(self.rust(form, Some(&package.name_for(schema)), rules)?);
        Ok(Generated::new(form, files))
    }

    pub(crate) fn compile(&self) -> Compilation {
        self.entities.iter().fold(self.compiler.clone(), Compiler::entity).compile()
    }

    /// What naming entities has cost, if anything.
    fn omissions(&self, subset: &LongForm) -> Option<String> {
        let whole = (!self.entities.is_empty()).then(|| self.compiler.compile())?;
        omissions::warning(subset, whole.long_form.as_ref()?, &self.entities)
    }

    pub(crate) fn finish(
        &self,
        compilation: Compilation,
        generate: impl FnOnce(&LongForm) -> Result<Generated, Error>,
    ) -> Result<Generated, Error> {
        let shown = |is_error: bool| -> Vec<String> {
            let all = compilation.diagnostics.iter().filter(|it| it.is_error() == is_error);
            all.map(|it: &Diagnostic| it.render(&compilation.sources, self.style)).collect()
        };
        match &compilation.long_form {
            Some(form) => {
                let warnings = self.omissions(form).into_iter().chain(shown(false));
                Ok(generate(form)?.with_warnings(warnings.collect()))
            }
            None if compilation.could_not_start() => Err(Error::Request(shown(true).join("\n\n"))),
            None => Err(Error::Schema(shown(true).join("\n\n"))),
        }
    }

    fn rust(
        &self,
        form: &LongForm,
        package: Option<&str>,
        rules: Rules,
    ) -> Result<Vec<(PathBuf, String)>, Error> {
        let (path, root) = match package {
            Some(_) => (Path::new("src/lib.rs"), Root::Crate),
            None => (Path::new("mod.rs"), Root::Included),
        };
        let short_names = short_names::read(&self.short_names, form)?;
        let names = Names::new(form);
        let planner = Planner::new(form, self.optimise);
        let selection = Selection::new(form, &self.wishes, &short_names)?;
        let views = self.views.then(|| Views::new(form, &names, rules).with(selection));
        let mut module = match &views {
            Some(views) => views.root(root),
            None => Module::new("", format!("The schema `{}`.", form[form.root].name.text)),
        };
        // A public module with the name of its crate would make `use name::*` ambiguous.
        let library = package.map(|name| name.replace('-', "_"));
        for child in &mut module.children {
            child.public &= Some(&child.name) != library.as_ref();
        }
        module = module.child(tables::generate(form, &names, short_names, rules));
        if rules != Rules::Never {
            module = module.child(crate::rules::generate(&planner, &names));
        }
        render::render(module, path, root, rules)
    }
}
