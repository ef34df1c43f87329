//! Block diagonal: three plants each have their own resources, and are linked only by shipments
//! to the one that sells dining suites. Data from McCarl and Spreen, section 7.7.

amp_core::model! {
    mod furniture;

    set plant = {central, east, west};
    set branch(plant) = {east, west};
    set item = {chair, table};
    set style = {functional, fancy};
    set method = {normal, small_lathe, large_lathe};
    set resource = {small_lathe, large_lathe, carver, labour, top};
    set makes(plant, item) = {(central, table), (east, chair), (west, chair), (west, table)};

    param suite_price(style) = {functional: 600, fancy: 1100};
    param in_suite(item, style) = {
        (chair, functional): 4, (chair, fancy): 6, (table, functional): 1, (table, fancy): 1,
    };
    param price(item, style) = {
        (chair, functional): 82, (chair, fancy): 105, (table, functional): 200, (table, fancy): 300,
    };
    param freight(branch, item) = {(east, chair): 5, (west, chair): 7, (west, table): 20};
    /// A blank is a method that does not apply.
    param cost(item, style, method) = table {
                              normal  small_lathe  large_lathe;
        (chair, functional):      15           16         15.7;
        (chair, fancy):           25         26.5         26.6;
        (table, functional):      80            _            _;
        (table, fancy):          100            _            _;
    };
    param need(item, style, method, resource) = table {
                                           small_lathe  large_lathe  carver  labour  top;
        (chair, functional, normal):               0.8          0.5     0.4       1    _;
        (chair, functional, small_lathe):          1.3          0.2     0.4    1.05    _;
        (chair, functional, large_lathe):          0.2          1.3     0.4     1.1    _;
        (chair, fancy, normal):                    1.2          0.7       1     0.8    _;
        (chair, fancy, small_lathe):               1.7          0.3       1    0.82    _;
        (chair, fancy, large_lathe):               0.5          1.5       1    0.84    _;
        (table, functional, normal):                 _            _       _       3    1;
        (table, fancy, normal):                      _            _       _       5    1;
    };
    param available(plant, resource) = table {
                  small_lathe  large_lathe  carver  labour  top;
        central:            _            _       _     175   50;
        east:             140           90     120     125    _;
        west:             130          100     110     210   40;
    };

    var make(makes(plant, item), style, method)$cost(item, style, method) >= 0;
    var sell(makes(plant, item), style) >= 0;
    var ship(branch, item, style)$makes(branch, item) >= 0;
    var suites(style) >= 0;

    maximize profit.. sum(style, suite_price(style) * suites(style))
        + sum((plant, item, style), price(item, style) * sell(plant, item, style))
        - sum((plant, item, style, method),
            cost(item, style, method) * make(plant, item, style, method))
        - sum((branch, item, style), freight(branch, item) * ship(branch, item, style));
    /// The rows that link the plants.
    at_centre(item, style).. in_suite(item, style) * suites(style) + sell("central", item, style)
        <= sum(method, make("central", item, style, method))
        + sum(branch, ship(branch, item, style));
    at_branch(branch, item, style)$makes(branch, item)..
        sell(branch, item, style) + ship(branch, item, style)
        <= sum(method, make(branch, item, style, method));
    capacity(plant, resource)$available(plant, resource)..
        sum((item, style, method),
            need(item, style, method, resource) * make(plant, item, style, method))
        <= available(plant, resource);
}

fn main() -> amp_core::Result<()> {
    let solution = furniture::Data::default().solve()?;
    println!("{solution}");
    assert!((solution.objective() - 36_206.879).abs() < 1e-3);
    Ok(())
}
