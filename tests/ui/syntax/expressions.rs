// Each expression is wrong in one way.

amp_core::model! {
    pub mod farm;
    set crop = {corn, soy};
    param price(crop) default 1;
    var plant(crop) >= 0;
    var hire >= 0;
    a.. 2 hire <= 5;
    b.. 2hire <= 5;
    c.. sum(crop, price(crop) plant(crop)) <= 5;
    d(crop).. plant[crop] <= 5;
    e.. 2 * [hire + 1] <= 5;
    f.. hire() <= 5;
    g.. hire + <= 5;
    h.. hire <= 7 % 2;
    i.. hire <= 1e999;
    j(crop)$not price(crop).. plant(crop) <= 0;
    k.. plant('c') <= 5;
    l.. hire = 5;
    m.. hire =< 5;
    report n(crop) = plant(crop).l;
    plant(crop).up = 5;
    param o [usd per ton] = 1;
    param p [usd/2] = 1;
}

fn main() {}
