//! A schema that was loaded while the program runs.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use express_parser::diagnostic::Diagnostic;
use express_parser::model::LongForm;
use express_parser::source::Sources;
use express_parser::{Compilation, Compiler};
use express_runtime::Population;
use express_runtime::part21::Reader;
use express_runtime::schema::Schema;

use crate::LoadError;
use crate::machine::Machine;

/// A schema with its rules, ready to use. A clone is cheap, and threads can share one.
///
/// Each rule is planned when it is first needed. Readers and populations keep the rules alive.
#[derive(Clone)]
pub struct LoadedSchema {
    pub(crate) machine: Arc<Machine>,
    /// What the compiler has said against its rules.
    pub(crate) warnings: Arc<[Diagnostic]>,
}

impl LoadedSchema {
    /// Loads a file that needs no other, such as a long form.
    pub fn load(path: impl Into<PathBuf>) -> Result<Self, LoadError> {
        Self::compile(&Compiler::new().file(path))
    }

    /// The same for text, which errors show under `name`.
    pub fn from_text(name: impl Into<PathBuf>, text: impl Into<String>) -> Result<Self, LoadError> {
        Self::compile(&Compiler::new().text(name, text))
    }

    /// Loads what a compiler is set up for: several files, imports or a choice of root.
    pub fn compile(compiler: &Compiler) -> Result<Self, LoadError> {
        Self::of_compilation(compiler.compile(), true)
    }

    /// Without `optimise`, each rule runs just as it is written.
    #[doc(hidden)]
    pub fn of_compilation(compilation: Compilation, optimise: bool) -> Result<Self, LoadError> {
        Self::with_machine(compilation, |form, sources| Machine::of(form, sources, optimise))
    }

    /// Has the tables of the crate that was generated from the same text, to explain its findings.
    ///
    /// # Panics
    ///
    /// If it was generated from another.
    #[doc(hidden)]
    pub fn beside(compilation: Compilation, generated: &'static Schema) -> Result<Self, LoadError> {
        Self::with_machine(compilation, |form, sources| Machine::beside(form, sources, generated))
    }

    fn with_machine(
        mut compilation: Compilation,
        machine: impl FnOnce(LongForm, Sources) -> Arc<Machine>,
    ) -> Result<Self, LoadError> {
        let Some(form) = compilation.long_form.take() else {
            return Err(LoadError::new(compilation));
        };
        let Compilation { sources, diagnostics, .. } = compilation;
        Ok(Self { machine: machine(form, sources), warnings: diagnostics.into() })
    }

    /// Its entities, attributes, types and rules, as a generated crate's `schema::SCHEMA` has them.
    pub fn tables(&self) -> &'static Schema {
        self.machine.tables.schema
    }

    /// A reader of Part 21 files under this schema.
    pub fn reader(&self) -> Reader {
        Reader::new(self.tables())
    }

    /// A population with no instances.
    pub fn new_population(&self) -> Population {
        Population::new(self.tables())
    }
}

impl fmt::Debug for LoadedSchema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "LoadedSchema({})", self.tables().name())
    }
}
