//! From nested terms to flat sums.
//!
//! Each nested form becomes a sum of its own and an *input* to other sums, numbered after the
//! columns. A sum is then a constant, linear entries, and kernels applied to inputs.

use std::collections::HashMap;

use super::operations::{PRODUCT, RATIO, SQRT, SQUARE};
use crate::problem::expression::{Expressions, Kernel, MAX_ARITY, Node, Operand, Term};

/// The uses of one kernel that can be evaluated together.
pub(super) struct Family {
    pub kernel: &'static Kernel,
    /// How deep forms nest in its inputs. Lower levels are evaluated first.
    pub level: u32,
    /// A bit for each of the kernel's pairs whose two operands are one input.
    pub doubled: u64,
    pub owners: Vec<u32>,
    pub coefficients: Vec<f64>,
    pub inputs: Vec<u32>,
    pub data: Vec<f64>,
}

/// Sums under construction: first the results, then the forms, each after the one that uses it.
pub(super) struct Sums<'a> {
    arena: &'a Expressions,
    pub columns: usize,
    pub results: usize,
    pub constants: Vec<f64>,
    /// The sum, column and coefficient of each linear entry.
    pub entries: Vec<(u32, u32, f64)>,
    pub families: Vec<Family>,
    family_of: HashMap<(*const Kernel, u32, u64), usize>,
    /// The level of each sum: one more than that of its families.
    levels: Vec<u32>,
}

/// `scale * input + shift`. A constant has no input.
#[derive(Clone, Copy)]
struct Affine {
    input: Option<u32>,
    scale: f64,
    shift: f64,
}

impl Affine {
    fn of(input: u32) -> Self {
        Affine {
            input: Some(input),
            scale: 1.0,
            shift: 0.0,
        }
    }
}

impl<'a> Sums<'a> {
    pub fn new(arena: &'a Expressions, columns: usize, constants: Vec<f64>) -> Self {
        Sums {
            arena,
            columns,
            results: constants.len(),
            levels: vec![1; constants.len()],
            constants,
            entries: Vec::new(),
            families: Vec::new(),
            family_of: HashMap::new(),
        }
    }

    /// Adds smooth terms to a sum.
    pub fn add_terms(&mut self, owner: u32, terms: &[Term]) {
        let arena = self.arena;
        for &Term { coefficient, node } in terms {
            let kernel = match node {
                Node::Product(..) => &PRODUCT,
                Node::Ratio(..) => &RATIO,
                Node::Square(_) => &SQUARE,
                Node::Sqrt(_) => &SQRT,
                Node::Prod(list) => {
                    self.add_product(owner, coefficient, arena.list(list));
                    continue;
                }
                Node::Element(element) => {
                    let (kernel, operands, data) = arena.element(element);
                    let mut inputs = [0; MAX_ARITY];
                    for (input, &operand) in inputs.iter_mut().zip(operands) {
                        *input = self.input(operand);
                    }
                    self.add_element(owner, coefficient, kernel, &inputs[..kernel.arity], data);
                    continue;
                }
                Node::Abs(_) | Node::Min(_) | Node::Max(_) | Node::Piecewise(..) => {
                    unreachable!("`require_smooth` refuses these")
                }
            };
            let mut operands = [Affine::of(0); 2];
            for (affine, operand) in operands.iter_mut().zip(arena.operands(node)) {
                *affine = self.affine(operand);
            }
            self.add_operation(owner, coefficient, kernel, &operands[..kernel.arity]);
        }
    }

    /// Halving the list gives each pair of factors one second derivative, and never divides.
    fn add_product(&mut self, owner: u32, coefficient: f64, factors: &[Operand]) {
        let (left, right) = factors.split_at(factors.len() / 2);
        let halves = [left, right].map(|half| match half {
            [] => Affine {
                input: None,
                scale: 0.0,
                shift: 1.0,
            },
            [only] => self.affine(*only),
            _ => {
                let (sum, input) = self.new_form(0.0);
                self.add_product(sum, 1.0, half);
                Affine::of(input)
            }
        });
        self.add_operation(owner, coefficient, &PRODUCT, &halves);
    }

    fn add_operation(
        &mut self,
        owner: u32,
        coefficient: f64,
        kernel: &'static Kernel,
        operands: &[Affine],
    ) {
        // A constant operand is zero times some other input.
        let some = operands.iter().find_map(|operand| operand.input);
        let some = some.unwrap_or_else(|| self.new_form(0.0).1);
        let (mut inputs, mut data) = ([0; 2], [0.0; 4]);
        for (position, operand) in operands.iter().enumerate() {
            inputs[position] = operand.input.unwrap_or(some);
            data[2 * position..][..2].copy_from_slice(&[operand.scale, operand.shift]);
        }
        self.add_element(
            owner,
            coefficient,
            kernel,
            &inputs[..kernel.arity],
            &data[..kernel.data],
        );
    }

    fn add_element(
        &mut self,
        owner: u32,
        coefficient: f64,
        kernel: &'static Kernel,
        inputs: &[u32],
        data: &[f64],
    ) {
        let forms = inputs
            .iter()
            .filter_map(|&input| (input as usize).checked_sub(self.columns));
        let level = forms
            .map(|form| self.levels[self.results + form])
            .max()
            .unwrap_or(0);
        self.levels[owner as usize] = self.levels[owner as usize].max(level + 1);
        let doubled = kernel
            .pairs
            .iter()
            .enumerate()
            .fold(0, |bits, (pair, &(i, j))| {
                bits | u64::from(i != j && inputs[i] == inputs[j]) << pair
            });
        let family = *self
            .family_of
            .entry((kernel, level, doubled))
            .or_insert_with(|| {
                self.families.push(Family {
                    kernel,
                    level,
                    doubled,
                    owners: Vec::new(),
                    coefficients: Vec::new(),
                    inputs: Vec::new(),
                    data: Vec::new(),
                });
                self.families.len() - 1
            });
        let family = &mut self.families[family];
        family.owners.push(owner);
        family.coefficients.push(coefficient);
        family.inputs.extend_from_slice(inputs);
        family.data.extend_from_slice(data);
    }

    fn affine(&mut self, operand: Operand) -> Affine {
        let form = self.arena.form(operand);
        let shift = form.constant;
        match (form.entries(), form.terms) {
            ([], []) => Affine {
                input: None,
                scale: 0.0,
                shift,
            },
            (&[(column, scale)], []) => Affine {
                input: Some(column),
                scale,
                shift,
            },
            _ => Affine::of(self.input(operand)),
        }
    }

    fn input(&mut self, operand: Operand) -> u32 {
        operand.as_column().unwrap_or_else(|| {
            let form = self.arena.form(operand);
            let (sum, input) = self.new_form(form.constant);
            self.entries
                .extend(form.entries().iter().map(|&(column, a)| (sum, column, a)));
            self.add_terms(sum, form.terms);
            input
        })
    }

    /// The number of a new form as a sum, and as an input.
    fn new_form(&mut self, constant: f64) -> (u32, u32) {
        let sum = self.constants.len();
        self.constants.push(constant);
        self.levels.push(1);
        (sum as u32, (self.columns + sum - self.results) as u32)
    }
}
