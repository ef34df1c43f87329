//! Values and derivatives of sums by their inputs, a chunk of like elements at a time.

use std::sync::Arc;

use super::lanes::Lane;
use super::lowering::{Family, Sums};
use super::pattern::{Rows, Triangle};
use crate::problem::expression::{CHUNK, Elements, Kernel, MAX_ARITY};

/// Which derivative: the position of its loop in a kernel, and of its lanes in a chunk.
const VALUE: usize = 0;
const FIRST: usize = 1;
const SECOND: usize = 2;

#[derive(Clone, Debug)]
pub(super) struct Flat {
    constants: Vec<f64>,
    entries: Vec<(u32, u32, f64)>,
    /// The inputs of each sum.
    pub pattern: Rows,
    /// The linear entries, laid out as `pattern`.
    slopes: Vec<f64>,
    chunks: Vec<Chunk>,
    scratch: Scratch,
}

#[derive(Clone, Debug)]
struct Chunk {
    kernel: &'static Kernel,
    doubled: u64,
    coefficients: Arc<[f64]>,
    data: Arc<[f64]>,
    inputs: Vec<Lane>,
    /// The one lane of values goes to the sums that own the elements.
    outputs: [Vec<Lane>; 3],
}

#[derive(Clone, Debug)]
struct Scratch {
    weights: Vec<f64>,
    operands: Vec<[f64; CHUNK]>,
    results: Vec<[f64; CHUNK]>,
}

impl Flat {
    pub fn new(mut sums: Sums) -> Self {
        sums.families.sort_by_key(|family| family.level);
        let linear = sums.entries.iter().map(|&(sum, column, _)| (sum, column));
        let applied = sums.families.iter().flat_map(|family| {
            let inputs = family.inputs.chunks(family.kernel.arity);
            family
                .owners
                .iter()
                .zip(inputs)
                .flat_map(|(&owner, inputs)| inputs.iter().map(move |&input| (owner, input)))
        });
        let pattern = Rows::new(sums.constants.len(), linear.chain(applied).collect());
        let mut slopes = vec![0.0; pattern.columns.len()];
        for &(sum, column, slope) in &sums.entries {
            slopes[pattern.find(sum, column) as usize] += slope;
        }
        sums.entries.retain(|entry| entry.2 != 0.0);

        let mut chunks = Vec::new();
        for family in &sums.families {
            for first in (0..family.owners.len()).step_by(CHUNK) {
                chunks.push(Chunk::new(family, first, &pattern, chunks.last()));
            }
        }
        let most = |count: fn(&Kernel) -> usize| {
            chunks
                .iter()
                .map(|chunk| count(chunk.kernel))
                .max()
                .unwrap_or(0)
        };
        let scratch = Scratch {
            weights: vec![0.0; CHUNK],
            operands: vec![[0.0; CHUNK]; most(|kernel| kernel.arity)],
            results: vec![[0.0; CHUNK]; most(|kernel| kernel.arity.max(kernel.pairs.len()))],
        };
        Flat {
            constants: sums.constants,
            entries: sums.entries,
            pattern,
            slopes,
            chunks,
            scratch,
        }
    }

    /// Lays out the second derivatives, and returns the two inputs of each.
    pub fn lay_out_hessian(&mut self) -> Vec<(u32, u32)> {
        let mut triangle = Triangle::default();
        for family in self
            .chunks
            .chunk_by_mut(|a, b| std::ptr::eq(a.kernel, b.kernel))
        {
            // Pair by pair, so that neighbouring elements write to neighbouring positions.
            for &(i, j) in family[0].kernel.pairs {
                for chunk in family.iter_mut() {
                    let (i, j) = (&chunk.inputs[i], &chunk.inputs[j]);
                    let positions = (0..chunk.coefficients.len())
                        .map(|k| triangle.position(i.position(k), j.position(k)));
                    chunk.outputs[SECOND].push(Lane::new(positions));
                }
            }
        }
        triangle.pairs
    }

    /// The value of every sum, where no sum is an input.
    pub fn values(&mut self, inputs: &[f64], values: &mut [f64]) {
        self.linear_values(inputs, values);
        self.add::<VALUE>(inputs, values);
    }

    /// The value of every sum, where `levels` holds the columns and then the sums. `results` of
    /// those are no input, and come last.
    pub fn nested_values(&mut self, levels: &mut [f64], values: &mut [f64], results: usize) {
        self.linear_values(levels, values);
        let columns = levels.len() + results - values.len();
        levels[columns..].copy_from_slice(&values[results..]);
        for chunk in &self.chunks {
            chunk.add::<VALUE>(
                levels,
                &chunk.coefficients,
                &mut self.scratch.operands,
                &mut self.scratch.results,
                values,
            );
            for k in 0..chunk.coefficients.len() {
                let owner = chunk.outputs[VALUE][0].position(k) as usize;
                if let Some(form) = owner.checked_sub(results) {
                    levels[columns + form] = values[owner];
                }
            }
        }
    }

    fn linear_values(&self, inputs: &[f64], values: &mut [f64]) {
        values.copy_from_slice(&self.constants);
        for &(sum, column, slope) in &self.entries {
            values[sum as usize] += slope * inputs[column as usize];
        }
    }

    /// The first derivatives, laid out as `pattern`.
    pub fn jacobian(&mut self, inputs: &[f64], jacobian: &mut [f64]) {
        if self.entries.is_empty() {
            jacobian.fill(0.0);
        } else {
            jacobian.copy_from_slice(&self.slopes);
        }
        self.add::<FIRST>(inputs, jacobian);
    }

    fn add<const ORDER: usize>(&mut self, inputs: &[f64], target: &mut [f64]) {
        let Scratch {
            operands, results, ..
        } = &mut self.scratch;
        for chunk in &self.chunks {
            chunk.add::<ORDER>(inputs, &chunk.coefficients, operands, results, target);
        }
    }

    /// The second derivatives of the weighted total of the sums.
    pub fn hessian(&mut self, inputs: &[f64], sum_weights: &[f64], hessian: &mut [f64]) {
        hessian.fill(0.0);
        let Scratch {
            weights,
            operands,
            results,
        } = &mut self.scratch;
        for chunk in &self.chunks {
            let weights = &mut weights[..chunk.coefficients.len()];
            let of_owners =
                chunk.outputs[VALUE][0].read(sum_weights, &mut operands[0][..weights.len()]);
            for ((weight, owner), coefficient) in
                weights.iter_mut().zip(of_owners).zip(&*chunk.coefficients)
            {
                *weight = owner * coefficient;
            }
            chunk.add::<SECOND>(inputs, weights, operands, results, hessian);
        }
    }
}

impl Chunk {
    fn new(family: &Family, first: usize, pattern: &Rows, previous: Option<&Chunk>) -> Self {
        let Kernel { arity, data, .. } = *family.kernel;
        let elements = first..family.owners.len().min(first + CHUNK);
        let input = |element: usize, operand: usize| family.inputs[element * arity + operand];
        let lanes = |position: &dyn Fn(usize, usize) -> u32| {
            (0..arity)
                .map(|operand| {
                    Lane::new(elements.clone().map(|element| position(element, operand)))
                })
                .collect()
        };
        let by_datum = (0..data).flat_map(|datum| {
            elements
                .clone()
                .map(move |element| family.data[element * data + datum])
        });
        // Numbers that repeat from chunk to chunk are stored once, and stay in the cache.
        let shared = |numbers: Arc<[f64]>, known: Option<&Arc<[f64]>>| {
            known
                .filter(|known| **known == numbers)
                .cloned()
                .unwrap_or(numbers)
        };
        Chunk {
            kernel: family.kernel,
            doubled: family.doubled,
            coefficients: shared(
                family.coefficients[elements.clone()].into(),
                previous.map(|chunk| &chunk.coefficients),
            ),
            data: shared(by_datum.collect(), previous.map(|chunk| &chunk.data)),
            inputs: lanes(&input),
            outputs: [
                vec![Lane::new(family.owners[elements.clone()].iter().copied())],
                lanes(&|element, operand| {
                    pattern.find(family.owners[element], input(element, operand))
                }),
                Vec::new(),
            ],
        }
    }

    fn add<const ORDER: usize>(
        &self,
        inputs: &[f64],
        weights: &[f64],
        buffers: &mut [[f64; CHUNK]],
        results: &mut [[f64; CHUNK]],
        target: &mut [f64],
    ) {
        let count = weights.len();
        let mut operands = [&[][..]; MAX_ARITY];
        for ((operand, lane), buffer) in operands.iter_mut().zip(&self.inputs).zip(buffers) {
            *operand = lane.read(inputs, &mut buffer[..count]);
        }
        self.kernel.loops[ORDER](
            &Elements {
                weights,
                operands,
                data: &self.data,
            },
            results,
        );
        for (output, (lane, result)) in self.outputs[ORDER].iter().zip(results).enumerate() {
            lane.add(&result[..count], target);
            // Both mixed derivatives land on the diagonal.
            if ORDER == SECOND && self.doubled >> output & 1 == 1 {
                lane.add(&result[..count], target);
            }
        }
    }
}
