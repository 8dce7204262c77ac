//! Which schema, and which edition of it, an EXPRESS file holds and a Part 21 file asks for.

use std::fmt::{self, Display};
use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use express_parser::source::decode;
use express_parser::syntax::tokens;
use express_runtime::Value;
use express_runtime::part21::Header;
use express_runtime::validate::Printable;

/// The editions of a protocol that keeps one name for its schema.
struct Protocol {
    schema: &'static str,
    /// What precedes the version in the object identifier of `FILE_SCHEMA`.
    part: &'static str,
    editions: &'static [Edition],
}

struct Edition {
    number: u8,
    /// The versions by which files name it.
    versions: &'static [u32],
    /// The ISO document that a published long form cites at its head.
    document: Option<&'static str>,
    /// The fewest entities of a long form that is taken for it, where it cites none.
    entities: usize,
}

const PROTOCOLS: [Protocol; 2] = [
    Protocol {
        schema: "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF",
        part: "442",
        editions: &[
            Edition { number: 1, versions: &[1], document: Some("N8324"), entities: 0 },
            Edition { number: 2, versions: &[2, 3], document: Some("N10517"), entities: 2000 },
            Edition { number: 3, versions: &[4], document: Some("N10962"), entities: 2140 },
            Edition { number: 4, versions: &[5, 7], document: None, entities: 2250 },
        ],
    },
    Protocol {
        schema: "AP210_ELECTRONIC_ASSEMBLY_INTERCONNECT_AND_PACKAGING_DESIGN_MIM_LF",
        part: "410",
        editions: &[
            Edition { number: 2, versions: &[], document: None, entities: 0 },
            Edition { number: 3, versions: &[], document: Some("N8232"), entities: 1500 },
        ],
    },
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Identity {
    /// In upper case.
    pub(crate) schema: String,
    pub(crate) edition: Option<u8>,
}

impl Identity {
    /// The first schema of an EXPRESS file. Only the head of most files is read.
    pub(crate) fn of_schema_file(path: &Path) -> Option<Self> {
        const HEAD: u64 = 32 << 10;
        let mut head = Vec::new();
        // A pipe can be read only once, and that is for the compiler to do.
        File::open(path.is_file().then_some(path)?).ok()?.take(HEAD).read_to_end(&mut head).ok()?;
        let whole = || Some(decode(&fs::read(path).ok()?));
        Self::of_schema(&decode(&head), whole).or_else(|| Self::of_schema(&whole()?, whole))
    }

    pub(crate) fn of_schema_text(text: &str) -> Option<Self> {
        Self::of_schema(text, || Some(text.to_owned()))
    }

    fn of_schema(head: &str, whole: impl Fn() -> Option<String>) -> Option<Self> {
        let mut tokens = tokens(head);
        let keyword = tokens.next().filter(|it| head[it.clone()].eq_ignore_ascii_case("SCHEMA"))?;
        let schema = head[tokens.next().filter(|_| tokens.next().is_some())?].to_ascii_uppercase();
        let edition = PROTOCOLS.iter().find(|it| it.schema == schema).and_then(|protocol| {
            // The later documents come first, since each cites the one that it supersedes.
            let mut editions = protocol.editions.iter().rev();
            let is_cited =
                |it: &&Edition| it.document.is_some_and(|it| head[..keyword.start].contains(it));
            let supersedes = |it: &&Edition| {
                it.document.is_some_and(|it| is_superseded(&head[..keyword.start], it))
            };
            editions.clone().find(is_cited).filter(|it| !supersedes(it)).or_else(|| {
                let entities = whole()?.to_ascii_uppercase().matches("END_ENTITY").count();
                editions.find(|it| it.entities <= entities)
            })
        });
        Some(Self { schema, edition: edition.map(|it| it.number) })
    }

    /// What the `FILE_SCHEMA` of a Part 21 file names.
    pub(crate) fn named_by(header: &Header) -> Vec<Self> {
        let Some([Value::List(names), ..]) = header.entity("FILE_SCHEMA").map(|it| it.values())
        else {
            return Vec::new();
        };
        let names =
            names.iter().filter_map(|it| if let Value::String(it) = it { Some(it) } else { None });
        names.map(|name| Self::of_identifier(name)).filter(|it| !it.schema.is_empty()).collect()
    }

    /// `NAME { 1 0 10303 442 3 1 4 }`, or with words as in `part(442) version(3)`.
    fn of_identifier(identifier: &str) -> Self {
        let (name, object) = identifier.split_once('{').unwrap_or((identifier, ""));
        let schema = name.trim().trim_end_matches('.').to_ascii_uppercase();
        let numbers: Vec<_> =
            object.split(|c: char| !c.is_ascii_digit()).filter(|it| !it.is_empty()).collect();
        let edition = PROTOCOLS.iter().find_map(|protocol| {
            let version = numbers.windows(3).find(|it| it[..2] == ["10303", protocol.part])?[2]
                .parse()
                .ok()?;
            protocol.editions.iter().find(|it| it.versions.contains(&version))
        });
        Self { schema, edition: edition.map(|it| it.number) }
    }

    /// How well this schema serves a file that asks for `wanted`. More is better.
    pub(crate) fn fit(&self, wanted: &Self) -> Option<impl Ord + use<>> {
        let (own, other) = (&*self.schema, &*wanted.schema);
        let extends = |a: &str, b: &str| a.strip_prefix(b).is_some_and(|it| it.starts_with('_'));
        let release = |name: &str| {
            name.split('_').next().filter(|it| it.starts_with("IFC")).map(str::to_owned)
        };
        let is_near = extends(own, other)
            || extends(other, own)
            || release(own).is_some_and(|it| Some(it) == release(other));
        // A later edition mostly admits the files of an earlier one, and the nearest does so best.
        let (own_edition, least) =
            (i32::from(self.edition.unwrap_or(0)), wanted.edition.map(i32::from));
        let edition = match least {
            Some(least) if own_edition >= least => (true, -own_edition),
            _ => (false, own_edition),
        };
        (own == other || is_near).then_some((own == other, edition))
    }
}

fn is_superseded(head: &str, document: &str) -> bool {
    head.lines()
        .any(|line| line.contains(document) && line.to_ascii_lowercase().contains("supersedes"))
}

impl Display for Identity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.schema.chars().take(120).collect::<String>();
        match self.edition {
            Some(edition) => write!(
                f,
                "{} edition {edition}",
                Printable(name.split('_').next().unwrap_or(&name))
            ),
            None => Printable(&name).fmt(f),
        }
    }
}

/// Whether EXPRESS text is one schema that imports nothing.
pub(crate) fn is_long_form(text: &str) -> bool {
    let is_opener =
        |word: &&str| ["SCHEMA", "USE", "REFERENCE"].iter().any(|it| it.eq_ignore_ascii_case(word));
    tokens(text).map(|range| &text[range]).filter(is_opener).count() == 1
}

#[cfg(test)]
mod tests {
    use super::*;

    const AP242: &str = PROTOCOLS[0].schema;

    fn best(wanted: &str, all: &[(&str, Option<u8>)]) -> Option<usize> {
        let wanted = Identity::of_identifier(wanted);
        let fit = |&(schema, edition): &(&str, _)| {
            Identity { schema: schema.into(), edition }.fit(&wanted)
        };
        (0..all.len()).filter(|&it| fit(&all[it]).is_some()).max_by_key(|&it| fit(&all[it]))
    }

    #[test]
    fn a_file_gets_its_own_edition_or_else_the_nearest_later_one() {
        let all = [(AP242, Some(1)), (AP242, Some(3)), ("IFC4", None)];
        for (version, expected) in [(1, 0), (3, 1), (4, 1), (7, 1)] {
            let name = format!("{AP242}. {{1 0 10303 442 {version} 1 4 }}");
            assert_eq!(best(&name, &all), Some(expected), "{version}");
        }
        assert_eq!(best(AP242, &all), Some(1));
    }

    #[test]
    fn a_near_name_will_do_unless_the_very_name_is_there() {
        let all =
            [("IFC4", None), ("IFC4X3_ADD2", None), ("IFC4X3", None), ("AUTOMOTIVE_DESIGN", None)];
        assert_eq!(best("ifc4x3", &all), Some(2));
        assert_eq!(best("IFC4X3_TC1", &all[..2]), Some(1));
        assert_eq!(best("AUTOMOTIVE_DESIGN_CC2 { 1 2 10303 214 -1 1 5 4 }", &all), Some(3));
        assert_eq!(best("IFC4X1", &all), None);
    }

    #[test]
    fn a_long_form_is_dated_by_its_document_or_else_by_its_size() {
        let edition = |head: &str, entities: usize| {
            let text = format!(
                "(* {head} *) SCHEMA {AP242}; {}",
                "ENTITY e; END_ENTITY;".repeat(entities)
            );
            Identity::of_schema_text(&text).unwrap().edition
        };
        assert_eq!(edition("N10962\nSupersedes N10517", 1), Some(3));
        assert_eq!(edition("N11500\nSupersedes N10962", 2400), Some(4));
        assert_eq!(edition("", 1726), Some(1));
        assert_eq!(edition("", 2122), Some(2));
    }
}
