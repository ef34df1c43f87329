//! Disassembly: a yard breaks cars into parts, and scraps what it cannot sell.
//! Data from McCarl and Spreen, section 7.2.

amp_core::model! {
    mod yard;

    set car = {escort, mazda, thunderbird, cadillac};
    set part = {metal, seats, chrome, doors, junk};
    set scrappable(part) = {seats, chrome, doors};
    set resource = {crusher, labour, shelves};

    /// To buy a car and break it.
    param cost(car) = {escort: 185, mazda: 210, thunderbird: 265, cadillac: 310};
    param weight(car) = {escort: 2300, mazda: 2200, thunderbird: 3200, cadillac: 3900};
    param on_offer(car) = {escort: 13, mazda: 12, thunderbird: 20, cadillac: 10};
    param share(car, part) = table {
                      metal  seats  chrome  doors  junk;
        escort:         0.6    0.1    0.05   0.08  0.17;
        mazda:         0.55    0.1    0.05    0.1   0.2;
        thunderbird:    0.6   0.06    0.09    0.1  0.15;
        cadillac:      0.62   0.04    0.14   0.07  0.13;
    };
    param becomes(scrappable, part) = {
        (seats, junk): 1, (chrome, metal): 1, (doors, metal): 0.7, (doors, junk): 0.3,
    };
    param price(part) = {metal: 0.15, seats: 0.9, chrome: 0.7, doors: 1, junk: -0.05};
    param orders(part) = {seats: 4000, chrome: 70, doors: 2};
    param market(part) default inf = {seats: 6000, chrome: 10000, doors: 5000};
    param to_wreck(resource, car) = table {
                  escort  mazda  thunderbird  cadillac;
        crusher:       1      1          1.2       1.4;
        labour:       10     12           15        20;
    };
    param to_sell(resource, part) = table {
                  metal   seats  chrome   doors    junk;
        labour:   0.001  0.0015   0.002  0.0025  0.0001;
        shelves:      _   0.003  0.0014  0.0016       _;
    };
    param available(resource) = {crusher: 42, labour: 700, shelves: 60};

    check whole(car).. abs(sum(part, share(car, part)) - 1) < 1e-9;

    var wreck(car) >= 0, <= on_offer(car);
    var sell(part) [lb] >= orders(part), <= market(part);
    var scrap(scrappable) [lb] >= 0;

    maximize profit.. sum(part, price(part) * sell(part)) - sum(car, cost(car) * wreck(car));
    /// Everything must leave the yard, even at a loss.
    parts(part).. sell(part) + scrap(part)$scrappable(part)
        == sum(car, weight(car) * share(car, part) * wreck(car))
        + sum(scrappable, becomes(scrappable, part) * scrap(scrappable));
    capacity(resource).. sum(car, to_wreck(resource, car) * wreck(car))
        + sum(part, to_sell(resource, part) * sell(part)) <= available(resource);
}

fn main() -> amp_core::Result<()> {
    let solution = yard::Data::default().solve()?;
    println!("{solution}");
    assert!((solution.objective() - 18_337.24).abs() < 1e-6);
    Ok(())
}
