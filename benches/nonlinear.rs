//! Generated derivatives against hand-written ones, the generation of a dense QP against its solve,
//! and, with `--features nlp`, a large constrained solve. Name parts to run only those.

use std::hint::black_box;
use std::time::Instant;

use amp_core::{Result, model};

model! {
    mod rosenbrock;

    set i;
    var x(i);
    minimize f.. sum(i$(not last(i)), 100 * sqr(x(i + 1) - sqr(x(i))) + sqr(1 - x(i)));
}

model! {
    mod portfolio;

    set asset;
    alias asset: a, b;
    param mean(asset);
    param covariance(asset, asset);
    var hold(asset) >= 0;
    maximize utility.. sum(a, mean(a) * hold(a)) - 2 * sum((a, b), hold(a) * covariance(a, b) * hold(b));
    budget.. sum(a, hold(a)) == 1;
}

model! {
    /// Problem 5.1 of Luksan and Vlcek, "Sparse and partially separable test problems" (1999).
    mod constrained;

    set i;
    var x(i);
    x.l(i) = 1 - 2.2 * mod(ord(i), 2);
    minimize f.. sum(i$(not last(i)), 100 * sqr(sqr(x(i)) - x(i + 1)) + sqr(x(i) - 1));
    link(i)$(ord(i) <= card(i) - 2).. 3 * x(i + 1)^3 + 2 * x(i + 2) + 4 * x(i + 1)
        + sin(x(i + 1) - x(i + 2)) * sin(x(i + 1) + x(i + 2)) - x(i) * exp(x(i) - x(i + 1)) == 8;
}

fn main() -> Result<()> {
    let parts: Vec<String> = std::env::args()
        .skip(1)
        .filter(|part| !part.starts_with('-'))
        .collect();
    let wanted = |part: &str| parts.is_empty() || parts.iter().any(|named| named == part);
    if wanted("derivatives") {
        derivatives(100_000)?;
    }
    if wanted("portfolio") {
        dense_portfolio(1000)?;
    }
    if wanted("constrained") && cfg!(feature = "nlp") {
        let data = constrained::Data::new(constrained::Sets {
            i: (0..10_000).collect(),
        })?;
        let (solution, seconds) = timed(|| data.solve());
        let solution = solution?;
        println!(
            "10000 variables, 9998 nonlinear rows: {seconds:.2} s, {} iterations, objective {:.6}, residual {:.0e}",
            solution.iterations(),
            solution.objective(),
            solution.kuhn_tucker()?.largest()
        );
    }
    Ok(())
}

fn timed<T>(run: impl FnOnce() -> T) -> (T, f64) {
    let started = Instant::now();
    (black_box(run()), started.elapsed().as_secs_f64())
}

/// The gradient, and the Hessian as its diagonal and then the entries below that.
type ByHand = fn(&[f64], f64, &mut [f64], &mut [f64]);

/// Term by term, as the function is written.
fn by_terms(x: &[f64], weight: f64, gradient: &mut [f64], hessian: &mut [f64]) {
    gradient.fill(0.0);
    for i in 0..x.len() - 1 {
        let gap = x[i + 1] - x[i] * x[i];
        gradient[i] += -400.0 * x[i] * gap - 2.0 * (1.0 - x[i]);
        gradient[i + 1] += 200.0 * gap;
    }
    let (diagonal, below) = hessian.split_at_mut(x.len());
    diagonal.fill(0.0);
    for i in 0..x.len() - 1 {
        diagonal[i] += weight * (1200.0 * x[i] * x[i] - 400.0 * x[i + 1] + 2.0);
        diagonal[i + 1] += weight * 200.0;
        below[i] = weight * -400.0 * x[i];
    }
}

/// Rearranged so that each result is written once, on vectors.
fn by_results(x: &[f64], weight: f64, gradient: &mut [f64], hessian: &mut [f64]) {
    let last = x.len() - 1;
    gradient[0] = -400.0 * x[0] * (x[1] - x[0] * x[0]) - 2.0 * (1.0 - x[0]);
    for (slope, x) in gradient[1..].iter_mut().zip(x.windows(3)) {
        *slope =
            200.0 * (x[1] - x[0] * x[0]) - 400.0 * x[1] * (x[2] - x[1] * x[1]) - 2.0 * (1.0 - x[1]);
    }
    gradient[last] = 200.0 * (x[last] - x[last - 1] * x[last - 1]);
    let (diagonal, below) = hessian.split_at_mut(x.len());
    for ((on, below), x) in diagonal.iter_mut().zip(below).zip(x.windows(2)) {
        *on = weight * (1200.0 * x[0] * x[0] - 400.0 * x[1] + 202.0);
        *below = weight * -400.0 * x[0];
    }
    diagonal[0] -= weight * 200.0;
    diagonal[last] = weight * 200.0;
}

fn derivatives(n: usize) -> Result<()> {
    let data = rosenbrock::Data::new(rosenbrock::Sets {
        i: (0..n).collect(),
    })?;
    let mut evaluator = data.build()?.evaluator()?;
    let pattern = evaluator.hessian_pattern().to_vec();
    let mut random = fastrand::Rng::with_seed(1);
    let x: Vec<f64> = (0..n).map(|_| 2.0 * random.f64() - 1.0).collect();
    let (mut gradient, mut hessian) = (vec![0.0; n], vec![0.0; pattern.len()]);
    let (mut hand_gradient, mut hand_hessian) = (vec![0.0; n], vec![0.0; 2 * n - 1]);

    for (name, by_hand) in [
        ("term by term", by_terms as ByHand),
        ("rearranged", by_results),
    ] {
        let (mut generated, mut written) = (f64::INFINITY, f64::INFINITY);
        for _ in 0..500 {
            let ((), seconds) = timed(|| {
                evaluator.gradient(black_box(&x), &mut gradient).unwrap();
                evaluator
                    .hessian(black_box(&x), black_box(1.0), &[], &mut hessian)
                    .unwrap();
            });
            generated = generated.min(seconds);
            written = written.min(
                timed(|| {
                    by_hand(
                        black_box(&x),
                        black_box(1.0),
                        &mut hand_gradient,
                        &mut hand_hessian,
                    )
                })
                .1,
            );
        }
        let in_hand_order = pattern
            .iter()
            .map(|&(i, j)| &hand_hessian[if i == j { 0 } else { n } + j as usize]);
        let mut pairs = gradient
            .iter()
            .zip(&hand_gradient)
            .chain(hessian.iter().zip(in_hand_order));
        assert!(pattern.len() == 2 * n - 1 && pairs.all(|(a, b)| (a - b).abs() < 1e-9));
        println!(
            "gradient and Hessian of {n} variables: {:.0} us, {:.2}x a loop written {name} ({:.0} us)",
            generated * 1e6,
            generated / written,
            written * 1e6
        );
    }
    Ok(())
}

fn dense_portfolio(n: usize) -> Result<()> {
    let mut random = fastrand::Rng::with_seed(2);
    let exposures: Vec<[f64; 20]> = (0..n)
        .map(|_| std::array::from_fn(|_| 0.1 * (random.f64() - 0.3)))
        .collect();
    let mut data = portfolio::Data::new(portfolio::Sets {
        asset: (0..n).collect(),
    })?;
    data.mean.fill(|_| 0.02 + 0.1 * random.f64());
    data.covariance.fill(|(a, b)| {
        let shared: f64 = exposures[a.index()]
            .iter()
            .zip(exposures[b.index()])
            .map(|(a, b)| a * b)
            .sum();
        shared + if a == b { 0.04 } else { 0.0 }
    });
    let (instance, generation) = timed(|| data.build());
    let (solution, solve) = timed(|| instance?.solve());
    println!(
        "dense portfolio of {n}: generated in {:.0} ms, {:.3} of its solve ({solve:.2} s, residual {:.0e})",
        generation * 1e3,
        generation / solve,
        solution?.kuhn_tucker()?.largest()
    );
    Ok(())
}
