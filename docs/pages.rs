//! The manual. Its examples run as doctests.

macro_rules! pages {
    ($($name:ident: $file:literal,)*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!($file)]
        mod $name {}
    )*};
}

pages! {
    readme: "../README.md",
    tutorial: "tutorial.md",
    language: "language.md",
    rust: "rust.md",
    errors: "errors.md",
    data: "data.md",
    studies: "studies.md",
    solvers: "solvers.md",
    integer: "integer.md",
    nonlinear: "nonlinear.md",
    files: "files.md",
    explaining: "explaining.md",
    reformulations: "reformulations.md",
    gams: "gams.md",
    performance: "performance.md",
    architecture: "architecture.md",
    examples: "examples.md",
}
