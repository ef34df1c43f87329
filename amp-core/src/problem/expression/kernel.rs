//! The smooth functions that `model!` differentiates, and the loops that run them.

use std::array::from_fn;

/// The most operands of a kernel. The macro splits a function that has more.
pub(crate) const MAX_ARITY: usize = 8;

/// The most elements that one call takes: few enough for their numbers to stay in the first cache.
pub(crate) const CHUNK: usize = 256;

/// A function of `N` operands and `D` data with `H` second derivatives that are not always zero.
#[doc(hidden)]
pub trait Formula<const N: usize, const D: usize, const H: usize> {
    /// The operands `(i, j)`, with `j <= i`, of each second derivative.
    const PAIRS: &'static [(usize, usize); H];
    fn value(x: [f64; N], data: [f64; D]) -> [f64; 1];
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
    pub(crate) pairs: &'static [(usize, usize)],
    pub(crate) value: fn(&[f64], &[f64]) -> f64,
    /// The loops for values, first derivatives and second derivatives.
    pub(crate) loops: [Loop; 3],
}

/// Writes result `r` of element `k`, times the element's weight, to `results[r][k]`.
type Loop = fn(&Elements, &mut [[f64; CHUNK]]);

/// Up to [`CHUNK`] uses of one kernel.
pub(crate) struct Elements<'a> {
    pub weights: &'a [f64],
    /// Each operand's level in every element.
    pub operands: [&'a [f64]; MAX_ARITY],
    /// The first datum of every element, then the second, and so on.
    pub data: &'a [f64],
}

impl Kernel {
    pub const fn new<F: Formula<N, D, H>, const N: usize, const D: usize, const H: usize>(
        name: &'static str,
    ) -> Self {
        assert!(N <= MAX_ARITY);
        Kernel {
            name,
            arity: N,
            data: D,
            pairs: F::PAIRS,
            value: |x, data| F::value(from_fn(|i| x[i]), from_fn(|i| data[i]))[0],
            loops: [
                |elements, results| elements.apply(F::value, results),
                |elements, results| elements.apply(F::gradient, results),
                |elements, results| elements.apply(F::hessian, results),
            ],
        }
    }
}

impl Elements<'_> {
    #[inline(always)]
    fn apply<const N: usize, const D: usize, const R: usize>(
        &self,
        function: impl Fn([f64; N], [f64; D]) -> [f64; R],
        results: &mut [[f64; CHUNK]],
    ) {
        // Slices of one known length let the loop run without bounds checks, on vectors.
        let count = self.weights.len().min(CHUNK);
        let operands: [&[f64]; N] = from_fn(|i| &self.operands[i][..count]);
        let data: [&[f64]; D] = from_fn(|i| &self.data[i * count..][..count]);
        let results = &mut results[..R];
        for k in 0..count {
            let values = function(from_fn(|i| operands[i][k]), from_fn(|i| data[i][k]));
            for (result, value) in results.iter_mut().zip(values) {
                result[k] = self.weights[k] * value;
            }
        }
    }
}
