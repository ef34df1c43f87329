use std::sync::Arc;
use std::time::{Duration, Instant};

use super::deadline::Deadline;
use super::monitor::Monitor;
use super::{Backend, Basis, CancelToken, Progress, Solver, WarmStart, gap};
use crate::error::Limit;
use crate::{Error, Result};

/// How to solve. A back end reads the settings with the `get_` methods.
///
/// ```
/// use std::time::Duration;
///
/// let options = amp_core::Options::new().time_limit(Duration::from_secs(10)).gap(0.01);
/// assert_eq!(options.get_gap(), 0.01);
/// ```
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) solver: Solver,
    pub(crate) method: Method,
    pub(crate) presolve: bool,
    pub(crate) relax: bool,
    time_limit: Option<Duration>,
    /// Takes over from `time_limit` once a solve has begun.
    deadline: Option<Deadline>,
    pub(crate) iteration_limit: Option<u64>,
    pub(crate) node_limit: Option<u64>,
    pub(crate) threads: Option<usize>,
    pub(crate) gap: f64,
    pub(crate) absolute_gap: f64,
    pub(crate) feasibility_tolerance: f64,
    pub(crate) optimality_tolerance: f64,
    pub(crate) integer_tolerance: f64,
    pub(crate) explain_time: Duration,
    pub(crate) warm_start: Option<Arc<WarmStart>>,
    /// A start by position, which goes before `warm_start`.
    pub(crate) basis: Option<Arc<Basis>>,
    pub(crate) monitor: Monitor,
    /// An earlier answer to this problem has failed the check.
    pub(crate) is_retry: bool,
}

/// A solution method.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The solver's choice.
    Automatic,
    /// The dual simplex method.
    DualSimplex,
    /// The primal simplex method.
    PrimalSimplex,
    /// An interior point method. Clarabel's gives no basis.
    #[doc(alias("barrier", "IPM"))]
    InteriorPoint,
    /// Successive linear programming, for smooth models in the default build. Its optima are local.
    #[doc(alias = "SLP")]
    SuccessiveLinear,
    /// The nonlinear solver, even where the model is a convex quadratic or cone problem.
    Nonlinear,
}

impl Method {
    /// Whether it searches for a local optimum, whatever the problem.
    pub(crate) fn is_local(self) -> bool {
        matches!(self, Method::SuccessiveLinear | Method::Nonlinear)
    }

    /// As in "has no … method".
    pub(crate) fn name(self) -> &'static str {
        match self {
            Method::Automatic => "automatic",
            Method::DualSimplex => "dual simplex",
            Method::PrimalSimplex => "primal simplex",
            Method::InteriorPoint => "interior point",
            Method::SuccessiveLinear => "successive linear",
            Method::Nonlinear => "nonlinear",
        }
    }
}

impl Default for Options {
    fn default() -> Self {
        Options {
            solver: Solver::Automatic,
            method: Method::Automatic,
            presolve: true,
            relax: false,
            time_limit: None,
            deadline: None,
            iteration_limit: None,
            node_limit: None,
            threads: None,
            gap: 1e-7,
            absolute_gap: 0.0,
            feasibility_tolerance: 1e-7,
            optimality_tolerance: 1e-7,
            integer_tolerance: 1e-6,
            explain_time: Duration::from_secs(5),
            warm_start: None,
            basis: None,
            monitor: Monitor::default(),
            is_retry: false,
        }
    }
}

macro_rules! settings {
    ($($(#[$doc:meta])* $field:ident($given:ty), $getter:ident -> $kept:ty;)*) => {$(
        $(#[$doc])*
        #[must_use]
        pub fn $field(mut self, $field: $given) -> Self {
            self.$field = $field.into();
            self
        }

        #[doc = concat!("What [`Options::", stringify!($field), "`] set.")]
        pub fn $getter(&self) -> $kept {
            self.$field
        }
    )*};
}

impl Options {
    /// The default options.
    pub fn new() -> Self {
        Options::default()
    }

    /// The solver.
    #[must_use]
    pub fn solver(self, solver: Solver) -> Self {
        Options { solver, ..self }
    }

    /// The longest that a solve may take, with its presolve, its check and its explanation.
    #[must_use]
    pub fn time_limit(mut self, time_limit: Duration) -> Self {
        (self.time_limit, self.deadline) = (Some(time_limit), None);
        self
    }

    /// What [`Options::time_limit`] set or, in a back end, what is left of it.
    pub fn get_time_limit(&self) -> Option<Duration> {
        self.deadline.map_or(self.time_limit, Deadline::time_left)
    }

    settings! {
        /// The method.
        method(Method), get_method -> Method;
        /// Whether to simplify the problem first. On by default.
        presolve(bool), get_presolve -> bool;
        /// Whether to let integer columns take any value within their bounds.
        relax(bool), get_relax -> bool;
        /// The most iterations.
        iteration_limit(u64), get_iteration_limit -> Option<u64>;
        /// The most branch-and-bound nodes.
        node_limit(u64), get_node_limit -> Option<u64>;
        /// The threads of a large integer search; by default one for each core. The same model, options
        /// and number of threads give the same answer. Under a node or iteration limit there is one.
        threads(usize), get_threads -> Option<usize>;
        /// The relative gap at which an integer search stops; 1e-7 by default.
        gap(f64), get_gap -> f64;
        /// The search also stops once its bound is this near the objective, in the objective's unit; 0 by
        /// default.
        absolute_gap(f64), get_absolute_gap -> f64;
        /// How far a row or bound may be violated; 1e-7 by default.
        feasibility_tolerance(f64), get_feasibility_tolerance -> f64;
        /// How far a marginal may have the wrong sign; 1e-7 by default.
        optimality_tolerance(f64), get_optimality_tolerance -> f64;
        /// How far from a whole number an integer column may be during the search; 1e-6 by default.
        integer_tolerance(f64), get_integer_tolerance -> f64;
        /// The longest that the search for the cause of an infeasible model may take; 5 s by default.
        /// Zero names only what the solver's proof shows.
        explain_time(Duration), get_explain_time -> Duration;
    }

    /// Solves with a back end of your own.
    #[must_use]
    pub fn backend(self, backend: impl Backend + 'static) -> Self {
        self.solver(Solver::Custom(Arc::new(backend)))
    }

    /// Starts from `&solution`, or from a [`WarmStart`] kept of one, matched by label: from the basis
    /// for an LP, and from the levels for an integer or nonlinear model.
    #[must_use]
    pub fn warm_start(mut self, start: impl Into<WarmStart>) -> Self {
        self.warm_start = Some(Arc::new(start.into()));
        self
    }

    /// Calls `callback` now and then during the solve, and once at its end.
    #[must_use]
    pub fn progress(mut self, callback: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        self.monitor.callback = Some(Arc::new(callback));
        self
    }

    /// Stops the solve soon after `token`, or a clone of it, is cancelled.
    #[must_use]
    pub fn cancel(mut self, token: CancelToken) -> Self {
        self.monitor.token = Some(token);
        self
    }

    /// Writes an iteration log to standard error. Off by default.
    #[must_use]
    pub fn log(mut self, log: bool) -> Self {
        self.monitor.log = log.then(Arc::default);
        self
    }

    /// For back ends: reports progress to the callback and the log, and says whether to stop.
    /// `started` counts only where the back end is called directly, not by a solve.
    pub fn poll(&self, started: Instant, progress: Progress) -> Option<Limit> {
        match self.deadline {
            Some(_) => self.report(progress),
            None => self.clone().started_at(started).report(progress),
        }
    }

    /// [`Options::poll`] within a solve.
    pub(crate) fn report(&self, progress: Progress) -> Option<Limit> {
        self.monitor.report(self.deadline(), &progress, false);
        let passed = |count, limit: Option<u64>| limit.is_some_and(|limit| count > limit);
        self.interruption()
            .or(passed(progress.iterations, self.iteration_limit).then_some(Limit::Iterations))
            .or(passed(progress.nodes, self.node_limit).then_some(Limit::Nodes))
    }

    /// Whether the solve was cancelled or is out of time.
    pub(crate) fn interruption(&self) -> Option<Limit> {
        if (self.monitor.token.as_ref()).is_some_and(CancelToken::is_cancelled) {
            return Some(Limit::Cancelled);
        }
        (self.deadline.is_some_and(Deadline::has_passed)).then_some(Limit::Time)
    }

    /// Whether there is a time limit or a token.
    pub(crate) fn can_be_interrupted(&self) -> bool {
        self.monitor.token.is_some() || self.get_time_limit().is_some()
    }

    /// These options with the clock running, if it is not yet. Their clones share the deadline.
    pub(crate) fn started(&self) -> Options {
        self.clone().started_at(Instant::now())
    }

    fn started_at(mut self, started: Instant) -> Options {
        (self.deadline).get_or_insert(Deadline::new(started, self.time_limit));
        self
    }

    pub(crate) fn deadline(&self) -> Deadline {
        self.deadline
            .unwrap_or_else(|| Deadline::new(Instant::now(), self.time_limit))
    }

    /// These options for a phase that gets at most `span` of the time that is left.
    pub(crate) fn within(mut self, span: Duration) -> Options {
        self.deadline = Some(self.deadline().within(span));
        self
    }

    /// The options for completing a point that is in hand: they allow at least the deadline's
    /// [grace](Deadline::grace), and only that if the solve has been cancelled.
    pub(crate) fn with_grace(mut self) -> Options {
        let deadline = self.deadline();
        self.deadline = Some(deadline.with_grace());
        if self.interruption() == Some(Limit::Cancelled) {
            self.monitor.token = None;
            return self.within(deadline.grace());
        }
        self
    }

    /// The distance from this objective to its bound at which a search may stop.
    pub(crate) fn allowed_gap(&self, objective: f64) -> f64 {
        gap::margin(objective, self.gap).max(self.absolute_gap)
    }

    /// These options for a problem whose objective, times `unit`, is the present one's.
    pub(crate) fn with_objective_unit(mut self, unit: f64) -> Options {
        self.monitor.scale_objective(unit);
        self.absolute_gap /= unit;
        self
    }

    /// The options for a solve inside another, which may have another objective: no absolute gap, warm
    /// start, log or callback.
    pub(crate) fn inner(&self) -> Options {
        let mut inner = self.clone().absolute_gap(0.0);
        (inner.warm_start, inner.monitor.callback, inner.monitor.log) = (None, None, None);
        inner.basis = None;
        inner
    }

    /// [`Options::inner`], without the limits on iterations and nodes, which count the outer solve's.
    pub(crate) fn uncounted(&self) -> Options {
        Options {
            iteration_limit: None,
            node_limit: None,
            ..self.inner()
        }
    }

    pub(crate) fn validate(&self) -> Result<()> {
        if let Some(threads) = self.threads.filter(|threads| !(1..=1024).contains(threads)) {
            return Err(Error::Invalid(format!(
                "the option `threads` is {threads}: give it a number from 1 to 1024"
            )));
        }
        if !(0.0..=f64::MAX).contains(&self.absolute_gap) {
            return Err(Error::Invalid(format!(
                "the option `absolute_gap` is {}: give it a finite amount of 0 or more",
                self.absolute_gap
            )));
        }
        for (name, value, least, most) in [
            ("gap", self.gap, 0.0, f64::MAX),
            (
                "feasibility_tolerance",
                self.feasibility_tolerance,
                1e-12,
                1e-2,
            ),
            (
                "optimality_tolerance",
                self.optimality_tolerance,
                1e-12,
                1e-2,
            ),
            ("integer_tolerance", self.integer_tolerance, 1e-12, 0.1),
        ] {
            if !(least..=most).contains(&value) {
                let wanted = if least == 0.0 {
                    "a fraction of 0 or more, such as 0.01 for 1%".to_owned()
                } else {
                    format!("a value from {least:e} to {most}")
                };
                return Err(Error::Invalid(format!(
                    "the option `{name}` is {value}: give it {wanted}"
                )));
            }
        }
        Ok(())
    }
}
