//! Programs that the macro would never write. Safe code can, so none may give a broken problem.
#![forbid(unsafe_code)]

use std::cell::Cell;

use amp_core::__private::*;
use amp_core::{Instance, Model, Result, model};

// Only the symbols are used: `x` is columns 0 and 1, `y` is column 2, and `pair` rows 0 and 1.
model! {
    mod symbols;
    set two = 1..=2;
    set many = 1..=300_000;
    var x(two);
    var y;
    minimize cost.. y;
    pair(two).. x(two) <= 1;
    long(many).. y <= ord(many);
}

#[derive(Clone)]
struct HandWritten;

thread_local!(static PROGRAM: Cell<Option<&'static Program>> = const { Cell::new(None) });

impl Model for HandWritten {
    type Solution = symbols::Solution;

    fn program() -> &'static Program {
        PROGRAM.get().unwrap()
    }
    fn to_inputs(&self) -> Inputs {
        symbols::Data::default().to_inputs()
    }
    fn from_inputs(_: &mut Inputs) -> Self {
        HandWritten
    }
    fn solution(results: Results) -> Self::Solution {
        symbols::Data::solution(results)
    }
}

/// Builds these steps, after those that declare `x`, and `y` with this upper bound.
fn build_with(upper: Formula, rest: Vec<(&str, Action)>) -> Result<Instance<HandWritten>> {
    let schema = symbols::Data::program().schema;
    let step = |(name, action)| Step {
        symbol: (schema.symbols.iter().position(|known| known.name == name)).unwrap(),
        domain: None,
        action,
    };
    let variables = [
        ("x", variable(Formula::Number(1.0))),
        ("y", variable(upper)),
    ];
    let steps = Vec::from_iter(variables.into_iter().chain(rest).map(step));
    PROGRAM.set(Some(Box::leak(Box::new(Program {
        schema,
        class: None,
        labels: &[],
        steps: steps.leak(),
    }))));
    HandWritten.build()
}

fn build(steps: Vec<(&str, Action)>) -> Result<Instance<HandWritten>> {
    build_with(Formula::Number(1.0), steps)
}

fn variable(upper: Formula) -> Action {
    Action::Variable(Integrality::Integer, Limits(Formula::Number(0.0), upper))
}

fn pair(fill: RowFn) -> (&'static str, Action) {
    ("pair", Action::Rows(fill, &[Width::Unknown]))
}

/// Rows of one nonzero each, enough to be shared among threads.
fn long(fill: RowFn) -> (&'static str, Action) {
    const ONE: Width = Width::Product {
        sets: &[],
        tables: &[],
    };
    ("long", Action::Rows(fill, &[ONE]))
}

fn cost(terms: fn(&Scope, &mut Costs<'_>)) -> (&'static str, Action) {
    (
        "cost",
        Action::Objective {
            maximize: false,
            reported: false,
            terms,
        },
    )
}

fn write(out: &mut Terms, rows: usize, columns: &[u32]) {
    for _ in 0..rows {
        columns.iter().for_each(|&column| out.add(column, 1.0));
        out.end(None, Some(1.0));
    }
}

fn count(keys: Keys) -> usize {
    keys.members::<1>().count()
}

fn square(extras: &mut Extras, column: u32) {
    extras.open();
    extras.add(column, 2.0);
    extras.add(0, 1.0);
    let sum = extras.close();
    extras.square(1.0, sum);
}

#[track_caller]
fn assert_refused(built: Result<Instance<HandWritten>>, flaw: &str) {
    let message = built.unwrap_err().to_string();
    assert!(message.contains(flaw), "{message}");
}

#[track_caller]
fn assert_all_refused<const N: usize>(steps: [(&str, Action); N], flaw: &str) {
    for step in steps {
        assert_refused(build(vec![step]), flaw);
    }
}

#[test]
fn columns_in_any_order_are_sorted_and_merged() -> Result<()> {
    let instance = build(vec![pair(|_, _, out| {
        write(out, 1, &[2, 0, 2]);
        write(out, 1, &[1, 1]);
    })])?;
    let matrix = instance.matrix();
    assert_eq!(matrix.indptr().raw_storage(), [0, 2, 3]);
    assert_eq!(matrix.indices(), [0, 2, 1]);
    assert_eq!(matrix.data(), [1.0, 2.0, 2.0]);
    Ok(())
}

#[test]
fn a_column_out_of_range_is_refused() {
    let steps = [
        pair(|_, _, out| write(out, 2, &[3])),
        pair(|_, _, out| write(out, 2, &[0, 3])),
        pair(|_, _, out| write(out, 2, &[0, 1, 3])),
        pair(|_, _, out| write(out, 2, &[u32::MAX, 0])),
        long(|_, keys, out| write(out, count(keys), &[4_000_000_000])),
        cost(|_, out| out.add(3, 1.0)),
        cost(|_, out| square(out.extras(), 3)),
        pair(|_, _, out| {
            square(out.extras(), 3);
            out.claim_extras();
            write(out, 2, &[]);
        }),
    ];
    assert_all_refused(steps, "a column that does not exist");
}

#[test]
fn logic_on_a_column_out_of_range_is_refused() {
    fn condition(out: &mut Terms, column: u32, switch: Option<u32>) {
        out.extras().open();
        out.extras().add(column, 1.0);
        let condition = out.extras().condition(None, Some(0.0));
        let operand = out.extras().variable(switch);
        match switch {
            Some(_) => out.indicator(condition, operand, true),
            None => out.at_least(1.0, vec![condition]),
        }
        write(out, 1, &[]);
    }
    let steps = [
        ("y", Action::Record(1, |_, out| out.semicontinuous(3))),
        ("y", Action::Record(1, |_, out| out.values(3, vec![1.0]))),
        ("y", Action::Record(1, |_, out| out.grid(3, vec![1.0]))),
        pair(|_, _, out| condition(out, 3, Some(0))),
        pair(|_, _, out| condition(out, 0, Some(3))),
        pair(|_, _, out| condition(out, 3, None)),
        pair(|_, _, out| {
            let member = out.extras().variable(Some(3));
            out.ordered_set(1, vec![member]);
            write(out, 1, &[]);
        }),
    ];
    assert_all_refused(steps, "a column that does not exist");
}

#[test]
fn too_few_or_too_many_rows_are_refused() {
    let few = [
        pair(|_, _, _| {}),
        pair(|_, _, out| write(out, 1, &[0])),
        long(|_, keys, out| write(out, count(keys) - 1, &[0])),
    ];
    assert_all_refused(few, "leaves a row unfinished");
    let many = [
        pair(|_, _, out| write(out, 3, &[0])),
        long(|_, keys, out| write(out, count(keys) + 1, &[])),
        pair(|_, _, out| {
            write(out, 2, &[0]);
            out.add(1, 1.0);
        }),
    ];
    assert_all_refused(many, "too many rows");
    let beyond = pair(|_, _, out| {
        write(out, 2, &[]);
        square(out.extras(), 1);
        out.claim_extras();
    });
    assert_all_refused([beyond], "to one that does not exist");
}

#[test]
fn bounds_of_the_wrong_length_or_nan_are_refused() {
    let formulas = [
        Formula::Each(|_, _, _| {}),
        Formula::Uniform(|_, _, _| {}),
        Formula::Each(|_, _, out| (0..2).for_each(|_| out.push(1.0))),
    ];
    for upper in formulas {
        assert_refused(build_with(upper, Vec::new()), "one number for each key");
    }
    let nan = build_with(Formula::Number(f64::NAN), Vec::new());
    assert_refused(nan, "the upper bound of y is NaN");
}

#[test]
fn a_setting_outside_its_symbol_is_refused() {
    use Attribute::{Fixed, Lower, Scale, Start, Upper};
    for attribute in [Lower, Upper, Fixed, Start, Scale] {
        let steps = [
            ("y", Action::Assign(attribute, 1, |_, out| out.set(1, 1.0))),
            ("y", Action::Assign(attribute, 1, |_, out| out.set(3, 1.0))),
        ];
        assert_all_refused(steps, "not its own");
    }
    let empty_grid = Action::Record(1, |_, out| out.grid(0, Vec::new()));
    assert_all_refused([("y", empty_grid)], "not its own");

    let on_rows = |assign| {
        build(vec![
            pair(|_, _, out| write(out, 2, &[0])),
            ("pair", assign),
        ])
    };
    let scale = Action::Assign(Scale, 1, |_, out| out.set(2, 1.0));
    assert_refused(on_rows(scale), "not its own");
    let bound = Action::Assign(Lower, 1, |_, out| out.set(0, -1.0));
    assert_refused(on_rows(bound), "a variable's attribute");
}

#[test]
fn a_symbol_defined_twice_is_refused() {
    let rows = || pair(|_, _, out| write(out, 2, &[0]));
    assert_refused(build(vec![rows(), rows()]), "defined twice");
    let steps = [
        ("x", variable(Formula::Number(1.0))),
        ("x", rows().1),
        ("x", Action::Set),
    ];
    assert_all_refused(steps, "defined twice");
}

#[test]
fn a_function_that_does_not_fit_its_arguments_is_refused() {
    /// A function of one operand, with a second derivative in operand `I`.
    struct Flat<const I: usize>;
    impl<const I: usize> KernelFormula<1, 0, 1> for Flat<I> {
        const PAIRS: &'static [(usize, usize); 1] = &[(I, 0)];
        fn value(x: [f64; 1], _: [f64; 0]) -> [f64; 1] {
            x
        }
        fn gradient(_: [f64; 1], _: [f64; 0]) -> [f64; 1] {
            [1.0]
        }
        fn hessian(_: [f64; 1], _: [f64; 0]) -> [f64; 1] {
            [0.0]
        }
    }
    static SOUND: Kernel = Kernel::new::<Flat<0>, 1, 0, 1>("flat");
    static UNSOUND: Kernel = Kernel::new::<Flat<1>, 1, 0, 1>("flat");
    fn apply(out: &mut Costs, kernel: &'static Kernel, operands: usize) {
        let operands = vec![out.extras().variable(Some(0)); operands];
        out.extras().element(1.0, kernel, &operands, &[]);
    }
    let steps = [
        cost(|_, out| apply(out, &SOUND, 2)),
        cost(|_, out| apply(out, &UNSOUND, 1)),
    ];
    assert_all_refused(steps, "does not fit its arguments");
}
