// Wrong logic and grids.

amp_core::model! {
    pub mod plant;
    param large = 1;
    var make >= 0, <= 10;
    var buy >= 0, <= 10;
    var open binary;
    a.. make <= 0 if buy;
    b.. make <= 0 if large;
    c.. make <= 0 if open > 0;
    d.. either(make <= 0, buy <= 0) if open;
    e.. at_least(make <= 0, buy <= 0);
    f.. sos1(make, 2 * buy);
    g.. make + either(make <= 0, buy <= 0) <= 1;
    h.. piecewise(make) <= 1;
    i.. piecewise(make, (0, 0), 10) <= 1;
    grid make = even(0, 10);
    grid large = {0, 1};
}

fn main() {}
