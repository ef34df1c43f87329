// Variables and results where they cannot stand.

amp_core::model! {
    pub mod farm;
    set crop = {corn, soy};
    param land = 100;
    var plant(crop) >= 0;
    var sell(crop) <= plant(crop);
    param value(crop) = 2 * plant(crop);
    check planted(crop).. plant(crop) >= 0;
    maximize profit.. sum(crop$(plant(crop) > 0), plant(crop));
    acres.. sum(crop, plant.l(crop)) <= land;
    price.. acres.m <= 5;
    band(crop).. sell(crop) <= plant(crop) <= 5;
    floor_on_profit.. profit >= 5;
    report planted_area = sum(crop, plant(crop));
    report bound(crop) = plant.fx(crop);
    report area = sum(crop, plant.l(crop));
    late.. sum(crop, plant(crop)) <= area;
    plant.upper(crop) = 5;
    plant.m(crop) = 5;
    land.up = 5;
}

fn main() {}
