// Habits from GAMS, each answered with our spelling.

amp_core::model! {
    pub mod farm;
    set crop /corn, soy/;
    set year /1970*1974/;
    set decade = 1970*1979;
    set week = {w1*w52};
    set city = {new-york, boston};
    set grown(crop, year) = {corn.y1970};
    alias (crop, other);
    scalar land /100/;
    parameter price(crop) /corn 109, soy 90/;
    table hours(crop, year);
    positive variable plant(crop);
    equations acres;
    acres.. sum(crop$(price(crop) lt 100), plant(crop)) =L= land;
    free.. sum(crop, plant(crop)) =N= 0;
    some(crop)$(price(crop) <> 0).. plant(crop) =G= power(price(crop), 2);
    pair(crop)$sameas(crop, "corn").. plant(crop) =L= 5;
    model farm /all/;
    solve farm using lp maximizing profit;
    option limrow = 0;
    display plant.l;
    * The end
}

fn main() {}
