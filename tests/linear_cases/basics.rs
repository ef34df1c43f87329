//! Small LPs and their duals: chapters II to IV and X, and the lecture notes.

use amp_core::{Result, model};

use crate::figures::assert_figures;

/// A workshop splits a week's capacity and labour between two kinds of van conversion. McCarl
/// and Spreen, section 2.2, solved in section 3.2.2.
#[test]
fn van() -> Result<()> {
    model! {
        mod case;
        set van = {fancy, fine};
        set res = {capacity, labor};
        param margin(van) = {fancy: 2000, fine: 1700};
        param use(res, van) = table {
                       fancy  fine;
            capacity:      1     1;
            labor:        25    20;
        };
        param avail(res) = {capacity: 12, labor: 280};

        var x(van) >= 0;
        maximize goal.. sum(van, margin(van) * x(van));
        limit(res).. sum(van, use(res, van) * x(van)) <= avail(res);
    }

    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 22800; x(fancy) = 8; x(fine) = 4; limit.m(capacity) = 500
        limit.m(labor) = 60; x.m(fancy) = 0; x.m(fine) = 0",
    );
    Ok(())
}

/// The objective is parallel to the only constraint, so a whole edge is optimal. McCarl and
/// Spreen, section 3.3.5.
#[test]
fn alternative_optima() -> Result<()> {
    model! {
        mod case;

        var x1 >= 0;
        var x2 >= 0;
        maximize goal.. 25 * x1 + 50 * x2;
        limit.. x1 + 2 * x2 <= 100;
    }

    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 2500; limit.m = 25; x1.m = 0; x2.m = 0",
    );
    Ok(())
}

/// An LP with no obvious starting basis, solved directly and with penalised artificial
/// variables, then made infeasible. McCarl and Spreen, section 3.4.3, tables 3.3 and 3.4.
#[test]
fn big_m() -> Result<()> {
    macro_rules! with_data {
        ($name:ident { $($algebra:tt)* }) => {
            model! {
                #[allow(unused)]
                mod $name;
                param k = 2;
                param b2 = -2;
                param big_m = 99;
                $($algebra)*
            }
        };
    }
    with_data! { first {
        var x1 >= 0;
        var x2 >= 0;
        maximize goal.. 3 * x1 + 2 * x2;
        c1.. x1 + k * x2 <= 10;
        c2.. x1 - x2 <= b2;
        c3.. -x1 + x2 == 3;
        c4.. x1 + x2 >= 1;
    }}
    with_data! { second {
        var x1 >= 0;
        var x2 >= 0;
        var s1 >= 0;
        var s2 >= 0;
        var w >= 0;
        var a2 >= 0;
        var a3 >= 0;
        var a4 >= 0;
        maximize goal.. 3 * x1 + 2 * x2 - big_m * (a2 + a3 + a4);
        c1.. x1 + k * x2 + s1 == 10;
        c2.. x1 - x2 + s2 - a2 == b2;
        c3.. -x1 + x2 + a3 == 3;
        c4.. x1 + x2 - w + a4 == 1;
    }}

    // Direct.
    assert_figures(
        &*first::Data::default().solve()?,
        "objective = 12.666667; x1 = 1.3333333; x2 = 4.3333333; c1.m = 1.6666667; c2.m = 0
        c3.m = -1.3333333; c4.m = 0; x1.m = 0; x2.m = 0",
    );

    // With artificials.
    assert_figures(
        &*second::Data::default().solve()?,
        "objective = 12.666667; x1 = 1.3333333; x2 = 4.3333333; s1 = 0; s2 = 1; w = 4.6666667
        a2 = 0; a3 = 0; a4 = 0; c1.m = 1.6666667; c2.m = 0; c3.m = -1.3333333; c4.m = 0
        x1.m = 0; x2.m = 0; s1.m = -1.6666667; s2.m = 0; w.m = 0; a2.m = -99
        a3.m = -97.666667; a4.m = -99",
    );

    // Infeasible.
    let mut data = first::Data::default();
    data.b2 = -4.0;
    assert!(matches!(data.solve(), Err(amp_core::Error::Infeasible(_))));

    // Infeasible, with artificials.
    let mut data = second::Data::default();
    data.b2 = -4.0;
    assert_figures(
        &*data.solve()?,
        "objective = -86.333333; x1 = 1.3333333; x2 = 4.3333333; s1 = 0; s2 = 0; w = 4.6666667
        a2 = 1; a3 = 0; a4 = 0; c1.m = 1.6666667; c2.m = 99; c3.m = 97.666667; c4.m = 0
        x1.m = 0; x2.m = 0; s1.m = -1.6666667; s2.m = -99; w.m = 0; a2.m = 0
        a3.m = -196.66667; a4.m = -99",
    );

    // First row as in table 3.3.
    let mut data = second::Data::default();
    data.k = 1.0;
    assert_figures(
        &*data.solve()?,
        "objective = 23.5; x1 = 3.5; x2 = 6.5; s1 = 0; s2 = 1; w = 9; a2 = 0; a3 = 0; a4 = 0
        c1.m = 2.5; c2.m = 0; c3.m = -0.5; c4.m = 0; x1.m = 0; x2.m = 0; s1.m = -2.5; s2.m = 0
        w.m = 0; a2.m = -99; a3.m = -98.5; a4.m = -99",
    );
    Ok(())
}

/// The same two limits written as constraints and as bounds; their prices move from marginals
/// to reduced costs. McCarl and Spreen, section 3.3.6, table 3.2.
#[test]
fn bounds() -> Result<()> {
    model! {
        mod first;
        var x1 >= 0;
        var x2 >= 0;
        maximize goal.. 3 * x1 - x2;
        total.. x1 + x2 <= 15;
        cap.. x1 <= 10;
        floor.. x2 >= 1;
    }
    model! {
        mod second;
        var x1 >= 0;
        var x2 >= 0;
        maximize goal.. 3 * x1 - x2;
        total.. x1 + x2 <= 15;
        x1.up = 10;
        x2.lo = 1;
    }

    // As constraints.
    assert_figures(
        &*first::Data::default().solve()?,
        "objective = 29; x1 = 10; x2 = 1; total.m = 0; cap.m = 3; floor.m = -1; x1.m = 0
        x2.m = 0",
    );

    // As bounds.
    assert_figures(
        &*second::Data::default().solve()?,
        "objective = 29; x1 = 10; x2 = 1; total.m = 0; x1.m = 3; x2.m = -1",
    );
    Ok(())
}

/// Three constraints meet at the optimum of a two-variable LP, so a shadow price depends on the
/// direction in which its right-hand side moves. McCarl and Spreen, section 3.3.5.
#[test]
fn degenerate() -> Result<()> {
    model! {
        mod case;
        set j = {x1, x2};
        set i = {c1, c2, c3};
        param c(j) = {x1: 100, x2: 75};
        param a(i, j) = table {
                 x1  x2;
            c1:   1   _;
            c2:   _   1;
            c3:   1   1;
        };
        param b(i) = {c1: 50, c2: 50, c3: 100};

        var x(j) >= 0;
        maximize goal.. sum(j, c(j) * x(j));
        limit(i).. sum(j, a(i, j) * x(j)) <= b(i);
    }

    // Base.
    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 8750; x(x1) = 50; x(x2) = 50; x.m(x1) = 0; x.m(x2) = 0",
    );

    // First limit down 1.
    let mut data = case::Data::default();
    data.b["c1"] = 49.0;
    assert_figures(
        &*data.solve()?,
        "objective = 8650; x(x1) = 49; x(x2) = 50; limit.m(c1) = 100; limit.m(c2) = 75
        limit.m(c3) = 0; x.m(x1) = 0; x.m(x2) = 0",
    );

    // First limit up 1.
    let mut data = case::Data::default();
    data.b["c1"] = 51.0;
    assert_figures(
        &*data.solve()?,
        "objective = 8775; x(x1) = 51; x(x2) = 49; limit.m(c1) = 25; limit.m(c2) = 0
        limit.m(c3) = 75; x.m(x1) = 0; x.m(x2) = 0",
    );
    Ok(())
}

/// A three-variable LP that shows what a solution listing holds. McCarl and Spreen, section
/// 3.3.4, tables 3.1 and 5.24.
#[test]
fn listing() -> Result<()> {
    model! {
        mod case;
        set j = {x1, x2, x3};
        set i = {c1, c2};
        param c(j) = {x1: 3, x2: 2, x3: 0.5};
        param a(i, j) = table {
                 x1  x2  x3;
            c1:   1   1   1;
            c2:   1  -1   _;
        };
        param b(i) = {c1: 10, c2: 3};

        var x(j) >= 0;
        maximize goal.. sum(j, c(j) * x(j));
        limit(i).. sum(j, a(i, j) * x(j)) <= b(i);
    }

    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 26.5; x(x1) = 6.5; x(x2) = 3.5; x(x3) = 0; limit.m(c1) = 2.5
        limit.m(c2) = 0.5; x.m(x1) = 0; x.m(x2) = 0; x.m(x3) = -2",
    );
    Ok(())
}

/// Sensitivity of the van workshop: rhs and cost ranges, the basis inverse, a joint move of
/// both right-hand sides, and adding theta hours to both labour coefficients. McCarl and
/// Spreen, sections 3.3.2 and 3.3.3.
#[test]
fn van_ranging() -> Result<()> {
    model! {
        mod case;
        set van = {fancy, fine};
        set res = {capacity, labor};
        param margin(van) = {fancy: 2000, fine: 1700};
        param use(res, van) = table {
                       fancy  fine;
            capacity:      1     1;
            labor:        25    20;
        };
        param avail(res) = {capacity: 12, labor: 280};
        param theta = 0;
        param change(res, van) = table {
                    fancy  fine;
            labor:      1     1;
        };

        var x(van) >= 0;
        maximize goal.. sum(van, margin(van) * x(van));
        limit(res).. sum(van, (use(res, van) + theta * change(res, van)) * x(van))
            <= avail(res);
    }

    // Base.
    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 22800; x(fancy) = 8; x(fine) = 4; limit.m(capacity) = 500
        limit.m(labor) = 60; x.m(fancy) = 0; x.m(fine) = 0",
    );

    // One hour less per van.
    let mut data = case::Data::default();
    data.theta = -1.0;
    assert_figures(
        &*data.solve()?,
        "objective = 23520; x(fancy) = 10.4; x(fine) = 1.6; limit.m(capacity) = 560
        limit.m(labor) = 60; x.m(fancy) = 0; x.m(fine) = 0",
    );

    // Capacity 13.
    let mut data = case::Data::default();
    data.avail["capacity"] = 13.0;
    assert_figures(
        &*data.solve()?,
        "objective = 23300; x(fancy) = 4; x(fine) = 9; limit.m(capacity) = 500
        limit.m(labor) = 60; x.m(fancy) = 0; x.m(fine) = 0",
    );
    Ok(())
}

/// A degenerate LP whose right-hand sides are each moved one unit up and down to show one-sided
/// shadow prices. McCarl and Spreen, section 4.5.
#[test]
fn one_sided_prices() -> Result<()> {
    model! {
        mod case;
        set j = {x1, x2};
        set i = {c1, c2, c3};
        param c(j) = {x1: 3, x2: 2};
        param a(i, j) = table {
                 x1  x2;
            c1:   1   1;
            c2:   1   _;
            c3:   _   1;
        };
        param b(i) = {c1: 100, c2: 50, c3: 50};

        var x(j) >= 0;
        maximize goal.. sum(j, c(j) * x(j));
        limit(i).. sum(j, a(i, j) * x(j)) <= b(i);
    }

    // Base.
    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 250; x(x1) = 50; x(x2) = 50; x.m(x1) = 0; x.m(x2) = 0",
    );

    // C1 up.
    let mut data = case::Data::default();
    data.b["c1"] = 101.0;
    assert_figures(
        &*data.solve()?,
        "objective = 250; x(x1) = 50; x(x2) = 50; limit.m(c1) = 0; limit.m(c2) = 3
        limit.m(c3) = 2; x.m(x1) = 0; x.m(x2) = 0",
    );

    // C1 down.
    let mut data = case::Data::default();
    data.b["c1"] = 99.0;
    assert_figures(
        &*data.solve()?,
        "objective = 248; x(x1) = 50; x(x2) = 49; limit.m(c1) = 2; limit.m(c2) = 1
        limit.m(c3) = 0; x.m(x1) = 0; x.m(x2) = 0",
    );

    // C2 up.
    let mut data = case::Data::default();
    data.b["c2"] = 51.0;
    assert_figures(
        &*data.solve()?,
        "objective = 251; x(x1) = 51; x(x2) = 49; limit.m(c1) = 2; limit.m(c2) = 1
        limit.m(c3) = 0; x.m(x1) = 0; x.m(x2) = 0",
    );

    // C2 down.
    let mut data = case::Data::default();
    data.b["c2"] = 49.0;
    assert_figures(
        &*data.solve()?,
        "objective = 247; x(x1) = 49; x(x2) = 50; limit.m(c1) = 0; limit.m(c2) = 3
        limit.m(c3) = 2; x.m(x1) = 0; x.m(x2) = 0",
    );

    // C3 up.
    let mut data = case::Data::default();
    data.b["c3"] = 51.0;
    assert_figures(
        &*data.solve()?,
        "objective = 250; x(x1) = 50; x(x2) = 50; limit.m(c1) = 2; limit.m(c2) = 1
        limit.m(c3) = 0; x.m(x1) = 0; x.m(x2) = 0",
    );

    // C3 down.
    let mut data = case::Data::default();
    data.b["c3"] = 49.0;
    assert_figures(
        &*data.solve()?,
        "objective = 248; x(x1) = 50; x(x2) = 49; limit.m(c1) = 0; limit.m(c2) = 3
        limit.m(c3) = 2; x.m(x1) = 0; x.m(x2) = 0",
    );
    Ok(())
}

/// A primal with an equality, a >= row, a nonpositive and a free variable, with its standard
/// form and both duals; the book prints no solution. McCarl and Spreen, section 4.3, table 4.1.
#[test]
fn nonstandard_dual() -> Result<()> {
    model! {
        mod first;
        var x1 <= 0;
        var x2 >= 0;
        var x3;
        maximize goal.. 3 * x1 - 2 * x2 + x3;
        c1.. x1 + x2 + 2 * x3 == 20;
        c2.. -2 * x1 + x2 + x3 >= 10;
    }
    model! {
        mod second;
        var u1;
        var u2 <= 0;
        minimize goal.. 20 * u1 + 10 * u2;
        d1.. u1 - 2 * u2 <= 3;
        d2.. u1 + u2 >= -2;
        d3.. 2 * u1 + u2 == 1;
    }
    model! {
        mod third;
        var x1n >= 0;
        var x2 >= 0;
        var x3p >= 0;
        var x3n >= 0;
        maximize goal.. -3 * x1n - 2 * x2 + x3p - x3n;
        c1.. -x1n + x2 + 2 * x3p - 2 * x3n <= 20;
        c2.. x1n - x2 - 2 * x3p + 2 * x3n <= -20;
        c3.. -2 * x1n - x2 - x3p + x3n <= -10;
    }
    model! {
        mod fourth;
        var w1 >= 0;
        var w2 >= 0;
        var w3 >= 0;
        minimize goal.. 20 * w1 - 20 * w2 - 10 * w3;
        d1.. -w1 + w2 - 2 * w3 >= -3;
        d2.. w1 - w2 - w3 >= -2;
        d3.. 2 * w1 - 2 * w2 - w3 >= 1;
        d4.. -2 * w1 + 2 * w2 + w3 >= -1;
    }

    // Primal.
    assert_figures(
        &*first::Data::default().solve()?,
        "objective = 10; x1 = 0; x2 = 0; x3 = 10; x3.m = 0",
    );

    // Dual.
    assert_figures(
        &*second::Data::default().solve()?,
        "objective = 10; d1.m = 0; d2.m = 0; d3.m = 10; u1.m = 0; u2.m = 0",
    );

    // Primal in standard form.
    assert_figures(
        &*third::Data::default().solve()?,
        "objective = 10; x1n = 0; x2 = 0; x3p.m = 0; x3n.m = 0",
    );

    // Dual of the standard form.
    assert_figures(
        &*fourth::Data::default().solve()?,
        "objective = 10; d1.m = 0; d2.m = 0; w1.m = 0; w2.m = 0; w3.m = 0",
    );
    Ok(())
}

/// A two-product land and labour LP and its dual; the book states both and solves neither.
/// McCarl and Spreen, section 4.1.
#[test]
fn primal_dual() -> Result<()> {
    macro_rules! with_data {
        ($name:ident { $($algebra:tt)* }) => {
            model! {
                #[allow(unused)]
                mod $name;
                set j = {x1, x2};
                set i = {land, labor};
                param c(j) = {x1: 40, x2: 30};
                param a(i, j) = table {
                            x1  x2;
                    land:    1   1;
                    labor:   4   2;
                };
                param b(i) = {land: 120, labor: 320};
                $($algebra)*
            }
        };
    }
    with_data! { first {
        var x(j) >= 0;
        maximize goal.. sum(j, c(j) * x(j));
        limit(i).. sum(j, a(i, j) * x(j)) <= b(i);
    }}
    with_data! { second {
        var u(i) >= 0;
        minimize goal.. sum(i, b(i) * u(i));
        price(j).. sum(i, a(i, j) * u(i)) >= c(j);
    }}

    // Primal.
    assert_figures(
        &*first::Data::default().solve()?,
        "objective = 4000; x(x1) = 40; x(x2) = 80; limit.m(land) = 20; limit.m(labor) = 5
        x.m(x1) = 0; x.m(x2) = 0",
    );

    // Dual.
    assert_figures(
        &*second::Data::default().solve()?,
        "objective = 4000; u(land) = 20; u(labor) = 5; price.m(x1) = 40; price.m(x2) = 80
        u.m(land) = 0; u.m(labor) = 0",
    );
    Ok(())
}

/// Three processes with different input ratios show that a balanced one beats a mix of the two
/// extremes. McCarl and Spreen, section 10.2.2.
#[test]
fn input_substitution() -> Result<()> {
    macro_rules! with_data {
        ($name:ident { $($algebra:tt)* }) => {
            model! {
                #[allow(unused)]
                mod $name;
                set p = {p1, p2, p3};
                set r = {r1, r2};
                param price = 3;
                param output(p) = {p1: 2, p2: 2, p3: 2};
                param use(r, p) = table {
                         p1  p2  p3;
                    r1:   4   2   1;
                    r2:   1   2   4;
                };
                param stock(r) = {r1: 2, r2: 2};
                $($algebra)*
            }
        };
    }
    with_data! { first {
        var y >= 0;
        var x(p) >= 0;
        maximize goal.. price * y;
        balance.. y - sum(p, output(p) * x(p)) <= 0;
        limit(r).. sum(p, use(r, p) * x(p)) <= stock(r);
    }}
    with_data! { second {
        var y >= 0;
        var x(p) >= 0;
        maximize goal.. price * y;
        balance.. y - sum(p, output(p) * x(p)) <= 0;
        limit(r).. sum(p, use(r, p) * x(p)) <= stock(r);
        x.up("p2") = 0;
    }}

    // All processes.
    assert_figures(
        &*first::Data::default().solve()?,
        "objective = 6; y = 2; x(p1) = 0; x(p2) = 1; x(p3) = 0; balance.m = 3; y.m = 0
        x.m(p2) = 0",
    );

    // Without the balanced process.
    assert_figures(
        &*second::Data::default().solve()?,
        "objective = 4.8; y = 1.6; x(p1) = 0.4; x(p2) = 0; x(p3) = 0.4; balance.m = 3
        limit.m(r1) = 1.2; limit.m(r2) = 1.2; y.m = 0; x.m(p1) = 0; x.m(p2) = 1.2; x.m(p3) = 0",
    );
    Ok(())
}

/// Choose production before knowing which of two markets will open, to maximise expected
/// profit. McCarl and Spreen, section 10.2.3.
#[test]
fn two_stage() -> Result<()> {
    model! {
        mod case;
        set s = {low, high};
        param cost = 3;
        param chance(s) = {low: 0.3, high: 0.7};
        param price(s) = {low: 5, high: 4};
        param demand(s) = {low: 2, high: 3};

        var make >= 0;
        var sell(s) >= 0;
        maximize goal.. sum(s, chance(s) * price(s) * sell(s)) - cost * make;
        stock(s).. sell(s) - make <= 0;
        market(s).. sell(s) <= demand(s);
    }

    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 2.6; make = 2; sell(low) = 2; sell(high) = 2; stock.m(low) = 0.2
        stock.m(high) = 2.8; market.m(low) = 1.3; market.m(high) = 0; make.m = 0
        sell.m(low) = 0; sell.m(high) = 0",
    );
    Ok(())
}

/// Choose three flavours under three ingredient limits, all of which bind at a degenerate
/// optimum. Linear Programming lecture notes, problem 1.
#[test]
fn ice_cream() -> Result<()> {
    model! {
        mod case;
        set f = {chocolate, vanilla, banana};
        set r = {milk, sugar, cream};
        param profit(f) = {chocolate: 1, vanilla: 0.9, banana: 0.95};
        param stock(r) = {milk: 180, sugar: 150, cream: 60};
        param use(f, r) = table {
                        milk  sugar  cream;
            chocolate:  0.45    0.5    0.1;
            vanilla:     0.5    0.4   0.15;
            banana:      0.4    0.4    0.2;
        };

        var make(f) >= 0;
        maximize goal.. sum(f, profit(f) * make(f));
        limit(r).. sum(f, use(f, r) * make(f)) <= stock(r);
    }

    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 341.25; make(chocolate) = 0; make(vanilla) = 300; make(banana) = 75
        make.m(vanilla) = 0; make.m(banana) = 0",
    );
    Ok(())
}

/// Fill a working week with four kinds of jewellery, two of which earn the same per hour.
/// Linear Programming lecture notes, problem 2.
#[test]
fn jeweller() -> Result<()> {
    model! {
        mod case;
        set j = {ring, earrings, pin, necklace};
        param price(j) = {ring: 50, earrings: 80, pin: 25, necklace: 200};
        param hours(j) = {ring: 2, earrings: 2, pin: 1, necklace: 4};
        param demand(j) = {ring: 10, earrings: 10, pin: 15, necklace: 3};
        param week = 40;

        var make(j) >= 0;
        make.up(j) = demand(j);
        maximize goal.. sum(j, price(j) * make(j));
        time.. sum(j, hours(j) * make(j)) <= week;
    }

    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 1600; make(earrings) = 10; make(necklace) = 3; time.m = 25
        make.m(ring) = 0; make.m(earrings) = 30; make.m(pin) = 0; make.m(necklace) = 100",
    );
    Ok(())
}

/// Share a garden between two crops under truck and fertilizer limits, with the full
/// sensitivity analysis. Linear Programming lecture notes, market gardener example.
#[test]
fn market_gardener() -> Result<()> {
    model! {
        mod case;
        set c = {cabbage, tomato};
        set r = {truck, fertilizer};
        param tons(c) = {cabbage: 1.5, tomato: 2};
        param price(c) = {cabbage: 600, tomato: 750};
        param use(r, c) = table {
                         cabbage  tomato;
            truck:           1.5       2;
            fertilizer:       20      60;
        };
        param stock(r) = {truck: 3, fertilizer: 60};

        var acres(c) >= 0;
        maximize goal.. sum(c, price(c) * tons(c) * acres(c));
        limit(r).. sum(c, use(r, c) * acres(c)) <= stock(r);
    }

    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 1980; acres(cabbage) = 1.2; acres(tomato) = 0.6; limit.m(truck) = 480
        limit.m(fertilizer) = 9; acres.m(cabbage) = 0; acres.m(tomato) = 0",
    );
    Ok(())
}
