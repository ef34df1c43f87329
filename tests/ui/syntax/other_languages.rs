// Habits from Rust, JuMP and Python.

amp_core::model! {
    pub mod roster;
    set day = 1..=7;
    param most: f64 = 40;
    param wanted(day) default 0;
    var work(day): binary;
    var over(day): f64 >= 0;
    each_day(day).. if wanted(day) > 0 { work(day) >= 1 };
    chosen.. sum(day where wanted(day), work(day)) <= most;
    all.. sum(work(d) for d in day) <= 5;
    near(day).. over(day).abs() <= 3;
    report busy = sum(day, work(day).level);
}

fn main() {}
