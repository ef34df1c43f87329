// Each mistake here leaves a type open. The Rust is right for the mended model.

amp_core::model! {
    mod twice;
    set crop = {corn, soy};
    param land = 9;
    var grow(crop) >= 0;
    land(crop).. grow(crop) <= 4;
}

fn twice() -> amp_core::Result<f64> {
    let mut data = twice::Data::default();
    data.land = 3.0;
    let solution = data.solve()?;
    Ok(solution.land.slack[twice::Crop::Corn] + solution.ranging()?.land.upper["soy"])
}

amp_core::model! {
    mod set_twice;
    set crop = {corn};
    set crop = {soy, wheat};
    var grow(crop) >= 0, <= 1;
    maximize total.. sum(crop, grow(crop));
}

fn set_twice() -> amp_core::Result<f64> {
    Ok(set_twice::Data::default().solve()?.grow.level[set_twice::Crop::Wheat])
}

amp_core::model! {
    mod unreadable;
    set crop;
    declare the set month;
    var grow(crop, month) >= 0, <= 1;
    maximize total.. sum((crop, month), grow(crop, month));
}

fn unreadable() -> amp_core::Result<f64> {
    use unreadable::{Data, Month, Sets};
    let data = Data::new(Sets { crop: ["corn"].into(), month: (1..=3).collect() })?;
    let first: Month = data.month.member("1")?;
    Ok(data.solve()?.grow.level[("corn", first)])
}

amp_core::model! {
    mod undeclared;
    set crop = {corn};
    param rain(crop, month);
    var grow >= 0;
    maximize total.. sum((crop, month), rain(crop, month) * grow);
}

fn undeclared() -> amp_core::Result<()> {
    let mut data = undeclared::Data::default();
    data.rain[(undeclared::Crop::Corn, undeclared::Month::May)] = 2.0;
    data.rain.fill(|(_, month)| month.index() as f64);
    data.month.member("may").map(drop)
}

amp_core::model! {
    mod short_head;
    set crop = {corn};
    var grow(crop) >= 0;
    limit.. grow(crop) <= 4;
}

fn short_head() -> amp_core::Result<f64> {
    Ok(short_head::Data::default().solve()?.limit.marginal[short_head::Crop::Corn])
}

amp_core::model! {
    mod swapped_declaration;
    set crop = {corn};
    set month = {may};
    var grow(month, crop) >= 0;
    limit(crop, month).. grow(crop, month) <= 4;
}

fn swapped_declaration() -> amp_core::Result<f64> {
    use swapped_declaration::{Crop, Data, Month};
    Ok(Data::default().solve()?.grow.level[(Crop::Corn, Month::May)])
}

amp_core::model! {
    mod misspelt;
    set crop = {corn, whaet};
    param prize(crop) = {wheat: 3};
    param tax = l5;
    var grow(crop) >= 0, <= 1;
    maximize total.. sum(crop, (price(crop) - tax) * grow(crop));
}

fn misspelt() {
    let mut data = misspelt::Data::default();
    data.price[misspelt::Crop::Wheat] = 4.0;
    data.tax = 12.0;
}

amp_core::model! {
    mod lost_choices;
    var x >= 0, <= 1;
    maximize most.. x;
    minimize least.. x;
    maximize 2 * x;
    model short = {most};
}

fn lost_choices() -> amp_core::Result<()> {
    let data = lost_choices::Data::default();
    data.solve_submodel(lost_choices::Submodel::Short)?;
    data.build()?.objectives()?.solve(lost_choices::Objective::Least).map(drop)
}

amp_core::model! {
    mod nameless;
    set = 1..=3;
    param = 4;
    var x(year) >= 0, <= 1;
    minimize.. sum(year, x(year));
    report = 2 * card(year);
}

fn nameless() -> amp_core::Result<f64> {
    let mut data = nameless::Data::default();
    data.rate = 5.0;
    let solution = data.solve()?;
    Ok(solution.objective() + solution.x.level[2] + solution.twice)
}

amp_core::model! {
    mod glob;
    set crop = {corn, soy wheat};
    var grow(crop) >= 0, <= 1;
    maximize most.. sum(crop, grow(crop));
    minimize least.. sum(crop, cost * grow(crop));
}

fn glob() -> amp_core::Result<f64> {
    use glob::{Crop::*, Objective::*};
    let best = glob::Data::default().build()?.objectives()?.solve(Most)?;
    Ok(best.grow.level[Corn] + best.grow.level[glob::Crop::Wheat] + best.value(Least))
}

amp_core::model! {
    mod wrong_kind;
    set crop = {corn};
    param grow(crop)$(ord(crop) > 0) >= 0;
    minimize total.. sum(crop, grow(crop));
}

fn wrong_kind() -> amp_core::Result<f64> {
    Ok(wrong_kind::Data::default().solve()?.grow.level["corn"])
}

amp_core::model! {
    mod joined;
    set crop = {corn};
    var grow(crop) >= 0;
    maximize total.. sum(crop, grow(crop)) +
    land(crop).. grow(crop) <= 4;
    submodel short = {total, land};
}

fn joined() -> amp_core::Result<f64> {
    Ok(joined::Data::default().solve()?.land.marginal["corn"])
}

fn main() {
    let _ = (twice(), set_twice(), unreadable(), undeclared(), short_head());
    let _ = (swapped_declaration(), misspelt(), lost_choices(), nameless(), glob(), wrong_kind());
    let _ = joined();
}
