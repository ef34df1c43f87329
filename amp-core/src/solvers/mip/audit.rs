//! For tests: follows the known optima through a search, and fails at the first step that removes the
//! last of them.

use std::cell::RefCell;

use super::global::GlobalState;
use super::model::Mip;

thread_local! {
    /// The optima of the next problem that this thread solves.
    pub(super) static OPTIMA: RefCell<Vec<Vec<f64>>> = RefCell::default();
}

impl GlobalState<'_> {
    /// Keeps the optima that a step leaves. `keeps` sees each in the columns of the model being
    /// searched, and the optimal objective.
    pub fn audit(&mut self, step: &str, keeps: impl Fn(&[f64], f64) -> bool) {
        let Some(objective) = self.optima.first().map(|x| self.original.objective(x)) else {
            return;
        };
        // Once one is the incumbent, the others may go.
        if self.primal_bound > objective + 1e-6 {
            let reductions = &self.reductions;
            let projected = |x: &Vec<f64>| {
                reductions
                    .iter()
                    .fold(x.clone(), |x, step| step.project(&x))
            };
            self.optima.retain(|x| keeps(&projected(x), objective));
            assert!(!self.optima.is_empty(), "{step} has removed every optimum");
        }
    }

    pub fn audit_model(&mut self, step: &str, model: &Mip) {
        self.audit(step, |x, objective| {
            (0..x.len()).all(|j| model.bounds.clamp(j, x[j]) == x[j])
                && model.satisfies_rows(x, 1e-6)
                && model.objective(x) <= objective + 1e-6
        });
    }
}
