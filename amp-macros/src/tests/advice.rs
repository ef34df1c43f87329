//! Each mistake gets the suggestion that the language's tests apply and solve.

use crate::diagnostics::Diagnostics;
use crate::source::Source;

struct Case {
    name: &'static str,
    /// The mistake, between what comes before and after it.
    text: [&'static str; 3],
    correction: &'static str,
    says: Option<&'static str>,
}

macro_rules! advice {
    (
        { $($common:tt)* }
        $($name:ident = $value:literal { $($before:tt)* } [$($wrong:tt)*] $($says:literal)? => [$($right:tt)*] { $($after:tt)* })*
    ) => {
        const COMMON: &str = stringify!(#[allow(unused, ignored_index)] mod m; $($common)*);
        const CASES: &[Case] = &[$(Case {
            name: stringify!($name),
            text: [stringify!($($before)*), stringify!($($wrong)*), stringify!($($after)*)],

            correction: stringify!($($right)*),
            says: [$(Some($says),)? None][0],
        }),*];
    };
}

include!("advice_cases.rs");

fn messages(statements: &str) -> String {
    let source = Source::new(format!("{COMMON} {statements}").parse().unwrap());
    let mut diagnostics = Diagnostics::default();
    let file = crate::parse::parse(&source, &mut diagnostics);
    crate::check::check(&file, &source, &mut diagnostics);
    Vec::from_iter(diagnostics.finish().into_iter().map(|said| said.message)).join("\n")
}

/// Whether some code is what a suggestion says, with anything for a `…`.
fn follows(code: &str, suggestion: &str) -> bool {
    match suggestion.split_once('…') {
        None => code == suggestion,
        Some((start, rest)) => code.strip_prefix(start).is_some_and(|code| {
            (0..=code.len()).any(|at| code.get(at..).is_some_and(|code| follows(code, rest)))
        }),
    }
}

#[test]
fn each_mistake_gets_the_suggestion_that_mends_it() {
    let squeezed = |text: &str| text.replace(char::is_whitespace, "").replace("(…)", "…");
    let mut failures = Vec::new();
    for case in CASES {
        let said = messages(&case.text.join(" "));
        let help = String::from_iter(said.lines().filter(|line| line.starts_with("help: ")));
        let mut quoted = help.split('`').skip(1).step_by(2);
        let is_offered = match case.says {
            Some(words) => help.contains(words),
            None => {
                quoted.any(|suggestion| follows(&squeezed(case.correction), &squeezed(suggestion)))
            }
        };
        let left = messages(&[case.text[0], case.correction, case.text[2]].join(" "));
        if !is_offered || !left.is_empty() {
            failures.push(format!(
                "{}: {said}\nafter the correction: {left}",
                case.name
            ));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

#[test]
fn a_near_name_is_offered_only_where_it_could_be_meant() {
    for slip in [
        "cop(second)",
        "sinh(1)",
        "log2(8)",
        "price(strt)",
        "sum(prize, 1)",
        "2 * crops",
        "tux",
    ] {
        let said = messages(&format!("report r = {slip};"));
        assert!(
            !said.is_empty() && !said.contains("did you mean"),
            "{slip}: {said}"
        );
    }
}

#[test]
fn a_wider_class_allows_all_that_the_declared_one_did() {
    for (class, wider) in [("mip", "`mod m: nlp;`"), ("qp", "the class `nlp`")] {
        let said = super::expand(&format!(
            "mod m: {class}; var n integer; var x; minimize z.. n + x * x;"
        ));
        assert!(said.contains(wider), "{said}");
    }
}
