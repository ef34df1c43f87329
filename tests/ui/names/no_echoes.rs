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
