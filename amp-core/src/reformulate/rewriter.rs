//! The walk over a model's objective and rows that replaces each term that it can.

use std::cell::OnceCell;
use std::collections::{BTreeMap, HashMap};

use super::draft::{Draft, OwnerNames, Sum};
use super::fraction::Fraction;
use super::products::is_switched;
use super::range::{self, Range};
use crate::problem::Class;
use crate::problem::expression::{Expressions, Node, Operand, Term};
use crate::problem::logic::{Logic, Mesh, Owner, Trail};
use crate::{Error, Problem, Result, Sense};

/// The ways in which a solver would gain by misstating a term. A term that is only pushed down
/// may be replaced by anything that cannot go below it, and the other way round.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Push {
    pub down: bool,
    pub up: bool,
}

impl Push {
    pub const BOTH: Push = Push {
        down: true,
        up: true,
    };

    /// The push on the body of a row, from those of its bounds that the body can reach.
    pub fn of_row(lower: f64, body: Range, upper: f64) -> Self {
        Push {
            down: body.high > upper,
            up: body.low < lower,
        }
    }

    /// The push on something that is multiplied by `factor`.
    pub fn times(self, factor: f64) -> Self {
        match factor {
            0.0 => Push::default(),
            ..0.0 => Push {
                down: self.up,
                up: self.down,
            },
            _ => self,
        }
    }

    pub fn or(self, other: Push) -> Self {
        Push {
            down: self.down || other.down,
            up: self.up || other.up,
        }
    }
}

/// How a node is replaced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// `abs`, `min`, `max` or `piecewise`.
    Kinked,
    /// A product in which all factors but one are made of binaries.
    Switched,
    /// By its interpolation on this mesh.
    Gridded(usize),
    /// Not at all.
    Smooth,
}

pub(super) struct Rewriter<'a> {
    pub source: &'a Problem,
    pub arena: &'a Expressions,
    pub logic: &'a Logic,
    class: Option<Class>,
    /// The source, with semicontinuous columns allowed to be zero.
    pub widened: Problem,
    pub draft: Draft,
    pub trail: Trail,
    pub ranges: Vec<Range>,
    pub implied: OnceCell<Vec<Range>>,
    /// The meshes that each column is in.
    pub meshes_of: HashMap<u32, Vec<usize>>,
    /// The product of a binary and a column, with the pushes that its rows withstand so far.
    pub products: HashMap<(u32, u32), (u32, Push)>,
    /// A copy of the arena, made once a term stays.
    kept: Option<Expressions>,
    /// The first function that took binaries, as the start of a message.
    first_branching: Option<String>,
}

/// Rewrites a problem that has an arena. `meshes` replaces those that the grid statements give.
pub(super) fn run(
    source: &Problem,
    logic: &Logic,
    class: Option<Class>,
    meshes: Option<Vec<Mesh>>,
) -> Result<(Problem, Trail)> {
    let mut widened = source.clone();
    for &column in &logic.semicontinuous {
        let column = column as usize;
        widened.column_lower[column] = source.column_lower.at(column).min(0.0);
        widened.column_upper[column] = source.column_upper.at(column).max(0.0);
    }
    let mut rewriter = Rewriter {
        source,
        arena: source
            .expressions
            .as_deref()
            .expect("a source has an arena"),
        logic,
        class,
        draft: Draft::new(&widened),
        trail: Trail::default(),
        ranges: range::declared(&widened),
        widened,
        implied: OnceCell::new(),
        meshes_of: HashMap::new(),
        products: HashMap::new(),
        kept: None,
        first_branching: None,
    };
    rewriter.listed_values();
    rewriter.lay_meshes(meshes)?;
    rewriter.semicontinuous()?;
    rewriter.statements()?;
    rewriter.keep_weights_adjacent();
    rewriter.finish()
}

impl Rewriter<'_> {
    fn statements(&mut self) -> Result<()> {
        let (source, arena) = (self.source, self.arena);
        // Large arrays fill much faster when their memory is asked for at once.
        let (mut parts, mut nonzeros) = (0, 0);
        for term in arena
            .rows()
            .flat_map(|(_, terms)| terms)
            .chain(arena.objective())
        {
            if let Node::Abs(only) = term.node {
                (parts, nonzeros) = (parts + 1, nonzeros + arena.form(only).entries().len() + 2);
            }
        }
        self.draft.reserve(parts, 2 * parts, nonzeros);
        self.draft.serve(Owner::Objective);
        let down = source.sense == Sense::Minimize;
        let sum = self.replace_terms(arena.objective(), Push { down, up: !down })?;
        self.draft.fill_objective(sum);
        for (row, terms) in arena.rows() {
            self.draft.serve(Owner::Row(row as u32));
            let (lower, upper) = (source.row_lower.at(row), source.row_upper.at(row));
            // In `0 <= abs(x) <= 5` the lower bound is idle. A row with one bound keeps its push
            // even then, so that it still holds if the bound is moved.
            let body = match source.matrix.outer_view(row) {
                Some(entries) if lower.is_finite() && upper.is_finite() => self.sum_range(
                    &self.ranges,
                    entries.iter().map(|(column, &a)| (column as u32, a)),
                    terms,
                ),
                _ => Range::ALL,
            };
            let sum = self.replace_terms(terms, Push::of_row(lower, body, upper))?;
            self.draft.fill(row as u32, sum);
        }
        for (row, rule) in &self.logic.rules {
            self.draft.serve(Owner::Row(*row));
            self.rule(*row, rule)?;
        }
        Ok(())
    }

    fn finish(mut self) -> Result<(Problem, Trail)> {
        let arena = self.kept.take().filter(|_| self.draft.has_terms());
        let meshes = self.mesh_columns();
        self.trail.row_owners = self.draft.row_owners();
        let problem = self.draft.finish(arena, meshes);
        if let (Some(place), Some(_), None) = (
            self.first_branching,
            &problem.expressions,
            Fraction::of(&problem),
        ) {
            return Err(Error::Unsupported(format!(
                "{place} is not on its convex side, so it needs binary variables, which a model with smooth nonlinear terms cannot have. Give the variables of those terms a `grid`"
            )));
        }
        require_class(&problem, self.class, &self.trail.row_owners)?;
        Ok((problem, self.trail))
    }

    pub fn mesh_columns(&self) -> Vec<Vec<u32>> {
        self.trail
            .meshes
            .iter()
            .map(|mesh| mesh.columns.clone())
            .collect()
    }

    pub fn kind(&self, node: Node) -> Kind {
        match node {
            Node::Abs(_) | Node::Min(_) | Node::Max(_) | Node::Piecewise(..) => Kind::Kinked,
            _ if is_switched(self.source, self.arena, node) => Kind::Switched,
            _ => self.mesh_of(node).map_or(Kind::Smooth, Kind::Gridded),
        }
    }

    /// What stands for an operand that is pushed in these ways.
    pub fn replace(&mut self, operand: Operand, push: Push) -> Result<Sum> {
        let form = self.arena.form(operand);
        let mut sum = Sum::linear_part(&form);
        if !form.is_linear() {
            sum.add(1.0, &self.replace_terms(form.terms, push)?);
        }
        Ok(sum)
    }

    fn replace_terms(&mut self, terms: &[Term], push: Push) -> Result<Sum> {
        let mut sum = Sum::default();
        crate::data::memory::reserve(&mut sum.entries, 2 * terms.len());
        // The curvature that counts is that of all the terms on one mesh together.
        let mut gridded = BTreeMap::<usize, Vec<Term>>::new();
        for &Term { coefficient, node } in terms {
            let push = push.times(coefficient);
            let replaced = match self.kind(node) {
                Kind::Kinked => {
                    self.add_kink(&mut sum, coefficient, node, push)?;
                    continue;
                }
                Kind::Switched => self.switched_product(node, push)?,
                Kind::Smooth => self.keep(node, push)?,
                Kind::Gridded(mesh) => {
                    gridded
                        .entry(mesh)
                        .or_default()
                        .push(Term { coefficient, node });
                    continue;
                }
            };
            sum.add(coefficient, &replaced);
        }
        for (mesh, terms) in gridded {
            sum.add(1.0, &self.interpolate(mesh, terms, push)?);
        }
        Ok(sum)
    }

    /// A smooth node, with whatever can be replaced inside it replaced.
    fn keep(&mut self, mut node: Node, push: Push) -> Result<Sum> {
        let arena = self.arena;
        self.kept.get_or_insert_with(|| arena.clone());
        if arena
            .find(node, &|inner| self.kind(inner) != Kind::Smooth)
            .is_some()
        {
            let mut sums = Vec::new();
            for (position, operand) in arena.operands(node).enumerate() {
                let push = self
                    .slope_sign(node, position, push)
                    .map_or(Push::BOTH, |sign| push.times(sign));
                sums.push(self.replace(operand, push)?);
            }
            let kept = self.kept.as_mut().expect("the copy was just made");
            let operands: Vec<_> = sums
                .iter()
                .map(|sum| kept.add_form(sum.constant, &sum.entries, &sum.terms))
                .collect();
            node = kept.with_operands(node, &operands);
        }
        Ok(Sum {
            terms: vec![Term {
                coefficient: 1.0,
                node,
            }],
            ..Sum::default()
        })
    }

    /// The sign of a node's slope in one operand, where it holds for whatever may replace the operand.
    fn slope_sign(&self, node: Node, position: usize, push: Push) -> Option<f64> {
        let linear_sign = |other: Operand| {
            self.range(other)
                .sign()
                .filter(|_| self.arena.form(other).is_linear())
        };
        match (node, position) {
            (Node::Sqrt(_), _) => Some(1.0),
            (Node::Square(only), _) if !push.up => self.range(only).sign(),
            (Node::Product(_, other) | Node::Ratio(_, other), 0) | (Node::Product(other, _), 1) => {
                linear_sign(other)
            }
            // Only a replacement that errs away from zero keeps the denominator's sign.
            (Node::Ratio(above, below), 1) => {
                linear_sign(above).map(|sign| -sign).filter(|&slope| {
                    self.range(below)
                        .sign()
                        .is_some_and(|side| !push.times(slope * side).up)
                })
            }
            _ => None,
        }
    }

    /// `what` in the statement being rewritten, as the start of a message.
    pub fn place(&self, what: &str) -> String {
        place(self.source, self.mesh_columns(), self.draft.owner(), what)
    }

    /// Checks that the declared class has room for the binaries that a function needs.
    pub fn allow_binaries(&mut self, what: &str, remedy: &str) -> Result<()> {
        let class = match self.class {
            None | Some(Class::Mip) => {
                if self.first_branching.is_none() {
                    self.first_branching = Some(self.place(what));
                }
                return Ok(());
            }
            Some(Class::Lp) => "lp",
            Some(Class::Qp) => "qp",
            Some(Class::Nlp) => "nlp",
        };
        Err(Error::Unsupported(format!(
            "{} is not on its convex side, so it needs binary variables, and the model is declared `{class}`. Declare it `mip`{remedy}",
            self.place(what)
        )))
    }
}

/// "file:line: what in statement".
pub(super) fn place(problem: &Problem, meshes: Vec<Vec<u32>>, owner: Owner, what: &str) -> String {
    let block = match owner {
        Owner::Row(row) => problem.row_names.block(row as usize),
        Owner::Column(column) => problem.column_names.block(column as usize),
        _ => None,
    };
    let location = block
        .and_then(|block| block.location())
        .map(|(file, line)| format!("{file}:{line}: "));
    let name = OwnerNames::new(problem, meshes).name(owner);
    format!("{}{what} in {name}", location.unwrap_or_default())
}

/// Refuses a term that the data left nonlinear in a model that is declared linear.
pub(super) fn require_class(
    problem: &Problem,
    class: Option<Class>,
    row_owners: &[Owner],
) -> Result<()> {
    let (Some(Class::Lp | Class::Mip), Some(arena), None) =
        (class, &problem.expressions, Fraction::of(problem))
    else {
        return Ok(());
    };
    let first_helper = problem.rows() - row_owners.len();
    let (owner, terms) = match arena.rows().next() {
        Some((row, terms)) if row < first_helper => (Owner::Row(row as u32), terms),
        Some((row, terms)) => (row_owners[row - first_helper], terms),
        None => (Owner::Objective, arena.objective()),
    };
    Err(Error::Unsupported(format!(
        "{} is not linear, and the model is declared linear. Give each of its variables a `grid`, or declare the model `nlp`. A ratio counts as linear only where it is the whole objective",
        place(problem, Vec::new(), owner, arena.describe(terms[0].node))
    )))
}
