//! The analyses on Netlib's problems.

use amp_core::Options;

use crate::conflicts::{confirm, conflict};
use crate::instances;
use crate::properties::check_curve;
use crate::random::Numbers;

#[test]
#[ignore = "needs ../shared"]
fn each_conflict_is_infeasible_and_minimal_where_it_says_so() {
    let problems = instances::list("netlib-infeasible");
    assert_eq!(problems.len(), 29);
    for instance in problems {
        let problem = instance.read();
        let options = Options::default().explain_time(std::time::Duration::from_secs(120));
        let why = conflict(problem.solve_with(&options));
        assert!(why.is_irreducible(), "{}: {why}", instance.name);
        confirm(&Numbers::of(&problem), &why);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn sensitivity_holds_on_real_problems() {
    for instance in instances::list("netlib") {
        let problem = instance.read();
        if problem.rows() > 400 || problem.nonzeros() > 4000 {
            continue;
        }
        println!("{}", instance.name);
        let numbers = Numbers::of(&problem);
        let solution = numbers.problem().solve().unwrap();
        let agrees = |found: f64, change: f64| {
            let expected = solution.objective() + change;
            let size = solution.objective().abs().max(change.abs()).max(1.0);
            assert!(
                (found - expected).abs() <= 1e-6 * size,
                "{found} is not {expected}"
            );
        };
        agrees(
            numbers
                .problem()
                .dual()
                .unwrap()
                .solve()
                .unwrap()
                .objective(),
            0.0,
        );
        agrees(instance.objective.unwrap() - problem.constant(), 0.0);
        assert!(solution.complementary_slackness().holds());
        for price in solution.degeneracy().unwrap().one_sided {
            let slack = 1e-6 * price.reported.abs().max(1.0);
            assert!(
                price.down - slack <= price.reported && price.reported <= price.up + slack,
                "{price}"
            );
        }
        let ranging = solution.ranging().unwrap();
        let inside = |value: f64, end: f64| 0.999 * (end - value).clamp(-100.0, 100.0);
        for j in (0..problem.columns()).step_by(problem.columns() / 4) {
            for end in [ranging.cost_lower()[j], ranging.cost_upper()[j]] {
                let step = inside(numbers.cost[j], end);
                let found = numbers.with_cost(j, numbers.cost[j] + step).optimum();
                agrees(found, step * solution.column_levels()[j]);
            }
        }
        for i in (0..problem.rows()).step_by(problem.rows() / 4) {
            let rhs = numbers.rhs(i, solution.row_levels()[i]);
            for end in [ranging.rhs_lower()[i], ranging.rhs_upper()[i]] {
                let step = inside(rhs, end);
                let found = numbers.with_rhs(i, rhs, rhs + step).optimum();
                agrees(found, step * solution.row_marginals()[i]);
            }
        }
        let middle = |values: &[f64]| {
            let used: Vec<_> = (0..values.len()).filter(|&k| values[k] != 0.0).collect();
            used[used.len() / 2]
        };
        let (i, j) = (
            middle(solution.row_marginals()),
            middle(solution.column_levels()),
        );
        let (rhs, cost) = (numbers.rhs(i, solution.row_levels()[i]), numbers.cost[j]);
        let curve = solution.parametric_rhs(i, rhs - 1.0..=rhs + 1.0).unwrap();
        check_curve(&curve, |to| numbers.with_rhs(i, rhs, to));
        let curve = solution
            .parametric_cost(j, cost - 0.1..=cost + 0.1)
            .unwrap();
        check_curve(&curve, |cost| numbers.with_cost(j, cost));
    }
}
