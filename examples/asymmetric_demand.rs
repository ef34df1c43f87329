//! Demand whose cross-price effects differ (McCarl and Spreen, section 13.5).
//!
//! No area under such curves exists, so surplus cannot be maximised. Instead prices and quantities
//! are both variables, the rows are the conditions of an equilibrium, and the objective is net
//! revenue, which those rows keep at or below zero and which is zero only at the equilibrium.

use amp_core::{Result, model};

model! {
    /// Find the prices that clear three meat markets.
    pub mod meats: qp;

    set meat = {beef, pork, chicken};
    alias meat: other;
    param choke_price(meat) = {beef: 30, pork: 22, chicken: 16};
    /// How far the price of one meat falls with each unit eaten of another.
    param fall(meat, other) = table {
                  beef  pork  chicken;
        beef:      1.0   0.4      0.2;
        pork:      0.1   0.8      0.3;
        chicken:   0.1   0.1      0.5;
    };
    param floor_price(meat) = {beef: 9.4, pork: 7.2, chicken: 5.1};
    param rise(meat) = {beef: 0.5, pork: 0.4, chicken: 0.4};

    var eat(meat) >= 0;
    var produce(meat) >= 0;
    var price(meat) >= 0;

    maximize net_revenue..
        sum(meat, (choke_price(meat) - sum(other, fall(meat, other) * eat(other))) * eat(meat))
        - sum(meat, (floor_price(meat) + rise(meat) * produce(meat)) * produce(meat));
    enough(meat).. eat(meat) <= produce(meat);
    no_one_pays_more(meat).. choke_price(meat) - sum(other, fall(meat, other) * eat(other)) <= price(meat);
    no_one_sells_for_less(meat).. price(meat) <= floor_price(meat) + rise(meat) * produce(meat);
}

fn main() -> Result<()> {
    let solution = meats::Data::default().solve()?;
    println!("{}\n{}", solution.eat.level, solution.price.level);
    assert!(solution.objective().abs() < 1e-6);
    for (meat, quantity, price) in [
        ("beef", 10.0, 14.4),
        ("pork", 9.0, 10.8),
        ("chicken", 10.0, 9.1),
    ] {
        assert!((solution.eat.level[meat] - quantity).abs() < 1e-5);
        assert!((solution.price.level[meat] - price).abs() < 1e-5);
    }
    Ok(())
}
