//! Assembly and disassembly: chickens are cut up, and the pieces are sold loose or in packs.
//! Data from McCarl and Spreen, section 7.3.

amp_core::model! {
    mod poultry;

    set pattern = {parts, halves, quarters, boned, prime};
    set pack = {whole, breast_quarters, leg_quarters, halves, dark, gizzards};
    set piece = {
        wing, leg, thigh, back, breast, neck, gizzard, meat, breast_quarter, leg_quarter, half,
    };

    param yield(pattern, piece) = table {
                   wing  leg  thigh  back  breast  neck  gizzard  meat  breast_quarter  leg_quarter  half;
        parts:        2    2      2     1       1     1        1     _               _            _     _;
        halves:       _    _      _     _       _     _        1  0.05               _            _     2;
        quarters:     _    _      _     _       _     _        1  0.07               2            2     _;
        boned:        _    _      _     _       _     _        1     1               _            _     _;
        prime:        _    2      2     _       2     1        _   0.2               _            _     _;
    };
    param holds(pack, piece) = {
        (whole, wing): 2, (whole, leg): 2, (whole, thigh): 2,
        (whole, back): 1, (whole, breast): 1, (whole, neck): 1,
        (breast_quarters, breast_quarter): 4, (leg_quarters, leg_quarter): 4, (halves, half): 2,
        (dark, leg): 2, (dark, thigh): 2, (gizzards, gizzard): 10,
    };
    param pack_price(pack) = {
        whole: 2.05, breast_quarters: 2, leg_quarters: 1.45, halves: 1.95, dark: 1.25,
        gizzards: 0.9,
    };
    param pack_time(pack) = {
        whole: 2, breast_quarters: 1.3, leg_quarters: 1.2, halves: 1.1, dark: 1.25, gizzards: 1,
    };
    param price(piece) = {
        wing: 0.1, leg: 0.2, thigh: 0.25, back: 0.12, breast: 0.33, neck: 0.05,
        gizzard: 0.07, meat: 2, breast_quarter: 0.45, leg_quarter: 0.4, half: 0.9,
    };
    /// Pieces that can be bought in, at a markup.
    param on_offer(piece) = {wing: 20, leg: 20, thigh: 20};
    param markup = 0.02;
    param bird_cost = 1;
    param birds = 1000;
    param time = 3000;

    var cut(pattern) >= 0;
    var fill(pack) >= 0;
    var sell(piece) >= 0;
    var buy(piece)$on_offer(piece) >= 0, <= on_offer(piece);

    maximize profit..
        sum(pack, pack_price(pack) * fill(pack)) - bird_cost * sum(pattern, cut(pattern))
        + sum(piece, price(piece) * sell(piece) - (price(piece) + markup) * buy(piece));
    /// What is packed or sold loose was cut or bought.
    pieces(piece).. sum(pack, holds(pack, piece) * fill(pack)) + sell(piece)
        <= sum(pattern, yield(pattern, piece) * cut(pattern)) + buy(piece);
    chickens.. sum(pattern, cut(pattern)) <= birds;
    labour.. sum(pack, pack_time(pack) * fill(pack)) <= time;
}

fn main() -> amp_core::Result<()> {
    let solution = poultry::Data::default().solve()?;
    println!("{solution}");
    assert!((solution.objective() - 1362.7).abs() < 1e-6);
    Ok(())
}
