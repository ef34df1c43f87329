//! Implicit supply (McCarl and Spreen, section 13.3). A furniture maker faces demand curves for its
//! products and supply curves for labour. No product has a supply curve: the plants' activities
//! make one.

use amp_core::{Result, model};

model! {
    /// Make chairs and tables in three plants, and sell them singly or as sets from the first.
    pub mod furniture: qp;

    set plant = {plant1, plant2, plant3};
    set chair_plant(plant) = {plant2, plant3};
    set table_plant(plant) = {plant1, plant3};
    set style = {functional, fancy};
    set item = {chair, "table", "set"};
    set method = {normal, small, large};
    set machine = {small_lathe, large_lathe, carver};

    param base_price(style, item) = table {
                     chair  "table"  "set";
        functional:     82      200    600;
        fancy:         105      300   1100;
    };
    param base_quantity(style, item) = table {
                     chair  "table"  "set";
        functional:     20       10     30;
        fancy:           5       10     20;
    };
    param elasticity(style, item) = table {
                     chair  "table"  "set";
        functional:   -0.5     -0.3   -0.2;
        fancy:        -0.6     -1.2   -0.8;
    };
    /// The hours offered at a wage of 20. They rise in proportion to the wage.
    param base_labor(plant) = {plant1: 175, plant2: 125, plant3: 210};

    param chair_cost(style, method) = table {
                     normal  small  large;
        functional:      15     16   15.7;
        fancy:           25   26.5   26.6;
    };
    param chair_labor(style, method) = table {
                     normal  small  large;
        functional:       1   1.05    1.1;
        fancy:          0.8   0.82   0.84;
    };
    param machine_hours(style, method, machine) = table {
                               small_lathe  large_lathe  carver;
        (functional, normal):          0.8          0.5     0.4;
        (functional, small):           1.3          0.2     0.4;
        (functional, large):           0.2          1.3     0.4;
        (fancy, normal):               1.2          0.7       1;
        (fancy, small):                1.7          0.3       1;
        (fancy, large):                0.5          1.5       1;
    };
    param capacity(chair_plant, machine) = table {
                 small_lathe  large_lathe  carver;
        plant2:          140           90     120;
        plant3:          130          100     110;
    };
    param table_cost(style) = {functional: 80, fancy: 100};
    param table_labor(style) = {functional: 3, fancy: 5};
    param top_capacity(table_plant) = {plant1: 50, plant3: 40};
    param chairs_per_set(style) = {functional: 4, fancy: 6};
    param chair_freight(chair_plant) = {plant2: 5, plant3: 7};

    param slope(style, item) = base_price(style, item) / (elasticity(style, item) * base_quantity(style, item));
    param intercept(style, item) = base_price(style, item) - slope(style, item) * base_quantity(style, item);

    var sell(item, style) >= 0;
    var hire(plant) >= 0;
    var make_chair(plant, style, method)$chair_plant(plant) >= 0;
    var make_table(plant, style)$table_plant(plant) >= 0;
    var ship_chair(chair_plant, style) >= 0;
    var ship_table(style) >= 0;

    maximize surplus..
        sum((item, style), (intercept(style, item) + slope(style, item) * sell(item, style) / 2) * sell(item, style))
        - sum(plant, 20 / base_labor(plant) * sqr(hire(plant)) / 2)
        - sum((plant, style, method), chair_cost(style, method) * make_chair(plant, style, method))
        - sum((plant, style), table_cost(style) * make_table(plant, style))
        - sum((chair_plant, style), chair_freight(chair_plant) * ship_chair(chair_plant, style))
        - sum(style, 20 * ship_table(style));

    table_market(style).. sell("set", style) + sell("table", style) <= make_table("plant1", style) + ship_table(style);
    chair_market(style).. chairs_per_set(style) * sell("set", style) + sell("chair", style)
        <= sum(chair_plant, ship_chair(chair_plant, style));
    chair_stock(chair_plant, style).. ship_chair(chair_plant, style) <= sum(method, make_chair(chair_plant, style, method));
    table_stock(style).. ship_table(style) <= make_table("plant3", style);
    machines(chair_plant, machine)..
        sum((style, method), machine_hours(style, method, machine) * make_chair(chair_plant, style, method))
        <= capacity(chair_plant, machine);
    tops(table_plant).. sum(style, make_table(table_plant, style)) <= top_capacity(table_plant);
    labor(plant).. sum((style, method), chair_labor(style, method) * make_chair(plant, style, method))
        + sum(style, table_labor(style) * make_table(plant, style)) <= hire(plant);

    report price(item, style) = intercept(style, item) + slope(style, item) * sell.l(item, style);
}

fn main() -> Result<()> {
    let solution = furniture::Data::default().solve()?;
    println!(
        "{}\n{}\nwages\n{}",
        solution.sell.level, solution.price, solution.labor.marginal
    );
    assert!((solution.objective() - 95779.105).abs() < 1e-2);
    Ok(())
}
