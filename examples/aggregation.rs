//! Aggregation (McCarl and Spreen, section 13.4). A sector is modelled farm by farm, and then with
//! each state as a blend of crop mixes that its farms were seen to grow. The second model is smaller,
//! and cannot specialise as the first does.

use amp_core::{Result, model};

model! {
    /// Four farms in two states face national demand and state labour supply.
    pub mod sector: qp;

    set crop = {corn, cotton};
    set state = {state1, state2};
    set farm = {farm1, farm2, farm3, farm4};
    set located(farm, state) = {(farm1, state1), (farm2, state1), (farm3, state2), (farm4, state2)};
    set mix = {mix1, mix2};

    param base_price(crop) = {corn: 2.1, cotton: 225};
    param base_quantity(crop) = {corn: 1087, cotton: 33.26};
    param elasticity(crop) = {corn: -1.1, cotton: -1.5};
    param base_wage(state) = {state1: 5, state2: 4.5};
    param base_labor(state) = {state1: 78.7, state2: 68.1};
    param labor_elasticity(state) = {state1: 0.5, state2: 1.2};
    param hours_per_hire = 2;

    param acres(farm) = {farm1: 6, farm2: 4, farm3: 5, farm4: 3};
    param own_labor(farm) = {farm1: 15.5, farm2: 13.1, farm3: 11.5, farm4: 11.3};
    set item = {cost, labor, output};
    param per_acre(item, crop, farm) = table {
                           farm1  farm2  farm3  farm4;
        (cost, corn):         80     95    110     70;
        (cost, cotton):      303    278    437    300;
        (labor, corn):      10.4   12.9   12.2    9.6;
        (labor, cotton):    14.5   17.5   24.5     14;
        (output, corn):      120    180    150    150;
        (output, cotton):    2.2    2.6    3.1    2.5;
    };
    param share(mix, crop, farm) = table {
                         farm1  farm2  farm3  farm4;
        (mix1, corn):      0.3    0.1    0.6   0.55;
        (mix1, cotton):    0.7    0.9    0.4   0.45;
        (mix2, corn):      0.5    0.3   0.75    0.6;
        (mix2, cotton):    0.5    0.7   0.25    0.4;
    };

    param slope(crop) = base_price(crop) / (elasticity(crop) * base_quantity(crop));
    param wage_slope(state) = base_wage(state) / (labor_elasticity(state) * base_labor(state));
    param per_mix(item, state, mix, crop) =
        sum(located(farm, state), per_acre(item, crop, farm) * acres(farm) * share(mix, crop, farm));

    var sell(crop) >= 0;
    var hire(state) >= 0;
    var spend >= 0;
    var grow(farm, crop) >= 0;
    var farm_hire(farm) >= 0;
    var weight(state, mix) >= 0;

    maximize surplus..
        sum(crop, (base_price(crop) + slope(crop) * (sell(crop) / 2 - base_quantity(crop))) * sell(crop))
        - sum(state, (base_wage(state) + wage_slope(state) * (hire(state) / 2 - base_labor(state))) * hire(state))
        - spend;

    inputs.. spend == sum((farm, crop), per_acre("cost", crop, farm) * grow(farm, crop));
    state_labor(state).. sum(located(farm, state), farm_hire(farm)) <= hire(state);
    farm_labor(farm).. sum(crop, per_acre("labor", crop, farm) * grow(farm, crop))
        <= own_labor(farm) + hours_per_hire * farm_hire(farm);
    market(crop).. sell(crop) <= sum(farm, per_acre("output", crop, farm) * grow(farm, crop));
    land(farm).. sum(crop, grow(farm, crop)) <= acres(farm);
    submodel farms = {surplus, inputs, state_labor, farm_labor, market, land};

    mix_inputs.. sum((state, mix, crop), per_mix("cost", state, mix, crop) * weight(state, mix)) == spend;
    mix_labor(state).. sum(mix, weight(state, mix) / hours_per_hire
        * (sum(crop, per_mix("labor", state, mix, crop)) - sum(located(farm, state), own_labor(farm)))) <= hire(state);
    mix_market(crop).. sell(crop) <= sum((state, mix), per_mix("output", state, mix, crop) * weight(state, mix));
    blend(state).. sum(mix, weight(state, mix)) <= 1;
    submodel mixes = {surplus, mix_inputs, mix_labor, mix_market, blend};
}

fn main() -> Result<()> {
    let data = sector::Data::default();
    let farms = data.solve_submodel(sector::Submodel::Farms)?;
    println!(
        "farm by farm\n{}\n{}",
        farms.grow.level, farms.market.marginal
    );
    assert!((farms.objective() - 7777.4209).abs() < 1e-3);

    let mixes = data.solve_submodel(sector::Submodel::Mixes)?;
    println!(
        "by crop mixes\n{}\n{}",
        mixes.weight.level, mixes.mix_market.marginal
    );
    assert!((mixes.objective() - 7664.0453).abs() < 1e-3);
    Ok(())
}
