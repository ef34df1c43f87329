//! A model inside an application: a bakery's planner keeps the data, takes orders as they come, and
//! solves again to say whether each can be met and what it costs.

use amp_core::{Error, Result};

amp_core::model! {
    mod bakery;

    set product;

    param margin(product) [usd/tray];
    param oven_time(product) [hour/tray] >= 0;
    param demand(product) [tray] >= 0;
    param promised(product) [tray] default 0;
    param oven_hours [hour] = 10;

    var bake(product) [tray] >= 0;

    maximize profit.. sum(product, margin(product) * bake(product));
    oven.. sum(product, oven_time(product) * bake(product)) <= oven_hours;
    sales(product).. promised(product) <= bake(product) <= promised(product) + demand(product);
}

/// A record of the application's own, as it might come from a database.
struct Product {
    name: &'static str,
    margin: f64,
    oven_time: f64,
    demand: f64,
}

struct Planner {
    data: bakery::Data,
    plan: bakery::Solution,
}

impl Planner {
    fn new(catalogue: &[Product]) -> Result<Planner> {
        let product = catalogue.iter().map(|product| product.name).collect();
        let mut data = bakery::Data::new(bakery::Sets { product })?;
        for product in catalogue {
            data.margin.set(product.name, product.margin)?;
            data.oven_time.set(product.name, product.oven_time)?;
            data.demand.set(product.name, product.demand)?;
        }
        let plan = data.solve()?;
        Ok(Planner { data, plan })
    }

    /// Takes an order and gives the change in profit. One that fails changes nothing.
    fn order(&mut self, product: &str, trays: f64) -> Result<f64> {
        let mut data = self.data.clone();
        data.promised
            .set(product, self.data.promised.get(product)? + trays)?;
        let plan = data.solve()?;
        let change = plan.objective() - self.plan.objective();
        *self = Planner { data, plan };
        Ok(change)
    }
}

fn main() -> Result<()> {
    let catalogue = [
        ("bread", 12.0, 0.5, 12.0),
        ("buns", 9.0, 0.25, 8.0),
        ("cake", 20.0, 1.0, 5.0),
    ]
    .map(|(name, margin, oven_time, demand)| Product {
        name,
        margin,
        oven_time,
        demand,
    });
    let mut planner = Planner::new(&catalogue)?;
    assert!((planner.plan.objective() - 256.0).abs() < 1e-6);

    for (product, trays) in [("buns", 4.0), ("cake", 3.0), ("bread", 30.0), ("pie", 1.0)] {
        print!("{trays} x {product}: ");
        match planner.order(product, trays) {
            Ok(change) => println!("taken, and profit changes by ${change:.2}"),
            Err(Error::Infeasible(_)) => println!("declined, as the oven is full"),
            Err(error) => println!("declined: {error}"),
        }
    }
    println!("\n{}", planner.plan.bake.level);
    assert!((planner.plan.objective() - 264.0).abs() < 1e-6);
    Ok(())
}
