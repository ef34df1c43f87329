// Sums, comparisons, bounds and computed parameters whose units differ.

amp_core::model! {
    pub mod farm;
    set crop = {corn, soy};
    param price(crop) [usd/ton] default 1;
    param yield(crop) [ton/acre] default 1;
    param land [acre] = 100;
    param revenue(crop) = price(crop) * yield(crop);
    param declared(crop) [usd] = price(crop) * yield(crop);
    var plant(crop) [acre] >= 0;
    var sell(crop) [ton] <= land;
    maximize profit.. sum(crop, revenue(crop) * plant(crop) - price(crop) * plant(crop));
    harvest(crop).. sell(crop) <= plant(crop);
    rich(crop)$(price(crop) > revenue(crop)).. plant(crop) <= 5;
    plant.up(crop) = yield(crop);
    param unitless = 2;
    fits(crop).. unitless * sell(crop) + 5 <= plant(crop);
}

fn main() {}
