//! Whether a term stays within the model's declared class.

use super::Checker;
use crate::model::Class;
use crate::source::Site;

/// How an expression depends on variables.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    /// 0 for data, and [`Shape::BEYOND`] for anything but a polynomial of degree 1 or 2. What the
    /// runtime can write as linear rows counts as 1.
    pub degree: u8,
    /// Whether all its variables have a grid, and whether all are binary.
    pub gridded: bool,
    pub binary: bool,
}

impl Shape {
    pub const DATA: Shape = Shape {
        degree: 0,
        gridded: true,
        binary: true,
    };
    pub const BEYOND: u8 = 3;

    /// The square of a sum of binaries is their products, which are written as linear rows.
    pub(super) fn squared_degree(self) -> u8 {
        if self.binary && self.degree == 1 {
            1
        } else {
            2 * self.degree
        }
    }

    /// The shape of a sum, or of the least or greatest.
    pub(super) fn with(self, other: Shape) -> Shape {
        Shape {
            degree: self.degree.max(other.degree),
            gridded: self.gridded && other.gridded,
            binary: self.binary && other.binary,
        }
    }
}

impl Checker<'_> {
    /// The shape of an operation that raises its operands to this degree.
    pub(super) fn raise(&mut self, operands: Shape, degree: u8, site: Site, cause: &str) -> Shape {
        let (most, class, adjective) = match self.model.class {
            _ if degree <= 1 => return Shape { degree, ..operands },
            _ if operands.gridded => {
                return Shape {
                    degree: 1,
                    ..operands
                };
            }
            Some(Class::Lp) => (1, "lp", "linear"),
            Some(Class::Mip) => (1, "mip", "linear"),
            Some(Class::Qp) => (2, "qp", "quadratic"),
            Some(Class::Nlp) | None => (Shape::BEYOND, "", ""),
        };
        if degree.min(Shape::BEYOND) <= most {
            return Shape {
                degree: degree.min(Shape::BEYOND),
                ..operands
            };
        }
        let model = self.model.name.to_string();
        let (term, wider) = (
            self.quote(site),
            if degree == 2 && class == "lp" {
                "qp"
            } else {
                "nlp"
            },
        );
        self.error(
            site,
            format!("`{term}` is not {adjective}: it {cause}, and the model is declared `{class}`"),
        )
        .help(format!(
            "declare `mod {}: {wider};`, or give its variables a `grid` to approximate it",
            model.trim_start_matches("r#")
        ));
        // As if on a grid, so that what encloses it is not refused as well.
        Shape {
            degree: 1,
            gridded: true,
            binary: false,
        }
    }

    pub(super) fn product_shape(&mut self, left: Shape, right: Shape, site: Site) -> Shape {
        let is_switched = left.degree == 1 && right.degree == 1 && (left.binary || right.binary);
        if left.degree == 0 || right.degree == 0 || is_switched {
            left.with(right)
        } else {
            self.raise(
                left.with(right),
                left.degree + right.degree,
                site,
                "multiplies variables",
            )
        }
    }

    /// Refuses what needs integer variables in a model that is declared without them.
    pub(super) fn needs_integers(&mut self, site: Site, what: &str) {
        // Each class that is offered allows all that the declared one does.
        let (class, wider) = match self.model.class {
            Some(Class::Lp) => ("lp", "mip"),
            Some(Class::Qp) => ("qp", "nlp"),
            _ => return,
        };
        if self.context.reported.insert("integers".into()) {
            self.error(
                site,
                format!("{what} needs integer variables, and the model is declared `{class}`"),
            )
            .help(format!("declare the class `{wider}`"));
        }
    }
}
