// Indices of the wrong number, order or set.

amp_core::model! {
    pub mod transport;
    set plant = {seattle, san_diego};
    set market = {miami, boston};
    set year = 1970..=1974;
    set route(plant, market);
    param rate = 5;
    param supply(plant) default 1;
    var ship(plant, market) >= 0;
    few(plant).. ship(plant) <= 5;
    many(plant, market).. ship(plant, market) <= supply(plant, market);
    none.. ship <= 5;
    scalar_with_index(plant).. ship(plant, "miami") <= rate(plant);
    swapped(plant, market).. ship(market, plant) <= 5;
    swapped_labels.. ship("miami", "seattle") <= 5;
    foreign(plant, market).. ship(plant, market) <= supply(market);
    foreign_alone(plant, year).. ship(plant, year) <= 5;
    swapped_tuple.. sum(route(market, plant), ship(plant, market)) <= 5;
    foreign_tuple(plant, year)$route(plant, year).. ship(plant, "miami") <= 5;
    short_tuple.. sum(route(plant), ship(plant, "miami")) <= 5;
    ship.up(market, plant) = 5;
}

fn main() {}
