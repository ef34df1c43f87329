//! Column generation. The master chooses among cutting patterns, and its shadow prices tell a
//! knapsack which pattern to add.

use amp_core::{Options, model};

model! {
    mod master: mip;

    set width;
    set pattern;
    param ordered(width);
    param pieces(pattern, width);

    var rolls(pattern) integer >= 0;

    minimize used.. sum(pattern, rolls(pattern));
    filled(width).. sum(pattern, pieces(pattern, width) * rolls(pattern)) >= ordered(width);
}

model! {
    mod knapsack: mip;

    set width = {140, 215, 260, 335, 410};
    param ordered(width) = {140: 46, 215: 33, 260: 28, 335: 19, 410: 24};
    param roll = 1000;
    param price(width) default 0;

    var cut(width) integer >= 0, <= ordered(width);

    maximize worth.. sum(width, price(width) * cut(width));
    fits.. sum(width, val(width) * cut(width)) <= roll;
}

fn main() -> amp_core::Result<()> {
    let mut pricing = knapsack::Data::default();
    let count = pricing.width.len();
    let one_piece = |at| Vec::from_iter((0..count).map(|width| f64::from(width == at)));
    let mut patterns = Vec::from_iter((0..count).map(one_piece));
    let mut options = Options::new().relax(true);

    let (data, bound) = loop {
        let mut data = master::Data::new(master::Sets {
            width: pricing.width.labels().into(),
            pattern: (0..patterns.len()).into(),
        })?;
        data.ordered
            .fill(|width| pricing.ordered[data.width.label(width)]);
        data.pieces
            .fill(|(pattern, width)| patterns[pattern.index()][width.index()]);

        let relaxed = data.solve_with(&options)?;
        for (width, price) in &relaxed.filled.marginal {
            pricing.price.set(data.width.label(width), price)?;
        }
        // A pattern is worth adding only if its pieces are worth more than the roll.
        let best = pricing.solve()?;
        if best.objective() <= 1.0 + 1e-9 {
            break (data, relaxed.objective());
        }
        patterns.push(best.cut.level.values().collect());
        options = options.warm_start(&relaxed);
    };

    let plan = data.solve()?;
    for (pattern, rolls) in plan.rolls.level.iter().filter(|&(_, rolls)| rolls > 0.0) {
        println!("{rolls:2} rolls cut as {:?}", patterns[pattern.index()]);
    }
    println!(
        "{} rolls, and no plan needs fewer than {bound:.2}",
        plan.objective()
    );
    assert_eq!(plan.objective(), bound.ceil());
    Ok(())
}
