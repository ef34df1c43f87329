use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;
use std::sync::Arc;

use super::build::{Built, Objective};
use super::program::{Action, Program};
use super::read::Scope;
use super::results::Results;
use super::timing::Timing;
use super::write::Extras;
use crate::data::Inputs;
use crate::problem::expression::Expressions;
use crate::{Options, Problem, Result, Solution, reformulate};

/// The `Data` of a `model!`, for code that works with any model. Only the macro implements it.
pub trait Model: Clone + Send + Sync + 'static {
    /// The model's solution, with a field for each variable, equation and report.
    type Solution: Deref<Target = Solution>
        + Clone
        + fmt::Debug
        + fmt::Display
        + Send
        + Sync
        + 'static;

    #[doc(hidden)]
    fn program() -> &'static Program;

    #[doc(hidden)]
    fn to_inputs(&self) -> Inputs;

    #[doc(hidden)]
    fn from_inputs(inputs: &mut Inputs) -> Self;

    #[doc(hidden)]
    fn solution(results: Results) -> Self::Solution;

    /// Checks the data and generates the matrices.
    fn build(&self) -> Result<Instance<Self>> {
        build(self, None)
    }
}

/// Gives a model's computed parameters and sets their types.
#[doc(hidden)]
pub trait Computes {
    type Computed;

    fn computed(scope: &Scope) -> Self::Computed;
}

/// A model with its data, generated and not yet solved. It dereferences to its [`Problem`].
pub struct Instance<M> {
    pub(crate) problem: Arc<Problem>,
    built: Arc<Built>,
    model: PhantomData<M>,
}

/// Builds the whole model, or the sub-model with this symbol.
pub fn build<M: Model>(data: &M, submodel: Option<usize>) -> Result<Instance<M>> {
    let (problem, built) = super::build::build(M::program(), data.to_inputs(), submodel)?;
    Ok(Instance {
        problem: Arc::new(problem),
        built: Arc::new(built),
        model: PhantomData,
    })
}

impl<M: Model> Instance<M> {
    /// Solves the model with the default options.
    pub fn solve(&self) -> Result<M::Solution> {
        self.solve_with(&Options::default())
    }

    /// Solves the model.
    pub fn solve_with(&self, options: &Options) -> Result<M::Solution> {
        self.typed(crate::solve::solve(self.problem.clone(), options)?)
    }

    /// Solves the model, adding grid points around the solution until those beside it, and the
    /// error of every function, are within `tolerance`: relative to the value, or to 1 if that is larger.
    ///
    /// A grid grows past an end at which the solution stands. With integer variables, or curvature
    /// that needs them, the status is [`LocallyOptimal`](crate::Status::LocallyOptimal).
    pub fn refine(&self, tolerance: f64) -> Result<M::Solution> {
        self.refine_with(tolerance, &Options::default())
    }

    /// [`Instance::refine`] with options. The time limit is for all the solves together.
    pub fn refine_with(&self, tolerance: f64, options: &Options) -> Result<M::Solution> {
        let solve = crate::solve::solve;
        self.typed(reformulate::refine(
            &self.problem,
            tolerance,
            options,
            solve,
        )?)
    }

    /// How long each statement took to generate, the slowest first. Rewriting logic and `abs` as
    /// rows belongs to no statement, and reports wait for the solve.
    pub fn timings(&self) -> Vec<Timing> {
        self.built.stopwatch.timings(M::program())
    }

    /// The declared objective with this symbol, and the arena that holds its terms that are not linear.
    pub(crate) fn objective(&self, symbol: usize) -> Result<(Objective, Expressions)> {
        let step = M::program()
            .steps
            .iter()
            .find(|step| step.symbol == symbol && matches!(step.action, Action::Objective { .. }))
            .expect("an objective has a step");
        let mut extras = Extras::default();
        let objective =
            super::build::objective(&self.built.scope, step, self.column_names(), &mut extras)?;
        Ok((objective, extras.expressions.arena))
    }

    /// Works out the reports of a solution whose first rows and columns are this instance's, and
    /// gives it the model's types.
    pub(crate) fn typed(&self, solution: Solution) -> Result<M::Solution> {
        Results::new(M::program(), &self.built, solution).map(M::solution)
    }
}

impl<M: Computes> Instance<M> {
    /// The parameters and sets that the model worked out, as its last step left them: a struct with a field for each.
    pub fn computed(&self) -> M::Computed {
        M::computed(&self.built.scope)
    }
}

impl<M> Deref for Instance<M> {
    type Target = Problem;

    fn deref(&self) -> &Problem {
        &self.problem
    }
}

impl<M> Clone for Instance<M> {
    fn clone(&self) -> Self {
        Instance {
            problem: self.problem.clone(),
            built: self.built.clone(),
            model: PhantomData,
        }
    }
}

impl<M> fmt::Debug for Instance<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Instance")
            .field("name", &self.name())
            .field("rows", &self.rows())
            .field("columns", &self.columns())
            .field("nonzeros", &self.nonzeros())
            .finish()
    }
}
