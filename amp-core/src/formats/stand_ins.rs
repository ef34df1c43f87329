//! Columns and rows that stand in for what solvers do not all read alike. The writers add them and
//! the readers take them out again. No name from a model starts with `~`.

use crate::problem::ProblemBuilder;

/// A column fixed at 1, whose cost is the objective's constant. HiGHS and GLPK read a right-hand
/// side on the objective with opposite signs, and GLPK takes no constant in an LP file.
pub(super) const ONE: &str = "~one";
/// How the column starts whose bounds are a row's range in an LP file. GLPK writes the same.
pub(super) const RANGE: &str = "~r_";
/// The only row of an LP file for a problem without rows, which GLPK would refuse.
pub(super) const NO_ROW: &str = "~none";

impl ProblemBuilder {
    pub(super) fn remove_stand_ins(&mut self) {
        if matches!(&self.rows[..], [row] if row.name == NO_ROW && row.lower <= 0.0 && row.upper >= 0.0)
            && self.entries.iter().all(|entry| entry.2 == 0.0)
        {
            self.rows.clear();
        }
        if !self
            .columns
            .iter()
            .any(|column| column.name.starts_with('~'))
            && !self.rows.is_empty()
        {
            return;
        }
        self.entries.retain(|entry| entry.2 != 0.0);
        let mut uses = vec![Vec::new(); self.columns.len()];
        for &(row, column, value) in &self.entries {
            if self.columns[column].name.starts_with('~') {
                uses[column].push((row, value));
            }
        }
        let mut special = vec![false; self.columns.len()];
        let products = self.hessian.iter().flat_map(|entry| [entry.0, entry.1]);
        products
            .chain(self.integers.iter().copied())
            .for_each(|column| special[column] = true);

        let mut kept = 0;
        let mut places = vec![None; self.columns.len()];
        for (index, column) in self.columns.iter().enumerate() {
            match uses[index][..] {
                [] if !special[index]
                    && column.name == ONE
                    && (column.lower, column.upper) == (1.0, 1.0) =>
                {
                    self.offset += self.cost[index];
                }
                [(row, -1.0)]
                    if !special[index]
                        && column.name.starts_with(RANGE)
                        && self.cost[index] == 0.0
                        && self.rows[row].lower == self.rows[row].upper =>
                {
                    self.rows[row].lower += column.lower;
                    self.rows[row].upper += column.upper;
                }
                _ => (places[index], kept) = (Some(kept), kept + 1),
            }
        }
        let renumber = |column: &mut usize| places[*column].map(|place| *column = place).is_some();
        self.entries.retain_mut(|entry| renumber(&mut entry.1));
        self.hessian
            .retain_mut(|entry| renumber(&mut entry.0) && renumber(&mut entry.1));
        self.integers.retain_mut(renumber);
        let mut stays = places.iter().chain(&places).map(Option::is_some);
        self.columns.retain(|_| stays.next() == Some(true));
        self.cost.retain(|_| stays.next() == Some(true));
    }
}
