//! The smooth functions that `model!` differentiates.

/// The most operands of a kernel. The macro splits a function that has more.
pub(crate) const MAX_ARITY: usize = 8;

/// A function of `N` operands and `D` data with `H` second derivatives that are not always zero.
#[doc(hidden)]
pub trait Formula<const N: usize, const D: usize, const H: usize> {
    /// The operands `(i, j)`, with `j <= i`, of each second derivative.
    const PAIRS: [(u8, u8); H];
    fn value(x: [f64; N], data: [f64; D]) -> f64;
    fn gradient(x: [f64; N], data: [f64; D]) -> [f64; N];
    fn hessian(x: [f64; N], data: [f64; D]) -> [f64; H];
}

/// A [`Formula`] without its type.
#[doc(hidden)]
#[derive(Debug)]
pub struct Kernel {
    /// The functions in it, for messages.
    pub(crate) name: &'static str,
    pub(crate) arity: usize,
    pub(crate) data: usize,
    pub(crate) value: fn(&[f64], &[f64]) -> f64,
}

impl Kernel {
    pub const fn new<F: Formula<N, D, H>, const N: usize, const D: usize, const H: usize>(
        name: &'static str,
    ) -> Self {
        Kernel {
            name,
            arity: N,
            data: D,
            value: |x, data| {
                F::value(
                    std::array::from_fn(|i| x[i]),
                    std::array::from_fn(|i| data[i]),
                )
            },
        }
    }
}
