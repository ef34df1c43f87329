// Warnings are deprecations; denying them makes this case fail to compile.

#![deny(deprecated)]

amp_core::model! {
    pub mod farm;
    set crop = {corn, soy};
    set month = {may, june};
    var plant(crop) >= 0;
    maximize area.. sum((crop, month), plant(crop));
    land(month).. sum(crop, plant(crop)) <= 100;
    #[allow(ignored_index)]
    labor(month).. sum(crop, plant(crop) + sum(m in month, 1)) <= 100;
}

fn main() {}
