//! An earlier basis and levels, matched to a new problem by label.

use std::collections::HashMap;

use super::{Basis, BasisStatus};
use crate::Problem;
use crate::problem::{Block, Names};

/// The basis and levels of a solution, by name, for a later solve to start from. It can be saved
/// and loaded, and it serves a model whose data or set members have changed since.
#[derive(Clone, Debug)]
#[doc(alias("MIP start", "advanced basis", "hot start"))]
pub struct WarmStart {
    pub(crate) column_names: Names,
    pub(crate) row_names: Names,
    pub(crate) levels: Vec<f64>,
    pub(crate) basis: Option<Basis>,
}

impl WarmStart {
    /// New columns start at a bound and new rows in the basis. Nothing if no column is known.
    pub(crate) fn basis_for(&self, problem: &Problem) -> Option<Basis> {
        let old = self.basis.as_ref()?;
        let mut basis = Basis {
            columns: vec![BasisStatus::Lower; problem.columns()],
            rows: vec![BasisStatus::Basic; problem.rows()],
        };
        let carry = |from: &[BasisStatus], to: &mut [BasisStatus], old: &Names, new: &Names| {
            let mut any = false;
            pair(old, new, |old, new| {
                if let (Some(from), Some(to)) = (from.get(old), to.get_mut(new)) {
                    (*to, any) = (*from, true);
                }
            });
            any
        };
        carry(
            &old.rows,
            &mut basis.rows,
            &self.row_names,
            &problem.row_names,
        );
        carry(
            &old.columns,
            &mut basis.columns,
            &self.column_names,
            &problem.column_names,
        )
        .then_some(basis)
    }

    /// The problem's starting levels, with the earlier levels in place of them where there are any.
    pub(crate) fn levels_for(&self, problem: &Problem) -> Vec<(u32, f64)> {
        let mut levels = vec![None; problem.columns()];
        for &(column, level) in &problem.start {
            levels[column as usize] = Some(level);
        }
        pair(&self.column_names, &problem.column_names, |old, new| {
            let within = |level: &f64| {
                level
                    .max(problem.column_lower[new])
                    .min(problem.column_upper[new])
            };
            levels[new] = self.levels.get(old).map(within).or(levels[new]);
        });
        (0..)
            .zip(levels)
            .filter_map(|(column, level)| Some((column, level?)))
            .collect()
    }
}

/// Calls `found` with the old and the new position of every name that both have.
fn pair(old: &Names, new: &Names, mut found: impl FnMut(usize, usize)) {
    let mut by_name: Option<HashMap<String, usize>> = None;
    for block in new.blocks() {
        let namesake = old
            .blocks()
            .iter()
            .find(|other| other.name() == block.name());
        if namesake.is_some_and(|namesake| pair_keys(namesake, block, &mut found).is_some()) {
            continue;
        }
        for position in block.range() {
            let name = new.name(position);
            if by_name.is_none() && position < old.len() && old.name(position) == name {
                found(position, position);
                continue;
            }
            let index = by_name.get_or_insert_with(|| {
                (0..old.len())
                    .map(|place| (old.name(place), place))
                    .collect()
            });
            if let Some(&old) = index.get(&name) {
                found(old, position);
            }
        }
    }
}

/// Pairs two blocks of a model's symbol without making their names.
fn pair_keys(old: &Block, new: &Block, found: &mut impl FnMut(usize, usize)) -> Option<()> {
    let (from, to) = (old.domain()?, new.domain()?);
    let (old_start, new_start) = (old.range().start, new.range().start);
    if from.space.sets.len() != to.space.sets.len() {
        return None;
    }
    let sets = || from.space.sets.iter().zip(&to.space.sets);
    let same_sets = sets().all(|(old, new)| old.same_as(new));
    let same_keys = same_sets && from.listed.is_none() && to.listed.is_none();
    let translate = |key: u128| {
        sets()
            .enumerate()
            .try_fold(0, |old_key, (dimension, (old, new))| {
                let member = to.space.fields[dimension].get(key);
                let known = old.find(new.label(member))?;
                Some(old_key | from.space.fields[dimension].put(known))
            })
    };
    for offset in 0..to.len() {
        let old_offset = if same_keys {
            Some(offset)
        } else if same_sets {
            from.find(to.key(offset))
        } else {
            translate(to.key(offset)).and_then(|key| from.find(key))
        };
        if let Some(old_offset) = old_offset {
            found(old_start + old_offset, new_start + offset);
        }
    }
    Some(())
}
