// Each model has one slip and one unknown name, and gets exactly those two errors.

amp_core::model! {
    mod trailing_operator;
    param rate = 3 *
    var sell >= 0;
    maximize total.. rate * sell - fee;
}

amp_core::model! {
    mod word_before_the_indices;
    set crop = {corn};
    var grow integer (crop) >= 0;
    maximize total.. sum(crop, grow(crop)) - fee;
}

amp_core::model! {
    mod formula_cut_short;
    set crop = {corn};
    param price(crop) = 2;
    param margin(crop) = price 2 (crop);
    report gap = fee;
}

amp_core::model! {
    mod stray_semicolon;
    var sell >= 0;
    limit.. ; sell + sell <= 4;
    report gap = fee;
}

amp_core::model! {
    mod commas_for_colons;
    set crop = {corn, soy};
    param price(crop) = {corn, 2, soy, 3};
    report gap = fee;
}

amp_core::model! {
    mod doubled_comma;
    set crop = {corn};
    report all = sum(crop, , 1);
    report gap = fee;
}

amp_core::model! {
    mod column_left_out;
    set crop = {corn, soy, wheat};
    set month = {may, june};
    param rain(crop, month) = table { may; corn: 1 2; soy: 3 4; wheat: 5 6; };
    report gap = fee;
}

amp_core::model! {
    mod data_over_the_wrong_set;
    set crop = {corn, soy};
    set month = {may, june, july};
    param rain(crop) = {may: 1, june: 2, july: 3};
    report gap = fee;
}

amp_core::model! {
    mod member_misspelt_in_its_set;
    set farm = {farm1, fram2};
    param land(farm) = {farm1: 1, farm2: 2};
    param hands(farm) = {farm1: 3, farm2: 4};
    report gap = fee;
}

amp_core::model! {
    mod objective_without_dots;
    var sell >= 0, <= 1;
    maximize most 2 * sell;
    minimize least.. sell - fee;
}

amp_core::model! {
    mod objective_without_keyword;
    var sell >= 0, <= 1;
    maximize most.. sell - fee;
    goal least.. sell;
}

fn main() {
    use objective_without_dots::Objective::Most;
    use objective_without_keyword::Objective::Least;
    let _ = (Most, Least);
}
