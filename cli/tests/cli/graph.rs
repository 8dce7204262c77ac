//! `expressc graph`

use std::fs;
use std::path::Path;

use roxmltree::{Document, Node};

use crate::scratch::{Run, Scratch};

const SHOP: &str = "SCHEMA shop; USE FROM parts (bolt, nut); END_SCHEMA;
    SCHEMA parts;
    TYPE finish = ENUMERATION OF (raw, oiled); END_TYPE;
    TYPE mate = SELECT (bolt, nut); END_TYPE;
    -- Any <part> & more.
    ENTITY part ABSTRACT SUPERTYPE OF (ONEOF(bolt, nut)); coat : OPTIONAL finish; END_ENTITY;
    ENTITY bolt SUBTYPE OF (part); nuts : SET [1:?] OF nut; DERIVE n : INTEGER := 1; END_ENTITY;
    ENTITY nut SUBTYPE OF (part); fits : mate; INVERSE on : bolt FOR nuts; END_ENTITY;
    END_SCHEMA;";

fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn draw_bundled(scratch: &Scratch, options: &str) -> Run {
    let schemas = project().join("schemas");
    let mut command = scratch.command(&format!("graph {options} -I"));
    command.arg(&schemas).arg(schemas.join("aic_shapes.exp")).output().unwrap().into()
}

fn file_names(scratch: &Scratch) -> Vec<String> {
    let entries = fs::read_dir(scratch.path("")).unwrap();
    let mut names: Vec<_> =
        entries.map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

fn words<'a>(node: Node<'a, '_>) -> impl Iterator<Item = &'a str> {
    node.descendants().filter(|it| it.has_tag_name("text")).filter_map(|it| it.text())
}

/// Left, top, right and bottom.
type Area = [f64; 4];

fn overlap(a: Area, b: Area) -> bool {
    a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3]
}

/// No two boxes or labels overlap, no line crosses one, and each box holds its text.
fn assert_is_legible(svg: &str, name: &str) {
    let document = Document::parse(svg).unwrap();
    let number = |node: Node, name| node.attribute(name).unwrap().parse::<f64>().unwrap();
    let width = |text: Node| text.text().unwrap().chars().count() as f64 * 7.23;
    let is_in_box = |node: Node| node.parent_element().is_some_and(|it| it.has_tag_name("g"));
    let (mut areas, mut segments) = (Vec::<Area>::new(), Vec::<Area>::new());
    for node in document.descendants() {
        match (node.tag_name().name(), is_in_box(node)) {
            ("rect", true) => {
                let [x, y, wide, high] = ["x", "y", "width", "height"].map(|it| number(node, it));
                let mut texts = node.next_siblings().filter(|it| it.has_tag_name("text"));
                assert!(texts.all(|text| width(text) < wide), "{name}: text overflows at {x} {y}");
                areas.push([x, y, x + wide, y + high]);
            }
            ("text", false) => {
                let (x, y) = (number(node, "x"), number(node, "y"));
                areas.push([x, y - 10.0, x + width(node), y + 3.0]);
            }
            ("path", false) => {
                let numbers = node.attribute("d").unwrap()[1..].split(['L', ' ']);
                let numbers: Vec<f64> = numbers.map(|it| it.parse().unwrap()).collect();
                let ends = numbers.windows(4).step_by(2);
                segments.extend(
                    ends.map(|p| [p[0].min(p[2]), p[1].min(p[3]), p[0].max(p[2]), p[1].max(p[3])]),
                );
            }
            _ => {}
        }
    }
    let [right, bottom] = ["width", "height"].map(|it| number(document.root_element(), it));
    assert!(areas.len() > 1, "{name} is empty");
    for (position, &area) in areas.iter().enumerate() {
        assert!(area[2] <= right && area[3] <= bottom, "{name}: {area:?} is off the page");
        let other = areas[..position].iter().chain(&segments).find(|&&it| overlap(area, it));
        assert_eq!(other, None, "{name}: {area:?} is overlapped");
    }
}

#[test]
fn each_construct_has_its_notation() {
    let scratch = Scratch::new();
    scratch.write("a.exp", SHOP).run("graph a.exp --out a.svg").exits(0);
    let svg = scratch.read("a.svg");
    let document = Document::parse(&svg).unwrap();
    let class_of = |text: &str| {
        let mut boxes = document.descendants().filter(|it| it.has_tag_name("g"));
        boxes.find(|it| words(*it).collect::<String>() == text)?.attribute("class")
    };
    assert_eq!(class_of("bolt"), Some("entity"));
    assert_eq!(class_of("(ABS) part"), Some("entity implicit"));
    assert_eq!(class_of("mate"), Some("select implicit"));
    assert_eq!(class_of("finish"), Some("enumeration implicit"));
    assert_eq!(class_of("INTEGER"), Some("simple"));
    for label in ["nuts S[1:?]", "(DER) n", "(INV) on", "1"] {
        assert!(words(document.root()).any(|it| it == label), "{label}");
    }
    let count = |mark: &str| svg.matches(mark).count();
    assert_eq!(
        (count(r#"class="thick""#), count(r#"class="dashed""#), count("<circle")),
        (2, 1, 9)
    );
}

#[test]
fn nothing_overlaps_and_every_link_leads_to_a_page() {
    let scratch = Scratch::new();
    for options in [
        "--out all.svg",
        "--interfaces --out schemas.svg",
        "--entity advanced_face --depth 3 --out deep.svg",
        "--entity direction,curve --users --out users.svg",
    ] {
        draw_bundled(&scratch, options).exits(0);
    }
    let names = file_names(&scratch);
    assert!(names.len() > 8, "{names:?}");
    for name in &names {
        let svg = scratch.read(name);
        assert_is_legible(&svg, name);
        let mut targets = svg.split("href=\"").skip(1).map(|it| it.split('"').next().unwrap());
        assert!(targets.all(|target| names.iter().any(|it| it == target)), "{name}");
    }
}

#[test]
fn random_schemas_are_legible_too() {
    let scratch = Scratch::new();
    for seed in 0..20 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let count = rng.usize(2..14);
        let entity = |n: usize| {
            let above = (n > 0 && rng.bool()).then(|| format!("SUBTYPE OF (e{})", rng.usize(..n)));
            let attribute = |_| {
                let name = "a".repeat(rng.usize(1..30));
                format!("{name}{} : OPTIONAL e{};", rng.u32(..), rng.usize(..count))
            };
            let attributes: String = (0..n % 5).map(attribute).collect();
            format!("ENTITY e{n} {}; {attributes} END_ENTITY;", above.unwrap_or_default())
        };
        let entities: String = (0..count).map(entity).collect();
        scratch.write("a.exp", format!("SCHEMA s; {entities} END_SCHEMA;"));
        scratch.run("graph a.exp --entity e0,e1 --users --depth 9 --out a.svg").exits(0);
        assert_is_legible(&scratch.read("a.svg"), &format!("seed {seed}"));
    }
}

#[test]
fn stale_pages_are_removed_and_other_files_never_replaced() {
    let scratch = Scratch::new();
    draw_bundled(&scratch, "--out a.svg").exits(0);
    scratch.write("a.exp", SHOP).run("graph a.exp --out a.svg").exits(0);
    assert_eq!(file_names(&scratch), ["a.exp", "a.svg"]);

    draw_bundled(scratch.write("a-2.svg", "mine"), "--out a.svg").exits(2).notes("a-2.svg");
    assert_eq!(scratch.read("a-2.svg"), "mine");
}

#[test]
fn a_misspelt_entity_gets_a_suggestion() {
    let scratch = Scratch::new();
    let run = scratch.write("a.exp", SHOP).run("graph a.exp --entity blot --out a.svg");
    run.exits(2).notes("did you mean `bolt`?");
    assert!(!scratch.path("a.svg").exists());
}

#[test]
fn the_picture_in_the_manual_is_current() {
    let scratch = Scratch::new();
    draw_bundled(&scratch, "--entity advanced_face --out a.svg").exits(0);
    let committed = fs::read_to_string(project().join("docs/advanced-face.svg")).unwrap();
    assert!(scratch.read("a.svg").lines().eq(committed.lines()), "see docs/diagrams.md");
}
