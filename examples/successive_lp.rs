//! Successive linear programming (McCarl and Spreen, section 9.2.2) solves a small smooth model
//! with the embedded simplex method, so it needs no feature. The optimum is only known to be local.

use amp_core::solvers::Method;
use amp_core::{Options, Result, Status, model};

model! {
    /// Spend a budget on the inputs of a Cobb-Douglas production function.
    pub mod firm: nlp;

    set input = {land, labor, capital};
    param elasticity(input) = {land: 0.2, labor: 0.5, capital: 0.3};
    param price(input) = {land: 8, labor: 2, capital: 5};

    var buy(input) >= 0;

    maximize output.. prod(input, buy(input)^elasticity(input));
    budget.. sum(input, price(input) * buy(input)) <= 100;
}

fn main() -> Result<()> {
    let data = firm::Data::default();
    let options = Options::default().method(Method::SuccessiveLinear);
    let solution = data.build()?.solve_with(&options)?;
    println!("{solution}\n{}", solution.kuhn_tucker()?);

    // Each input takes the share of the budget that its elasticity says.
    assert_eq!(solution.status(), Status::LocallyOptimal);
    for (input, bought) in solution.buy.level.iter() {
        assert!((data.price[input] * bought - 100.0 * data.elasticity[input]).abs() < 1e-6);
    }
    Ok(())
}
