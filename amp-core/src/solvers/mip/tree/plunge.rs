//! One worker's part of the tree, by best-bound search with plunging: take the open node with the
//! lowest bound, and go depth first from it while its children look promising.

use std::sync::Arc;

use super::node::{Assignment, Node, Path};
use crate::error::Limit;
use crate::solvers::mip::branching::Decision;
use crate::solvers::mip::domain::{BoundChange, Infeasibility};
use crate::solvers::mip::global::Halt;
use crate::solvers::mip::model::fractionality;
use crate::solvers::mip::pseudocosts::Branch;
use crate::solvers::mip::worker::{Ending, SearchKind, Worker};

impl Worker<'_, '_> {
    /// Works until the round ends or the nodes run out. Gives an ending only if it is the whole search's.
    pub(super) fn work_on(&mut self, assignment: &mut Assignment) -> Result<Option<Ending>, Halt> {
        while self.global.work < assignment.until && !self.is_spent() {
            let Some(node) = assignment.resumed.take().or_else(|| assignment.open.pop()) else {
                break;
            };
            assignment.taken += 1;
            if node.bound > self.cutoff() {
                continue;
            }
            let before = self.domain.mark();
            if self.tighten_root().is_err() {
                return Ok(Some(Ending::Finished));
            }
            // The larger the tree, the more a restart throws away.
            if self.domain.mark() > before
                && let Some(restart) = self.restart_at(0.2 + self.nodes as f64 / 10_000.0)
            {
                return Ok(Some(restart));
            }
            let root = self.domain.mark();
            if self.activate(&node.path).is_ok() {
                self.lp.set_basis(&node.basis);
                self.plunge(node, assignment)?;
            }
            self.domain.undo(root);
            self.count_propagation();
        }
        Ok(None)
    }

    /// Applies the bounds that a better incumbent and the conflicts have shown to hold everywhere.
    fn tighten_root(&mut self) -> Result<(), Infeasibility> {
        if self.cutoff() < self.root_cutoff {
            self.root_cutoff = self.cutoff();
            self.fix_by_root_reduced_costs()?;
        }
        self.domain.settle_root()?;
        #[cfg(test)]
        self.global
            .audit_model("a bound at the root", &self.narrowed_model(&[]));
        Ok(())
    }

    fn activate(&mut self, path: &Path) -> Result<(), Infeasibility> {
        for &bound_change in path.upwards().flat_map(|step| &step.bound_changes) {
            self.domain.tighten(bound_change)?;
        }
        self.domain.propagate()
    }

    /// Goes down from a node whose parent's bounds are in the domain.
    fn plunge(&mut self, mut node: Node, assignment: &mut Assignment) -> Result<(), Halt> {
        let open = &mut assignment.open;
        // The other child of the current node's parent, and the mark at that parent.
        let mut sibling: Option<(Node, usize)> = None;
        loop {
            let waiting = open
                .peek()
                .into_iter()
                .chain(sibling.as_ref().map(|entry| &entry.0));
            let lowest = waiting.fold(node.bound.min(assignment.elsewhere), |lowest, other| {
                lowest.min(other.bound)
            });
            self.report(lowest)?;
            if self.kind == SearchKind::Main
                && self.global.options.node_limit == Some(self.global.nodes)
            {
                return Err(Halt::Limit(Limit::Nodes));
            }
            self.nodes += 1;
            let children = self.expand(&node)?;
            self.global.nodes += u64::from(self.kind == SearchKind::Main);
            if let Some([first, second]) = children {
                if second.bound < f64::INFINITY {
                    let earlier = sibling.replace((second, self.domain.mark()));
                    open.extend(earlier.map(|entry| entry.0));
                }
                node = first;
            } else if let Some((other, mark)) = sibling.take() {
                self.domain.undo(mark);
                self.lp.set_basis(&other.basis);
                node = other;
            } else {
                return Ok(());
            }
            let promising = node.bound <= lowest + 0.4 * (self.cutoff() - lowest);
            self.count_propagation();
            if !promising || node.rank < 0 || self.is_spent() {
                open.push(node);
            } else if self.global.work >= assignment.until {
                assignment.resumed = Some(node);
            } else {
                continue;
            }
            open.extend(sibling.map(|entry| entry.0));
            return Ok(());
        }
    }

    /// Solves a node and returns its children, the more promising first.
    fn expand(&mut self, node: &Node) -> Result<Option<[Node; 2]>, Halt> {
        let mut bound_changes = Vec::new();
        if self.symmetry().is_some() {
            let above = node.path.upwards().filter_map(|step| step.branch);
            self.branches.clear();
            self.branches
                .extend(above.chain(node.branch.map(|own| own.bound_change())));
        }
        if let Some(branch) = &node.branch {
            let mark = self.domain.mark();
            bound_changes.push(branch.bound_change());
            let alive = self.branch_to(branch.bound_change())
                && self.fix_orbits(&mut bound_changes).is_ok()
                && self.solve_lp()?;
            self.update_pseudocosts(branch, mark, alive);
            if !alive {
                return Ok(None);
            }
        } else if !self.solve_lp()? {
            return Ok(None);
        }
        let (column, level, bounds) = loop {
            let decision = self.decide(&mut bound_changes);
            self.global.poll()?;
            match decision {
                Decision::Prune => return Ok(None),
                Decision::Split {
                    column,
                    level,
                    bounds,
                } => break (column, level, bounds),
                Decision::SolveAgain if self.solve_lp()? => {}
                Decision::SolveAgain => return Ok(None),
            }
        };
        let (objective, basis) = (self.lp.objective, Arc::new(self.lp.basis()));
        let up_first = bounds[0] == f64::INFINITY || self.prefers_up(column, level);
        self.run_scheduled_heuristic()?;
        let path = Arc::new(Path {
            parent: Some(node.path.clone()),
            branch: node.branch.map(|branch| branch.bound_change()),
            bound_changes,
        });
        // Unbounded integers allow an endless plunge, so very deep nodes go back to the queue.
        let depth = node.depth + 1;
        let rank = if depth < 100 + 2 * self.integers.len() {
            depth as isize
        } else {
            -(depth as isize)
        };
        Ok(Some([up_first, !up_first].map(|up| Node {
            bound: node.bound.max(bounds[usize::from(up)]),
            depth,
            rank,
            path: path.clone(),
            branch: Some(Branch {
                column,
                level,
                up,
                objective,
            }),
            basis: basis.clone(),
        })))
    }

    /// What to do with a solved node. Bound changes that hold below it are added to the list.
    fn decide(&mut self, bound_changes: &mut Vec<BoundChange>) -> Decision {
        if self.fractional().is_empty() {
            return self.accept_integer_point();
        }
        self.simple_rounding();
        let (cutoff, mark) = (self.cutoff(), self.domain.mark());
        if self.lp.objective > cutoff {
            return Decision::Prune;
        }
        if cutoff.is_finite() {
            for bound_change in self.reduced_cost_fixing().bound_changes(cutoff) {
                let before = self.domain.mark();
                if self.domain.tighten(bound_change).is_err() {
                    return Decision::Prune;
                }
                bound_changes.extend((self.domain.mark() > before).then_some(bound_change));
            }
            if self.domain.propagate().is_err() {
                return Decision::Prune;
            }
        }
        if self.is_lp_outside_domain(mark) {
            return Decision::SolveAgain;
        }
        match self.forced_by_symmetry() {
            Some(column) => Decision::Split {
                column,
                level: self.lp.x[column],
                bounds: [f64::INFINITY, self.lp.objective],
            },
            None => self.choose_branch(bound_changes),
        }
    }

    /// A point that is integer within the tolerance closes its node only if it is as good when made
    /// exact. Beside a large coefficient it may not be, and then the search must go on.
    fn accept_integer_point(&mut self) -> Decision {
        let (x, objective) = (&self.lp.x, self.lp.objective);
        let allowed = objective + 1e-7 * (1.0 + objective.abs());
        if self.global.submit(x).is_some_and(|exact| exact <= allowed) || objective > self.cutoff()
        {
            return Decision::Prune;
        }
        let bounds = &self.domain.bounds;
        let error = |j: usize| fractionality(bounds.clamp(j, x[j]));
        let free = self
            .integers
            .iter()
            .copied()
            .filter(|&j| !bounds.is_fixed(j));
        let Some(column) = free.max_by(|&a, &b| error(a).total_cmp(&error(b))) else {
            return Decision::Prune;
        };
        let whole = bounds.clamp(column, x[column].round());
        let below =
            whole == bounds.upper[column] || (x[column] < whole && whole > bounds.lower[column]);
        let level = if below { whole - 0.5 } else { whole + 0.5 };
        Decision::Split {
            column,
            level,
            bounds: [objective; 2],
        }
    }
}
