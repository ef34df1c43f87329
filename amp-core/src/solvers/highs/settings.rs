//! Our options under the names that HiGHS has for them.

use std::ffi::CStr;

use highs_sys::HighsInt;

use crate::solvers::Method;
use crate::{Options, Problem};

/// The least tolerance that HiGHS takes.
const TIGHTEST: f64 = 1e-10;

#[derive(Clone, Copy)]
pub(super) enum Value {
    Word(&'static CStr),
    Count(HighsInt),
    Number(f64),
}

pub(super) type Setting = (&'static CStr, Value);

pub(super) fn of(problem: &Problem, options: &Options) -> Vec<Setting> {
    use Value::{Count, Number, Word};
    let limit = |limit: Option<u64>| {
        Count(limit.map_or(HighsInt::MAX, |limit| {
            limit.try_into().unwrap_or(HighsInt::MAX)
        }))
    };
    let tolerance = |tolerance: f64| Number(tolerance.max(TIGHTEST));
    let seconds = (options.get_time_limit()).map_or(f64::INFINITY, |left| left.as_secs_f64());
    let lp_solver = match problem.integers.is_empty() {
        true => c"solver",
        false => c"mip_lp_solver",
    };
    let (method, simplex_strategy) = match options.method {
        Method::InteriorPoint => (c"ipm", 1),
        Method::PrimalSimplex => (c"choose", 4),
        _ => (c"choose", 1),
    };
    let presolve = if options.presolve { c"choose" } else { c"off" };
    vec![
        (c"output_flag", Word(c"false")),
        (c"presolve", Word(presolve)),
        (lp_solver, Word(method)),
        (c"threads", Count(1)),
        (c"simplex_strategy", Count(simplex_strategy)),
        (c"simplex_iteration_limit", limit(options.iteration_limit)),
        (c"ipm_iteration_limit", limit(options.iteration_limit)),
        (c"mip_max_nodes", limit(options.node_limit)),
        (c"time_limit", Number(seconds)),
        (c"mip_rel_gap", Number(options.gap)),
        (c"mip_abs_gap", Number(options.absolute_gap)),
        (
            c"primal_feasibility_tolerance",
            tolerance(options.feasibility_tolerance),
        ),
        (
            c"dual_feasibility_tolerance",
            tolerance(options.optimality_tolerance),
        ),
        (
            c"mip_feasibility_tolerance",
            tolerance(options.integer_tolerance),
        ),
        (c"small_matrix_value", Number(1e-12)),
    ]
}
