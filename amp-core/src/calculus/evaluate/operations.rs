//! The kernels of the arena's own operations. Each operand comes with the data `a` and `b` and
//! counts as `a x + b`, so that `sqr(1 - x)` needs no nested form.

use crate::problem::expression::{Formula, Kernel};

pub(super) static PRODUCT: Kernel = Kernel::new::<Product, 2, 4, 1>("a product");
pub(super) static RATIO: Kernel = Kernel::new::<Ratio, 2, 4, 2>("a ratio");
pub(super) static SQUARE: Kernel = Kernel::new::<Square, 1, 2, 1>("a square");
pub(super) static SQRT: Kernel = Kernel::new::<Sqrt, 1, 2, 1>("sqrt");

struct Product;

impl Formula<2, 4, 1> for Product {
    const PAIRS: &'static [(usize, usize); 1] = &[(1, 0)];
    fn value([x, y]: [f64; 2], [a, b, c, d]: [f64; 4]) -> [f64; 1] {
        [(a * x + b) * (c * y + d)]
    }
    fn gradient([x, y]: [f64; 2], [a, b, c, d]: [f64; 4]) -> [f64; 2] {
        [a * (c * y + d), c * (a * x + b)]
    }
    fn hessian(_: [f64; 2], [a, _, c, _]: [f64; 4]) -> [f64; 1] {
        [a * c]
    }
}

struct Ratio;

impl Formula<2, 4, 2> for Ratio {
    const PAIRS: &'static [(usize, usize); 2] = &[(1, 0), (1, 1)];
    fn value([x, y]: [f64; 2], [a, b, c, d]: [f64; 4]) -> [f64; 1] {
        [(a * x + b) / (c * y + d)]
    }
    fn gradient([x, y]: [f64; 2], [a, b, c, d]: [f64; 4]) -> [f64; 2] {
        let inverse = (c * y + d).recip();
        [a * inverse, -c * (a * x + b) * inverse * inverse]
    }
    fn hessian([x, y]: [f64; 2], [a, b, c, d]: [f64; 4]) -> [f64; 2] {
        let inverse = (c * y + d).recip();
        let slope = c * inverse * inverse;
        [-a * slope, 2.0 * c * (a * x + b) * inverse * slope]
    }
}

struct Square;

impl Formula<1, 2, 1> for Square {
    const PAIRS: &'static [(usize, usize); 1] = &[(0, 0)];
    fn value([x]: [f64; 1], [a, b]: [f64; 2]) -> [f64; 1] {
        [(a * x + b).powi(2)]
    }
    fn gradient([x]: [f64; 1], [a, b]: [f64; 2]) -> [f64; 1] {
        [2.0 * a * (a * x + b)]
    }
    fn hessian(_: [f64; 1], [a, _]: [f64; 2]) -> [f64; 1] {
        [2.0 * a * a]
    }
}

struct Sqrt;

impl Formula<1, 2, 1> for Sqrt {
    const PAIRS: &'static [(usize, usize); 1] = &[(0, 0)];
    fn value([x]: [f64; 1], [a, b]: [f64; 2]) -> [f64; 1] {
        [(a * x + b).sqrt()]
    }
    fn gradient([x]: [f64; 1], [a, b]: [f64; 2]) -> [f64; 1] {
        [0.5 * a / (a * x + b).sqrt()]
    }
    fn hessian([x]: [f64; 1], [a, b]: [f64; 2]) -> [f64; 1] {
        let inner = a * x + b;
        [-0.25 * a * a / (inner * inner.sqrt())]
    }
}
