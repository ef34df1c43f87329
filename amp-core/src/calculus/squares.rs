//! A convex quadratic form as a sum of squares, by sparse Cholesky elimination that allows for a
//! singular matrix.

/// With the diagonal scaled to 1, what is left below this is rounding.
const ROUNDING: f64 = 1e-10;

/// `coefficient * x[i] * x[j]` as `(i, j, coefficient)`, with `i <= j`.
pub(crate) type Monomial = (u32, u32, f64);

type Entries = Vec<(u32, f64)>;

/// The linear forms whose squares add up to the monomials, which are sorted and merged. Nothing if
/// the sum is negative anywhere.
pub(crate) fn factor(monomials: &[Monomial]) -> Option<Vec<Entries>> {
    let (columns, scales): (Vec<u32>, Vec<f64>) = monomials
        .iter()
        .filter(|(i, j, _)| i == j)
        .map(|&(i, _, q)| (i, q.sqrt()))
        .unzip();
    if scales.iter().any(|scale| !scale.is_finite()) {
        return None;
    }
    let mut rows = vec![Entries::new(); columns.len()];
    for &(i, j, q) in monomials.iter().filter(|(i, j, _)| i != j) {
        let (i, j) = (
            columns.binary_search(&i).ok()?,
            columns.binary_search(&j).ok()?,
        );
        let entry = q / (2.0 * scales[i] * scales[j]);
        rows[i].push((j as u32, entry));
        rows[j].push((i as u32, entry));
    }
    let mut diagonal = vec![1.0_f64; columns.len()];
    let mut done = vec![false; columns.len()];
    let mut left: Vec<usize> = (0..columns.len()).collect();
    let mut forms = Vec::new();
    // Large pivots go first for accuracy, and among those short rows for sparsity.
    let mut threshold = 1.0;
    while threshold > ROUNDING {
        threshold /= 10.0;
        left.sort_by_key(|&i| rows[i].len());
        for &pivot in &left {
            if diagonal[pivot] < threshold {
                continue;
            }
            done[pivot] = true;
            let root = diagonal[pivot].sqrt();
            let mut form = std::mem::take(&mut rows[pivot]);
            form.retain(|entry| !done[entry.0 as usize]);
            form.iter_mut().for_each(|entry| entry.1 /= root);
            for &(i, a) in &form {
                diagonal[i as usize] -= a * a;
                subtract(&mut rows[i as usize], i, a, &form);
            }
            form.push((pivot as u32, root));
            forms.push(
                form.iter()
                    .map(|&(i, a)| (columns[i as usize], a * scales[i as usize]))
                    .collect(),
            );
        }
        left.retain(|&i| !done[i]);
    }
    let is_rounding = |entry: f64| entry.abs() <= 10.0 * ROUNDING;
    let vanishes = |&i: &usize| {
        is_rounding(diagonal[i])
            && rows[i]
                .iter()
                .all(|&(j, entry)| done[j as usize] || is_rounding(entry))
    };
    left.iter().all(vanishes).then_some(forms)
}

/// Takes `factor` times `form` from a row, which holds no entry for its own column.
fn subtract(row: &mut Entries, own: u32, factor: f64, form: &[(u32, f64)]) {
    let (known, mut at) = (row.len(), 0);
    for &(column, a) in form.iter().filter(|entry| entry.0 != own) {
        if at < known && row[at].0 != column {
            at += row[at..known].partition_point(|entry| entry.0 < column);
        }
        if at < known && row[at].0 == column {
            row[at].1 -= factor * a;
            at += 1;
        } else {
            row.push((column, -factor * a));
        }
    }
    if row.len() > known {
        row.sort_by_key(|entry| entry.0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::calculus::extension::Linear;
    use crate::calculus::quadratic::Quadratic;

    fn monomials(weighted: impl Iterator<Item = (f64, Entries)>) -> Vec<Monomial> {
        let linear = |mut entries: Entries| {
            entries.sort_by_key(|entry| entry.0);
            Linear {
                constant: 0.0,
                entries,
            }
        };
        let squares = weighted
            .map(|(weight, entries)| (weight, linear(entries)))
            .collect();
        Quadratic {
            squares,
            ..Quadratic::default()
        }
        .expand()
        .1
    }

    #[test]
    fn singular_forms_are_factored_and_indefinite_ones_refused() {
        let mut random = fastrand::Rng::with_seed(8);
        for _ in 0..200 {
            let (count, density) = (random.usize(1..12), 0.2 + random.f64());
            let mut form = || {
                (0..15)
                    .map(|j| (random.f64() < density, (3 * j, random.f64() - 0.5)))
                    .filter_map(|(is_kept, entry)| is_kept.then_some(entry))
                    .collect()
            };
            let forms: Vec<(f64, Entries)> = (0..count).map(|_| (1.0, form())).collect();
            let found =
                factor(&monomials(forms.iter().cloned())).expect("a sum of squares is convex");
            assert!(found.len() <= count);
            let difference = monomials(
                forms
                    .iter()
                    .cloned()
                    .chain(found.into_iter().map(|form| (-1.0, form))),
            );
            assert!(difference.iter().all(|monomial| monomial.2.abs() < 1e-9));

            let dent = (-1e-3, (0..15).map(|j| (3 * j, random.f64())).collect());
            assert!(factor(&monomials(forms.into_iter().chain([dent]))).is_none());
        }
    }
}
