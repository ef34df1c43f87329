//! Sizes the matrix and has each equation fill its rows, large ones on several threads.

use super::contract::{TOO_MANY_ROWS, malformed};
use super::program::{RowFn, Width};
use super::read::Scope;
use super::read::fault::Fault;
use super::timing::Stopwatch;
use super::write::{Arrays, Extras, Refusal, Region, Terms, Written};
use crate::data::Domain;
use crate::data::memory::{self, MAX_ENTRIES};
use crate::error::DataErrorKind;
use crate::problem::{Matrix, Names, Values};
use crate::system::threads;
use crate::{Error, Problem, Result, Sense};

pub(super) struct Equation {
    /// The place of its step in the program.
    pub position: usize,
    pub symbol: usize,
    pub fill: RowFn,
    pub widths: &'static [Width],
}

impl Equation {
    /// The most nonzeros in one row, where that is known.
    fn widest(&self, scope: &Scope) -> Option<usize> {
        self.widths
            .iter()
            .try_fold(0usize, |sum, width| match width {
                Width::Product { sets, tables } if !scope.any_sparse(tables) => {
                    Some(sum.saturating_add(product(scope, sets)))
                }
                _ => None,
            })
    }

    fn likely_nonzeros(&self, scope: &Scope) -> usize {
        let rows = scope.block(self.symbol).0.len();
        let is_unbounded = self.widest(scope).is_none();
        self.widths.iter().fold(0usize, |sum, width| {
            sum.saturating_add(match width {
                Width::Product {
                    tables: [table, ..],
                    ..
                } if is_unbounded => scope.len(*table) as usize,
                Width::Product { sets, .. } => product(scope, sets).saturating_mul(rows),
                Width::Like(symbol) => scope.len(*symbol) as usize,
                Width::Unknown => rows,
            })
        })
    }
}

fn product(scope: &Scope, sets: &[usize]) -> usize {
    sets.iter().fold(1, |product, &set| {
        product.saturating_mul(scope.len(set) as usize)
    })
}

/// A problem of these rows, with their bounds, and the [remainders](Written::remainders) of their constants.
pub(super) fn assemble(
    scope: &Scope,
    equations: &[Equation],
    rows: usize,
    columns: &Names,
    extras: &mut Extras,
    stopwatch: &mut Stopwatch,
) -> Result<(Problem, Vec<(usize, f64)>)> {
    let mut arrays = Arrays::default();
    // Only a guess: if it is too much, each equation still gets the room that it needs.
    arrays.reserve(equations.iter().fold(0, |sum, equation| {
        equation.likely_nonzeros(scope).saturating_add(sum)
    }));
    let Some(mut starts) = memory::filled(0u32, rows + 1) else {
        let largest = equations
            .iter()
            .map(|equation| scope.block(equation.symbol).0)
            .max_by_key(|domain| domain.len());
        return Err(largest.map_or_else(
            || Error::Solver("out of memory".into()),
            |domain| domain.space.too_large(domain.len() as u128),
        ));
    };
    let (mut lower, mut upper) = (Values::default(), Values::default());
    let mut remainders = Vec::new();
    let (shape, mut next_row) = ((rows, columns.len()), 0);
    for equation in equations {
        let (domain, first) = scope.block(equation.symbol);
        let first = first as usize;
        assert_eq!(first, next_row, "equations take consecutive rows");
        next_row += domain.len();
        let ends = &mut starts[first + 1..][..domain.len()];
        let mut take = |written: Written| {
            if let Some((row, refusal)) = written.refused {
                return Err(explain(scope, domain, row - first, refusal, columns));
            }
            lower.append(written.lower);
            upper.append(written.upper);
            remainders.extend(written.remainders);
            Ok(())
        };
        let mut widest = equation.widest(scope);
        let most = widest.map_or(0, |widest| widest.saturating_mul(domain.len()));
        if !arrays.reserve(most) {
            // The zeros of a table may yet make the rows fit.
            if equation
                .widths
                .iter()
                .all(|width| matches!(width, Width::Product { tables: [], .. }))
            {
                return Err(explain(scope, domain, 0, Refusal::NoRoom, columns));
            }
            widest = None;
        }
        match (
            widest,
            threads::useful(most.saturating_add(domain.len())).min(domain.len()),
        ) {
            (Some(widest), threads @ 2..) => fill_on_threads(
                scope,
                equation,
                widest,
                threads,
                &mut arrays,
                ends,
                shape.1 as u32,
            )
            .into_iter()
            .try_for_each(take)?,
            _ => {
                let mut terms = Terms::new(Region::whole(&mut arrays), ends, first, shape.1 as u32);
                terms.extras = Some(extras);
                (equation.fill)(scope, domain.keys(0..domain.len()), &mut terms);
                take(terms.finish().1)?;
            }
        }
        stopwatch.lap(equation.position);
    }
    if arrays.columns.capacity() > arrays.len() + arrays.len() / 8 + 1024 {
        arrays.columns.shrink_to_fit();
        arrays.values.shrink_to_fit();
    }
    assert_eq!(next_row, rows, "every row has an equation");
    debug_assert!(
        sprs::CsMatViewI::try_new(shape, &starts, &arrays.columns, &arrays.values).is_ok()
    );
    // SAFETY: the arrays are a valid CSR matrix of this shape, whatever the program did.
    // - The equations cover every row once, in order, as asserted above.
    // - No `Terms` reported a refusal. So each set the end of all its rows, wrote nothing after
    //   the last, and left in each row only columns that exist, strictly ascending.
    // - `Arrays` keeps a value for each column, and at most `MAX_ENTRIES`, so the ends fit a `u32`.
    // The checked constructor would read every nonzero again, from memory.
    let matrix = unsafe {
        Matrix::new_unchecked(
            sprs::CompressedStorage::CSR,
            shape,
            starts,
            arrays.columns,
            arrays.values,
        )
    };
    let mut problem = Problem::new(Sense::Minimize, matrix);
    (problem.row_lower, problem.row_upper) = (lower, upper);
    Ok((problem, remainders))
}

/// Each thread takes consecutive rows and a share of the arrays that is sure to hold them, so the
/// result is that of one thread, bit for bit.
fn fill_on_threads(
    scope: &Scope,
    equation: &Equation,
    widest: usize,
    threads: usize,
    arrays: &mut Arrays,
    ends: &mut [u32],
    columns: u32,
) -> Vec<Written> {
    let (domain, first) = scope.block(equation.symbol);
    let share = domain.len().div_ceil(threads);
    let sizes: Vec<usize> = ends.chunks(share).map(|rows| rows.len() * widest).collect();
    let mut before = arrays.len();
    let results = arrays.fill_shares(&sizes, |regions| {
        let jobs = regions.iter_mut().zip(ends.chunks_mut(share)).enumerate();
        threads::map(threads, jobs, |(job, (region, ends))| {
            let rows = job * share..job * share + ends.len();
            let first = first as usize + rows.start;
            let mut terms = Terms::new(std::mem::take(region), ends, first, columns);
            (equation.fill)(scope, domain.keys(rows), &mut terms);
            let written;
            (*region, written) = terms.finish();
            written
        })
    });
    for (ends, written) in ends.chunks_mut(share).zip(&results) {
        ends.iter_mut().for_each(|end| *end += before as u32);
        before += written.nonzeros;
    }
    results
}

fn explain(scope: &Scope, domain: &Domain, row: usize, refusal: Refusal, columns: &Names) -> Error {
    if row >= domain.len() {
        return malformed(domain.space.symbol.name, TOO_MANY_ROWS);
    }
    let (space, key, name) = (&domain.space, domain.key(row), domain.entry_name(row));
    let line = space.symbol.location.1;
    let faulty = |fault: Fault, place: &str| fault.error(scope, space, key, line, place);
    match refusal {
        Refusal::Coefficient(column, fault) => {
            let column = columns.name(column as usize);
            faulty(fault, &format!("the coefficient of {column} in {name}"))
        }
        Refusal::Recorded(fault) => faulty(fault, &name),
        Refusal::Constant(fault) => faulty(fault, &format!("the right-hand side of {name}")),
        Refusal::Bounds(lower, upper) if lower > upper => {
            let message = format!(
                "the bounds of {name} are crossed: the lower, {lower}, is above the upper, \
                 {upper}. Correct the data that they come from"
            );
            space.error(DataErrorKind::CrossedBounds, key, message)
        }
        Refusal::Bounds(infinite, _) => {
            let message = format!(
                "{name} would have to reach {infinite}. An infinite right-hand side means no \
                 limit only on its open side; leave the row out with a `$` condition"
            );
            space.error(DataErrorKind::NotFinite, key, message)
        }
        Refusal::Malformed(flaw) => malformed(space.symbol.name, flaw),
        Refusal::NoRoom => {
            let symbol = space.symbol;
            let message = format!(
                "`{}` is too large: the matrix would not fit in memory, or have over \
                 {MAX_ENTRIES} nonzeros. Give its rows or sums a `$` condition",
                symbol.name
            );
            symbol.error(DataErrorKind::TooLarge, Vec::new(), message)
        }
    }
}
