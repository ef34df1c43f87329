// Wrong inline data.

amp_core::model! {
    pub mod farm;
    set crop = {corn, soy};
    set month = {may, june};
    param land = 100;
    param repeated(crop) = {corn: 1, corn: 2};
    param no_colon(crop) = {corn 1};
    param swapped(crop, month) = {(may, corn): 1};
    param short(crop, month) = {corn: 1, soy: 2};
    param scalar_list = {corn: 1};
    param share(crop) >= 0, <= 1 = {corn: 1.5, soy: -0.5};
    param floor_price(crop) default -1 >= 0;
    param crossed >= 5, <= 1;
    param undefined = 1 / 0;
    param named(crop) = {corn: land};
    param guarded(crop)$share(crop) = {corn: 1};
    param both(crop) default 1 = land;
    param circular(crop) = circular(crop) + 1;
}

fn main() {}
