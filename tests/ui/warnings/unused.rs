// Warnings are deprecations; denying them makes this case fail to compile.

#![deny(deprecated)]

amp_core::model! {
    pub mod farm;
    set crop = {corn, soy};
    set month = {may, june};
    param rain = 5;
    #[allow(unused)]
    param sun = 5;
    var plant(crop) >= 0;
    var hire;
    hire.up = 5;
    maximize area.. sum(crop, plant(crop));
}

amp_core::model! {
    #[allow(unused)]
    pub mod quiet;
    param rain = 5;
}

fn main() {}
