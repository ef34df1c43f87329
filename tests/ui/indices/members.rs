// Members of sets where they do not fit.

amp_core::model! {
    pub mod cities;
    set city = {boston, portland, miami};
    set west(city) = {portland};
    set year = 1970..=1974;
    set link(city, city);
    alias city: a, b;
    param size(city) default 1;
    param rain(west) default 1;
    param tax(year) default 1;
    param start = 2;
    param parent(city) = rain(city);
    param lagged(city)$west(city) = rain(city - 1);
    param outside = rain("boston");
    param unrelated(city, year) = (city == year);
    param ordered(a, b) = (a < b ++ 1);
    param early(year) = (year < start);
    param with_number(city) = (city == start);
    param labels = ("boston" == "miami");
    param as_number(year) = 2 * year;
    param no_number(city) = val(city);
    param by_parameter = tax(start);
    param by_product(year) = tax(2 * year);
    param half(year) = tax(year - 0.5);
    param position(link) = ord(link);
    param label = 2 * "boston";
    param inside(city) = size(city)$(city in west);
    param list = (1, 2);
}

fn main() {}
