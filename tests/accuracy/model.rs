//! A small model as plain numbers.

use amp_core::{Problem, Sense};

pub const INF: f64 = f64::INFINITY;

#[derive(Clone, Debug)]
pub struct Column {
    pub cost: f64,
    pub lower: f64,
    pub upper: f64,
    pub is_integer: bool,
}

#[derive(Clone, Debug)]
pub struct Row {
    pub lower: f64,
    pub upper: f64,
    pub terms: Vec<(usize, f64)>,
}

/// Minimises the costs, plus a coefficient times each pair of columns in `products`.
#[derive(Clone, Debug, Default)]
pub struct Model {
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    pub products: Vec<(usize, usize, f64)>,
}

impl Model {
    pub fn column(&mut self, cost: f64, lower: f64, upper: f64) -> usize {
        self.columns.push(Column {
            cost,
            lower,
            upper,
            is_integer: false,
        });
        self.columns.len() - 1
    }

    pub fn integer(&mut self, cost: f64, lower: f64, upper: f64) -> usize {
        let column = self.column(cost, lower, upper);
        self.columns[column].is_integer = true;
        column
    }

    pub fn row(&mut self, lower: f64, terms: impl IntoIterator<Item = (usize, f64)>, upper: f64) {
        let terms = terms.into_iter().filter(|term| term.1 != 0.0).collect();
        self.rows.push(Row {
            lower,
            upper,
            terms,
        });
    }

    pub fn scale_objective(&mut self, factor: f64) {
        self.columns
            .iter_mut()
            .for_each(|column| column.cost *= factor);
        self.products
            .iter_mut()
            .for_each(|product| product.2 *= factor);
    }

    /// To be maximised, the objective is negated.
    pub fn problem(&self, sense: Sense) -> Problem {
        let sign = if sense == Sense::Minimize { 1.0 } else { -1.0 };
        let mut builder = Problem::builder(sense);
        for (j, column) in self.columns.iter().enumerate() {
            builder.column(
                format!("x{j}"),
                sign * column.cost,
                column.lower..=column.upper,
            );
            if column.is_integer {
                builder.integer(j);
            }
        }
        for (i, row) in self.rows.iter().enumerate() {
            builder.row(
                format!("r{i}"),
                row.lower..=row.upper,
                row.terms.iter().copied(),
            );
        }
        for &(first, second, coefficient) in &self.products {
            builder.product(first, second, sign * coefficient);
        }
        builder.build().unwrap()
    }
}
