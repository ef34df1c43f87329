//! Each analysis against solving again, on random problems.

use amp_core::Solution;
use amp_core::analysis::{Beyond, Direction, Parametric, TraceEnd};

use crate::random::Numbers;
use crate::{INF, assert_close};

fn solved(whole: bool, count: u64) -> impl Iterator<Item = (Numbers, Solution)> {
    (0..count).filter_map(move |seed| {
        let numbers = Numbers::random(seed, whole);
        println!("seed {seed}");
        let solution = numbers.problem().solve().ok()?;
        Some((numbers, solution))
    })
}

fn agree(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() <= 1e-7 * a.abs().min(b.abs()).clamp(1.0, f64::MAX)
}

/// Solves again just inside and just outside both ends of a range around `value`. Inside, the
/// objective follows `slope`. Outside, `changed` must find another basis. Counts the finite ends.
fn probe(
    (lower, value, upper): (f64, f64, f64),
    (solution, slope): (&Solution, f64),
    changed: impl Fn(f64) -> Numbers,
    exact: bool,
) -> usize {
    assert!(lower <= value && value <= upper, "{lower} {value} {upper}");
    let mut finite = 0;
    for (end, way) in [(lower, -1.0), (upper, 1.0)] {
        let inside = value + way * ((end - value).abs() * 0.999).min(1000.0);
        let (found, line) = (
            changed(inside).optimum(),
            solution.objective() + slope * (inside - value),
        );
        assert!(
            agree(found, line),
            "{found} is not {line} at {inside}, within {lower}..{upper}"
        );
        if exact && end.abs() < 1000.0 {
            let outside = changed(end + way * 1e-3);
            let moved = outside.optimum().is_infinite()
                || outside.problem().solve().unwrap().basis() != solution.basis();
            assert!(moved, "the basis holds beyond {end}");
            finite += 1;
        }
    }
    finite
}

#[test]
fn ranges_hold_just_inside_and_fail_just_outside() {
    let mut ends = 0;
    // With ties another basis may serve as well, so only the inside is checked.
    for (numbers, solution) in solved(false, 150).chain(solved(true, 150)) {
        let exact =
            !solution.degeneracy().unwrap().is_degenerate() && numbers.cost[0].fract() != 0.0;
        let ranging = solution.ranging().unwrap();
        for (j, &cost) in numbers.cost.iter().enumerate() {
            let range = (ranging.cost_lower()[j], cost, ranging.cost_upper()[j]);
            let line = (&solution, solution.column_levels()[j]);
            ends += probe(range, line, |cost| numbers.with_cost(j, cost), exact);
        }
        for (i, &level) in solution.row_levels().iter().enumerate() {
            let rhs = numbers.rhs(i, level);
            if rhs.is_finite() {
                let range = (ranging.rhs_lower()[i], rhs, ranging.rhs_upper()[i]);
                let line = (&solution, solution.row_marginals()[i]);
                ends += probe(range, line, |to| numbers.with_rhs(i, rhs, to), exact);
            }
        }
    }
    assert!(ends > 500, "only {ends} ends were tried");
}

type AtStep<'a> = Box<dyn Fn(f64) -> Numbers + 'a>;

/// A joint move of all costs and one of all right-hand sides, each with the problem at a step.
fn joint_moves<'a>(numbers: &'a Numbers, solution: &'a Solution) -> [(Direction, AtStep<'a>); 2] {
    let rates = |count| (0..count).map(|k: usize| (k, [1.0, -2.0, 0.5][k % 3]));
    let costs = move |step: f64| {
        rates(numbers.cost.len()).fold(numbers.clone(), |moved, (j, rate)| {
            moved.with_cost(j, numbers.cost[j] + step * rate)
        })
    };
    let sides = move |step: f64| {
        rates(numbers.rows.len()).fold(numbers.clone(), |moved, (i, rate)| {
            let rhs = numbers.rhs(i, solution.row_levels()[i]);
            moved.with_rhs(i, rhs, rhs + step * rate)
        })
    };
    [
        (Direction::costs(rates(numbers.cost.len())), Box::new(costs)),
        (Direction::rhs(rates(numbers.rows.len())), Box::new(sides)),
    ]
}

#[test]
fn joint_ranges_hold_just_inside_and_fail_just_outside() {
    let mut ends = 0;
    for (numbers, solution) in solved(false, 200) {
        let exact = !solution.degeneracy().unwrap().is_degenerate();
        for (direction, changed) in joint_moves(&numbers, &solution) {
            let range = solution.range_along(&direction).unwrap();
            ends += probe(
                (range.lower, 0.0, range.upper),
                (&solution, range.slope),
                changed,
                exact,
            );
        }
    }
    assert!(ends > 200, "only {ends} ends were tried");
}

/// The objective is convex or concave, so a segment that is right at its ends and middle is exact.
pub fn check_curve(curve: &Parametric, changed: impl Fn(f64) -> Numbers) {
    for segment in &curve.segments {
        let from = segment.from.max(segment.to.min(0.0) - 50.0);
        let to = segment.to.min(segment.from.max(0.0) + 50.0);
        for share in [1e-6, 0.5, 1.0 - 1e-6] {
            let at = from + share * (to - from);
            let (found, line) = (changed(at).optimum(), segment.objective(at));
            assert!(agree(found, line), "{found} is not {line} at {at}\n{curve}");
        }
    }
    for pair in curve.segments.windows(2) {
        assert!(
            pair[0].to == pair[1].from && pair[0].slope != pair[1].slope,
            "{curve}"
        );
    }
    let (first, last) = (curve.segments[0], curve.segments[curve.segments.len() - 1]);
    for (beyond, at) in [
        (curve.below, first.from - 0.01),
        (curve.above, last.to + 0.01),
    ] {
        assert!(
            beyond == Beyond::OutOfRange || changed(at).optimum().is_infinite(),
            "{curve}"
        );
    }
}

#[test]
fn parametric_curves_match_solving_again() {
    let mut breakpoints = 0;
    for (numbers, solution) in solved(false, 100).chain(solved(true, 200)) {
        for (direction, changed) in joint_moves(&numbers, &solution) {
            let curve = solution.parametric_along(&direction, ..).unwrap();
            breakpoints += curve.breakpoints().len();
            check_curve(&curve, changed);
        }
    }
    assert!(breakpoints > 300, "only {breakpoints} breakpoints");
}

#[test]
fn one_sided_prices_and_other_optima_match_solving_again() {
    let (mut kinks, mut ties) = (0, 0);
    for (numbers, solution) in solved(true, 300) {
        let report = solution.degeneracy().unwrap();
        for (i, &level) in solution.row_levels().iter().enumerate() {
            let (rhs, price) = (numbers.rhs(i, level), solution.shadow_price(i).unwrap());
            let slope = |step: f64| {
                (numbers.with_rhs(i, rhs, rhs + step).optimum() - solution.objective()) / step
            };
            assert_close([price.up, price.down], [slope(1e-3), slope(-1e-3)]);
            assert_eq!(
                report.one_sided.contains(&price),
                !agree(price.up, price.down)
            );
        }
        let varies = (0..numbers.cost.len()).any(|j| {
            let range = solution.level_range(j).unwrap();
            !agree(range.lower, range.upper)
        });
        assert_eq!(report.has_alternative_optima(), varies);
        if let Some(levels) = &report.alternative {
            let mut fixed = numbers.clone();
            fixed.bounds = levels.iter().map(|&level| (level, level)).collect();
            assert_close([fixed.optimum()], [solution.objective()]);
            ties += 1;
        }
        kinks += report.one_sided.len();
    }
    assert!(kinks > 30 && ties > 30, "{kinks} kinks and {ties} ties");
}

#[test]
fn the_dual_and_the_trace_reach_the_same_optimum() {
    for seed in 0..400 {
        let mut numbers = Numbers::random(seed, seed % 2 == 0);
        if seed % 5 == 0 {
            numbers.limits[0] = (20.0, INF);
        }
        let (problem, optimum) = (numbers.problem(), numbers.optimum());
        let (dual, trace) = (problem.dual().unwrap(), problem.trace().unwrap());
        match problem.solve() {
            Ok(solution) => {
                let twice = dual.dual().unwrap();
                let optima = [dual, twice].map(|problem| problem.solve().unwrap().objective());
                assert_close(optima, [optimum; 2]);
                assert_close([*trace.last.levels.last().unwrap()], [optimum]);
                assert!(
                    trace.end == TraceEnd::Optimal && solution.complementary_slackness().holds()
                );
            }
            Err(error) => {
                let infeasible = matches!(error, amp_core::Error::Infeasible(_));
                assert!(dual.solve().is_err() && trace.end != TraceEnd::Optimal);
                assert_eq!(trace.end == TraceEnd::Infeasible, infeasible);
            }
        }
    }
}
