// Terms outside the declared class.

amp_core::model! {
    pub mod linear: lp;
    set crop = {corn, soy};
    var price(crop) >= 0;
    var sell(crop) >= 0;
    var tractors integer >= 0;
    maximize revenue.. 5 + sum(crop, 2 * price(crop) * sell(crop));
    ratio(crop).. sell(crop) / price(crop) <= 5;
    square(crop).. sell(crop) ** 2 <= 5;
    curve(crop).. exp(log(sell(crop))) <= 5;
}

amp_core::model! {
    pub mod quadratic: qp;
    var x;
    minimize cubic.. x * x * x;
    whole.. floor(x) <= 5;
}

fn main() {}

amp_core::model! {
    mod ratio_and_more: lp;
    var a >= 1;
    var b >= 1;
    minimize cost.. a / b + a;
}
