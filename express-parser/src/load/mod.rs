//! Finds and parses the named files, and the schemas that they import.

mod files;
mod folder;
mod root;
mod search;
mod vocabulary;

use std::io;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use self::search::Place;
pub(crate) use self::vocabulary::Vocabulary;
use crate::diagnostic::{Code, Diagnostic};
use crate::report::Fault;
use crate::source::{FileId, Sources, Span};
use crate::syntax::{self, ast};

#[derive(Clone, Debug)]
pub(crate) enum Input {
    File(PathBuf),
    Text { name: PathBuf, text: String },
}

impl Input {
    fn path(&self) -> &PathBuf {
        let (Self::File(path) | Self::Text { name: path, .. }) = self;
        path
    }
}

/// Identifies a schema that takes part in the compilation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SchemaIndex(pub(crate) usize);

pub(crate) struct ParsedFile {
    pub(crate) tree: ast::File,
    /// The syntax faults of an included file, which matter only where the root reaches them.
    pub(crate) faults: Vec<Diagnostic>,
}

#[derive(Default)]
pub(crate) struct Loaded {
    pub(crate) sources: Sources,
    pub(crate) paths_read: Vec<PathBuf>,
    pub(crate) files: Vec<ParsedFile>,
    pub(crate) faults: Vec<Fault>,
    /// The position in `files`, and in that file, of each schema that takes part.
    schemas: Vec<(usize, usize)>,
    /// For each schema that was looked for, where it is or why it cannot be had.
    by_name: FxHashMap<ast::Name, Result<SchemaIndex, Diagnostic>>,
    /// The files that were named, or are in a folder that was.
    named: FxHashSet<FileId>,
    includes: Vec<PathBuf>,
}

impl Loaded {
    /// The schemas of the named files, then those that they import, nearest first.
    pub(crate) fn schemas(&self) -> impl Iterator<Item = (SchemaIndex, &ast::Schema)> {
        (0..self.schemas.len()).map(SchemaIndex).map(|index| (index, self.schema(index)))
    }

    pub(crate) fn schema(&self, index: SchemaIndex) -> &ast::Schema {
        let (file, position) = self.schemas[index.0];
        &self.files[file].tree.schemas[position]
    }

    /// The schema that an interface names.
    pub(crate) fn imported(&self, name: &ast::Ident) -> Result<SchemaIndex, Diagnostic> {
        let found = self.by_name[&name.name].clone();
        found.map_err(|absence| Diagnostic { span: Some(name.span), ..absence })
    }

    /// Whether a schema is imported, and cannot be had.
    pub(crate) fn is_missing(&self, name: &ast::Name) -> bool {
        self.by_name.get(name).is_some_and(Result::is_err)
    }

    /// Whether a span lies in a schema that imports one which cannot be had.
    pub(crate) fn lacks_import_at(&self, span: Span) -> bool {
        let around = self.schemas().find(|(_, schema)| schema.span.contains(span));
        around
            .is_some_and(|(_, it)| it.interfaces.iter().any(|it| self.is_missing(&it.schema.name)))
    }

    pub(crate) fn extend(&mut self, index: SchemaIndex, declarations: Vec<ast::Declaration>) {
        let (file, position) = self.schemas[index.0];
        self.files[file].tree.schemas[position].declarations.extend(declarations);
    }

    pub(crate) fn is_named(&self, file: FileId) -> bool {
        self.named.contains(&file)
    }
}

pub(crate) struct Loader<'a> {
    loaded: Loaded,
    inputs: &'a [Input],
    includes: &'a [PathBuf],
    has_folder: bool,
    /// The names of the schemas in named folders that another file's copy wins over.
    outranked: FxHashSet<Span>,
    places: Vec<Place>,
    /// What could not be read below the places.
    passed_over: Vec<(PathBuf, io::Error)>,
    by_identity: FxHashMap<PathBuf, FileId>,
    /// The position in `loaded.files` of each file that is parsed.
    parsed: FxHashMap<FileId, usize>,
}

impl<'a> Loader<'a> {
    /// Reads and parses the named files.
    pub(crate) fn new(inputs: &'a [Input], includes: &'a [PathBuf]) -> Self {
        let mut loader = Self {
            loaded: Loaded { includes: includes.to_vec(), ..Loaded::default() },
            inputs,
            includes,
            has_folder: false,
            outranked: FxHashSet::default(),
            places: Vec::new(),
            passed_over: Vec::new(),
            by_identity: FxHashMap::default(),
            parsed: FxHashMap::default(),
        };
        for input in inputs {
            let files = match input {
                Input::File(path) if path.is_dir() => loader.read_folder(path),
                Input::File(path) => Vec::from_iter(loader.read(path)),
                Input::Text { name, text } => vec![loader.loaded.sources.add(name, text)],
            };
            for file in files {
                loader.parse_named(file);
            }
        }
        loader
    }

    fn parse_named(&mut self, file: FileId) -> usize {
        let position = self.parse(file);
        let Loaded { files, faults, named, .. } = &mut self.loaded;
        named.insert(file);
        faults.extend(files[position].faults.drain(..).map(Fault::from));
        position
    }

    /// Parses one more named text, whose declarations are to go into another schema.
    pub(crate) fn add_apart(
        &mut self,
        (name, text): (&str, &str),
    ) -> (FileId, Vec<ast::Declaration>) {
        let file = self.loaded.sources.add(name, text);
        let position = self.parse_named(file);
        let schemas = self.loaded.files[position].tree.schemas.drain(..);
        (file, schemas.flat_map(|it| it.declarations).collect())
    }

    /// Chooses the roots and loads what they import. `None` where a reported fault rules that out.
    pub(crate) fn load(&mut self, root: Option<&str>, any_roots: bool) -> Option<Vec<SchemaIndex>> {
        self.list_places();
        if self.loaded.faults.iter().any(|fault| fault.diagnostic.code == Code::Unreadable) {
            return None;
        }
        self.take_named_schemas();
        let roots = self.roots(root, any_roots)?;
        let mut next = 0;
        while next < self.loaded.schemas.len() {
            self.require_imports(SchemaIndex(next));
            next += 1;
        }
        Some(roots)
    }

    pub(crate) fn finish(self) -> Loaded {
        self.loaded
    }

    fn take_named_schemas(&mut self) {
        let Loaded { files, schemas, by_name, faults, .. } = &mut self.loaded;
        let mut first_spans = FxHashMap::default();
        for (file, parsed) in files.iter().enumerate() {
            for (position, ast::Schema { name, .. }) in parsed.tree.schemas.iter().enumerate() {
                if self.outranked.contains(&name.span) {
                    continue;
                }
                let first = *first_spans.entry(&name.name).or_insert(name.span);
                if first == name.span {
                    by_name.insert(name.name.clone(), Ok(SchemaIndex(schemas.len())));
                    schemas.push((file, position));
                } else {
                    let message = format!("schema `{name}` is declared twice");
                    let error = Diagnostic::error(Code::Duplicate, name.span, message);
                    faults.push(error.with_related(first, "first declared here").into());
                }
            }
        }
    }

    /// Looks for the schemas that one imports, and counts those that cannot be had.
    fn require_imports(&mut self, schema: SchemaIndex) -> usize {
        let interfaces = &self.loaded.schema(schema).interfaces;
        let names: Vec<_> = interfaces.iter().map(|each| each.schema.name.clone()).collect();
        names.iter().for_each(|name| self.require(name));
        names.iter().filter(|name| self.loaded.is_missing(name)).count()
    }

    /// Sees to it that `by_name` has an answer for a schema.
    fn require(&mut self, name: &ast::Name) {
        if !self.loaded.by_name.contains_key(name) {
            let found = self.search(name).map(|position| {
                self.loaded.schemas.push(position);
                SchemaIndex(self.loaded.schemas.len() - 1)
            });
            self.loaded.by_name.insert(name.clone(), found);
        }
    }

    fn read(&mut self, path: &Path) -> Option<FileId> {
        self.try_read(path).map_err(|cause| self.unreadable(path, &cause)).ok()
    }

    fn try_read(&mut self, path: &Path) -> io::Result<FileId> {
        let identity = files::identity(path);
        if let Some(&file) = self.by_identity.get(&identity) {
            return Ok(file);
        }
        self.loaded.paths_read.push(path.to_owned());
        let file = self.loaded.sources.add(path, files::read(path)?);
        self.by_identity.insert(identity, file);
        Ok(file)
    }

    fn parse(&mut self, file: FileId) -> usize {
        *self.parsed.entry(file).or_insert_with(|| {
            let (tree, faults) = syntax::parse(&self.loaded.sources[file]);
            self.loaded.files.push(ParsedFile { tree, faults });
            self.loaded.files.len() - 1
        })
    }

    fn unreadable(&mut self, path: &Path, cause: &io::Error) {
        let message = format!("cannot read {}: {cause}", path.display());
        self.loaded.faults.push(Diagnostic::error(Code::Unreadable, None, message).into());
    }
}

/// The named files, then those of each search place. A place that cannot be listed stands for
/// itself.
pub(crate) fn possible_files(inputs: &[Input], includes: &[PathBuf]) -> Vec<PathBuf> {
    let named = inputs.iter().filter_map(|input| match input {
        Input::File(path) => Some(path),
        Input::Text { .. } => None,
    });
    let all = named.chain(includes).flat_map(|place| files::all_in(place));
    let mut seen = FxHashSet::default();
    all.filter(|path| seen.insert(path.clone())).collect()
}
