//! The Kuhn-Tucker conditions at a solution (McCarl and Spreen, section 12.1).

use std::fmt;

use crate::problem::Names;
use crate::solvers::local::Smooth;
use crate::text::{TextTable, counted, number};
use crate::{Result, Solution};

/// How nearly a solution meets the first-order conditions of an optimum, worked out afresh from the
/// model's derivatives. The residuals are absolute, in the model's units.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[doc(alias = "KKT")]
pub struct KuhnTucker {
    /// A variable's marginal is the objective's derivative, less each row's derivative times its marginal.
    pub stationarity: Residual,
    /// Rows and bounds hold.
    pub feasibility: Residual,
    /// A marginal times the distance to the bound that it presses against is zero.
    pub complementarity: Residual,
    /// No marginal presses against a side that has no bound.
    pub signs: Residual,
    /// The variables left out of stationarity because a derivative is undefined at the solution,
    /// as that of a standard deviation is at zero.
    pub without_derivative: Vec<String>,
}

/// The worst departure from one condition.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Residual {
    /// Its size.
    pub value: f64,
    /// The row or variable that has it, unless it is zero.
    pub name: Option<String>,
}

impl Residual {
    fn note(&mut self, value: f64, names: &Names, index: usize) {
        if value > self.value {
            *self = Residual {
                value,
                name: Some(names.name(index)),
            };
        }
    }
}

impl KuhnTucker {
    /// The largest of the four residuals.
    pub fn largest(&self) -> f64 {
        self.residuals()
            .iter()
            .fold(0.0, |most, (_, residual)| most.max(residual.value))
    }

    fn residuals(&self) -> [(&'static str, &Residual); 4] {
        [
            ("stationarity", &self.stationarity),
            ("feasibility", &self.feasibility),
            ("complementarity", &self.complementarity),
            ("signs", &self.signs),
        ]
    }

    /// Notes a row or column. `push` is its marginal in a minimisation.
    fn note(
        &mut self,
        names: &Names,
        index: usize,
        level: f64,
        (lower, upper): (f64, f64),
        push: f64,
    ) {
        self.feasibility
            .note((lower - level).max(level - upper), names, index);
        match if push > 0.0 { lower } else { upper } {
            bound if bound.is_finite() => {
                self.complementarity
                    .note((push * (level - bound)).abs(), names, index)
            }
            _ => self.signs.note(push.abs(), names, index),
        }
    }
}

impl Solution {
    /// Checks the solution against the Kuhn-Tucker conditions. Integer variables count as fixed.
    ///
    /// # Errors
    ///
    /// If the model has a term without derivatives.
    pub fn kuhn_tucker(&self) -> Result<KuhnTucker> {
        let problem = self.problem();
        let (sign, columns) = (problem.sense.sign(), &problem.column_names);
        let mut smooth = Smooth::new(problem)?;
        let mut point = smooth.evaluate(self.column_levels().to_vec());
        point.row_marginals.copy_from_slice(self.row_marginals());
        let reduced = smooth.standings(&point).reduced;

        // Where a helper row stands in for a bound, the answer credits its marginal to the variable.
        let mut marginals = self.column_marginals().to_vec();
        for &(row, column) in problem
            .rewritten
            .iter()
            .flat_map(|rewritten| &rewritten.trail.bounds)
        {
            let (row, column) = (row as usize, column as usize);
            marginals[column] -=
                problem.matrix.get(row, column).unwrap_or(&0.0) * point.row_marginals[row];
        }

        let mut report = KuhnTucker::default();
        for (j, (&level, &marginal)) in point.x.iter().zip(&marginals).enumerate() {
            if reduced[j].is_finite() {
                report
                    .stationarity
                    .note((reduced[j] - marginal).abs(), columns, j);
            } else {
                report.without_derivative.push(columns.name(j));
            }
            let is_integer = problem.integers.binary_search(&(j as u32)).is_ok();
            let push = if is_integer { 0.0 } else { sign * marginal };
            report.note(
                columns,
                j,
                level,
                (problem.column_lower[j], problem.column_upper[j]),
                push,
            );
        }
        for (i, (&level, &marginal)) in point
            .row_levels
            .iter()
            .zip(self.row_marginals())
            .enumerate()
        {
            report.note(
                &problem.row_names,
                i,
                level,
                (problem.row_lower[i], problem.row_upper[i]),
                sign * marginal,
            );
        }
        Ok(report)
    }
}

impl fmt::Display for KuhnTucker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut table = TextTable::new("<><");
        table.row(["Kuhn-Tucker condition", "residual", "worst at"]);
        for (condition, residual) in self.residuals() {
            table.row([
                condition,
                &number(residual.value),
                residual.name.as_deref().unwrap_or(""),
            ]);
        }
        write!(f, "{table}")?;
        match &self.without_derivative[..] {
            [] => Ok(()),
            all @ [first, ..] => writeln!(
                f,
                "no derivative for {}, such as {first}",
                counted(all.len(), "variable")
            ),
        }
    }
}
