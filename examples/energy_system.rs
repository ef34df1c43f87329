//! An energy system: what to build in two regions over three periods, and how to run it through a
//! day, under a falling cap on emissions. The data are invented.

amp_core::model! {
    mod energy: lp;

    set period = {2030, 2040, 2050};
    set slice = {s1..=s4};
    set region = {north, south};
    set thermal = {coal, gas};
    set renewable = {wind, solar};
    set tech = thermal + renewable;
    alias period: built;
    alias region: from, to;

    param plant(tech, *) = table {
               capital  fixed  life;
        coal:     1500     40    40;
        gas:       800     20    30;
        wind:     1300     35    20;
        solar:     700     15    20;
    } + table {
               fuel  carbon  ramp  firm;
        coal:    25    0.90   0.3   0.9;
        gas:     55    0.37   0.8   0.9;
        wind:     _       _     _   0.1;
    };
    param weather(renewable, region, slice) >= 0, <= 1 = table {
                          s1    s2    s3    s4;
        (wind, north):  0.50  0.40  0.35  0.45;
        (wind, south):  0.25  0.20  0.20  0.25;
        (solar, north):    _  0.25  0.30     _;
        (solar, south):    _  0.50  0.60  0.05;
    };
    param shape(slice) = {s1: 0.7, s2..=s3: 1, s4: 1.2};
    param existing(tech, region) = {(coal, {north, south}): 4, (gas, south): 3};
    param potential(renewable, region) default 40 = {(wind, south): 10};
    param hours = 8760 / card(slice);
    param interest > 0 = 0.05;
    param carbon_cap(period) = {2030: 45_000, 2040: 22_000, 2050: 6_000};
    param green_share(period) = {2030: 0.2, 2040: 0.5, 2050: 0.7};
    param efficiency = 0.9;

    param load(region, period) default 0 = {(north, 2030): 5, (south, 2030): 8};
    for period { load(region, period + 1) = 1.15 * load(region, period); }
    param discount(period) = 10 / (1 + interest) ** (val(period) - 2030);
    param annuity(tech) = plant(tech, "capital") * interest / (1 - (1 + interest) ** -plant(tech, "life"));
    annuity("solar") = 0.9 * annuity("solar");
    set alive(tech, built, period) = built <= period and val(period) - val(built) < plant(tech, "life");
    set line(from, to) = from != to;

    var build(tech, region, period) >= 0;
    var retire(thermal, region, period) >= 0;
    var capacity(tech, region, period) >= 0;
    var generate(tech, region, period, slice) >= 0;
    var spill(renewable, region, period, slice) >= 0;
    var reserve(thermal, region, period, slice) >= 0;
    var wire(period) >= 0;
    var flow(line, period, slice) >= 0;
    var battery(region, period) >= 0;
    var charge(region, period, slice) >= 0;
    var discharge(region, period, slice) >= 0;
    var stored(region, period, slice) >= 0;
    var defer(region, period, slice) >= 0;
    var catch_up(region, period, slice) >= 0;
    var electrolyser(region, period) >= 0;
    var electrolysis(region, period, slice) >= 0;
    var shed(region, period, slice) >= 0;
    var banked(period) >= 0;
    build.fx("coal", region, period)$(period > 2030) = 0;

    let demand(region, period, slice) = load(region, period) * shape(slice);
    let imports(region, period, slice) =
        sum(line(from, region), 0.97 * flow(from, region, period, slice) - flow(region, from, period, slice));
    let energy(tech, period) = hours * sum((region, slice), generate(tech, region, period, slice));
    let emissions(period) = sum(tech, plant(tech, "carbon") * energy(tech, period));
    let investment(period) = 30 * wire(period) + sum(region,
        sum(alive(tech, built, period), annuity(tech) * build(tech, region, built))
        + 60 * battery(region, period) + 50 * electrolyser(region, period));
    let running(period) = sum(tech, plant(tech, "fuel") * energy(tech, period) / 1000
        + plant(tech, "fixed") * sum(region, capacity(tech, region, period)))
        + hours * sum((region, slice), 3 * shed(region, period, slice) + 0.01 * defer(region, period, slice));

    minimize cost.. sum(period, discount(period) * (investment(period) + running(period)));

    fleet(tech, region, period).. capacity(tech, region, period) == existing(tech, region)
        + sum(alive(tech, built, period), build(tech, region, built))
        - if thermal(tech) { sum(built$(built <= period), retire(tech, region, built)) };
    retirement(thermal, region).. sum(period, retire(thermal, region, period)) <= existing(thermal, region);
    land(renewable, region, period).. capacity(renewable, region, period) <= potential(renewable, region);
    industry(renewable, period + 1).. sum(region, build(renewable, region, period + 1) - 2 * build(renewable, region, period)) <= 10;
    phase_out(region, period)$last(period).. capacity("coal", region, period) == 0;

    balance(region, period, slice).. sum(tech, generate(tech, region, period, slice)) + imports(region, period, slice)
        + discharge(region, period, slice) - charge(region, period, slice) + defer(region, period, slice)
        - catch_up(region, period, slice) + shed(region, period, slice)
        == demand(region, period, slice) + electrolysis(region, period, slice);
    dispatch(thermal, region, period, slice)..
        generate(thermal, region, period, slice) + reserve(thermal, region, period, slice) <= 0.9 * capacity(thermal, region, period);
    harvest(renewable, region, period, slice).. generate(renewable, region, period, slice) + spill(renewable, region, period, slice)
        == weather(renewable, region, slice) * capacity(renewable, region, period);
    must_run(region, period, slice).. generate("coal", region, period, slice) >= 0.2 * capacity("coal", region, period);
    ramp_up(thermal, region, period, slice).. generate(thermal, region, period, slice) - generate(thermal, region, period, slice -- 1)
        <= plant(thermal, "ramp") * capacity(thermal, region, period);
    ramp_down(thermal, region, period, slice).. generate(thermal, region, period, slice -- 1) - generate(thermal, region, period, slice)
        <= plant(thermal, "ramp") * capacity(thermal, region, period);
    curtailment(renewable, period).. hours * sum((region, slice), spill(renewable, region, period, slice)) <= 0.3 * energy(renewable, period);

    spinning(period, slice).. sum((thermal, region), reserve(thermal, region, period, slice)) >= 0.05 * sum(region, demand(region, period, slice));
    response(thermal, region, period, slice).. reserve(thermal, region, period, slice) <= 0.5 * plant(thermal, "ramp") * capacity(thermal, region, period);
    adequacy(region, period).. sum(tech, plant(tech, "firm") * capacity(tech, region, period)) + battery(region, period) + 0.5 * wire(period)
        >= smax(slice, demand(region, period, slice));
    reliability(period).. sum((region, slice), shed(region, period, slice)) <= 0.001 * sum((region, slice), demand(region, period, slice));

    transfer(line, period, slice).. flow(line, period, slice) <= 1 + wire(period);
    wires_stay(period + 1).. wire(period + 1) >= wire(period);
    self_supply(region, period).. sum(slice, imports(region, period, slice)) <= 0.4 * sum(slice, demand(region, period, slice));

    storage(region, period, slice).. stored(region, period, slice)
        == stored(region, period, slice -- 1) + 6 * (efficiency * charge(region, period, slice) - discharge(region, period, slice));
    volume(region, period, slice).. stored(region, period, slice) <= 6 * battery(region, period);
    charging(region, period, slice).. charge(region, period, slice) <= battery(region, period);
    discharging(region, period, slice).. discharge(region, period, slice) <= battery(region, period);

    flexible(region, period, slice).. defer(region, period, slice) <= 0.05 * demand(region, period, slice);
    same_day(region, period).. sum(slice, catch_up(region, period, slice) - defer(region, period, slice)) == 0;
    stack(region, period, slice).. electrolysis(region, period, slice) <= electrolyser(region, period);
    hydrogen(period).. 0.7 * hours * sum((region, slice), electrolysis(region, period, slice)) >= 3000 * (ord(period) - 1);

    permits(period).. emissions(period) + banked(period) <= carbon_cap(period) + banked(period - 1);
    banking(period).. banked(period) <= if last(period) { 0 } else { 0.2 * carbon_cap(period) };
    green(period).. sum(renewable, energy(renewable, period)) >= green_share(period) * sum(tech, energy(tech, period));
    pipeline(period).. energy("gas", period) <= 70_000;

    report summary(*, period);
    summary(tech, period) = energy.l(tech, period) / 1000;
    summary("emissions", period) = emissions.l(period) / 1000;
    summary("carbon price", period) = -1000 * permits.m(period) / discount(period);
}

fn main() -> amp_core::Result<()> {
    let instance = energy::Data::default().build()?;
    for timing in &instance.timings()[..3] {
        println!("{timing}");
    }
    let solution = instance.solve()?;
    println!("{:.1}", solution.summary);
    assert!(solution.emissions.level.values().sum::<f64>() <= 73_000.0 + 1e-3);
    assert!((solution.objective() - 89_847.7).abs() < 1e-3);
    Ok(())
}
