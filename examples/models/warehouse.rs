//! The warehouse model, which three examples share. Figures from McCarl and Spreen, section 16.2.1.

amp_core::model! {
    /// Choose where to build, and ship through the warehouse or past it, at least cost.
    pub mod warehouse: mip;

    set plant = {s1, s2};
    set market = {d1, d2};
    set site = {A, B, C};

    param supply(plant) = {s1: 50, s2: 75};
    param demand(market) = {d1: 75, d2: 50};
    param capacity(site) = {A: 9999, B: 60, C: 70};
    param outlay(site) = {A: 500, B: 720, C: 680};
    /// Years.
    param life(site) = {A: 10, B: 12, C: 10};
    param most_sites = 1;
    param cost_in(plant, site) = table {
             A  B  C;
        s1:  1  2  8;
        s2:  6  3  1;
    };
    param cost_out(site, market) = table {
            d1  d2;
        A:   4   6;
        B:   3   4;
        C:   5   3;
    };
    param cost_direct(plant, market) = table {
             d1  d2;
        s1:   4   8;
        s2:   7   6;
    };

    /// One or zero, for a site that is already decided.
    param decision(site) default -1;
    /// Sites that may exceed their capacity.
    set tolled(site);
    /// The price of each unit over capacity at such a site, and the reward for each unit under.
    param toll(site) default 0;

    var build(site) binary;
    build.fx(site)$(decision(site) >= 0) = decision(site);
    var inbound(plant, site) >= 0;
    var outbound(site, market) >= 0;
    var direct(plant, market) >= 0;

    minimize yearly_cost..
        sum(site, outlay(site) / life(site) * build(site))
        + sum((plant, site), cost_in(plant, site) * inbound(plant, site))
        + sum((site, market), cost_out(site, market) * outbound(site, market))
        + sum((plant, market), cost_direct(plant, market) * direct(plant, market))
        + sum(site$tolled(site), toll(site) * (sum(market, outbound(site, market)) - capacity(site) * build(site)));

    available(plant).. sum(site, inbound(plant, site)) + sum(market, direct(plant, market)) <= supply(plant);
    required(market).. sum(site, outbound(site, market)) + sum(plant, direct(plant, market)) >= demand(market);
    balance(site).. sum(market, outbound(site, market)) <= sum(plant, inbound(plant, site));
    room(site)$(not tolled(site)).. sum(market, outbound(site, market)) <= capacity(site) * build(site);
    few_sites.. sum(site, build(site)) <= most_sites;

    report excess(site) = sum(market, outbound.l(site, market)) - capacity(site) * build.l(site);
}
