//! A tree of Rust modules whose items are yet to be built.

use std::sync::Arc;

use proc_macro2::TokenStream;

/// Builds some of a module's items. Tokens cannot cross threads, so it is the recipe that does.
pub(crate) struct Section<'a> {
    /// Of the declaration that the items are for. Only a section with one can move to another file.
    pub(crate) name: Option<String>,
    pub(crate) items: Box<dyn Fn() -> TokenStream + Send + Sync + 'a>,
}

/// One generated file, and the files below it.
pub(crate) struct Module<'a> {
    pub(crate) name: String,
    pub(crate) doc: String,
    pub(crate) public: bool,
    /// Whether the module is left out of a build without rules.
    pub(crate) needs_rules: bool,
    pub(crate) sections: Vec<Section<'a>>,
    pub(crate) children: Vec<Module<'a>>,
}

impl<'a> Module<'a> {
    /// An empty public module. `doc` is Markdown.
    pub(crate) fn new(name: impl ToString, doc: impl Into<String>) -> Self {
        Self {
            name: name.to_string(),
            doc: doc.into(),
            public: true,
            needs_rules: false,
            sections: Vec::new(),
            children: Vec::new(),
        }
    }

    /// Hides the module from all but its parent and the parent's descendants.
    pub(crate) fn private(mut self) -> Self {
        self.public = false;
        self
    }

    /// Leaves the module out of a build without rules.
    pub(crate) fn with_rules_only(mut self) -> Self {
        self.needs_rules = true;
        self
    }

    /// Appends items. Sections are built in parallel and written in order; only the first may
    /// begin with inner attributes.
    pub(crate) fn section(mut self, items: impl Fn() -> TokenStream + Send + Sync + 'a) -> Self {
        self.sections.push(Section { name: None, items: Box::new(items) });
        self
    }

    /// Appends a section for each of `subjects`, which `name` gives the identifier of.
    pub(crate) fn sections<T: Copy + Send + Sync + 'a, N: ToString>(
        mut self,
        subjects: impl IntoIterator<Item = T>,
        name: impl Fn(T) -> N,
        items: impl Fn(T) -> TokenStream + Send + Sync + 'a,
    ) -> Self {
        let items = Arc::new(items);
        for subject in subjects {
            let (name, items) =
                (name(subject).to_string().to_ascii_lowercase(), Arc::clone(&items));
            self.sections
                .push(Section { name: Some(name), items: Box::new(move || items(subject)) });
        }
        self
    }

    /// Appends a submodule, and with it the `mod` item that declares it.
    pub(crate) fn child(mut self, child: Module<'a>) -> Self {
        self.children.push(child);
        self
    }
}
