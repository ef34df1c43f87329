//! Whatever it is given, the macro gives types and messages, and does not panic.

mod advice;

use std::panic::catch_unwind;

use fastrand::Rng;

const MODELS: [&str; 4] = [
    include_str!("steps.model"),
    include_str!("network.model"),
    include_str!("logic.model"),
    include_str!("curves.model"),
];
const ODDITIES: &str = r##"self _ r#type inf "" "m²" "-" 'a' b"x" 0 1e999 0x1F 9223372036854775807 99999999999999999999 é # ! @ ... => 'a"##;

/// The messages and types that a text expands to.
fn expand(text: &str) -> String {
    let output = catch_unwind(|| super::expand(text.parse().unwrap()).to_string())
        .unwrap_or_else(|_| panic!("the macro panicked on:\n{text}"));
    assert!(output.contains("struct Data"), "no types for:\n{text}");
    assert_eq!(
        output.contains("UnknownUntil"),
        output.contains("compile_error"),
        "only a model with an error shown has stand-ins:\n{text}"
    );
    output
}

fn is_accepted(text: &str) -> bool {
    !expand(text).contains("compile_error")
}

/// Words, numbers, strings, operators and single brackets.
fn pieces(model: &str) -> Vec<String> {
    let tokens = model.parse::<proc_macro2::TokenStream>().unwrap();
    let mut text = tokens.to_string().replace("by sea", "by_sea");
    text = text.replace("\" Flows over time.\"", "\"Flows\"");
    for bracket in ["(", ")", "[", "]", "{", "}"] {
        text = text.replace(bracket, &format!(" {bracket} "));
    }
    text.split_whitespace().map(String::from).collect()
}

/// Joins pieces with their brackets balanced, as rustc passes no others to a macro.
fn join(pieces: &[String]) -> String {
    let (mut text, mut open) = (Vec::new(), Vec::new());
    for piece in pieces {
        match piece.as_str() {
            "(" => open.push(")"),
            "[" => open.push("]"),
            "{" => open.push("}"),
            ")" | "]" | "}" => {
                text.extend(open.pop());
                continue;
            }
            _ => {}
        }
        text.push(piece.as_str());
    }
    text.extend(open.into_iter().rev());
    text.join(" ")
}

/// Where the reference or call that begins at a word ends.
fn term_end(pieces: &[String], start: usize) -> usize {
    let mut depth = 0;
    for (at, piece) in pieces.iter().enumerate().skip(start + 1) {
        match piece.as_str() {
            "(" => depth += 1,
            _ if depth == 0 => return at,
            ")" if depth == 1 => return at + 1,
            ")" => depth -= 1,
            _ => {}
        }
    }
    pieces.len()
}

fn mutate(pieces: &mut Vec<String>, rng: &mut Rng) {
    let (at, other) = (rng.usize(..pieces.len()), rng.usize(..pieces.len()));
    match rng.u8(..5) {
        0 => drop(pieces.remove(at)),
        1 => pieces.swap(at, other),
        2 => pieces.insert(at, pieces[other].clone()),
        3 => pieces[at] = pieces[other].clone(),
        _ => {
            let oddities = Vec::from_iter(ODDITIES.split(' '));
            pieces[at] = oddities[rng.usize(..oddities.len())].into();
        }
    }
}

/// Puts one term in place of another, which often leaves a sound model for the later stages.
fn graft(pieces: &mut Vec<String>, rng: &mut Rng) {
    let terms = Vec::from_iter((1..pieces.len()).filter(|&at| {
        pieces[at].starts_with(char::is_alphanumeric)
            && ["+", "-", "*", "/", "^", "<=", ">=", "..", "$", ","].contains(&&*pieces[at - 1])
    }));
    let [at, other] = [(); 2].map(|()| terms[rng.usize(..terms.len())]);
    let term = pieces[other..term_end(pieces, other)].to_vec();
    pieces.splice(at..term_end(pieces, at), term);
}

#[test]
fn truncated_models_expand() {
    for model in MODELS {
        let pieces = pieces(model);
        assert!(is_accepted(&join(&pieces)), "{}", expand(model));
        for length in 0..pieces.len() {
            expand(&join(&pieces[..length]));
        }
    }
}

#[test]
fn mutated_models_expand() {
    let (models, mut rng) = (MODELS.map(pieces), Rng::with_seed(1));
    let mut accepted = 0;
    for round in 0..4000 {
        let mut pieces = models[round % models.len()].clone();
        if rng.bool() {
            graft(&mut pieces, &mut rng);
        } else {
            (0..rng.u8(1..4)).for_each(|_| mutate(&mut pieces, &mut rng));
        }
        accepted += usize::from(is_accepted(&join(&pieces)));
    }
    assert!(accepted > 200, "only {accepted} models got as far as code");
}

#[test]
fn rustdoc_has_the_comments_and_the_algebra() {
    let output =
        expand("/// A shop.\nmod shop; /// Tons sold.\nvar sell >= 0; maximize profit.. 2 * sell;");
    let module =
        r"A shop.\n\n````text\n/// Tons sold.\nvar sell >= 0;\nmaximize profit.. 2 * sell;\n````";
    let field = r"Tons sold.\n\n````text\nvar sell >= 0\n````";
    for doc in [module, field] {
        assert!(
            output.contains(&format!("doc = \"{doc}\"")),
            "no {doc} in:\n{output}"
        );
    }
}

fn objective(expression: &str) -> String {
    format!("mod m; set i; param p; var x; minimize cost.. {expression};")
}

#[test]
fn deep_nesting_is_refused() {
    for (before, after) in [
        ("(", ")"),
        ("- ", ""),
        ("not ", ""),
        ("abs(", ")"),
        ("sum(i, ", ")"),
        ("x ^ ", ""),
        ("x * ", ""),
        ("", "$p"),
        ("p$(", ")"),
    ] {
        let expression = format!("{}x{}", before.repeat(1000), after.repeat(1000));
        let output = expand(&objective(&expression));
        assert!(output.contains("levels deep"), "{before}x{after}");
    }
}

#[test]
fn nesting_within_the_limit_is_accepted() {
    for (before, after, depth) in [
        ("(", ")", 60),
        ("abs(", ")", 60),
        ("exp(", ")", 60),
        ("x * ", "", 60),
        ("", "$p", 60),
        ("p * (x + ", ")", 30),
        ("x * (p + ", ")", 30),
        ("(x + p) * (", ")", 30),
    ] {
        let expression = format!("{}x{}", before.repeat(depth), after.repeat(depth));
        assert!(is_accepted(&objective(&expression)), "{before}x{after}");
    }
}

#[test]
fn a_sum_may_have_thousands_of_terms() {
    for term in ["p * x", "p", "exp(x)"] {
        assert!(is_accepted(&objective(&vec![term; 5000].join(" + "))));
    }
}

#[test]
fn nested_chains_do_not_grow_exponentially() {
    let condition = format!("{}p{}", "(0 < ".repeat(60), " < 1)".repeat(60));
    let output = expand(&objective(&format!("x${condition}")));
    assert!(output.contains("chains of comparisons"));
}

#[test]
fn names_and_choices_do_not_grow_exponentially() {
    let doubling = String::from_iter((0..40).map(|n| format!("let e{} = e{n} + e{n};", n + 1)));
    let nested = format!("{}p{}", "if ".repeat(30), " { 1 } else { 2 }".repeat(30));
    let chain = String::from_iter((0..300).map(|n| format!("let e{} = 1 + e{n};", n + 1)));
    for model in [
        format!("mod m; var e0; {doubling}"),
        objective(&nested),
        format!("mod m; var e0; {chain}"),
    ] {
        assert!(expand(&model).contains("too large or too deep"));
    }
}

#[test]
fn rustdoc_has_the_steps() {
    let output =
        expand("mod m; set t; param p(t) = 1; for t { p(t) = p(t - 1); } report r = sum(t, p(t));");
    for doc in [
        r"for t {\n    p(t) = p(t - 1);\n}",
        r"param p(t) = 1;\np(t) = p(t - 1)\n",
    ] {
        assert!(output.contains(doc), "no {doc} in:\n{output}");
    }
}
