//! Input-output: the output of each sector that meets final demand, from a table of transactions.
//! Data from McCarl and Spreen, section 7.6.

amp_core::model! {
    mod economy;

    set sector = {manufacturing, agriculture, finance, services};
    alias sector: seller, buyer;

    param sales(seller, buyer) = table {
                        manufacturing  agriculture  finance  services;
        manufacturing:             50           40       10        75;
        agriculture:               20           10        2        40;
        finance:                   25            8       12        20;
        services:                 100           40       40        40;
    };
    /// Wages, taxes and imports.
    param other_outlay(sector) = {manufacturing: 55, agriculture: 24, finance: 11, services: 55};
    param final_demand(sector) = {manufacturing: 75, agriculture: 50, finance: 10, services: 10};

    param outlay(buyer) = sum(seller, sales(seller, buyer)) + other_outlay(buyer);
    /// What a sector buys for each unit that it makes.
    param need(seller, buyer) = sales(seller, buyer) / outlay(buyer);

    var output(sector) >= 0;

    maximize total_output.. sum(sector, output(sector));
    /// The marginals are the output multipliers.
    balance(seller)..
        output(seller) - sum(buyer, need(seller, buyer) * output(buyer)) <= final_demand(seller);
}

fn main() -> amp_core::Result<()> {
    let solution = economy::Data::default().solve()?;
    println!("{solution}");
    assert!((solution.objective() - 677.0).abs() < 1e-6);
    Ok(())
}
