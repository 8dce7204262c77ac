fn main() -> Result<(), express_codegen::Error> {
    express_codegen::compile("schemas/library.exp")?;

    express_codegen::Builder::new()
        .file("schemas/bicycles.exp")
        .include("schemas/parts")
        .entity("bicycle")
        .rules(false)
        .build()
}
