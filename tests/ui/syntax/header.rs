// The `mod` statement and attributes.

amp_core::model! {
    set crop = {corn};
}

amp_core::model! {
    pub mod farm: linear;
    pub mod again;
    #[derive(Debug)]
    set crop = {corn};
    #[allow(dead_code)]
    param land = 1;
    pub param labor = 2;
}

amp_core::model! {
    #[amp(amp_core)]
    pub mod renamed;
}

fn main() {}
