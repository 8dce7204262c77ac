//! The EXPRESS text of the schemas that `step-aic` is generated from.

macro_rules! files {
    ($($name:literal,)*) => { &[$((concat!($name, ".exp"), include_str!(concat!($name, ".exp")))),*] };
}

/// The name of the root schema.
pub const ROOT: &str = "aic_shapes";

/// The name and the text of each file.
pub static FILES: &[(&str, &str)] = files![
    "aic_advanced_brep",
    "aic_edge_based_wireframe",
    "aic_manifold_subsurface",
    "aic_manifold_surface",
    "aic_non_manifold_surface",
    "aic_shapes",
    "aic_topologically_bounded_surface",
    "basic_attribute_schema",
    "geometric_model_schema",
    "geometry_schema",
    "measure_schema",
    "product_property_representation_schema",
    "representation_schema",
    "support_resource_schema",
    "topology_schema",
];

#[test]
fn each_schema_of_the_folder_is_listed() {
    let entries = std::fs::read_dir(env!("CARGO_MANIFEST_DIR")).unwrap();
    let mut names: Vec<_> =
        entries.map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
    names.retain(|name| name.ends_with(".exp"));
    names.sort();
    assert_eq!(names, FILES.iter().map(|(name, _)| *name).collect::<Vec<_>>());
}
