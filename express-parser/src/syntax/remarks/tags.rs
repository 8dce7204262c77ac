//! Tagged remarks (ISO 10303-11, 7.1.6.3), which name what they document and may stand anywhere.
//!
//! ISO's own schemas add to the form of a tag: `wr:`, `ur:` or `ip:` before a label, and a last
//! part such as `__note`.

use rustc_hash::FxHashMap;

use super::Remarks;
use super::targets::{Kind, visit};
use super::text::{Content, content};
use crate::diagnostic::{Code, Diagnostic};
use crate::phrase::{nearest, suggesting};
use crate::source::Span;
use crate::syntax::ast::Schema;
use crate::syntax::markup::{EXAMPLE, NOTE, PROPOSITION};

/// Each search for a near tag reads every path.
const MOST_SUGGESTIONS: usize = 100;

/// The parts of a tag such as `schema.entity.wr:WR1.__note`.
struct Tag<'a> {
    /// In lower case, with no `wr:`.
    path: String,
    /// What a prefix says that it names.
    kind: Option<Kind>,
    /// The last name as it is written.
    label: &'a str,
    /// Whether it is marked or labelled as an informal proposition, which no schema declares.
    is_proposition: bool,
    /// Such as `note`.
    role: Option<String>,
}

/// What is said of one target.
#[derive(Default)]
struct Texts {
    main: Vec<String>,
    asides: Vec<String>,
}

#[derive(Default)]
struct Paths {
    kinds: FxHashMap<String, Vec<Kind>>,
    scopes: Vec<(Span, String)>,
}

pub fn attach(remarks: &Remarks, schemas: &mut [Schema]) -> Vec<Diagnostic> {
    let may_be_tagged = remarks.all().iter().filter(|remark| remark.text[2..].starts_with('"'));
    let tagged: Vec<(Span, &str, String)> = may_be_tagged
        .filter_map(|remark| {
            let Content { tag, text } = content(remark.text);
            Some((remark.span, tag?, text))
        })
        .collect();
    if tagged.is_empty() {
        return Vec::new();
    }

    let mut paths = Paths::default();
    visit(schemas, &mut |target| {
        paths.kinds.entry(target.path.to_owned()).or_default().push(target.kind);
        paths.scopes.extend(target.scope.map(|span| (span, target.path.to_owned())));
    });

    // A rule may have the name of an attribute.
    let mut texts: FxHashMap<(String, Kind), Texts> = FxHashMap::default();
    let mut warnings = Vec::new();
    for (span, written, text) in tagged {
        let tag = Tag::new(written);
        let Some((path, heading)) = paths.find(span, &tag) else {
            warnings.push(paths.unknown(span, written, &tag, warnings.len() < MOST_SUGGESTIONS));
            continue;
        };
        let texts = texts.entry(path).or_default();
        match (tag.role.as_deref(), heading) {
            (None, Heading::None) | (Some("title"), _) => texts.main.push(text),
            (None, Heading::Variable) => texts.asides.push(format!("*{}*: {text}", tag.label)),
            (None, Heading::Proposition) => {
                texts.asides.push(format!("{PROPOSITION}{}: {text}", tag.label));
            }
            (Some("note" | "fund_cons"), _) => texts.asides.push(format!("{NOTE}{text}")),
            (Some("example"), _) => texts.asides.push(format!("{EXAMPLE}{text}")),
            // The others hold pictures and facts about the publication.
            (Some(_), _) => {}
        }
    }

    visit(schemas, &mut |target| {
        if let Some(remark) = target.remark
            && let Some(Texts { mut main, asides }) =
                texts.remove(&(target.path.to_owned(), target.kind))
        {
            if main.is_empty() {
                main.extend(remark.take());
            }
            *remark = Some([main, asides].concat().join("\n\n")).filter(|it| !it.is_empty());
        }
    });
    warnings
}

/// How a text is set off in the remark of what it belongs to.
enum Heading {
    None,
    Variable,
    Proposition,
}

impl<'a> Tag<'a> {
    fn new(written: &'a str) -> Self {
        let mut names: Vec<_> = written.split('.').collect();
        let role =
            names.pop_if(|last| last.starts_with("__")).map(|it| it[2..].to_ascii_lowercase());
        // `entity.SELF\supertype.attribute` is a redeclaration.
        names.retain(|name| !name.contains('\\'));
        let last = names.pop().unwrap_or_default();
        let (prefix, label) = last.split_once(':').unwrap_or(("", last));
        let prefix = prefix.to_ascii_lowercase();
        let (kind, name) = match prefix.as_str() {
            "wr" => (Some(Kind::WhereRule), label),
            "ur" => (Some(Kind::UniqueRule), label),
            "ip" => (Some(Kind::Proposition), label),
            _ => (None, last),
        };
        let number = label.strip_prefix("IP").or_else(|| label.strip_prefix("ip"));
        let is_proposition = prefix == "ip" || number.is_some_and(|it| it.parse::<u32>().is_ok());
        names.extend((!name.is_empty()).then_some(name));
        let path =
            names.iter().flat_map(|name| [".", name]).collect::<String>().to_ascii_lowercase();
        Self { path, kind, label, is_proposition, role }
    }
}

impl Paths {
    /// The path of what has the remark to which a tagged one belongs.
    fn find(&self, span: Span, tag: &Tag) -> Option<((String, Kind), Heading)> {
        self.outward(span).find_map(|scope| {
            let path = format!("{scope}{}", tag.path);
            let owner = path.rsplit_once('.')?.0;
            let mut kinds = self.kinds.get(&path).into_iter().flatten();
            match kinds.find(|&&kind| tag.kind.is_none_or(|wanted| wanted == kind)) {
                Some(Kind::Variable) => Some(((owner.to_owned(), Kind::Other), Heading::Variable)),
                Some(&kind) => Some(((path, kind), Heading::None)),
                None => (tag.is_proposition && self.kinds.contains_key(owner))
                    .then(|| ((owner.to_owned(), Kind::Other), Heading::Proposition)),
            }
        })
    }

    /// The paths of the scopes that a span lies in, from the innermost to the file's.
    fn outward(&self, span: Span) -> impl Iterator<Item = &str> {
        let opened = self.scopes.partition_point(|(scope, _)| scope.start() <= span.start());
        let innermost = self.scopes[..opened].iter().rfind(|(scope, _)| scope.contains(span));
        let scope = innermost.map_or("", |(_, path)| path);
        [scope].into_iter().chain(scope.rmatch_indices('.').map(|(at, _)| &scope[..at]))
    }

    fn unknown(&self, remark: Span, written: &str, tag: &Tag, may_suggest: bool) -> Diagnostic {
        let start = remark.start() + "(*\"".len();
        let span = Span::new(remark.file(), start..start + written.len());
        let message = format!("the tag `{written}` names nothing in this file");
        let warning = Diagnostic::warning(Code::UnknownTag, span, message)
            .with_label("this remark documents nothing");
        let near = self.outward(remark).filter(|_| may_suggest).find_map(|scope| {
            let (owner, name) = tag.path.rsplit_once('.')?;
            let owner = format!("{scope}{owner}.");
            let siblings = self.kinds.keys().filter_map(|path| path.strip_prefix(&owner));
            nearest(name, siblings.filter(|name| !name.contains('.')))
        });
        suggesting(warning, near)
    }
}
