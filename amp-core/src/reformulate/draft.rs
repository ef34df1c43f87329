//! A problem while helper rows and columns are added to it.

use std::sync::Arc;

use crate::data::memory;
use crate::problem::expression::{Expressions, Form, Term, merge_entries};
use crate::problem::logic::Owner;
use crate::problem::{Matrix, Names, Values};
use crate::{Problem, Sense};

/// A constant, linear entries in any order, and terms that stay as they are.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sum {
    pub constant: f64,
    pub entries: Vec<(u32, f64)>,
    pub terms: Vec<Term>,
}

impl Sum {
    pub fn constant(constant: f64) -> Self {
        Sum {
            constant,
            ..Sum::default()
        }
    }

    pub fn column(column: u32) -> Self {
        Sum::default().plus(column, 1.0)
    }

    /// The sum of some columns.
    pub fn total(columns: impl IntoIterator<Item = u32>) -> Self {
        Sum {
            entries: columns.into_iter().map(|column| (column, 1.0)).collect(),
            ..Sum::default()
        }
    }

    /// A form without its terms.
    pub fn linear_part(form: &Form<'_>) -> Self {
        Sum {
            constant: form.constant,
            entries: form.entries().to_vec(),
            terms: Vec::new(),
        }
    }

    pub fn plus(mut self, column: u32, coefficient: f64) -> Self {
        self.entries.push((column, coefficient));
        self
    }

    pub fn add(&mut self, factor: f64, other: &Sum) {
        if factor == 0.0 {
            return;
        }
        self.constant += factor * other.constant;
        self.entries.extend(
            other
                .entries
                .iter()
                .map(|&(column, a)| (column, factor * a)),
        );
        self.terms.extend(other.terms.iter().map(|term| Term {
            coefficient: factor * term.coefficient,
            node: term.node,
        }));
    }

    pub fn times(&self, factor: f64) -> Sum {
        let mut product = Sum::default();
        product.add(factor, self);
        product
    }

    /// The value of the constant and the entries.
    pub fn linear_value(&self, levels: &[f64]) -> f64 {
        self.entries
            .iter()
            .fold(self.constant, |total, &(column, a)| {
                total + a * levels[column as usize]
            })
    }

    /// A problem's linear rows and bounds, with the constant and the entries as their objective.
    pub fn as_objective_of(&self, problem: &Problem, sense: Sense) -> Problem {
        let mut cost = vec![0.0; problem.columns()];
        self.entries
            .iter()
            .for_each(|&(column, a)| cost[column as usize] += a);
        Problem {
            sense,
            offset: self.constant,
            cost: cost.into(),
            hessian: None,
            expressions: None,
            rewritten: None,
            ..problem.clone()
        }
    }

    /// One less this sum: for binaries, their negation.
    pub fn complement(&self) -> Sum {
        let mut complement = Sum::constant(1.0);
        complement.add(-1.0, self);
        complement
    }
}

/// What a helper's name is made from: `owner.role`, then `owner.role_2` and so on. The owner and the
/// role are positions in the draft's lists, as there may be millions of helpers.
#[derive(Clone, Copy)]
struct Helper {
    owner: u32,
    role: u32,
    serial: u32,
}

/// Rows in compressed form.
#[derive(Clone, Default)]
struct Rows {
    ends: Vec<u32>,
    columns: Vec<u32>,
    values: Vec<f64>,
}

impl Rows {
    /// Appends a row whose entries come in any order and may repeat.
    fn push(&mut self, entries: &mut [(u32, f64)]) {
        let kept = merge_entries(entries);
        self.push_merged([&entries[..kept]]);
    }

    /// Appends a row whose columns ascend through its parts.
    fn push_merged<const N: usize>(&mut self, parts: [&[(u32, f64)]; N]) {
        for entries in parts {
            self.columns.extend(entries.iter().map(|entry| entry.0));
            self.values.extend(entries.iter().map(|entry| entry.1));
        }
        self.ends.push(self.columns.len() as u32);
    }
}

/// Appends a helper's number. While those of all helpers are the same, they take no memory.
fn extend(values: &mut Values, last: &mut Option<f64>, value: f64) {
    if last.replace(value).is_none_or(|last| last == value) {
        values.repeat(value, 1);
    } else {
        values.to_mut().push(value);
    }
}

#[derive(Clone)]
pub(crate) struct Draft {
    /// Bounds, costs and integers are kept up to date; the matrix and names wait for `finish`.
    pub problem: Problem,
    /// The statements that have been served, and the position of the one that new helpers serve.
    owners: Vec<Owner>,
    owner: u32,
    /// Each role, and how often that statement has had it.
    roles: Vec<(&'static str, u32)>,
    /// The bounds of the latest helper column and row.
    last_bounds: [Option<f64>; 4],
    helper_rows: Rows,
    rows: Vec<Helper>,
    columns: Vec<Helper>,
    /// What is added to the problem's own rows.
    entries: Vec<(u32, u32, f64)>,
    row_terms: Vec<(u32, Vec<Term>)>,
    objective_terms: Vec<Term>,
    /// A column fixed at 1. It carries constants in the user's rows, whose bounds so stay as written.
    one: Option<u32>,
}

impl Draft {
    /// Starts from a problem's linear part. Its terms return only through `fill` and `fill_objective`.
    pub fn new(problem: &Problem) -> Self {
        Draft {
            problem: Problem {
                expressions: None,
                rewritten: None,
                ..problem.clone()
            },
            owners: vec![Owner::Model],
            owner: 0,
            roles: Vec::new(),
            last_bounds: [None; 4],
            helper_rows: Rows::default(),
            rows: Vec::new(),
            columns: Vec::new(),
            entries: Vec::new(),
            row_terms: Vec::new(),
            objective_terms: Vec::new(),
            one: None,
        }
    }

    /// Makes room for about this many helper rows, columns and nonzeros.
    pub fn reserve(&mut self, rows: usize, columns: usize, nonzeros: usize) {
        memory::reserve(&mut self.rows, rows);
        memory::reserve(&mut self.columns, columns);
        memory::reserve(&mut self.helper_rows.columns, nonzeros);
        memory::reserve(&mut self.helper_rows.values, nonzeros);
    }

    pub fn owner(&self) -> Owner {
        self.owners[self.owner as usize]
    }

    pub fn serve(&mut self, owner: Owner) {
        if owner != self.owner() {
            self.owner = self.owners.len() as u32;
            self.owners.push(owner);
            self.roles.iter_mut().for_each(|role| role.1 = 0);
        }
    }

    fn helper(&mut self, role: &'static str) -> Helper {
        let at = self
            .roles
            .iter()
            .position(|known| known.0 == role)
            .unwrap_or_else(|| {
                self.roles.push((role, 0));
                self.roles.len() - 1
            });
        self.roles[at].1 += 1;
        Helper {
            owner: self.owner,
            role: at as u32,
            serial: self.roles[at].1,
        }
    }

    /// The position that the next column will take.
    pub fn next_column(&self) -> u32 {
        (self.problem.columns() + self.columns.len()) as u32
    }

    pub fn column(&mut self, role: &'static str, lower: f64, upper: f64) -> u32 {
        let (column, helper) = (self.next_column(), self.helper(role));
        self.columns.push(helper);
        self.problem.cost.repeat(0.0, 1);
        extend(
            &mut self.problem.column_lower,
            &mut self.last_bounds[0],
            lower,
        );
        extend(
            &mut self.problem.column_upper,
            &mut self.last_bounds[1],
            upper,
        );
        column
    }

    pub fn free_column(&mut self, role: &'static str) -> u32 {
        self.column(role, f64::NEG_INFINITY, f64::INFINITY)
    }

    pub fn binary(&mut self, role: &'static str) -> u32 {
        let column = self.column(role, 0.0, 1.0);
        self.problem.integers.push(column);
        column
    }

    /// Adds the row `lower <= body <= upper`.
    pub fn row(&mut self, role: &'static str, lower: f64, mut body: Sum, upper: f64) -> u32 {
        let row = self.begin_row(role, lower - body.constant, upper - body.constant);
        self.helper_rows.push(&mut body.entries);
        if !body.terms.is_empty() {
            self.row_terms.push((row, body.terms));
        }
        row
    }

    /// Adds the row `form + helpers == 0`, for a linear form of the problem's own columns and ascending helpers.
    pub fn split(&mut self, role: &'static str, form: &Form<'_>, helpers: &[(u32, f64)]) {
        self.begin_row(role, 0.0 - form.constant, 0.0 - form.constant);
        self.helper_rows.push_merged([form.entries(), helpers]);
    }

    fn begin_row(&mut self, role: &'static str, lower: f64, upper: f64) -> u32 {
        let (row, helper) = (self.problem.rows() + self.rows.len(), self.helper(role));
        self.rows.push(helper);
        extend(&mut self.problem.row_lower, &mut self.last_bounds[2], lower);
        extend(&mut self.problem.row_upper, &mut self.last_bounds[3], upper);
        row as u32
    }

    pub fn at_most(&mut self, role: &'static str, body: Sum, upper: f64) -> u32 {
        self.row(role, f64::NEG_INFINITY, body, upper)
    }

    pub fn equal(&mut self, role: &'static str, body: Sum, value: f64) -> u32 {
        self.row(role, value, body, value)
    }

    /// Gives its body and bounds to a row that was left empty.
    pub fn set_row(&mut self, row: u32, lower: f64, body: Sum, upper: f64) {
        self.problem.row_lower[row as usize] = lower;
        self.problem.row_upper[row as usize] = upper;
        self.fill(row, body);
    }

    /// Adds to the left side of one of the problem's own rows, once at most.
    pub fn fill(&mut self, row: u32, mut sum: Sum) {
        if sum.constant != 0.0 {
            let one = self.one.unwrap_or_else(|| {
                let owner = std::mem::take(&mut self.owner);
                let one = self.column("one", 1.0, 1.0);
                self.owner = owner;
                one
            });
            self.one = Some(one);
            sum.entries.push((one, sum.constant));
        }
        self.entries
            .extend(sum.entries.iter().map(|&(column, a)| (row, column, a)));
        if !sum.terms.is_empty() {
            self.row_terms.push((row, sum.terms));
        }
    }

    pub fn fill_objective(&mut self, sum: Sum) {
        self.problem.offset += sum.constant;
        let cost = self.problem.cost.to_mut();
        for (column, coefficient) in sum.entries {
            cost[column as usize] += coefficient;
        }
        self.objective_terms.extend(sum.terms);
    }

    pub fn row_owners(&self) -> Vec<Owner> {
        let mut owners = Vec::new();
        memory::reserve(&mut owners, self.rows.len());
        owners.extend(
            self.rows
                .iter()
                .map(|helper| self.owners[helper.owner as usize]),
        );
        owners
    }

    pub fn has_terms(&self) -> bool {
        !self.row_terms.is_empty() || !self.objective_terms.is_empty()
    }

    /// The finished problem. `arena` holds the operands of its terms; `meshes` lists the columns of each mesh.
    pub fn finish(mut self, arena: Option<Expressions>, meshes: Vec<Vec<u32>>) -> Problem {
        let matrix = self.matrix();
        let mut problem = self.problem;
        problem.matrix = Arc::new(matrix);
        if let Some(mut arena) = arena {
            arena.set_objective(self.objective_terms);
            arena.clear_rows();
            self.row_terms.sort_by_key(|&(row, _)| row);
            for (row, terms) in &self.row_terms {
                arena.push_row(*row as usize, terms);
            }
            problem.expressions = Some(Arc::new(arena));
        }
        let owners = Arc::new(OwnerNames::new(&problem, meshes));
        let (served, roles) = (Arc::new(self.owners), Arc::new(self.roles));
        for (names, helpers) in [
            (&mut problem.row_names, self.rows),
            (&mut problem.column_names, self.columns),
        ] {
            owners.name_helpers(names, helpers, served.clone(), roles.clone());
        }
        problem
    }

    fn matrix(&mut self) -> Matrix {
        let old = &self.problem.matrix;
        let shape = (old.rows() + self.rows.len(), self.next_column() as usize);
        self.entries.sort_by_key(|&(row, ..)| row);
        let mut own = Rows {
            ends: vec![0],
            ..Rows::default()
        };
        let (mut added, mut merged) = (self.entries.iter().peekable(), Vec::new());
        for row in 0..old.rows() {
            merged.clear();
            if let Some(entries) = old.outer_view(row) {
                merged.extend(entries.iter().map(|(column, &a)| (column as u32, a)));
            }
            while let Some(&(_, column, a)) = added.next_if(|entry| entry.0 as usize == row) {
                merged.push((column, a));
            }
            own.push(&mut merged);
        }
        let (helpers, before) = (
            std::mem::take(&mut self.helper_rows),
            own.columns.len() as u32,
        );
        own.ends.extend(helpers.ends.iter().map(|end| before + end));
        if before == 0 {
            (own.columns, own.values) = (helpers.columns, helpers.values);
        } else {
            own.columns.extend(helpers.columns);
            own.values.extend(helpers.values);
        }
        Matrix::new(shape, own.ends, own.columns, own.values)
    }
}

/// The names of the statements that helpers serve.
pub(super) struct OwnerNames {
    model: String,
    objective: String,
    rows: Names,
    columns: Names,
    meshes: Vec<Vec<u32>>,
}

impl OwnerNames {
    pub fn new(problem: &Problem, meshes: Vec<Vec<u32>>) -> Self {
        OwnerNames {
            model: problem.name.to_string(),
            objective: problem.objective_name.to_string(),
            rows: problem.row_names.clone(),
            columns: problem.column_names.clone(),
            meshes,
        }
    }

    pub fn name(&self, owner: Owner) -> String {
        match owner {
            Owner::Model => self.model.clone(),
            Owner::Objective => self.objective.clone(),
            Owner::Declared(name) => name.into(),
            Owner::Row(row) => self.rows.name(row as usize),
            Owner::Column(column) => self.columns.name(column as usize),
            Owner::Mesh(mesh) => {
                let names: Vec<_> = self.meshes[mesh as usize]
                    .iter()
                    .map(|&column| self.columns.name(column as usize))
                    .collect();
                names.join("&")
            }
        }
    }

    fn name_helpers(
        self: &Arc<Self>,
        names: &mut Names,
        helpers: Vec<Helper>,
        served: Arc<Vec<Owner>>,
        roles: Arc<Vec<(&'static str, u32)>>,
    ) {
        if helpers.is_empty() {
            return;
        }
        let owners = self.clone();
        names.push_named("helpers", helpers.len(), true, move |offset| {
            let Helper {
                owner,
                role,
                serial,
            } = helpers[offset];
            let (owner, role) = (served[owner as usize], roles[role as usize].0);
            match serial {
                1 => format!("{}.{role}", owners.name(owner)),
                _ => format!("{}.{role}_{serial}", owners.name(owner)),
            }
        });
    }
}
