//! The mean by which solvers are compared.

/// The geometric mean of times in seconds, shifted by one second.
pub fn shifted_geometric(times: &[f64]) -> f64 {
    (times.iter().map(|time| time.ln_1p()).sum::<f64>() / times.len() as f64).exp_m1()
}
