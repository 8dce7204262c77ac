//! With the feature `published`, generates bindings from the schemas in `$EXPRESSC_SCHEMAS`.

#[cfg(not(feature = "published"))]
fn main() {
    println!("cargo::rerun-if-changed=build.rs");
}

#[cfg(feature = "published")]
fn main() -> Result<(), Box<dyn std::error::Error>> {
    use express_codegen::Builder;

    println!("cargo::rerun-if-env-changed=EXPRESSC_SCHEMAS");
    let folder = std::env::var_os("EXPRESSC_SCHEMAS")
        .ok_or("set EXPRESSC_SCHEMAS to a folder, and run `expressc schemas fetch ap214e3 ifc4`")?;
    // A relative path starts at the root of the workspace.
    let folder = std::path::Path::new("..").join(folder);
    let views = |schema: &str, names: &[&str]| {
        names.iter().copied().fold(Builder::new().file(folder.join(schema)), Builder::view)
    };

    let products =
        ["product_definition", "product_definition_formation", "product", "application_context"];
    views("ap214e3.exp", &products).read_only(true).rules(false).build_as("products")?;

    let assemblies = [
        "next_assembly_usage_occurrence",
        "context_dependent_shape_representation",
        "representation_relationship_with_transformation",
        "axis2_placement_3d",
        "styled_item",
    ];
    let ap214 = views("ap214e3.exp", &assemblies).subtypes("colour");
    ap214.read_only(true).rules(false).build_as("ap214")?;

    views("ifc4.exp", &["IfcWall", "IfcPropertySet", "IfcPropertySingleValue"]).build_as("ifc4")?;
    Ok(())
}
