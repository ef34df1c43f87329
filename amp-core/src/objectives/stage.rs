//! One solve among several: the model as stated, with added rows and an objective of its own.

use std::sync::Arc;

use crate::assembly::program::Action;
use crate::problem::Class;
use crate::problem::expression::{Expressions, Node, Operand, Term};
use crate::problem::logic::{Logic, Owner};
use crate::reformulate::draft::{Draft, Sum};
use crate::{Instance, Model, Options, Problem, Result, Sense, Solution, calculus, reformulate};

const INFINITY: f64 = f64::INFINITY;

/// A model before its rewrite, since the convex side of a term depends on the objective.
#[derive(Debug)]
pub(super) struct Stated {
    /// It has no objective.
    pub source: Problem,
    arena: Expressions,
    logic: Logic,
    class: Option<Class>,
    pub objectives: Vec<Declared>,
}

#[derive(Debug)]
pub(super) struct Declared {
    pub symbol: usize,
    pub name: &'static str,
    pub sense: Sense,
    pub sum: Sum,
}

impl Stated {
    pub fn new<M: Model>(instance: &Instance<M>) -> Result<Self> {
        let (mut source, logic) = match instance.rewritten.as_deref() {
            Some(rewritten) => (rewritten.source.clone(), rewritten.logic.clone()),
            None => (Problem::clone(instance), Logic::default()),
        };
        let mut arena = source
            .expressions
            .take()
            .map(Arc::unwrap_or_clone)
            .unwrap_or_default();
        (source.offset, source.cost, source.hessian) =
            (0.0, vec![0.0; source.columns()].into(), None);
        let mut objectives = Vec::new();
        for step in M::program()
            .steps
            .iter()
            .filter(|step| matches!(step.action, Action::Objective { .. }))
        {
            let (objective, own) = instance.objective(step.symbol)?;
            let entries = (0..)
                .zip(objective.cost)
                .filter(|entry| entry.1 != 0.0)
                .collect();
            let sum = Sum {
                constant: objective.offset,
                entries,
                terms: import(&mut arena, &own, &objective.terms),
            };
            objectives.push(Declared {
                symbol: step.symbol,
                name: objective.name,
                sense: objective.sense,
                sum,
            });
        }
        Ok(Stated {
            source,
            arena,
            logic,
            class: M::program().class,
            objectives,
        })
    }

    pub fn declared(&self, symbol: usize) -> &Declared {
        self.objectives
            .iter()
            .find(|declared| declared.symbol == symbol)
            .expect("the enum names a declared objective")
    }

    /// The true value of an objective at a solution.
    pub fn value(&self, declared: &Declared, solution: &Solution) -> f64 {
        let levels = solution.column_levels();
        declared.sum.linear_value(levels)
            + self
                .arena
                .terms_value(&declared.sum.terms, &|column| levels[column as usize])
    }

    pub fn stage(&self) -> Stage<'_> {
        let mut draft = Draft::new(&self.source);
        for (row, terms) in self.arena.rows() {
            draft.fill(
                row as u32,
                Sum {
                    terms: terms.to_vec(),
                    ..Sum::default()
                },
            );
        }
        Stage {
            stated: self,
            draft,
        }
    }
}

/// Copies terms from one arena to another.
fn import(to: &mut Expressions, from: &Expressions, terms: &[Term]) -> Vec<Term> {
    let copy = |term: &Term| {
        let operand = |operand| {
            let form = from.form(operand);
            let terms = import(to, from, form.terms);
            to.add_form(form.constant, form.entries(), &terms)
        };
        let operands: Vec<Operand> = from.operands(term.node).map(operand).collect();
        let node = match term.node {
            Node::Piecewise(_, points) => {
                Node::Piecewise(operands[0], to.add_points(from.points(points)))
            }
            Node::Element(element) => {
                let (kernel, _, data) = from.element(element);
                to.add_element(kernel, &operands, data)
            }
            node => to.with_operands(node, &operands),
        };
        Term { node, ..*term }
    };
    terms.iter().map(copy).collect()
}

#[derive(Clone)]
pub(super) struct Stage<'a> {
    stated: &'a Stated,
    draft: Draft,
}

impl Stage<'_> {
    /// Adds a row that keeps an objective at `level` or better.
    pub fn hold(&mut self, declared: &Declared, level: f64) {
        let (lower, upper) = if declared.sense == Sense::Maximize {
            (level, INFINITY)
        } else {
            (-INFINITY, level)
        };
        self.draft.serve(Owner::Declared(declared.name));
        self.draft.row("hold", lower, declared.sum.clone(), upper);
    }

    /// The cost of missing a target, at these prices for each unit under and over it.
    pub fn deviation(&mut self, declared: &Declared, target: f64, under: f64, over: f64) -> Sum {
        self.draft.serve(Owner::Declared(declared.name));
        let (mut body, mut cost) = (declared.sum.clone(), Sum::default());
        // A side that is free of charge is left open, which keeps a convex objective on its convex side.
        let mut side = |role, sign: f64, price: f64, other_price: f64| {
            if price == 0.0 && other_price >= 0.0 {
                return -sign * INFINITY;
            }
            let column = self.draft.column(role, 0.0, INFINITY);
            body.entries.push((column, sign));
            cost.entries.push((column, price));
            target
        };
        let (lower, upper) = (
            side("under", 1.0, under, over),
            side("over", -1.0, over, under),
        );
        self.draft.row("goal", lower, body, upper);
        cost
    }

    pub fn optimize(self, declared: &Declared, options: &Options) -> Result<Solution> {
        self.solve(declared.name, declared.sense, declared.sum.clone(), options)
    }

    pub fn solve(
        mut self,
        name: &'static str,
        sense: Sense,
        objective: Sum,
        options: &Options,
    ) -> Result<Solution> {
        (self.draft.problem.objective_name, self.draft.problem.sense) = (name.into(), sense);
        self.draft.fill_objective(objective);
        let mut problem = self
            .draft
            .finish(Some(self.stated.arena.clone()), Vec::new());
        let arena = problem
            .expressions
            .take()
            .map(Arc::unwrap_or_clone)
            .unwrap_or_default();
        reformulate::rewrite(
            &mut problem,
            arena,
            self.stated.logic.clone(),
            self.stated.class,
        )?;
        calculus::extract_quadratic(&mut problem)?;
        crate::solve::solve(Arc::new(problem), options)
    }
}
