//! The files in `tests/cases`. Each begins by saying what it holds. The verdicts are
//! model-labelled.

use step_aic::Model;
use step_shapes::informal;

use crate::sketch::verdicts;

macro_rules! cases {
    ($($name:ident: [$($finding:literal),*],)*) => {$(
        #[test]
        fn $name() {
            let expected: &[&str] = &[$($finding),*];
            assert_eq!(verdicts(&informal::check(&read(&stringify!($name).replace('_', "-")))), expected);
        }
    )*};
}

pub(crate) fn text(name: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/cases/{name}.stp", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
}

pub(crate) fn read(name: &str) -> Model {
    Model::from_bytes(text(name)).unwrap()
}

cases! {
    cube: [],
    cube_open_top: ["#139:closed_shell.watertight"],
    cube_unsewn_top: ["#171:closed_shell.watertight"],
    cube_flipped_top: ["#151:closed_shell.orientation"],
    cube_oriented_faces: [],
    cubes_on_one_edge: ["#290:closed_shell.manifold"],
    tetrahedra_apart: ["#167:connected_face_set.connected"],
    cylinder_with_seam: [],
    cone_with_apex: [],
    open_box: [],
    fins_in_open_shell: ["#105:open_shell.manifold"],
    fins_in_face_set: [],
    moebius_strip: ["#279:open_shell.orientation"],
    wire_branching: [],
    wire_apart: ["#33:connected_edge_set.connected"],
    cubic_loop: ["#55:ip1"],
    cubic_loop_trimmed: [],
    rational_loop: ["#47:ip1"],
    rational_circle: [],
    periodic_long_way: ["#66:ip1"],
    periodic_short_way: [],
    curve_near_miss: [],
    ribbon_crossing: ["#58:ip2"],
    ribbon_trimmed: [],
    ribbon_through_hole: [],
    rational_tube: [],
    surface_near_miss: [],
    offset_curve_tight: ["#40:ip3"],
    offset_curve_trimmed: [],
    offset_curve_outwards: [],
    offset_dent: ["#96:ip4"],
    offset_dent_trimmed: [],
    offset_trough: ["#61:ip3", "#61:ip4"],
    outer_bound_plain: ["#46:ip5"],
    outer_bound_with_hole: [],
    cylinder_one_circle_outer: ["#42:ip5"],
    cylinder_no_circle_outer: [],
    vertices_off_line: ["#11:edge_curve.vertices_on_curve"],
    vertices_within_uncertainty: [],
    cube_lifted_plane: ["#150:face_surface.bounds_on_surface"],
    chord_on_cylinder: ["#43:face_surface.bounds_on_surface"],
}
