//! Decreasing costs: an input gets cheaper with volume, so an LP would buy the last step first.
//! Binary variables make it take the steps in order.
//!
//! Figures from McCarl and Spreen, section 16.4.1.

use amp_core::model;

model! {
    /// Buy an input at a volume discount and sell what it makes.
    pub mod discount: mip;

    set step = {k1, k2, k3, k4, k5};

    param price = 4;
    /// Units made from one of the input.
    param output = 2;
    param most_used = 5;
    /// Units of the input in each step.
    param width = 2;
    param first_cost = 3;
    param discount = 0.125;
    param step_cost(step) = first_cost - 2 * discount * width * ord(step);

    var sell >= 0;
    var apply >= 0, <= most_used;
    var buy(step) >= 0;
    var reach(step) binary;

    maximize profit.. price * sell - sum(step, step_cost(step) * buy(step));
    product_balance.. sell <= output * apply;
    input_balance.. apply <= sum(step, buy(step));
    open(step).. buy(step) <= width * reach(step);
    full(step)$(not last(step)).. width * reach(step + 1) <= buy(step);
}

pub(crate) fn main() -> amp_core::Result<()> {
    let solution = discount::Data::default().solve()?;
    println!("{solution}");
    assert!((solution.objective() - 29.5).abs() < 1e-6);
    for ((_, bought), expected) in solution.buy.level.iter().zip([2.0, 2.0, 1.0, 0.0, 0.0]) {
        assert!((bought - expected).abs() < 1e-6);
    }
    Ok(())
}
