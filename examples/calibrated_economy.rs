//! An economy of two sectors and two factors is calibrated to its accounts, and then gets more labour.

amp_core::model! {
    mod economy: nlp;

    set good = {bread, milk};
    set factor = {capital, labour};
    set household = {home};
    set account = good + factor + household;
    alias good: other;

    /// The social accounting matrix: what each column pays to each row.
    param sam(account, account) = table {
                  bread  milk  capital  labour  home;
        bread:        _     _        _       _    15;
        milk:         _     _        _       _    35;
        capital:      5    20        _       _     _;
        labour:      10    15        _       _     _;
        home:         _     _       25      25     _;
    };
    check balanced(account).. sum(k in account, sam(account, k)) == sum(k in account, sam(k, account));

    param base_output(good) = sum(factor, sam(factor, good));
    param taste(good) default sam(good, "home") / sum(other, sam(other, "home"));
    param share(factor, good) = sam(factor, good) / base_output(good);
    param technology(good) default base_output(good) / prod(factor, sam(factor, good) ** share(factor, good));
    param endowment(factor) > 0 default sam("home", factor);

    var output(good) >= 0.001;
    var hire(factor, good) >= 0.001;
    output.l(good) = base_output(good);
    hire.l(factor, good) = sam(factor, good);
    hire.lo(factor, good) = hire.l(factor, good) / 100;

    let utility = prod(good, output(good) ** taste(good));

    maximize welfare.. utility;
    production(good).. output(good) == technology(good) * prod(factor, hire(factor, good) ** share(factor, good));
    market(factor).. sum(good, hire(factor, good)) == endowment(factor);

    /// Prices are in wages.
    report outcome(*, *);
    outcome(good, "quantity") = output.l(good);
    outcome(good, "price") = production.m(good) / market.m("labour");
    outcome(factor, "quantity") = endowment(factor);
    outcome(factor, "price") = market.m(factor) / market.m("labour");
}

fn main() -> amp_core::Result<()> {
    let method = amp_core::solvers::Method::SuccessiveLinear;
    let options = amp_core::Options::default().method(method);
    let mut data = economy::Data::default();
    let base = data.solve_with(&options)?;
    assert!(
        (base.outcome[("milk", "quantity")] - 35.0).abs() < 1e-3,
        "the accounts are reproduced"
    );

    // A calibrated value is a default, so a shock overrides it and leaves the rest as they were.
    data.endowment["labour"] = 1.1 * base.computed().endowment["labour"];
    let shocked = data.solve_with(&options)?;
    println!("{}", shocked.outcome);
    // Labour earns half of all income, so utility grows with its square root.
    assert!((shocked.utility.level / base.utility.level - 1.1f64.sqrt()).abs() < 1e-6);
    assert!((shocked.outcome[("capital", "price")] - 1.1).abs() < 1e-3);
    Ok(())
}
