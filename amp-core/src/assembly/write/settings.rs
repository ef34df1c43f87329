use crate::assembly::read::fault::Fault;

/// Takes what a statement such as `x.lo(i) = …` says of each column or row.
#[derive(Default)]
pub struct Settings {
    pub(crate) values: Vec<(u32, f64)>,
    pub(crate) refused: Option<(u32, Fault)>,
    pub(crate) is_out_of_memory: bool,
}

impl Settings {
    pub fn set(&mut self, position: u32, value: f64) {
        if value.is_nan() {
            self.refused
                .get_or_insert_with(|| (position, Fault::behind(value)));
        }
        self.is_out_of_memory = self.is_out_of_memory || self.values.try_reserve(1).is_err();
        if !self.is_out_of_memory {
            self.values.push((position, value));
        }
    }
}
