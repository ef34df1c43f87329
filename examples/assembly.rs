//! Assembly: computers are built from parts that are in stock or can be bought.
//! Data from McCarl and Spreen, section 7.1.

amp_core::model! {
    mod computers;

    set computer = {xt, at, sx386, dx386, sx486, dx486};
    set part = {floppy_360, floppy_12, floppy_144, disk, mono, colour, plain_case, fancy_case};
    set resource = {labour, shelf, floor};

    /// The price less the cost of assembly.
    param margin(computer) = {xt: 630, at: 890, sx386: 1100, dx386: 1100, sx486: 1100, dx486: 1100};
    param orders(computer) = {xt: 1, at: 3, sx386: 2, dx386: 4, sx486: 2, dx486: 2};
    param cost(part) = {
        floppy_360: 35, floppy_12: 49, floppy_144: 52, disk: 245,
        mono: 102, colour: 302, plain_case: 41, fancy_case: 80,
    };
    param stock(part) = {
        floppy_360: 20, floppy_12: 29, floppy_144: 32, disk: 45,
        mono: 15, colour: 45, plain_case: 11, fancy_case: 12,
    };
    param recipe(part, computer) = table {
                     xt  at  sx386  dx386  sx486  dx486;
        floppy_360:   1   1      _      _      _      _;
        floppy_12:    1   1      2      1      1      1;
        floppy_144:   _   _      _      1      1      1;
        disk:         _   1      1      1      1      1;
        mono:         1   1      1      _      _      _;
        colour:       _   _      _      1      1      1;
        plain_case:   1   1      1      _      _      _;
        fancy_case:   _   _      _      1      1      1;
    };
    param to_build(resource, computer) = table {
                 xt    at  sx386  dx386  sx486  dx486;
        labour:   2  2.05   2.21   2.24   2.18   2.12;
        floor:    1     1      1      1      1      1;
    };
    param to_buy(resource, part) = table {
                 floppy_360  floppy_12  floppy_144  disk  mono  colour  plain_case  fancy_case;
        labour:        0.01       0.01        0.01  0.03  0.07     0.1        0.15        0.12;
        shelf:         0.01       0.01        0.01  0.03   1.5       2         1.7         1.7;
    };
    param available(resource) = {labour: 550, shelf: 590, floor: 240};

    var build(computer) >= orders(computer);
    var buy(part) >= 0;

    maximize profit..
        sum(computer, margin(computer) * build(computer)) - sum(part, cost(part) * buy(part));
    /// A part that is built in was in stock or is bought.
    parts(part)..
        sum(computer, recipe(part, computer) * build(computer)) <= stock(part) + buy(part);
    capacity(resource).. sum(computer, to_build(resource, computer) * build(computer))
        + sum(part, to_buy(resource, part) * buy(part)) <= available(resource);
}

fn main() -> amp_core::Result<()> {
    let solution = computers::Data::default().solve()?;
    println!("{solution}");
    assert!((solution.objective() - 155_330.1).abs() < 0.01);
    Ok(())
}
