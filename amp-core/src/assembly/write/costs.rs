use super::Extras;
use crate::assembly::read::fault::Fault;

/// Takes the terms of an objective.
pub struct Costs<'a> {
    pub(crate) costs: &'a mut [f64],
    pub(crate) offset: f64,
    pub(crate) extras: &'a mut Extras,
    /// The column whose cost was refused, or none for the constant.
    pub(crate) refused: Option<(Option<u32>, Fault)>,
    pub(crate) names_unknown_column: bool,
}

impl Costs<'_> {
    pub fn extras(&mut self) -> &mut Extras {
        self.extras
    }

    #[inline(always)]
    pub fn add(&mut self, column: u32, coefficient: f64) {
        let Some(cost) = self.costs.get_mut(column as usize) else {
            self.names_unknown_column = true;
            return;
        };
        let sum = *cost + coefficient;
        *cost = sum;
        if !sum.is_finite() {
            self.refuse(Some(column), sum);
        }
    }

    #[inline]
    pub fn constant(&mut self, value: f64) {
        self.offset += value;
        if !self.offset.is_finite() {
            self.refuse(None, self.offset);
        }
    }

    #[cold]
    fn refuse(&mut self, column: Option<u32>, value: f64) {
        self.refused
            .get_or_insert_with(|| (column, Fault::behind(value)));
    }
}
