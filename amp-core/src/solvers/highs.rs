//! HiGHS through its C interface, for LPs and MIPs. Its QP solver is not used: it has called points
//! optimal that were not.

use std::any::Any;
use std::ffi::{CStr, c_char, c_int, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::ptr;
use std::sync::{Mutex, OnceLock, PoisonError};

use highs_sys as sys;
use sys::HighsInt;

use super::{Answer, Backend, Basis, BasisStatus, Method, Options, Outcome, Progress, Status};
use crate::error::Limit;
use crate::{Error, Problem, Result};

/// The basis statuses, each at the position of its code in HiGHS.
const STATUSES: [BasisStatus; 4] = [
    BasisStatus::Lower,
    BasisStatus::Basic,
    BasisStatus::Upper,
    BasisStatus::Zero,
];
const SIMPLEX_INTERRUPT: c_int = 1;
const IPM_INTERRUPT: c_int = 2;
const MIP_INTERRUPT: c_int = 6;

pub(super) struct Highs;

impl Backend for Highs {
    fn name(&self) -> &str {
        "HiGHS"
    }

    fn supports(&self, problem: &Problem) -> bool {
        problem.is_linear()
    }

    fn solve(
        &self,
        problem: &Problem,
        options: &Options,
        start: Option<&Basis>,
    ) -> Result<Outcome> {
        if problem.columns() == 0 {
            // HiGHS calls such a model empty without looking at its rows.
            return super::simplex::solve(problem, options, None);
        }
        let model = Model::new(problem, options)?;
        model.start_from(start);
        let (status, interruption) = model.run(options);
        let limit = match status {
            sys::MODEL_STATUS_OPTIMAL => return Ok(model.answer(Status::Optimal).into()),
            // `Highs_getDualRay` can abort the process, so the simplex finds the proof.
            sys::MODEL_STATUS_INFEASIBLE => return Ok(Outcome::Infeasible(None)),
            sys::MODEL_STATUS_UNBOUNDED | sys::MODEL_STATUS_UNBOUNDED_OR_INFEASIBLE => {
                return Ok(Outcome::Unbounded(Vec::new()));
            }
            sys::MODEL_STATUS_REACHED_TIME_LIMIT => Limit::Time,
            sys::MODEL_STATUS_REACHED_ITERATION_LIMIT => Limit::Iterations,
            sys::MODEL_STATUS_REACHED_SOLUTION_LIMIT => Limit::Nodes,
            _ => interruption
                .ok_or_else(|| Error::Solver(format!("it ended with the model status {status}")))?,
        };
        Ok(
            if model.count(c"primal_solution_status") == sys::SOLUTION_STATUS_FEASIBLE as u64 {
                model.answer(Status::Feasible(limit)).into()
            } else {
                Outcome::Stopped(limit)
            },
        )
    }
}

/// A HiGHS instance that holds `problem`. `highs` is valid until the model is dropped.
struct Model<'a> {
    highs: *mut c_void,
    problem: &'a Problem,
}

impl Drop for Model<'_> {
    fn drop(&mut self) {
        // SAFETY: the instance is valid and is not used again.
        unsafe { sys::Highs_destroy(self.highs) }
    }
}

impl<'a> Model<'a> {
    fn new(problem: &'a Problem, options: &Options) -> Result<Self> {
        let size = |count: usize| {
            HighsInt::try_from(count)
                .map_err(|_| Error::Unsupported("the problem is too large for HiGHS".into()))
        };
        let (rows, columns, nonzeros) = (
            size(problem.rows())?,
            size(problem.columns())?,
            size(problem.nonzeros())?,
        );
        let model = Model {
            // SAFETY: the call has no preconditions.
            highs: unsafe { sys::Highs_create() },
            problem,
        };
        model.configure(options);
        let mut kinds = vec![sys::VAR_TYPE_CONTINUOUS; problem.columns()];
        for &column in &problem.integers {
            kinds[column as usize] = sys::VAR_TYPE_INTEGER;
        }
        let starts = problem.matrix.proper_indptr();
        // SAFETY: each array has the length that the counts imply. The `u32` indices are below the
        // counts, so they read the same as `HighsInt`. HiGHS copies everything.
        let status = unsafe {
            sys::Highs_passMip(
                model.highs,
                columns,
                rows,
                nonzeros,
                sys::MATRIX_FORMAT_ROW_WISE,
                problem.sense.sign() as HighsInt,
                problem.offset,
                problem.cost.as_ptr(),
                problem.column_lower.as_ptr(),
                problem.column_upper.as_ptr(),
                problem.row_lower.as_ptr(),
                problem.row_upper.as_ptr(),
                starts.as_ptr().cast(),
                problem.matrix.indices().as_ptr().cast(),
                problem.matrix.data().as_ptr(),
                if problem.integers.is_empty() {
                    ptr::null()
                } else {
                    kinds.as_ptr()
                },
            )
        };
        if status == sys::STATUS_ERROR {
            return Err(Error::Solver(
                "it refused the problem; it takes coefficients below 1e15 and bounds below 1e20"
                    .into(),
            ));
        }
        Ok(model)
    }

    fn configure(&self, options: &Options) {
        let count = |limit: Option<u64>| {
            limit
                .and_then(|limit| limit.try_into().ok())
                .unwrap_or(HighsInt::MAX)
        };
        let counts = [
            // The number of threads cannot change within a process.
            (c"threads", 1),
            (
                c"simplex_strategy",
                if options.method == Method::PrimalSimplex {
                    4
                } else {
                    1
                },
            ),
            (c"simplex_iteration_limit", count(options.iteration_limit)),
            (c"ipm_iteration_limit", count(options.iteration_limit)),
            (c"mip_max_nodes", count(options.node_limit)),
        ];
        let numbers = [
            (
                c"time_limit",
                options
                    .get_time_limit()
                    .map_or(f64::INFINITY, |limit| limit.as_secs_f64()),
            ),
            (c"mip_rel_gap", options.gap),
            (c"mip_abs_gap", options.gap),
            (
                c"primal_feasibility_tolerance",
                options.feasibility_tolerance.max(1e-10),
            ),
            (
                c"dual_feasibility_tolerance",
                options.optimality_tolerance.max(1e-10),
            ),
            (
                c"mip_feasibility_tolerance",
                options.integer_tolerance.max(1e-10),
            ),
            (c"small_matrix_value", 1e-12),
        ];
        let interior = options.method == Method::InteriorPoint;
        let words = [
            (c"output_flag", c"false"),
            (
                c"presolve",
                if options.presolve { c"choose" } else { c"off" },
            ),
            (
                if self.problem.integers.is_empty() {
                    c"solver"
                } else {
                    c"mip_lp_solver"
                },
                if interior { c"ipm" } else { c"choose" },
            ),
        ];
        // SAFETY: the instance is valid and the strings end in a zero.
        unsafe {
            for (name, value) in words {
                sys::Highs_setStringOptionValue(self.highs, name.as_ptr(), value.as_ptr());
            }
            for (name, value) in counts {
                sys::Highs_setIntOptionValue(self.highs, name.as_ptr(), value);
            }
            for (name, value) in numbers {
                sys::Highs_setDoubleOptionValue(self.highs, name.as_ptr(), value);
            }
        }
    }

    /// HiGHS repairs a start that does not fit, or goes without it.
    fn start_from(&self, basis: Option<&Basis>) {
        let problem = self.problem;
        if !problem.integers.is_empty() && !problem.start.is_empty() {
            let (columns, levels): (Vec<_>, Vec<_>) = problem
                .start
                .iter()
                .map(|&(j, x)| (j as HighsInt, x))
                .unzip();
            // SAFETY: both arrays have the stated length.
            unsafe {
                sys::Highs_setSparseSolution(
                    self.highs,
                    levels.len() as HighsInt,
                    columns.as_ptr(),
                    levels.as_ptr(),
                )
            };
        } else if let Some(basis) = basis.filter(|_| problem.integers.is_empty()) {
            let codes = |statuses: &[BasisStatus], length: usize| {
                let code = |index| {
                    STATUSES
                        .iter()
                        .position(|status| Some(status) == statuses.get(index))
                };
                (0..length)
                    .map(|index| code(index).unwrap_or(0) as HighsInt)
                    .collect::<Vec<_>>()
            };
            let (columns, rows) = (
                codes(&basis.columns, problem.columns()),
                codes(&basis.rows, problem.rows()),
            );
            // SAFETY: there is a code for each column and row.
            unsafe { sys::Highs_setBasis(self.highs, columns.as_ptr(), rows.as_ptr()) };
        }
    }

    /// The model status, and the limit for which the callback stopped the solve.
    fn run(&self, options: &Options) -> (HighsInt, Option<Limit>) {
        let watch = Watch {
            options,
            limit: OnceLock::new(),
            panic: Mutex::new(None),
        };
        let kinds: &[c_int] = if self.problem.integers.is_empty() {
            &[SIMPLEX_INTERRUPT, IPM_INTERRUPT]
        } else {
            &[MIP_INTERRUPT]
        };
        // SAFETY: `watch` outlives the run, and the callback is removed before it is dropped.
        let status = unsafe {
            sys::Highs_setCallback(
                self.highs,
                Some(callback),
                ptr::from_ref(&watch).cast_mut().cast(),
            );
            for &kind in kinds {
                sys::Highs_startCallback(self.highs, kind);
            }
            sys::Highs_run(self.highs);
            for &kind in kinds {
                sys::Highs_stopCallback(self.highs, kind);
            }
            sys::Highs_getModelStatus(self.highs)
        };
        if let Some(panic) = watch
            .panic
            .into_inner()
            .unwrap_or_else(PoisonError::into_inner)
        {
            resume_unwind(panic);
        }
        (status, watch.limit.get().copied())
    }

    fn count(&self, name: &CStr) -> u64 {
        let mut value = 0;
        // SAFETY: HiGHS writes one `HighsInt`, or nothing.
        unsafe { sys::Highs_getIntInfoValue(self.highs, name.as_ptr(), &mut value) };
        value.max(0) as u64
    }

    /// Its levels and duals already follow our sign rule, in both senses.
    fn answer(&self, status: Status) -> Answer {
        let problem = self.problem;
        let (mut levels, mut column_marginals) =
            (vec![0.0; problem.columns()], vec![0.0; problem.columns()]);
        let (mut row_levels, mut marginals) =
            (vec![0.0; problem.rows()], vec![0.0; problem.rows()]);
        let (mut bound, mut nodes) = (f64::NAN, 0);
        // SAFETY: each array has a place for each column or row, and the two numbers have the
        // types of their items.
        let objective = unsafe {
            sys::Highs_getSolution(
                self.highs,
                levels.as_mut_ptr(),
                column_marginals.as_mut_ptr(),
                row_levels.as_mut_ptr(),
                marginals.as_mut_ptr(),
            );
            sys::Highs_getDoubleInfoValue(self.highs, c"mip_dual_bound".as_ptr(), &mut bound);
            sys::Highs_getInt64InfoValue(self.highs, c"mip_node_count".as_ptr(), &mut nodes);
            sys::Highs_getObjectiveValue(self.highs)
        };
        let iterations = [
            c"simplex_iteration_count",
            c"ipm_iteration_count",
            c"crossover_iteration_count",
        ];
        Answer {
            status,
            objective,
            column_levels: levels,
            column_marginals,
            row_levels,
            row_marginals: marginals,
            basis: self.basis(),
            bound: (!problem.integers.is_empty()).then_some(bound),
            iterations: iterations.iter().map(|name| self.count(name)).sum(),
            nodes: nodes.max(0) as u64,
        }
    }

    fn basis(&self) -> Option<Basis> {
        if self.count(c"basis_validity") == 0 {
            return None;
        }
        let (mut columns, mut rows) = (
            vec![0; self.problem.columns()],
            vec![0; self.problem.rows()],
        );
        // SAFETY: the basis is valid, and there is a place for each column and row.
        unsafe { sys::Highs_getBasis(self.highs, columns.as_mut_ptr(), rows.as_mut_ptr()) };
        let statuses = |codes: Vec<HighsInt>| {
            codes
                .iter()
                .map(|&code| STATUSES.get(code as usize).copied())
                .collect::<Option<_>>()
        };
        Some(Basis {
            columns: statuses(columns)?,
            rows: statuses(rows)?,
        })
    }
}

struct Watch<'a> {
    options: &'a Options,
    limit: OnceLock<Limit>,
    /// A panic of the user's callback, which must not unwind through C++.
    panic: Mutex<Option<Box<dyn Any + Send>>>,
}

unsafe extern "C" fn callback(
    kind: c_int,
    _message: *const c_char,
    state: *const sys::HighsCallbackDataOut,
    reply: *mut sys::HighsCallbackDataIn,
    watch: *mut c_void,
) {
    // SAFETY: `watch` is the one that `Model::run` passed; HiGHS gives valid or null pointers.
    let (watch, state, reply) =
        unsafe { (&*watch.cast::<Watch>(), state.as_ref(), reply.as_mut()) };
    let (Some(state), Some(reply)) = (state, reply) else {
        return;
    };
    let finite = |value: f64| value.is_finite().then_some(value);
    let mut progress = Progress::default();
    match kind {
        SIMPLEX_INTERRUPT => progress.iterations = state.simplex_iteration_count.max(0) as u64,
        IPM_INTERRUPT => progress.iterations = state.ipm_iteration_count.max(0) as u64,
        _ => {
            progress.iterations = state.mip_total_lp_iterations.max(0) as u64;
            progress.nodes = state.mip_node_count.max(0) as u64;
            (progress.objective, progress.bound) =
                (finite(state.mip_primal_bound), finite(state.mip_dual_bound));
        }
    }
    let limit =
        catch_unwind(AssertUnwindSafe(|| watch.options.report(progress))).unwrap_or_else(|panic| {
            *watch.panic.lock().unwrap_or_else(PoisonError::into_inner) = Some(panic);
            Some(Limit::Cancelled)
        });
    if let Some(limit) = limit {
        watch.limit.get_or_init(|| limit);
        reply.user_interrupt = 1;
    }
}
