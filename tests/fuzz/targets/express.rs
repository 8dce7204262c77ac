//! Any bytes give diagnostics that can be shown, or a long form that compiles in its turn.

#![no_main]

use express_parser::diagnostic::Style;
use express_parser::{Compiler, source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let compilation = Compiler::new().text("a.exp", source::decode(bytes)).compile();
    for diagnostic in &compilation.diagnostics {
        let shown = diagnostic.render(&compilation.sources, Style::Plain);
        assert!(!shown.contains('\x1b'), "{shown:?}");
    }
    assert_eq!(compilation.long_form.is_none(), compilation.has_errors());
    if let Some(form) = compilation.long_form {
        let text = form.to_express();
        let again = Compiler::new().lints(false).text("long.exp", text.as_str()).compile();
        assert!(!again.has_errors(), "{text}\n{:#?}", again.diagnostics);
    }
});
