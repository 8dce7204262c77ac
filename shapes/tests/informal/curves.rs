//! Edges: their vertices, and whether they cross themselves.

use step_shapes::informal::Checker;

use crate::sketch::{Point, Sketch, labels};

const CROSSES: [&str; 1] = ["edge_curve.self_intersection"];
const OFF_CURVE: [&str; 1] = ["edge_curve.vertices_on_curve"];
const LOOP: [Point; 4] = [[10., 0., 0.], [-20., 20., 0.], [20., 20., 0.], [-10., 0., 0.]];

/// The curve has these points at these parameters, which are worked out from Part 42's formulas.
#[track_caller]
fn passes(is_in_degrees: bool, curve: impl Fn(&mut Sketch) -> String, stops: [(f64, Point); 2]) {
    for (lift, expected) in [(0.0, &[][..]), (0.5, &OFF_CURVE[..])] {
        let mut sketch = Sketch::default();
        sketch.is_in_degrees = is_in_degrees;
        let curve = curve(&mut sketch);
        let [from, to] = stops.map(|(_, [x, y, z])| [x, y, z + lift]);
        let edge = sketch.edge_between(from, to, &curve);
        assert_eq!(labels(&sketch.check(&edge)), expected);
    }
    for (at, [x, y, z]) in stops {
        // Two lines that meet only in the expected point.
        for to in [[x + 1.0, y, z], [x, y + 1.0, z]] {
            let mut sketch = Sketch::default();
            sketch.is_in_degrees = is_in_degrees;
            let curve = curve(&mut sketch);
            let point = sketch.add(format!("POINT_ON_CURVE('',{curve},{at:?})"));
            let (start, end) = (sketch.add(format!("VERTEX_POINT('',{point})")), sketch.vertex(to));
            let line = sketch.line(&[x, y, z], &to);
            let edge = sketch.edge(&start, &end, &line);
            assert_eq!(sketch.check(&edge), []);
        }
    }
}

fn conic(kind: &'static str, sizes: &'static str) -> impl Fn(&mut Sketch) -> String {
    move |sketch| {
        let axes = sketch.upright();
        sketch.add(format!("{kind}('',{axes},{sizes})"))
    }
}

#[test]
fn conics_have_the_parameters_of_part_42() {
    passes(true, conic("CIRCLE", "2."), [(90., [0., 2., 0.]), (180., [-2., 0., 0.])]);
    passes(
        true,
        conic("ELLIPSE", "4.,1."),
        [(60., [2., 0.75f64.sqrt(), 0.]), (270., [0., -1., 0.])],
    );
    passes(false, conic("PARABOLA", "2."), [(-3., [18., -12., 0.]), (40., [3200., 160., 0.])]);
    let far = [2. * 5f64.cosh(), 3. * 5f64.sinh(), 0.];
    passes(false, conic("HYPERBOLA", "2.,3."), [(0., [2., 0., 0.]), (5., far)]);
}

#[test]
fn splines_without_knots_have_those_that_their_entity_implies() {
    let spline = |kind: &'static str| {
        move |sketch: &mut Sketch| {
            let points = [[0., 0., 0.], [2., 4., 0.], [4., 0., 0.], [6., 4., 0.], [8., 0., 0.]];
            let points = sketch.points(&points);
            sketch.add(match kind {
                "POLYLINE" => format!("POLYLINE('',{points})"),
                _ => format!("{kind}('',2,{points},.UNSPECIFIED.,.F.,.F.)"),
            })
        }
    };
    passes(false, spline("UNIFORM_CURVE"), [(0., [1., 2., 0.]), (2.5, [6., 3., 0.])]);
    passes(false, spline("QUASI_UNIFORM_CURVE"), [(1., [3., 2., 0.]), (3., [8., 0., 0.])]);
    passes(false, spline("BEZIER_CURVE"), [(0.5, [2., 2., 0.]), (1., [4., 0., 0.])]);
    passes(false, spline("POLYLINE"), [(0.5, [1., 2., 0.]), (3., [6., 4., 0.])]);
}

fn mirrored(sketch: &mut Sketch, curve: &str) -> String {
    let (down, origin) = (sketch.direction(&[0., -1., 0.]), sketch.point(&[0., 0., 7.]));
    let operator = format!("CARTESIAN_TRANSFORMATION_OPERATOR_3D('','',$,$,{down},{origin},3.,$)");
    let operator = sketch.add(operator);
    sketch.add(format!("CURVE_REPLICA('',{curve},{operator})"))
}

#[test]
fn curves_that_stand_on_others_follow_them() {
    let replica = |sketch: &mut Sketch| {
        let parabola = conic("PARABOLA", "1.")(sketch);
        mirrored(sketch, &parabola)
    };
    passes(false, replica, [(1., [3., -6., 7.]), (2., [12., -12., 7.])]);

    let offset = |sketch: &mut Sketch| {
        let (circle, up) = (conic("CIRCLE", "5.")(sketch), sketch.direction(&[0., 0., 1.]));
        sketch.add(format!("OFFSET_CURVE_3D('',{circle},2.,.F.,{up})"))
    };
    passes(true, offset, [(270., [0., -3., 0.]), (90., [0., 3., 0.])]);

    let helix = |sketch: &mut Sketch| {
        let cylinder = conic("CYLINDRICAL_SURFACE", "2.")(sketch);
        sketch.pcurve(&cylinder, [0., 0.], [90., 1.])
    };
    passes(true, helix, [(1., [0., 2., 1.]), (42., [-2., 0., 42.])]);
}

fn whole_bezier(points: &[Point]) -> Vec<String> {
    let mut sketch = Sketch::default();
    let curve = sketch.bezier(points);
    let edge = sketch.edge_between(points[0], points[points.len() - 1], &curve);
    labels(&sketch.check(&edge))
}

/// The parameters of the double point of a plane cubic, in closed form.
fn double_point(points: &[Point; 4]) -> Option<[f64; 2]> {
    let mix = |weights: [f64; 4]| {
        [0, 1].map(|it| (0..4).map(|k| weights[k] * points[k][it]).sum::<f64>())
    };
    let [a, b, c] = [[-1., 3., -3., 1.], [3., -6., 3., 0.], [-3., 3., 0., 0.]].map(mix);
    let cross = |p: [f64; 2], q: [f64; 2]| p[0] * q[1] - p[1] * q[0];
    let sum = -cross(a, c) / cross(a, b);
    let product = sum * sum - cross(b, c) / cross(a, b);
    let root = (sum * sum - 4.0 * product).sqrt();
    root.is_finite().then(|| [(sum - root) / 2.0, (sum + root) / 2.0])
}

#[test]
fn random_cubics_loop_when_algebra_says_so() {
    let (mut random, mut loops) = (fastrand::Rng::with_seed(508), 0);
    for _ in 0..1500 {
        let points = [(); 4].map(|()| [random.f64() * 100.0, random.f64() * 100.0, 0.0]);
        let is_looped = match double_point(&points) {
            Some([s, t]) if t - s < 0.05 || s.abs() < 1e-3 || (t - 1.0).abs() < 1e-3 => continue,
            Some([s, t]) => s > 0.0 && t < 1.0,
            None => false,
        };
        loops += usize::from(is_looped);
        assert_eq!(whole_bezier(&points) == CROSSES, is_looped, "{points:?}");
    }
    assert!(loops > 50, "{loops}");
}

#[test]
fn cusps_and_ends_that_meet_are_sound_but_a_way_back_is_not() {
    let cusp = [[0., 0., 0.], [10., 10., 0.], [0., 10., 0.], [10., 0., 0.]];
    let drop =
        [[0., 0., 0.], [10., 0., 0.], [20., 9., 0.], [20., -9., 0.], [10., 0., 0.], [0., 0., 0.]];
    let lifted = [LOOP[0], LOOP[1], LOOP[2], [-10., 0., 0.01]];
    for sound in [&cusp[..], &drop, &lifted] {
        assert_eq!(whole_bezier(sound), [""; 0], "{sound:?}");
    }
    assert_eq!(whole_bezier(&[[0., 0., 0.], [20., 0., 0.], [5., 0., 0.]]), CROSSES);
}

#[test]
fn a_replica_of_a_loop_is_a_loop() {
    let mut sketch = Sketch::default();
    let curve = sketch.bezier(&LOOP);
    let curve = mirrored(&mut sketch, &curve);
    let edge = sketch.edge_between([30., 0., 7.], [-30., 0., 7.], &curve);
    assert_eq!(labels(&sketch.check(&edge)), CROSSES);
}

#[test]
fn an_edge_may_be_just_the_loop_of_its_curve() {
    let [at, _] = double_point(&LOOP).unwrap();
    let mut sketch = Sketch::default();
    let curve = sketch.bezier(&LOOP);
    let point = sketch.add(format!("POINT_ON_CURVE('',{curve},{at})"));
    let vertex = sketch.add(format!("VERTEX_POINT('',{point})"));
    let edge = sketch.edge(&vertex, &vertex, &curve);
    assert_eq!(sketch.check(&edge), []);
}

#[test]
fn edges_on_one_curve_count_together_in_part_508() {
    let [first, second] = double_point(&LOOP).unwrap();
    // Edges that end at the crossing merely meet there.
    for (stops, is_crossed) in [
        (&[0., 0.5, 1.][..], true),
        (&[0., 0.5, 0.8], false),
        (&[0., first, 0.5, second, 1.], false),
    ] {
        let mut sketch = Sketch::default();
        let (curve, axes) = (sketch.bezier(&LOOP), sketch.upright());
        let mut vertex = |at: &f64| {
            let point = sketch.add(format!("POINT_ON_CURVE('',{curve},{at:?})"));
            sketch.add(format!("VERTEX_POINT('',{point})"))
        };
        let vertices: Vec<_> = stops.iter().map(&mut vertex).collect();
        let edges: Vec<_> =
            vertices.windows(2).map(|it| sketch.edge(&it[0], &it[1], &curve)).collect();
        let plane = sketch.add(format!("PLANE('',{axes})"));
        let bound = sketch.bound("FACE_OUTER_BOUND", &edges, true);
        let face = sketch.face(&plane, &[bound]);
        let expected: &[&str] = if is_crossed { &["ip1"] } else { &[] };
        assert_eq!(labels(&sketch.check_in_508(&face)), expected, "{stops:?}");
    }
}

#[test]
fn a_tolerance_takes_the_place_of_the_uncertainty() {
    let mut sketch = Sketch::default();
    let line = sketch.line(&[0., 0., 0.], &[1., 0., 0.]);
    let edge = sketch.edge_between([0., 0.005, 0.], [1., 0., 0.], &line);
    let model = sketch.model("SHAPE_REPRESENTATION", &edge);
    assert_eq!(Checker::new().check(&model), []);
    assert_eq!(Checker::new().tolerance(0.006).check(&model), []);
    assert_eq!(
        Checker::new().tolerance(0.004).check(&model)[0].message,
        "vertex #6 at (0, 0.005, 0) is 0.005 mm from curve #4; the tolerance is 0.004 mm"
    );
}
