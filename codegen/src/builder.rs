//! The options of a run, and the run itself.

use std::path::{Path, PathBuf};

use express_parser::model::LongForm;

use crate::module::Module;
use crate::names::Names;
use crate::render::{self, Root, Rules};
use crate::{Error, Generated, Package, short_names, tables};

/// Compiles EXPRESS schemas to a Rust module or crate.
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    short_names: Vec<PathBuf>,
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
        Self { short_names: Vec::new(), rules: true, views: true, optimise: true }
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

    /// Generates a module, whose root is `mod.rs`, for a long form that is already compiled.
    pub fn module_of(&self, form: &LongForm) -> Result<Generated, Error> {
        let rules = if self.rules { Rules::Always } else { Rules::Never };
        let files = self.rust(form, Path::new("mod.rs"), Root::Included, rules)?;
        Ok(Generated::new(form, files))
    }

    /// Generates a crate for a long form that is already compiled.
    pub fn package_of(&self, form: &LongForm, package: &Package) -> Result<Generated, Error> {
        let rules = if self.rules { Rules::WithFeature } else { Rules::Never };
        let mut files = package.files(&form[form.root].name.text, self.rules)?;
        files.extend(self.rust(form, Path::new("src/lib.rs"), Root::Crate, rules)?);
        Ok(Generated::new(form, files))
    }

    fn rust(
        &self,
        form: &LongForm,
        path: &Path,
        root: Root,
        rules: Rules,
    ) -> Result<Vec<(PathBuf, String)>, Error> {
        let short_names = short_names::read(&self.short_names, form)?;
        let names = Names::new(form);
        let module = Module::new("", format!("The schema `{}`.", form[form.root].name.text));
        let module = module.child(tables::generate(form, &names, short_names, rules));
        let module = module.child(crate::rules::generate(form, &names, self.optimise));
        render::render(module, path, root, rules)
    }
}
