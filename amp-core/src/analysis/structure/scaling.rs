//! The sizes of the numbers, by block, and units that would bring them together.

use std::fmt;

use super::{block_places, own_blocks};
use crate::Problem;
use crate::problem::row_entries;
use crate::problem::{Block, Names};
use crate::text::{TextTable, number};

/// Coefficients from the inverse of this up to it need no advice.
const COMFORTABLE: f64 = 1e3;

/// The sizes of a problem's numbers, with the model's `.scale` factors applied: a row is divided
/// by its factor, and a column's coefficients are multiplied by theirs.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scaling {
    /// The whole matrix.
    pub matrix: Magnitudes,
    /// Each equation.
    pub equations: Vec<BlockScaling>,
    /// Each variable.
    pub variables: Vec<BlockScaling>,
    /// What to do, a sentence each. Empty for a well-scaled problem.
    pub advice: Vec<String>,
}

/// The sizes of one symbol's numbers.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BlockScaling {
    /// The symbol.
    pub name: String,
    /// Its coefficients in the matrix.
    pub matrix: Magnitudes,
    /// Its right-hand sides or bounds.
    pub limits: Magnitudes,
    /// A variable's objective coefficients.
    pub cost: Magnitudes,
    /// The power of ten to multiply its `.scale` by; 1 where it is best left alone.
    pub suggested: f64,
}

/// The range of some numbers' absolute values, without zeros and infinities.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Magnitudes(Option<(f64, f64)>);

impl Magnitudes {
    /// The smallest and the largest, unless there are no numbers.
    pub fn range(self) -> Option<(f64, f64)> {
        self.0
    }

    /// The largest over the smallest, or 1.
    pub fn ratio(self) -> f64 {
        self.0.map_or(1.0, |(smallest, largest)| largest / smallest)
    }

    fn add(&mut self, value: f64) {
        let size = value.abs();
        if size > 0.0 && size.is_finite() {
            let (smallest, largest) = self.0.unwrap_or((size, size));
            self.0 = Some((smallest.min(size), largest.max(size)));
        }
    }

    fn merge(&mut self, other: Magnitudes, factor: f64) {
        if let Some((smallest, largest)) = other.0 {
            self.add(smallest * factor);
            self.add(largest * factor);
        }
    }

    /// The factor by which the farthest number is from 1.
    fn spread(self) -> f64 {
        self.0
            .map_or(1.0, |(smallest, largest)| largest.max(1.0 / smallest))
    }

    /// The power of ten nearest to the middle of the range.
    fn middle(self) -> f64 {
        self.0.map_or(1.0, |(smallest, largest)| {
            10f64.powi(((smallest.log10() + largest.log10()) / 2.0).round() as i32)
        })
    }
}

/// The coefficients that an equation and a variable share.
type Crossings = std::collections::BTreeMap<(usize, usize), Magnitudes>;

impl Problem {
    /// Reports the sizes of the coefficients by symbol, with advice on scaling.
    pub fn scaling(&self) -> Scaling {
        let factors = |listed: &[(u32, f64)], count| {
            let mut factors = vec![1.0; count];
            (listed.iter()).for_each(|&(index, factor)| factors[index as usize] = factor);
            factors
        };
        let row_scale = factors(&self.row_scale, self.rows());
        let column_scale = factors(&self.column_scale, self.columns());
        let mut equations = self.measure(&self.row_names, self.columns(), &row_scale);
        let mut variables = self.measure(&self.column_names, 0, &column_scale);

        let places = block_places(&self.column_names, self.columns());
        let (mut matrix, mut crossings) = (Magnitudes::default(), Crossings::new());
        let mut widest = (COMFORTABLE * COMFORTABLE, None);
        for (equation, block) in own_blocks(&self.row_names).enumerate() {
            for row in block.range() {
                let mut own = Magnitudes::default();
                for (column, value) in row_entries(&self.matrix, row) {
                    let Some(variable) = places[column] else {
                        continue;
                    };
                    let value = value * column_scale[column] / row_scale[row];
                    own.add(value);
                    crossings
                        .entry((equation, variable as usize))
                        .or_default()
                        .add(value);
                }
                if own.ratio() > widest.0 {
                    widest = (own.ratio(), Some((row, own)));
                }
            }
        }
        for (&(equation, variable), &sizes) in &crossings {
            matrix.merge(sizes, 1.0);
            equations[equation].matrix.merge(sizes, 1.0);
            variables[variable].matrix.merge(sizes, 1.0);
        }

        let mut advice = Vec::new();
        if matrix.spread() > COMFORTABLE {
            let scaled = suggest(&crossings, &mut equations, &mut variables);
            let blocks = equations.iter_mut().chain(&mut variables);
            if scaled.spread() * 3.0 < matrix.spread() {
                let changes: Vec<_> = (blocks.filter(|block| block.suggested != 1.0))
                    .map(|block| format!("{} by {}", block.name, number(block.suggested)))
                    .collect();
                advice.push(format!(
                    "Multiply the `.scale` of {} to bring the matrix from {matrix} to {scaled}.",
                    changes.join(", of ")
                ));
            } else {
                blocks.for_each(|block| block.suggested = 1.0);
                advice.push(format!(
                    "The matrix spans {matrix}, and no one factor per symbol helps: give single entries their own `.scale`."
                ));
            }
        }
        if let Some((row, sizes)) = widest.1 {
            advice.push(format!(
                "{} alone spans {sizes}: look at the units of its variables.",
                self.row_names.name(row)
            ));
        }
        advice.extend(
            equations
                .iter()
                .chain(&variables)
                .flat_map(BlockScaling::extremes),
        );
        Scaling {
            matrix,
            equations,
            variables,
            advice,
        }
    }

    /// The limits and costs of each block, whose entries are the variables from `first` on.
    fn measure(&self, names: &Names, first: usize, scale: &[f64]) -> Vec<BlockScaling> {
        let measure = |block: &Block| {
            let (mut limits, mut cost) = (Magnitudes::default(), Magnitudes::default());
            for index in block.range() {
                let (lower, upper) = self.limits(first + index);
                limits.add(lower / scale[index]);
                limits.add(upper / scale[index]);
                cost.add(self.cost.get(first + index).unwrap_or(&0.0) * scale[index]);
            }
            BlockScaling {
                name: block.name().to_owned(),
                matrix: Magnitudes::default(),
                limits,
                cost,
                suggested: 1.0,
            }
        };
        own_blocks(names).map(measure).collect()
    }
}

/// Centres the blocks on 1, equations and variables in turn, and gives the matrix that results.
fn suggest(
    crossings: &Crossings,
    equations: &mut [BlockScaling],
    variables: &mut [BlockScaling],
) -> Magnitudes {
    const PASSES: usize = 8;
    let mut scaled = Magnitudes::default();
    for pass in 0..=PASSES {
        let mut by_equation = vec![Magnitudes::default(); equations.len()];
        let mut by_variable = vec![Magnitudes::default(); variables.len()];
        scaled = Magnitudes::default();
        for (&(equation, variable), &sizes) in crossings {
            let factor = variables[variable].suggested / equations[equation].suggested;
            by_equation[equation].merge(sizes, factor);
            by_variable[variable].merge(sizes, factor);
            scaled.merge(sizes, factor);
        }
        match pass {
            PASSES => {}
            _ if pass % 2 == 0 => (equations.iter_mut().zip(by_equation))
                .for_each(|(block, sizes)| block.suggested *= sizes.middle()),
            _ => (variables.iter_mut().zip(by_variable))
                .for_each(|(block, sizes)| block.suggested /= sizes.middle()),
        }
    }
    scaled
}

impl BlockScaling {
    /// Advice on limits and costs that drown in a solver's tolerances, or drown others.
    fn extremes(&self) -> impl Iterator<Item = String> {
        let kinds = [
            ("limits", self.limits),
            ("objective coefficients", self.cost),
        ];
        kinds.into_iter().filter_map(|(what, sizes)| {
            let (smallest, largest) = sizes.0?;
            let (name, small, large) = (&self.name, number(smallest), number(largest));
            if largest >= 1e9 {
                Some(format!(
                    "The {what} of {name} reach {large}: change the units, and write `inf` for no limit."
                ))
            } else {
                (smallest <= 1e-6).then(|| {
                    format!("The {what} of {name} fall to {small}, near the solver's tolerances: change the units.")
                })
            }
        })
    }
}

impl fmt::Display for Magnitudes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.map(|range| (number(range.0), number(range.1))) {
            None => f.write_str("none"),
            Some((smallest, largest)) if smallest == largest => f.write_str(&smallest),
            Some((smallest, largest)) => write!(f, "{smallest}..{largest}"),
        }
    }
}

impl fmt::Display for Scaling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut table = TextTable::new("<>");
        table.row(["equation", "matrix", "right-hand sides"]);
        for block in &self.equations {
            table.row([
                block.name.clone(),
                block.matrix.to_string(),
                block.limits.to_string(),
            ]);
        }
        table.row(["variable", "matrix", "bounds", "objective"]);
        for block in &self.variables {
            let sizes = [block.matrix, block.limits, block.cost].map(|sizes| sizes.to_string());
            table.row([block.name.clone()].into_iter().chain(sizes));
        }
        write!(f, "Coefficients: {}\n{table}", self.matrix)?;
        if self.advice.is_empty() {
            return writeln!(f, "The model is well scaled.");
        }
        self.advice
            .iter()
            .try_for_each(|line| writeln!(f, "{line}"))
    }
}
