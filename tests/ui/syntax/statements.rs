// Each statement is wrong in one way.

amp_core::model! {
    pub mod farm;
    set crop = {corn, soy}
    param land = 100;
    parm labor = 500;
    define water = 3;
    param = 4;
    42;
    set field {north, south};
    alias crop other;
    param price(crop) "dollars per ton";
    param rent, wage;
    var plant(crop) > 0;
    var sell(crop) >= 0, >= 1;
    var buy integer binary;
    var hire positive;
    var lease integr;
    var store = 5;
    var size in {};
    var speed in 5;
    maximize sum(crop, plant(crop));
    acres: sum(crop, plant(crop)) <= land;
    hours(crop)$price(crop) > 0.. plant(crop) <= labor;
    sum(crop, plant(crop)) <= land;
    report total.. sum(crop, plant.l(crop));
    submodel small = acres;
    land = 120;
}

fn main() {}
