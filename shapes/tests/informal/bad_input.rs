//! What cannot be judged is undecided, with the reason.

use step_aic::Model;
use step_shapes::informal;

use crate::cases::text;
use crate::sketch::{Sketch, labels};

/// Why an edge on this curve is undecided.
fn reason(curve: impl FnOnce(&mut Sketch) -> String) -> String {
    let mut sketch = Sketch::default();
    let curve = curve(&mut sketch);
    let edge = sketch.edge_between([0., 0., 0.], [2., 0., 0.], &curve);
    let findings = sketch.check(&edge);
    assert_eq!(
        labels(&findings),
        ["edge_curve.vertices_on_curve?", "edge_curve.self_intersection?"]
    );
    findings[0].message.clone()
}

fn spline(degree: &str, multiplicities: &str, knots: &str, weights: &str) -> String {
    reason(|sketch| {
        let points = sketch.points(&[[0., 0., 0.], [1., 1., 0.], [2., 0., 0.]]);
        sketch.add(format!(
            "(BOUNDED_CURVE()B_SPLINE_CURVE({degree},{points},.UNSPECIFIED.,.F.,.F.)\
             B_SPLINE_CURVE_WITH_KNOTS(({multiplicities}),({knots}),.UNSPECIFIED.)CURVE()\
             GEOMETRIC_REPRESENTATION_ITEM()RATIONAL_B_SPLINE_CURVE(({weights}))REPRESENTATION_ITEM(''))"
        ))
    })
}

#[test]
fn degenerate_splines() {
    for (reason, expected) in [
        (spline("2", "3,3", "0.,1.", "1.,0.,1."), "has a weight that is not positive"),
        (spline("2", "3,3", "0.,1.", "1.,1.E300,1."), "has weights too far apart to compute with"),
        (spline("2", "3,3", "0.,1.", "1.,1."), "that differ in length"),
        (spline("2", "3,3", "1.,1.", "1.,1.,1."), "has knots that do not rise"),
        (spline("2", "3,3", "1.,0.", "1.,1.,1."), "has knots that do not rise"),
        (spline("2", "3,4000000000000", "0.,1.", "1.,1.,1."), "and its control points"),
        (spline("2", "3,-3", "0.,1.", "1.,1.,1."), "and its control points"),
        (spline("4000000000", "3,3", "0.,1.", "1.,1.,1."), "is not from 1 to 32"),
    ] {
        assert!(reason.ends_with(expected), "{reason}");
    }
}

#[test]
fn cycles_and_towers_of_offsets() {
    let cycle = reason(|sketch| {
        let up = sketch.direction(&[0., 0., 1.]);
        sketch.add(format!("OFFSET_CURVE_3D('',{},1.,.F.,{up})", sketch.next()))
    });
    assert_eq!(cycle, "#2 offset_curve_3d is defined by way of itself");
    for height in [20, 20_000] {
        let tower = reason(|sketch| {
            let (up, line) =
                (sketch.direction(&[0., 0., 1.]), sketch.line(&[0.; 3], &[1., 0., 0.]));
            (0..height).fold(line, |basis, _| {
                sketch.add(format!("OFFSET_CURVE_3D('',{basis},0.,.F.,{up})"))
            })
        });
        assert!(tower.ends_with("too many other curves or surfaces"), "{tower}");
    }
}

#[test]
fn foreign_and_missing_curves() {
    assert_eq!(reason(|it| it.add("CLOTHOID('')")), "#1 clothoid is outside the bundled schemas");
    assert!(reason(|_| "#999".to_owned()).ends_with("no instance is #999"));
}

#[test]
fn a_shell_with_a_face_that_cannot_be_read_may_be_closed() {
    let text = text("cube").replacen("=ADVANCED_FACE(", "=STRANGE_FACE(", 1);
    assert_eq!(
        labels(&informal::check(&Model::from_bytes(text).unwrap())),
        [
            "closed_shell.watertight?",
            "closed_shell.manifold?",
            "closed_shell.orientation?",
            "connected_face_set.connected?"
        ]
    );
}

#[test]
fn what_a_foreign_face_hides_is_undecided_under_part_508() {
    let text = text("ribbon-crossing").replace("=ADVANCED_FACE(", "=STRANGE_FACE(");
    let found = labels(&informal::check(&Model::from_bytes(text).unwrap()));
    assert!(
        found.ends_with(&["ip1?", "ip2?", "ip3?", "ip4?", "ip5?"].map(String::from)),
        "{found:?}"
    );
}

/// Nothing panics, and no instance is named twice under one rule.
#[test]
fn random_damage_ends_in_findings() {
    const NUMBERS: [&str; 7] = ["0.", "-1.", "1.E300", "1.E-300", "1.E40", "2", "0"];
    let (mut random, mut undecided) = (fastrand::Rng::with_seed(15), 0);
    for name in
        ["ribbon-trimmed", "rational-tube", "offset-trough", "cone-with-apex", "periodic-long-way"]
    {
        let text = text(name);
        let words: Vec<_> = text.split_inclusive(['(', ',', ')']).collect();
        for _ in 0..25 {
            let mut words: Vec<_> = words.iter().map(|it| it.to_string()).collect();
            for _ in 0..6 {
                let word = &mut words[random.usize(..text.matches(['(', ',', ')']).count())];
                let (value, end) = word.split_at(word.len() - 1);
                if value.starts_with('#') {
                    *word = format!("#{}{end}", random.usize(1..80));
                } else if value.parse::<f64>().is_ok() {
                    *word = format!("{}{end}", NUMBERS[random.usize(..NUMBERS.len())]);
                }
            }
            let found = crate::sketch::verdicts(&informal::check(
                &Model::from_bytes(words.concat()).unwrap(),
            ));
            assert!(found.windows(2).all(|it| it[0] != it[1]), "{found:?}");
            undecided += found.iter().filter(|it| it.ends_with('?')).count();
        }
    }
    assert!(undecided > 50, "{undecided}");
}
