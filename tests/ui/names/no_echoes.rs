// Five mistakes, each of which would make later text wrong too, give five errors.

amp_core::model! {
    pub mod plant: mip;
    set shift = {day, night};
    var open(shift) binry;
    var make(shift) >= 0, <= 10;
    maximize profit.. sum(s, make(shift));
    shut(shift).. make(shift) <= capacity if not open(shift);
    staffed(shift).. open(shift) * make(shift) <= capacity + crew;
    paid(shift).. make(shift) <= wage * crew;
    param crew = 5;
}

fn main() {}

// A misspelt declaration, a forgotten keyword or member and a stray `;` are one mistake each.
amp_core::model! {
    mod once;
    set markte = {hull, derby};
    set plant = {leeds};
    year = 1..=3;
    var sell(market) >= 0, <= card(year);
    var make(plant) >= 0;
    most(market).. sell(market) <= make("york");
    least.. make("york") + ; 1 >= 2;
}
