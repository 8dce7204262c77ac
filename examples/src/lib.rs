//! The bindings that the programs in `src/bin` share. `docs/cookbook.md` walks through those.

/// What each program returns.
pub type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The arguments of the program, which must be one for each of `names`.
pub fn arguments<const COUNT: usize>(names: [&str; COUNT]) -> Result<[String; COUNT]> {
    let given: Vec<_> = std::env::args().skip(1).collect();
    Ok(given.try_into().map_err(|_| format!("the arguments are {}", names.join(" ")))?)
}

/// AP214, with views of assemblies and colours.
#[cfg(feature = "published")]
pub mod ap214 {
    express_runtime::include_schema!("ap214");
}

/// IFC4, with views of walls and properties.
#[cfg(feature = "published")]
pub mod ifc4 {
    express_runtime::include_schema!("ifc4");
}

/// AP214, with views of products alone.
#[cfg(feature = "published")]
pub mod products {
    express_runtime::include_schema!("products");
}
