//! A production function of degree below one, as steps along each of three input mixes.
//! Data from McCarl and Spreen, section 9.2.1.3.2.

amp_core::model! {
    mod firm: lp;

    set input = {land, labour};
    set mix = {even, extensive, intensive};
    param uses(mix, input) = table { land labour; even: 1 1; extensive: 2 1; intensive: 1 2; };
    param elasticity(input) = {land: 0.5, labour: 0.25};

    var hire(input) >= 0;
    hire.up("land") = 10;

    maximize profit.. 0.5 * 21 * prod(input, hire(input)^elasticity(input)) - sum(input, 2 * hire(input));

    rays hire(input) = each(mix, uses(mix, input));
    steps hire(input) = {1, 2, 3, 5, 10};
}

fn main() -> amp_core::Result<()> {
    let solution = firm::Data::default().solve()?;
    println!("{solution}\n{}", solution.approximation());
    assert!((solution.objective() - 19.651_434).abs() < 1e-5);
    Ok(())
}
