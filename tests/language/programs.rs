//! Programs that fix the core of the interface. Others are written against these spellings.

mod fixed_data {
    use amp_core::model;

    model! {
        /// Ship one good from plants to markets at least cost.
        pub mod transport;

        set plant = {new_york, chicago, los_angeles};
        set market = {miami, houston, minneapolis, portland};

        /// Tons on hand.
        param supply(plant) = {new_york: 100, chicago: 75, los_angeles: 90};
        param demand(market) = {miami: 30, houston: 75, minneapolis: 90, portland: 50};
        param distance(plant, market) = table {
                          miami  houston  minneapolis  portland;
            new_york:         3        7            6        23;
            chicago:          9       11            3        13;
            los_angeles:     17        6           13         7;
        };
        param rate = 5;
        param cost(plant, market) = 5 + rate * distance(plant, market);

        var ship(plant, market) >= 0;

        minimize total_cost.. sum((plant, market), cost(plant, market) * ship(plant, market));
        available(plant).. sum(market, ship(plant, market)) <= supply(plant);
        required(market)$demand(market).. sum(plant, ship(plant, market)) >= demand(market);

        report sent(plant) = sum(market, ship.l(plant, market));
    }

    #[test]
    fn main() -> amp_core::Result<()> {
        use transport::{Market, Plant};

        let mut data = transport::Data::default();
        let solution = data.solve()?;
        println!("{solution}");
        assert!((solution.objective() - 7425.0).abs() < 1e-6);
        assert!((solution.ship.level[(Plant::Chicago, Market::Minneapolis)] - 75.0).abs() < 1e-6);
        assert!((solution.ship.marginal[("new_york", "portland")] - 75.0).abs() < 1e-6);
        assert!((solution.available.marginal[Plant::Chicago] + 15.0).abs() < 1e-6);
        assert!((solution.sent["new_york"] - 80.0).abs() < 1e-6);

        data.rate = 6.0;
        data.demand[Market::Miami] = 40.0;
        assert!(data.solve()?.objective() > 7425.0);
        Ok(())
    }
}

mod run_time_data {
    use amp_core::model;

    model! {
        pub mod network;

        set node;
        alias node: from, to;
        set arc(node, node);

        param cost(node, node);
        param capacity(node, node) default inf;
        param inflow(node) default 0;

        var flow(from, to)$arc(from, to) >= 0, <= capacity(from, to);

        minimize total.. sum(arc(from, to), cost(from, to) * flow(from, to));
        balance(node).. sum(to$arc(node, to), flow(node, to)) - sum(n in node$arc(n, node), flow(n, node)) =E= inflow(node);
    }

    #[test]
    fn main() -> amp_core::Result<()> {
        let sets = network::Sets {
            node: ["a", "b", "c"].into_iter().collect(),
        };
        let mut data = network::Data::new(sets)?;
        for (from, to, cost) in [("a", "b", 1.0), ("b", "c", 1.0), ("a", "c", 3.0)] {
            data.arc.insert((from, to))?;
            data.cost.set((from, to), cost)?;
        }
        data.capacity.set(("a", "b"), 4.0)?;
        data.inflow.fill(|node| [5.0, 0.0, -5.0][node.index()]);

        let instance = data.build()?; // the matrices, not yet solved
        assert_eq!(
            (instance.rows(), instance.columns(), instance.nonzeros()),
            (3, 3, 6)
        );
        assert_eq!(instance.matrix().nnz(), 6); // a sprs matrix
        instance.write(std::env::temp_dir().join("network.mps"))?;

        let solution = instance.solve()?;
        assert!((solution.objective() - 11.0).abs() < 1e-6);
        for ((from, to), tons) in solution.flow.level.iter() {
            println!(
                "{} -> {}: {tons}",
                data.node.label(from),
                data.node.label(to)
            );
        }
        Ok(())
    }
}

mod data_in_steps {
    amp_core::model! {
        pub mod mill: lp;

        size weeks;
        set week0 = 0..=weeks;
        set week(week0) = 1..=weeks;
        set product = {flour, bran};

        param facts(product, *) = table {
                   price  hours  opening;
            flour:    30      2       10;
            bran:     12      1        _;
        };
        param shift integer > 0 = 30;
        param demand(product, week) default facts(product, "price") / 2;
        param price(product, week) = facts(product, "price");
        price("flour", week)$last(week) = 1.5 * price("flour", week);

        var make(product, week) >= 0;
        var sell(product, week) >= 0, <= demand(product, week);
        var stock(product, week0) >= 0;
        stock.fx(product, 0) = facts(product, "opening");

        let revenue(product) = sum(week, price(product, week) * sell(product, week));
        let storage(product) = sum(week, if product == "flour" { 2 } else { 1 } * stock(product, week));

        maximize profit.. sum(product, revenue(product) - storage(product));
        balance(product, week).. stock(product, week - 1 in week0) + make(product, week) == sell(product, week) + stock(product, week);
        time(week).. sum(product, facts(product, "hours") * make(product, week)) <= shift;

        report budget(product, *);
        budget(product, "revenue") = revenue.l(product);
        budget(product, "storage") = -storage.l(product);
    }

    #[test]
    fn main() -> amp_core::Result<()> {
        let mut data = mill::Data::new(mill::Sets { weeks: 3 })?;
        data.demand.set(("flour", "3"), 25.0)?;
        let solution = data.solve()?;
        assert!((solution.objective() - 1985.0).abs() < 1e-6);
        assert!((solution.revenue.level["flour"] - 2025.0).abs() < 1e-6);
        assert!((solution.budget[("flour", "storage")] + 40.0).abs() < 1e-6);
        Ok(())
    }
}
