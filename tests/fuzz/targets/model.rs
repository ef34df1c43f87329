//! Any tokens expand without a panic.
#![no_main]

#[path = "../../../amp-macros/src/check/mod.rs"]
mod check;
#[path = "../../../amp-macros/src/diagnostics.rs"]
mod diagnostics;
#[path = "../../../amp-macros/src/emit/mod.rs"]
mod emit;
#[path = "../../../amp-macros/src/model/mod.rs"]
mod model;
#[path = "../../../amp-macros/src/parse/mod.rs"]
mod parse;
#[path = "../../../amp-macros/src/plan/mod.rs"]
mod plan;
#[path = "../../../amp-macros/src/source/mod.rs"]
mod source;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(tokens) = text.parse() {
        let source = source::Source::new(tokens);
        let mut diagnostics = diagnostics::Diagnostics::default();
        let file = parse::parse(&source, &mut diagnostics);
        let model = check::check(&file, &source, &mut diagnostics);
        emit::emit(&model, diagnostics.into_tokens(&source));
    }
});
