// Warnings are deprecations; denying them makes this case fail to compile.

#![deny(deprecated)]

amp_core::model! {
    pub mod store;
    set week0 = 0..=12;
    set week(week0) = 1..12;
    set busy(week0) = {0, 1};
    set quiet(week0) = week(week0) - busy(week0);
    var stock(week0) >= 0;
    balance(week).. stock(week - 1) == stock(week);
    stated(quiet).. stock(quiet - 1 in week0) == stock(quiet + 1 in quiet);
}

fn main() {}
