//! The MIPLIB 3 problems are solved to their listed optima.

#[path = "support/instances.rs"]
mod instances;

use amp_core::Status;

#[test]
#[ignore = "needs ../shared"]
fn every_problem_reaches_its_optimum_with_exact_integers() {
    for instance in instances::list("miplib") {
        let (name, problem) = (&instance.name, instance.read());
        let solution = problem
            .solve()
            .unwrap_or_else(|error| panic!("{name}: {error}"));
        let (found, listed) = (solution.objective(), instance.objective.unwrap());
        assert_eq!(solution.status(), Status::Optimal, "{name}");
        assert!(
            (found - listed).abs() <= 1e-7 * (1.0 + listed.abs()),
            "{name}: {found}, not {listed}"
        );
        let x = solution.column_levels();
        for &j in problem.integers() {
            assert_eq!(x[j as usize].fract(), 0.0, "{name}, column {j}");
        }
        for (i, row) in problem.matrix().outer_iterator().enumerate() {
            let level: f64 = row.iter().map(|(j, a)| a * x[j]).sum();
            let violation = (problem.row_lower()[i] - level).max(level - problem.row_upper()[i]);
            assert!(
                violation <= 1e-6,
                "{name}, row {i}: violated by {violation}"
            );
        }
    }
}
