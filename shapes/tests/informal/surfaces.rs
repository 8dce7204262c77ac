//! Faces: their bounds, and whether they cross themselves.

use std::f64::consts::TAU;

use step_aic::Model;
use step_shapes::informal;

use crate::cases::text;
use crate::sketch::{Point, Sketch, labels};

const SOUND: [&str; 0] = [];
const OFF_SURFACE: &str = "face_surface.bounds_on_surface";
const LOOP: [Point; 4] = [[10., 0., 0.], [-20., 20., 0.], [20., 20., 0.], [-10., 0., 0.]];

fn elementary(sketch: &mut Sketch, kind: &str, sizes: &str) -> String {
    let axes = sketch.upright();
    sketch.add(format!("{kind}('',{axes},{sizes})"))
}

fn offset(sketch: &mut Sketch, basis: &str, distance: f64) -> String {
    sketch.add(format!("OFFSET_SURFACE('',{basis},{distance:?},.U.)"))
}

fn revolution(sketch: &mut Sketch, curve: &str) -> String {
    let origin = sketch.point(&[0.; 3]);
    let axis = sketch.add(format!("AXIS1_PLACEMENT('',{origin},$)"));
    sketch.add(format!("SURFACE_OF_REVOLUTION('',{curve},{axis})"))
}

fn extrusion(sketch: &mut Sketch, curve: &str) -> String {
    let up = sketch.vector(&[0., 0., 2.]);
    sketch.add(format!("SURFACE_OF_LINEAR_EXTRUSION('',{curve},{up})"))
}

/// Between two circles around the z axis, each given by its radius and its height.
fn band(sketch: &mut Sketch, surface: &str, [lower, upper]: [[f64; 2]; 2]) -> String {
    let bounds = [(lower, true), (upper, false)].map(|([radius, z], is_forward)| {
        let ring = sketch.ring(radius, z);
        sketch.bound("FACE_BOUND", &[ring], is_forward)
    });
    sketch.face(surface, &bounds)
}

#[track_caller]
fn holds(surface: impl Fn(&mut Sketch) -> String, [lower, [radius, z]]: [[f64; 2]; 2]) {
    for (error, expected) in [(0.0, &[][..]), (0.1, &[OFF_SURFACE][..])] {
        let mut sketch = Sketch::default();
        sketch.is_in_degrees = true;
        let surface = surface(&mut sketch);
        let face = band(&mut sketch, &surface, [lower, [radius + error, z]]);
        assert_eq!(labels(&sketch.check_in_508(&face)), expected);
    }
}

#[test]
fn circles_are_found_on_every_surface_that_goes_round() {
    holds(|it| elementary(it, "CONICAL_SURFACE", "1.,45."), [[1., 0.], [4., 3.]]);
    holds(|it| elementary(it, "SPHERICAL_SURFACE", "5."), [[3., -4.], [4., 3.]]);
    holds(|it| elementary(it, "TOROIDAL_SURFACE", "10.,5."), [[13., -4.], [6., 3.]]);
    holds(|it| elementary(it, "DEGENERATE_TOROIDAL_SURFACE", "2.,5.,.T."), [[5., -4.], [6., 3.]]);
    holds(|it| elementary(it, "DEGENERATE_TOROIDAL_SURFACE", "2.,5.,.F."), [[1., -4.], [2., 3.]]);
    let around = |kind: &'static str, sizes: &'static str| {
        move |it: &mut Sketch| {
            let basis = elementary(it, kind, sizes);
            offset(it, &basis, 2.0)
        }
    };
    holds(around("CYLINDRICAL_SURFACE", "3."), [[5., -40.], [5., 300.]]);
    holds(around("SPHERICAL_SURFACE", "3."), [[3., -4.], [4., 3.]]);
    let hyperboloid = |it: &mut Sketch| {
        let line = it.line(&[3., 0., 0.], &[3., 1., 1.]);
        revolution(it, &line)
    };
    holds(hyperboloid, [[3., 0.], [5., 4.]]);
    let vase = |it: &mut Sketch| {
        let profile = it.bezier(&[[2., 0., 0.], [10., 0., 4.], [2., 0., 8.]]);
        revolution(it, &profile)
    };
    holds(vase, [[2., 0.], [6., 4.]]);
    let pipe = |it: &mut Sketch| {
        let circle = elementary(it, "CIRCLE", "4.");
        extrusion(it, &circle)
    };
    holds(pipe, [[4., -3.], [4., 90.]]);
    let replica = |it: &mut Sketch| {
        let (sphere, origin) = (elementary(it, "SPHERICAL_SURFACE", "1."), it.point(&[0., 0., 1.]));
        let operator =
            it.add(format!("CARTESIAN_TRANSFORMATION_OPERATOR_3D('','',$,$,$,{origin},5.,$)"));
        it.add(format!("SURFACE_REPLICA('',{sphere},{operator})"))
    };
    holds(replica, [[3., -3.], [4., 4.]]);
}

/// A wall on the looping cubic, which crosses itself at about u = 0.17 and u = 0.83.
fn wall(sketch: &mut Sketch) -> String {
    let rows = LOOP.map(|[x, y, _]| vec![[x, y, 0.], [x, y, 10.]]);
    sketch.net("BEZIER_SURFACE", [3, 1], &rows)
}

#[test]
fn only_what_lies_inside_the_bounds_counts() {
    let check = |corners: &[[f64; 2]]| {
        let mut sketch = Sketch::default();
        let surface = wall(&mut sketch);
        let bound = sketch.outline("FACE_OUTER_BOUND", &surface, corners);
        let face = sketch.face(&surface, &[bound]);
        labels(&sketch.check_in_508(&face))
    };
    // A band that climbs passes over itself, unless it is just too wide.
    let band = |width: f64| {
        [[0., 0.], [0.5, 0.], [0.5, 0.5], [1., 0.5], [1., 1.], [0.4, 1.], [0.4, width], [0., width]]
    };
    assert_eq!(check(&band(0.48)), SOUND);
    assert_eq!(check(&band(0.52)), ["ip2"]);
}

#[test]
fn faces_on_one_surface_count_together_in_part_508() {
    for (end, expected) in [(0.8, &[][..]), (1.0, &["ip2"][..])] {
        let mut sketch = Sketch::default();
        let surface = wall(&mut sketch);
        let faces = [[0., 0.5], [0.5, end]].map(|it| sketch.patch(&surface, it, [0., 1.]));
        let mut found = labels(&sketch.check_in_508(&faces.join(",")));
        found.retain(|it| it != "connected_face_set.connected");
        assert_eq!(found, expected);
    }
}

#[test]
fn a_swept_surface_uses_a_portion_of_its_curve() {
    for (end, expected) in [(0.7, &[][..]), (1.0, &["ip1"][..])] {
        let mut sketch = Sketch::default();
        let curve = sketch.bezier(&LOOP);
        let surface = extrusion(&mut sketch, &curve);
        let bound = sketch.outline(
            "FACE_OUTER_BOUND",
            &surface,
            &[[0., 0.], [0.5, 0.], [end, 0.], [end, 3.], [0.5, 3.], [0., 3.]],
        );
        let face = sketch.face(&surface, &[bound]);
        assert_eq!(labels(&sketch.check_in_508(&face)), expected);
    }
}

#[test]
fn a_pole_is_sound_and_a_pinch_is_not() {
    let check = |radii: [f64; 3], lower: f64| {
        let mut sketch = Sketch::default();
        let square = [[1., 0.], [0., 1.], [-1., 0.], [0., -1.], [1., 0.]];
        let row = |[x, y]: [f64; 2]| {
            (0..3).map(|it| [x * radii[it], y * radii[it], 5. * it as f64]).collect()
        };
        let surface = sketch.net("QUASI_UNIFORM_SURFACE", [1, 2], &square.map(row));
        let bounds = [(lower, true), (0.95, false)].map(|(v, is_forward)| {
            let point = sketch.add(format!("POINT_ON_SURFACE('',{surface},0.,{v:?})"));
            let vertex = sketch.add(format!("VERTEX_POINT('',{point})"));
            let ring = sketch.pcurve(&surface, [0., v], [1., v]);
            let edge = sketch.edge(&vertex, &vertex, &ring);
            sketch.bound("FACE_BOUND", &[edge], is_forward)
        });
        let face = sketch.face(&surface, &bounds);
        labels(&sketch.check_in_508(&face))
    };
    assert_eq!(check([0., 9., 0.], 0.05), SOUND);
    assert_eq!(check([-4., 1., 7.], 0.05), ["ip2"]);
    assert_eq!(check([-4., 1., 7.], 0.6), SOUND);
}

#[test]
fn a_torus_that_is_offset_past_its_axis_crosses_itself() {
    for (distance, expected) in [(1.0, &[][..]), (4.0, &["ip4"][..])] {
        let mut sketch = Sketch::default();
        let torus = elementary(&mut sketch, "TOROIDAL_SURFACE", "5.,2.");
        let surface = offset(&mut sketch, &torus, distance);
        let face = sketch.patch(&surface, [0., 3.], [1., TAU - 1.]);
        let mut found = labels(&sketch.check_in_508(&face));
        found.retain(|it| it != "edge_curve.self_intersection");
        assert_eq!(found, expected);
    }
}

#[test]
fn the_offset_of_a_dent_crosses_itself_once_it_passes_the_least_radius() {
    // Across the middle this is z = 0.1 x², whose least radius is 5.
    for (distance, is_crossed) in [(-30.0, false), (4.9, false), (5.3, true), (9.0, true)] {
        let mut sketch = Sketch::default();
        let (steps, heights) = ([-10., 0., 10.], [10., -10., 10.]);
        let row = |u: usize| {
            (0..3).map(|v| [steps[u], steps[v], heights[u] + 0.2 * heights[v]]).collect()
        };
        let bowl = sketch.net("BEZIER_SURFACE", [2, 2], &[0, 1, 2].map(row));
        let surface = offset(&mut sketch, &bowl, distance);
        let face = sketch.patch(&surface, [0., 1.], [0., 1.]);
        let mut found = labels(&sketch.check_in_508(&face));
        found.retain(|it| it != "edge_curve.self_intersection");
        assert_eq!(found, if is_crossed { &["ip4"][..] } else { &[] }, "{distance}");
    }
}

#[test]
fn a_small_fold_is_found_where_no_derivative_vanishes() {
    // (x, y², y³ - c y) with x = u + v and y = u - v has a loop along a diagonal, unless c < 0.
    for (c, expected) in [(-0.01, &[][..]), (0.01, &["ip2"][..])] {
        // Bernstein coefficients of 1, t, t² and t³ for t from -1 to 1.
        let powers = [
            [1., 1., 1., 1.],
            [-1., -1. / 3., 1. / 3., 1.],
            [1., -1. / 3., -1. / 3., 1.],
            [-1., 1., -1., 1.],
        ];
        let point = |i: usize, j: usize| {
            let term = |u: usize, v: usize| 10. * powers[u][i] * powers[v][j];
            let y = term(1, 0) - term(0, 1);
            let square = term(2, 0) - 2. * term(1, 1) + term(0, 2);
            let cube = term(3, 0) - 3. * term(2, 1) + 3. * term(1, 2) - term(0, 3);
            let x = term(1, 0) + term(0, 1);
            [x, square, cube - c * y]
        };
        let mut sketch = Sketch::default();
        let rows = [0, 1, 2, 3].map(|i| (0..4).map(|j| point(i, j)).collect());
        let surface = sketch.net("BEZIER_SURFACE", [3, 3], &rows);
        let face = sketch.patch(&surface, [0., 1.], [0., 1.]);
        assert_eq!(labels(&sketch.check_in_508(&face)), expected);
    }
}

#[test]
fn random_landscapes_never_cross_themselves() {
    let mut random = fastrand::Rng::with_seed(42);
    for _ in 0..5 {
        let mut sketch = Sketch::default();
        let mut row =
            |u| (0..7).map(|v| [f64::from(u), f64::from(v), 20.0 * random.f64()]).collect();
        let surface = sketch.net("UNIFORM_SURFACE", [3, 2], &Vec::from_iter((0..7).map(&mut row)));
        let face = sketch.patch(&surface, [0., 4.], [0., 5.]);
        assert_eq!(sketch.check_in_508(&face), []);
    }
}

#[test]
fn outside_part_508_a_crossing_is_a_warning_on_the_face() {
    let plain = text("ribbon-crossing").replace("NON_MANIFOLD_SURFACE_SHAPE", "SHAPE");
    let findings = informal::check(&Model::from_bytes(plain).unwrap());
    assert_eq!(labels(&findings), ["face_surface.self_intersection"]);
    assert_eq!(findings[0].severity.name(), "warning");
    assert_eq!(findings[0].trail[0].entity, "b_spline_surface_with_knots");
}

#[test]
fn the_outer_bound_is_the_one_that_holds_the_others() {
    for (kinds, expected) in [
        (["FACE_OUTER_BOUND", "FACE_BOUND"], &[][..]),
        (["FACE_BOUND", "FACE_OUTER_BOUND"], &["ip5"][..]),
        (["FACE_BOUND", "FACE_BOUND"], &["ip5"][..]),
    ] {
        // On a cylinder, and over the line where its angle starts again.
        let mut sketch = Sketch::default();
        let surface = elementary(&mut sketch, "CYLINDRICAL_SURFACE", "5.");
        let outer = sketch.outline(kinds[0], &surface, &[[-1., 0.], [1., 0.], [1., 9.], [-1., 9.]]);
        let hole = sketch.outline(kinds[1], &surface, &[[-0.5, 2.], [0., 5.], [0.5, 2.]]);
        let face = sketch.face(&surface, &[hole, outer]);
        assert_eq!(labels(&sketch.check_in_508(&face)), expected);
    }
}
