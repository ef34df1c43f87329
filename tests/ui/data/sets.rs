// Wrong members of sets.

amp_core::model! {
    pub mod cities;
    set city = {boston, portland, miami, boston};
    set west(city) = {portland, seattle};
    set north(city) = {boston, portland};
    set cold(north) = {miami};
    set year = 1974..=1970;
    set month = 12..12;
    set week = 1..=weeks;
    set grade = {1.5, 2nd};
    set day = {mon tue};
    set pair = {(a, b), (c, d)};
    set link(city, city) = {(boston, portland), (boston, portland), boston};
    set road(city, city) = {(boston, miami)};
    set paved(road) = {(boston, miami), (miami, boston)};
    set big = size > 9;
    set small(city)$north(city);
    set weight [ton] = {light};
}

fn main() {}
