// Wrong objectives, rows, calls and sub-models.

amp_core::model! {
    pub mod farm;
    set crop = {corn, soy};
    param price(crop) default 1;
    var plant(crop) >= 0;
    var hire >= 0;
    maximize each_crop(crop).. plant(crop);
    maximize profit.. hire == sum(crop, plant(crop));
    minimize labor.. hire;
    no_relation.. hire + 1;
    strict.. hire < 5;
    unequal.. hire != 5;
    opposed.. 1 <= hire >= 5;
    joined.. hire >= 1 and hire <= 5;
    param root = sqrt(4, 2);
    param best = max(crop, price(crop));
    submodel small = {profit, labor, strict, strict, price};
}

fn main() {}
