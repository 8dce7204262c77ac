//! The options that say which schemas to read.

use std::path::PathBuf;

use express_parser::Compiler;

#[derive(clap::Args, Clone, Debug)]
pub(crate) struct SchemaOptions {
    /// EXPRESS files; a folder stands for every schema in it
    #[arg(value_name = "FILE.exp", required = true)]
    pub(crate) files: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) search: Search,
}

#[derive(clap::Args, Clone, Debug, Default)]
pub(crate) struct Search {
    /// A file or folder in which to look for imported schemas, at any depth; the earlier one wins
    #[arg(short = 'I', long = "include", value_name = "PATH")]
    pub(crate) includes: Vec<PathBuf>,
    /// The root schema [default: the one that no other imports]
    #[arg(long, value_name = "NAME")]
    pub(crate) schema: Option<String>,
    /// An old name that strings use for the root schema, as in 'OLD.BOLT' IN TYPEOF(x)
    #[arg(long = "schema-alias", value_name = "NAME", value_delimiter = ',')]
    pub(crate) aliases: Vec<String>,
}

impl SchemaOptions {
    pub(crate) fn of_file(file: PathBuf) -> Self {
        Self { files: vec![file], search: Search::default() }
    }
    pub(crate) fn compiler(&self) -> Compiler {
        let compiler = self.files.iter().fold(Compiler::new(), |it, path| it.file(path));
        let compiler = self.search.includes.iter().fold(compiler, |it, path| it.include(path));
        let compiler = self.search.aliases.iter().fold(compiler, Compiler::schema_alias);
        self.search.schema.iter().fold(compiler, |it, name| it.schema(name))
    }
}
