//! Every derivative against central differences, and every value against the data arithmetic.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use amp_core::nonlinear::Evaluator;
use amp_core::{Problem, Result, model};

use crate::assert_near;

/// Declares a model with a row for each expression, twice: once in variables, and once in data,
/// where the rows have no variables and their bounds give the values away.
macro_rules! both_ways {
    ($($statement:tt)*) => {
        model! { mod variables; set i = 1..=4; var x(i); var y(i); $($statement)* }
        model! { mod numbers; set i = 1..=4; param x(i); param y(i); $($statement)* }
    };
}

both_ways! {
    alias i: j, k;
    param p(i) = {1: 1.7, 2: -0.6, 3: 2, 4: 1};
    param q(i) = {1: 0.5, 2: 3, 4: 2.5};

    functions(i).. sqrt(x(i)) + exp(y(i)) - log(x(i)) + log10(y(i)) + sin(x(i)) * 3 - cos(y(i)) / 2 <= 0;
    sigmoids(i).. tan(x(i) / 4) + atan(x(i) * y(i)) - tanh(y(i) - p(i)) + normal_cdf(x(i) - y(i)) <= 0;
    composed(i).. exp(sin(x(i) * y(i))) + log(1 + sqr(x(i) - p(i) * y(i))) + sqrt(x(i)^3 + cos(y(i) / p(i)) + 2) <= 0;
    powers(i).. x(i)^p(i) + y(i)**q(i) + x(i)^2.5 + y(i)^-2 + x(i)^y(i) + 2^x(i) + (x(i) + y(i))^0.5 + (x(i) - 3)^3 <= 0;
    data_powers(i).. (x(i) + 2 * y(i))^p(i) + exp(x(i)^q(i)) + q(i)^y(i) + x(i)^0 + sqr(y(i))^1 <= 0;
    ratios(i).. x(i) / y(i) + 1 / (x(i) + 2) + (2 * x(i) - 1) / (3 * x(i) + 1) + sqr(x(i)) / (y(i) + exp(x(i))) <= 0;
    quadratic(i).. x(i) * p(i) * y(i) + sqr(1 - 2 * x(i)) + (x(i) + y(i)) * (x(i) - 3) + sum(j, -x(i) * q(j) * x(j) / 4) <= 0;
    same_operand(i, j).. x(i) * exp(x(j)) * y(i) + sin(x(i) * x(j)) + x(i) / x(j) <= 0;
    lags(i).. x(i - 1) * y(i) * x(i ++ 1) + exp(x(i + 1)) + x(i + 2) * y(i) + sqr(y(i - 1) + x(i)) <= 0;
    guards(i).. log(x(i) + y(i)$q(i)) + (x(i) * y(i)^3)$(p(i) > 0) + x(i)$q(i) * y(i) <= 0;
    products(i).. prod(j$(ord(j) <= ord(i)), x(j)) + prod(j, (x(j) + y(i))^p(j)) + prod(j$(ord(j) < ord(i)), 2 * y(j)) <= 0;
    of_sums.. log(sum(i, exp(p(i) * x(i)))) + sqrt(sum(i, sqr(x(i) - y(i)))) + sum(i, x(i))^3 / sum(i, y(i) * x(i)) <= 0;
    deep(i).. y(i) * sin(sum(j, x(j) * log(sum(k, y(k)^q(j) + x(i))))) + sum(j, x(j)) * sum(j, x(j) * y(j)) <= 0;
    wide.. exp((x(1) + x(2) + x(3) + x(4) + y(1) + y(2) + y(3) + y(4) + sum(i, x(i))) / 9)
        + x(1) * x(2) * x(3) * x(4) * y(1) * y(2) * y(3) * y(4) * sum(i, y(i)) <= 0;
}

model! {
    mod chained;

    set i = 1..=300;
    param c(i) = 1 + mod(ord(i), 7);
    var x(i);
    maximize f.. sum(i$(not last(i)), c(i) * sqr(x(i + 1) - sqr(x(i))) + sqr(1 - x(i)) + x(i) * x(i ++ (3 * ord(i))) + x(i));
    ring(i)$(mod(ord(i), 10) > 0).. x(i) * exp(x(i ++ 1) / c(i)) <= 1;
}

fn random_point(random: &mut fastrand::Rng, count: usize) -> Vec<f64> {
    (0..count).map(|_| 0.5 + random.f64()).collect()
}

/// The Lagrangian and its gradient.
fn lagrangian(
    evaluator: &mut Evaluator,
    x: &[f64],
    weight: f64,
    weights: &[f64],
) -> (f64, Vec<f64>) {
    let (mut levels, mut gradient) = (vec![0.0; weights.len()], vec![0.0; x.len()]);
    let mut jacobian = vec![0.0; evaluator.jacobian_pattern().len()];
    evaluator.row_levels(x, &mut levels).unwrap();
    evaluator.gradient(x, &mut gradient).unwrap();
    evaluator.jacobian(x, &mut jacobian).unwrap();
    gradient.iter_mut().for_each(|slope| *slope *= weight);
    for (&(row, column), slope) in evaluator.jacobian_pattern().iter().zip(jacobian) {
        gradient[column as usize] += weights[row as usize] * slope;
    }
    let rows: f64 = levels
        .iter()
        .zip(weights)
        .map(|(level, weight)| level * weight)
        .sum();
    (weight * evaluator.objective(x).unwrap() + rows, gradient)
}

fn compare_with_differences(evaluator: &mut Evaluator, x: &[f64], weight: f64, weights: &[f64]) {
    const STEP: f64 = 1e-5;
    let mut seconds = vec![0.0; evaluator.hessian_pattern().len()];
    evaluator.hessian(x, weight, weights, &mut seconds).unwrap();
    let mut hessian = vec![vec![0.0; x.len()]; x.len()];
    for (&(i, j), second) in evaluator.hessian_pattern().iter().zip(seconds) {
        assert!(j <= i);
        hessian[i as usize][j as usize] += second;
    }
    let (_, gradient) = lagrangian(evaluator, x, weight, weights);
    for i in 0..x.len() {
        let [ahead, behind] = [STEP, -STEP].map(|step| {
            let mut moved = x.to_vec();
            moved[i] += step;
            lagrangian(evaluator, &moved, weight, weights)
        });
        assert_near(gradient[i], (ahead.0 - behind.0) / (2.0 * STEP), 1e-6);
        for (j, &entry) in hessian[i][..=i].iter().enumerate() {
            assert_near(entry, (ahead.1[j] - behind.1[j]) / (2.0 * STEP), 1e-6);
        }
    }
}

#[test]
fn values_agree_with_the_same_algebra_on_data() -> Result<()> {
    let instance = variables::Data::default().build()?;
    let x = random_point(&mut fastrand::Rng::with_seed(1), instance.columns());
    let mut levels = vec![0.0; instance.rows()];
    let mut evaluator = instance.evaluator()?;
    evaluator.row_levels(&x, &mut levels)?;
    let short = evaluator.row_levels(&x[1..], &mut levels).unwrap_err();
    assert!(short.to_string().contains("the length of `x`"), "{short}");

    let mut data = numbers::Data::default();
    data.x.fill(|i| x[i.index()]);
    data.y.fill(|i| x[4 + i.index()]);
    let folded = data.build()?;
    for (row, level) in levels.iter().enumerate() {
        assert_near(
            level - instance.row_upper()[row],
            -folded.row_upper()[row],
            1e-12,
        );
    }
    Ok(())
}

#[test]
fn each_row_has_the_derivatives_of_its_values() -> Result<()> {
    let instance = variables::Data::default().build()?;
    let (mut evaluator, mut random) = (instance.evaluator()?, fastrand::Rng::with_seed(2));
    for row in (0..instance.rows()).flat_map(|row| [row; 3]) {
        println!("{}", instance.row_names().name(row));
        let mut weights = vec![0.0; instance.rows()];
        weights[row] = random.f64() - 1.5;
        compare_with_differences(
            &mut evaluator,
            &random_point(&mut random, instance.columns()),
            1.0,
            &weights,
        );
    }
    Ok(())
}

#[test]
fn long_families_and_quadratic_objectives_have_the_derivatives_of_their_values() -> Result<()> {
    let mut random = fastrand::Rng::with_seed(3);
    let mut builder = Problem::builder(amp_core::Sense::Minimize);
    let [a, b] = ["a", "b"].map(|name| builder.column(name, 1.5, 0.0..));
    builder.product(a, a, 3.0);
    builder.product(a, b, -2.0);
    for problem in [&*chained::Data::default().build()?, &builder.build()?] {
        let (x, weights) = (
            random_point(&mut random, problem.columns()),
            random_point(&mut random, problem.rows()),
        );
        compare_with_differences(&mut problem.evaluator()?, &x, -0.7, &weights);
    }
    Ok(())
}

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call is passed on to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller meets this method's contract, which is also that of `System`'s.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller meets this method's contract, which is also that of `System`'s.
        unsafe { System.dealloc(block, layout) }
    }
}

#[test]
fn no_evaluation_allocates() -> Result<()> {
    for problem in [
        &*variables::Data::default().build()?,
        &*chained::Data::default().build()?,
    ] {
        let mut evaluator = problem.evaluator()?;
        let sizes = [
            problem.columns(),
            problem.columns(),
            problem.rows(),
            evaluator.jacobian_pattern().len(),
            evaluator.hessian_pattern().len(),
        ];
        let [x, mut gradient, mut levels, mut jacobian, mut hessian] =
            sizes.map(|size| vec![1.0; size]);
        let before = ALLOCATIONS.get();
        let objective = evaluator.objective(&x).unwrap();
        evaluator.gradient(&x, &mut gradient).unwrap();
        evaluator.row_levels(&x, &mut levels).unwrap();
        evaluator.jacobian(&x, &mut jacobian).unwrap();
        evaluator
            .hessian(&x, objective, &levels, &mut hessian)
            .unwrap();
        assert_eq!(ALLOCATIONS.get(), before);
    }
    Ok(())
}
