// Indices that nothing controls, or that are controlled twice.

amp_core::model! {
    pub mod transport;
    set plant = {seattle, san_diego};
    set market = {miami, boston};
    alias market: other;
    param supply(plant) default 1;
    var ship(plant, market) >= 0;
    available(plant).. ship(plant, market) <= supply(plant);
    total.. sum((plant, market), ship(plant, market)) <= 1 + supply(plant);
    minimize cost.. ship(plant, "miami");
    param twice = 2 * supply(plant);
    renamed(plant, other).. ship(plant, market) <= 5;
    again(plant).. sum((plant, market), ship(plant, market)) <= 5;
    param distance(market, market) = ord(market);
    set road(market, market);
    var haul(road(market, market));
    loose.. sum(plant, market, ship(plant, market)) <= 5;
    bare.. sum(ship("seattle", "miami")) <= 5;
    unguarded.. sum((plant, market)$supply(plant) > 0, ship(plant, market)) <= 5;
    over_data.. sum(supply, 1) <= 5;
}

fn main() {}
