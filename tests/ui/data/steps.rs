// Wrong steps, sizes, `*` dimensions, unions and named expressions.

amp_core::model! {
    pub mod farm: lp;
    size years;
    set crop = {corn, soy};
    set grain(crop) = {corn};
    set month = {may..=june};
    set year = 0..=years;
    set mixed(crop) = grain + year;
    param land [acre] integer > 0 = 0;
    param rent [usd] = 1;
    param cells(crop, year) = table { 0; corn: 1; } + table { 0; corn: 2; };
    land = rent;
    crop("corn") = 0;
    water = 3;
    var plant(crop, *);
    var sell(crop) >= 0;
    rent = sell.l("corn");
    let square(crop) = sell(crop) * sell(crop);
    let sold = sum(crop, sell.l(crop));
    param early = square("corn");
    curved(crop).. square(crop) <= rent;
    known.. sell("corn") <= sold;
    rent = 2;
    square(crop) = 1;
    report total;
    for crop { total = total + sell.l(crop); land = 5; }
    for crop { param inner = 1; }
}

amp_core::model! {
    pub mod labels;
    set early = {a, b};
    set late = {c, b};
    set all = early + late;
    set column = {cost, weight};
    param facts(all, *) = table { cost; a: 1; };
    param empty(all, *);
    report typo = facts("a", "cots");
    report each(column) = facts("a", column);
    report lagged(late) = facts(late - 1 in late, "cost");
}

fn main() {}
