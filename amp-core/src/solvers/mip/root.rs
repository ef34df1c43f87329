//! The root of the tree: rounds of cuts, the first heuristics, and the decision to restart.

use super::cuts::{CutPool, Implications, Separator};
use super::global::Halt;
use super::model::{Row, SparseVector, fractionality};
use super::worker::{Ending, SearchKind, Worker};
use crate::error::Limit;

/// The share of fixed integer columns that is worth a restart at the root.
const RESTART_SHARE: f64 = 0.15;
/// From this many rows on, the first relaxation may take long.
const MANY_ROWS: usize = 700;

enum CutRound {
    Added,
    NoneFound,
    /// No better solution is possible.
    Closed,
}

impl Worker<'_, '_> {
    /// Returns the ending, unless the tree must be explored.
    pub(super) fn process_root(&mut self) -> Result<Option<Ending>, Halt> {
        self.global.poll()?;
        self.log("presolved");
        // A point should not have to wait for a long first relaxation.
        let size = self.model.nonzeros() as u64;
        if self.kind == SearchKind::Main
            && self.global.incumbent.is_none()
            && self.model.rows.len() >= MANY_ROWS
        {
            self.local_search(
                &vec![0.0; self.model.columns()],
                self.global.work + 300 * size,
            )?;
        }
        if !self.solve_root()? || !self.add_cuts()? {
            return Ok(Some(Ending::Finished));
        }
        for heuristic in Self::ROOT_HEURISTICS {
            if let Some(restart) = self.restart_at(2.0 * RESTART_SHARE) {
                return Ok(Some(restart));
            }
            if self.is_spent() {
                return Ok(Some(Ending::Finished));
            }
            self.beside_neighbourhoods(heuristic)?;
            if !self.solve_root()? {
                return Ok(Some(Ending::Finished));
            }
        }
        Ok(self.restart_at(RESTART_SHARE))
    }

    /// Solves the relaxation and fixes columns by their reduced costs until nothing changes. Says
    /// whether a better solution is still possible.
    fn solve_root(&mut self) -> Result<bool, Halt> {
        loop {
            if !self.solve_lp()? {
                return Ok(false);
            }
            self.simple_rounding();
            if self.lp.objective > self.cutoff() {
                return Ok(false);
            }
            self.report(self.lp.objective)?;
            self.root_fixing = self.reduced_cost_fixing();
            let mark = self.domain.mark();
            if self.fix_by_root_reduced_costs().is_err() {
                return Ok(false);
            }
            if self.domain.settle_root().is_err() {
                return Ok(false);
            }
            if !self.is_lp_outside_domain(mark) {
                return Ok(true);
            }
        }
    }

    /// Says whether a better solution is still possible.
    fn add_cuts(&mut self) -> Result<bool, Halt> {
        let mut implications = Implications::new(self.model);
        let mut pool = CutPool::default();
        let first = self.lp.objective;
        let (mut last, mut stalls) = (first, 0);
        let rounds = match self.kind {
            SearchKind::SubMip { .. } => 5,
            // After a restart the earlier cuts are among the rows.
            SearchKind::Main if self.global.reductions.len() > 1 => 15,
            SearchKind::Main => 50,
        };
        self.log("first relaxation solved");
        self.fix_and_propagate();
        for round in 0..rounds {
            if self.fractional().is_empty()
                || stalls >= 3
                || self.is_spent()
                || self.restart_at(3.0 * RESTART_SHARE).is_some()
            {
                break;
            }
            let before = self.lp.objective;
            match self.beside_neighbourhoods(|worker| {
                worker.cut_round(&mut implications, &mut pool, round)
            })? {
                CutRound::Added => {}
                CutRound::NoneFound => break,
                CutRound::Closed => return Ok(false),
            }
            // In a large model a round is dear, and one that leaves the bound where it was counts twice.
            stalls += u32::from(
                self.schedule.is_large() && self.lp.objective <= before + 1e-7 * before.abs(),
            );
            let gain = self.lp.objective - last;
            if gain > 0.002 * (self.lp.objective - first) + 1e-7 * first.abs() + 1e-9 {
                (last, stalls) = (self.lp.objective, 0);
            } else {
                stalls += 1;
            }
        }
        self.lp.remove_slack_cuts(0);
        self.solve_root()
    }

    fn cut_round(
        &mut self,
        implications: &mut Implications,
        pool: &mut CutPool,
        round: usize,
    ) -> Result<CutRound, Halt> {
        if implications.probe(&mut self.domain, &self.lp.x).is_err() || !self.solve_root()? {
            return Ok(CutRound::Closed);
        }
        pool.extend(self.separate(implications, round)?);
        let most = 200 + self.model.rows.len() / 4;
        let cuts = pool.select(
            &self.lp.x,
            &self.domain.bounds,
            most,
            self.global.interrupt(),
        )?;
        if cuts.is_empty() {
            return Ok(CutRound::NoneFound);
        }
        #[cfg(test)]
        self.global
            .audit_model("probing or a cut", &self.narrowed_model(&cuts));
        self.lp.add_cuts(cuts);
        if !self.solve_root()? {
            return Ok(CutRound::Closed);
        }
        pool.extend(self.lp.remove_slack_cuts(2));
        Ok(CutRound::Added)
    }

    fn separate(&mut self, implications: &Implications, round: usize) -> Result<Vec<Row>, Limit> {
        let interrupt = self.global.interrupt();
        let tableau = self.tableau_rows()?;
        let rows = self.model.rows.iter().chain(&self.lp.cuts).collect();
        let mut separator = Separator::new(
            self.model,
            rows,
            &self.domain.bounds,
            &self.lp.x,
            implications,
            interrupt,
        )?;
        for weights in tableau {
            if !separator.is_over_work_limit() {
                interrupt.check()?;
                separator.separate_tableau_row(&weights);
            }
        }
        separator.separate_paths(round)?;
        let work = 10 * separator.work + 10 * self.model.nonzeros();
        let cuts = separator.finish();
        self.global.work += work as u64;
        self.count_propagation();
        Ok(cuts)
    }

    /// Rows of the inverse of the basis for fractional integer variables, the most promising first.
    fn tableau_rows(&mut self) -> Result<Vec<SparseVector>, Limit> {
        let model = self.model;
        let mut candidates = Vec::new();
        let columns = self.integers.iter().map(|&j| (j, self.lp.x[j]));
        let rows = (model.columns()..)
            .zip(&model.rows)
            .filter(|(_, row)| model.is_integral(row));
        for (variable, level) in
            columns.chain(rows.map(|(variable, row)| (variable, row.level(&self.lp.x))))
        {
            if self.lp.is_basic(variable) && fractionality(level) > 0.005 {
                candidates.push((fractionality(level), variable));
            }
        }
        candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
        candidates.truncate(500);
        let mut rows = Vec::new();
        for (part, variable) in candidates {
            self.global.interrupt().check()?;
            let weights = self.lp.inverse_row(variable);
            rows.push((weights.len() as f64 / (part * (1.0 - part)), weights));
        }
        rows.sort_by(|a, b| a.0.total_cmp(&b.0));
        Ok(rows.into_iter().take(200).map(|row| row.1).collect())
    }

    /// Whether an integer bound changed since the mark excludes the solution of the relaxation.
    pub(super) fn is_lp_outside_domain(&self, mark: usize) -> bool {
        let excluded =
            |j: usize| (self.domain.bounds.clamp(j, self.lp.x[j]) - self.lp.x[j]).abs() > 1e-9;
        (self.domain.changed_since(mark)).any(|j| self.model.integer[j] && excluded(j))
    }
}
