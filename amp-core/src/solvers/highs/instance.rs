//! One problem inside HiGHS. Every call into C is here, and every return code is looked at.

use std::ffi::{CStr, c_int, c_void};
use std::ptr;

use highs_sys as sys;
use sys::HighsInt;

use super::callback::{IPM_INTERRUPT, MIP_INTERRUPT, SIMPLEX_INTERRUPT, Watch, callback};
use super::settings::{Setting, Value};
use crate::error::Limit;
use crate::solvers::{Answer, Basis, BasisStatus, Options, Status};
use crate::{Error, Problem, Result};

/// The basis statuses, each at the position of its code in HiGHS.
const STATUSES: [BasisStatus; 4] = [
    BasisStatus::Lower,
    BasisStatus::Basic,
    BasisStatus::Upper,
    BasisStatus::Zero,
];

/// How a run ended.
pub(super) struct Ending {
    pub model_status: HighsInt,
    pub has_failed: bool,
    /// The limit for which our callback stopped it.
    pub interruption: Option<Limit>,
}

/// An error unless the return code says that the call succeeded, perhaps with a warning.
fn require(code: HighsInt, what: impl std::fmt::Display) -> Result<()> {
    if code == sys::STATUS_ERROR {
        return Err(Error::Solver(format!("it refused {what}")));
    }
    Ok(())
}

/// A HiGHS instance that holds `problem`. `highs` is valid until it is dropped.
pub(super) struct Instance<'a> {
    highs: *mut c_void,
    problem: &'a Problem,
}

impl Drop for Instance<'_> {
    fn drop(&mut self) {
        // SAFETY: the instance is valid and is not used again.
        unsafe { sys::Highs_destroy(self.highs) }
    }
}

impl<'a> Instance<'a> {
    pub fn new(problem: &'a Problem, settings: &[Setting]) -> Result<Self> {
        let size = |count: usize| {
            HighsInt::try_from(count)
                .map_err(|_| Error::Unsupported("the problem is too large for HiGHS".into()))
        };
        let (rows, columns, nonzeros) = (
            size(problem.rows())?,
            size(problem.columns())?,
            size(problem.nonzeros())?,
        );
        let bounds = [&problem.cost, &problem.column_lower, &problem.column_upper];
        assert!(
            bounds.iter().all(|list| list.len() == problem.columns())
                && problem.row_lower.len() == problem.rows()
                && problem.row_upper.len() == problem.rows(),
            "a problem has a cost and bounds for each column, and bounds for each row"
        );
        let model = Instance {
            // SAFETY: the call has no preconditions.
            highs: unsafe { sys::Highs_create() },
            problem,
        };
        settings
            .iter()
            .try_for_each(|&setting| model.set(setting))?;
        let mut kinds = vec![sys::VAR_TYPE_CONTINUOUS; problem.columns()];
        for &column in &problem.integers {
            kinds[column as usize] = sys::VAR_TYPE_INTEGER;
        }
        let starts = problem.matrix.proper_indptr();
        // SAFETY: the costs and bounds have the lengths asserted above, and a sparse matrix has
        // `rows + 1` starts and `nonzeros` entries. Its `u32` indices are below the counts, so they
        // read the same as `HighsInt`. HiGHS copies everything.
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
        require(status, "the problem; it takes coefficients below 1e15")?;
        Ok(model)
    }

    fn set(&self, (name, value): Setting) -> Result<()> {
        let (highs, text) = (self.highs, name.as_ptr());
        // SAFETY: the instance is valid and the strings end in a zero.
        let code = unsafe {
            match value {
                Value::Word(word) => sys::Highs_setStringOptionValue(highs, text, word.as_ptr()),
                Value::Count(count) => sys::Highs_setIntOptionValue(highs, text, count),
                Value::Number(number) => sys::Highs_setDoubleOptionValue(highs, text, number),
            }
        };
        require(code, format_args!("the option {name:?}"))
    }

    /// Says whether HiGHS took the start, if there is one. It repairs one that does not fit.
    pub fn start_from(&self, basis: Option<&Basis>) -> bool {
        let problem = self.problem;
        let code = if !problem.integers.is_empty() && !problem.start.is_empty() {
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
            }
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
            unsafe { sys::Highs_setBasis(self.highs, columns.as_ptr(), rows.as_ptr()) }
        } else {
            sys::STATUS_OK
        };
        code != sys::STATUS_ERROR
    }

    pub fn run(&self, options: &Options) -> Ending {
        let watch = Watch::new(options);
        let kinds: &[c_int] = if self.problem.integers.is_empty() {
            &[SIMPLEX_INTERRUPT, IPM_INTERRUPT]
        } else {
            &[MIP_INTERRUPT]
        };
        let data = ptr::from_ref(&watch).cast_mut().cast();
        // SAFETY: the instance is valid. HiGHS calls back only within `Highs_run`, which `watch`
        // outlives, and a later run sets its own callback first.
        let (codes, model_status) = unsafe {
            let mut codes = vec![sys::Highs_setCallback(self.highs, Some(callback), data)];
            codes.extend(
                kinds
                    .iter()
                    .map(|&kind| sys::Highs_startCallback(self.highs, kind)),
            );
            if !codes.contains(&sys::STATUS_ERROR) {
                codes.push(sys::Highs_run(self.highs));
            }
            (codes, sys::Highs_getModelStatus(self.highs))
        };
        Ending {
            model_status,
            has_failed: codes.contains(&sys::STATUS_ERROR),
            interruption: watch.finish(),
        }
    }

    fn count(&self, name: &CStr) -> Result<u64> {
        let mut value = 0;
        // SAFETY: HiGHS writes one `HighsInt`, or nothing.
        let code = unsafe { sys::Highs_getIntInfoValue(self.highs, name.as_ptr(), &mut value) };
        require(code, format_args!("to give {name:?}"))?;
        Ok(value.max(0) as u64)
    }

    pub fn has_feasible_point(&self) -> Result<bool> {
        Ok(self.count(c"primal_solution_status")? == sys::SOLUTION_STATUS_FEASIBLE as u64)
    }

    /// Its levels and duals already follow our sign rule, in both senses.
    pub fn answer(&self, status: Status) -> Result<Answer> {
        let problem = self.problem;
        let (mut levels, mut column_marginals) =
            (vec![0.0; problem.columns()], vec![0.0; problem.columns()]);
        let (mut row_levels, mut marginals) =
            (vec![0.0; problem.rows()], vec![0.0; problem.rows()]);
        let (mut bound, mut nodes) = (f64::NAN, 0);
        // SAFETY: each array has a place for each column or row, and the two numbers have the
        // types of their items.
        let (codes, objective) = unsafe {
            let codes = [
                sys::Highs_getSolution(
                    self.highs,
                    levels.as_mut_ptr(),
                    column_marginals.as_mut_ptr(),
                    row_levels.as_mut_ptr(),
                    marginals.as_mut_ptr(),
                ),
                sys::Highs_getDoubleInfoValue(self.highs, c"mip_dual_bound".as_ptr(), &mut bound),
                sys::Highs_getInt64InfoValue(self.highs, c"mip_node_count".as_ptr(), &mut nodes),
            ];
            (codes, sys::Highs_getObjectiveValue(self.highs))
        };
        (codes.into_iter()).try_for_each(|code| require(code, "to give its solution"))?;
        let iterations = [
            c"simplex_iteration_count",
            c"ipm_iteration_count",
            c"crossover_iteration_count",
        ];
        Ok(Answer {
            status,
            objective,
            column_levels: levels,
            column_marginals,
            row_levels,
            row_marginals: marginals,
            basis: self.basis()?,
            bound: (!problem.integers.is_empty()).then_some(bound),
            iterations: iterations
                .iter()
                .map(|name| self.count(name))
                .sum::<Result<_>>()?,
            nodes: nodes.max(0) as u64,
        })
    }

    fn basis(&self) -> Result<Option<Basis>> {
        if self.count(c"basis_validity")? == 0 {
            return Ok(None);
        }
        let (mut columns, mut rows) = (
            vec![0; self.problem.columns()],
            vec![0; self.problem.rows()],
        );
        // SAFETY: the basis is valid, and there is a place for each column and row.
        let code =
            unsafe { sys::Highs_getBasis(self.highs, columns.as_mut_ptr(), rows.as_mut_ptr()) };
        require(code, "to give its basis")?;
        let statuses = |codes: Vec<HighsInt>| {
            codes
                .iter()
                .map(|&code| STATUSES.get(code as usize).copied())
                .collect::<Option<_>>()
        };
        let both = statuses(columns).zip(statuses(rows));
        Ok(both.map(|(columns, rows)| Basis { columns, rows }))
    }
}
