// Names and labels that are not declared.

amp_core::model! {
    pub mod farm;
    set crop = {corn, soybeans, wheat};
    set year = 1970..=1974;
    param price(crop) default 1;
    param area(crops) default 1;
    var plant(crop) >= 0;
    a(crop).. prize(crop) * plant(crop) <= prize(crop);
    b(crop).. plant(crp) <= 5;
    c(crop).. plant(crop) <= rainfall;
    d(crop).. plant(crop) <= land;
    e.. plant(corn) <= 5;
    f.. plant("soybean") <= 5;
    g.. plant("rice") <= 5;
    h.. summ(crop, plant(crop)) <= 5;
    i(crop).. plant(crop) <= ln(price(crop));
    param land = 100;
    param tax(year) = {1975: 1};
    var hire <= hire;
}

fn main() {}
