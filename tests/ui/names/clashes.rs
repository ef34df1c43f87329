// Names that are taken, in the model or in the generated Rust.

amp_core::model! {
    pub mod farm;
    set crop = {corn, soy};
    param land = 100;
    var plant(crop) >= 0;
    land.. sum(crop, plant(crop)) <= 100;
    alias crop: other, other;
    set crop = {wheat};
    set data = {a, b};
    set farm_type = {a};
    set FarmType = {b};
    set grain = {winter_wheat, "winter wheat"};
    param self = 1;
    param self_ = 2;
}

fn main() {}
