//! Integer programming through the public interface.

mod cases;
mod random;
mod search;

#[path = "../support/figures.rs"]
mod figures;

#[path = "../../examples/decreasing_costs.rs"]
mod decreasing_costs;
#[path = "../../examples/knapsack.rs"]
mod knapsack;
#[path = "../../examples/machinery_selection.rs"]
mod machinery_selection;

#[path = "../../examples/benders.rs"]
mod benders;
#[path = "../../examples/lagrangian_relaxation.rs"]
#[expect(
    clippy::duplicate_mod,
    reason = "each example brings its own copy of the warehouse model"
)]
mod lagrangian_relaxation;

#[test]
fn examples_reach_their_optima() -> amp_core::Result<()> {
    knapsack::main()?;
    decreasing_costs::main()?;
    machinery_selection::main()?;
    benders::main()?;
    lagrangian_relaxation::main()
}

/// The outlay on site C, and the most sites. Between them they move the best choice.
const VARIANTS: [(f64, f64); 4] = [(900.0, 1.0), (100.0, 2.0), (400.0, 3.0), (680.0, 0.0)];

#[test]
fn benders_decomposition_agrees_with_the_direct_solution() -> amp_core::Result<()> {
    let mut data = benders::model::warehouse::Data::default();
    data.outlay["B"] = 240.0;
    for variant in VARIANTS {
        (data.outlay["C"], data.most_sites) = variant;
        let difference = benders::decompose(&data)?.objective() - data.solve()?.objective();
        assert!(difference.abs() < 1e-6, "{variant:?}");
    }
    Ok(())
}

#[test]
fn lagrangian_relaxation_brackets_the_direct_solution() -> amp_core::Result<()> {
    let mut data = lagrangian_relaxation::model::warehouse::Data::default();
    for variant in VARIANTS {
        (data.outlay["C"], data.most_sites) = variant;
        let (bound, plan) = lagrangian_relaxation::relax(&data)?;
        let optimum = data.solve()?.objective();
        assert!(
            (0.97 * optimum..optimum + 1e-6).contains(&bound),
            "{variant:?}: {bound}"
        );
        assert!((plan.objective() - optimum).abs() < 1e-6, "{variant:?}");
    }
    Ok(())
}
