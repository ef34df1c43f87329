//! Each mistake in a model, with the message that it gets. `TRYBUILD=overwrite` renews the messages.

#[test]
fn compile_errors() {
    trybuild::TestCases::new().compile_fail("tests/ui/*/*.rs");
}
