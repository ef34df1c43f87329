//! The search for a set of linear rows and bounds that cannot hold together.

use super::Allowance;
use super::filter::{Conflict, Member, Verdict, reduce};
use crate::analysis::linear::{FREE, matrix_of};
use crate::problem::row_entries;
use crate::solvers::simplex::{End, Engine, Interrupt, Limits};
use crate::solvers::{BasisStatus, Outcome, check, precise};
use crate::{Problem, Sense};

/// Multipliers below this share of the largest, and sums that cancel to it, are rounding error.
const NOISE: f64 = 1e-11;

/// What became of the linear rows and the bounds on their own.
pub(super) enum Relaxation {
    Feasible,
    Infeasible(Conflict),
    Undecided,
}

/// Searches the linear rows and the bounds. `proof` is a solver's, for the whole problem.
pub(super) fn among_linear(
    problem: &Problem,
    proof: Option<&[f64]>,
    allowance: &Allowance,
) -> Relaxation {
    // Nearly parallel rows can hide a point far away from the simplex method in doubles.
    let can_hold = |members: &[Member]| {
        let mut system = System::new(problem, members, Proofs::Exact);
        matches!(system.test(members, allowance), Verdict::Feasible)
    };
    match search(problem, proof, Proofs::Rounded, allowance) {
        Relaxation::Infeasible(conflict) if can_hold(&conflict.members) => {
            search(problem, proof, Proofs::Exact, allowance)
        }
        found => found,
    }
}

/// The proofs of infeasibility that a test accepts.
#[derive(Clone, Copy, PartialEq)]
enum Proofs {
    Rounded,
    /// As far as extended precision can tell quickly.
    Exact,
}

fn search(
    problem: &Problem,
    proof: Option<&[f64]>,
    proofs: Proofs,
    allowance: &Allowance,
) -> Relaxation {
    let proof = proof.filter(|proof| {
        proof.len() == problem.rows()
            && problem.cones.is_empty()
            && (0..proof.len()).all(|row| proof[row] == 0.0 || !problem.is_nonlinear_row(row))
    });
    let suspects = proof.map(|proof| used_by(problem, proof));
    if let Some(conflict) =
        suspects.and_then(|suspects| confirm(problem, suspects, proofs, allowance))
    {
        return Relaxation::Infeasible(conflict);
    }
    if allowance.is_spent() {
        return Relaxation::Undecided;
    }
    let linear_rows = (0..problem.rows()).filter(|&row| !problem.is_nonlinear_row(row));
    let variables = (0..problem.columns()).chain(linear_rows.map(|row| problem.columns() + row));
    let all: Vec<_> = variables
        .flat_map(|variable| Member::limits_of(problem, variable))
        .collect();
    let mut whole = System::new(problem, &all, proofs);
    match whole.test(&all, allowance) {
        Verdict::Feasible => Relaxation::Feasible,
        Verdict::Infeasible(used) => Relaxation::Infeasible(
            used.and_then(|used| confirm(problem, used, proofs, allowance))
                .unwrap_or_else(|| {
                    let chunk = all.len() / 4;
                    reduce(all, chunk, |members| whole.test(members, allowance))
                }),
        ),
        Verdict::Undecided | Verdict::OutOfTime => Relaxation::Undecided,
    }
}

/// Reduces the conditions that a proof uses, unless they turn out to be feasible.
fn confirm(
    problem: &Problem,
    mut suspects: Vec<Member>,
    proofs: Proofs,
    allowance: &Allowance,
) -> Option<Conflict> {
    let mut system = System::new(problem, &suspects, proofs);
    let needed = match system.test(&suspects, allowance) {
        Verdict::Feasible | Verdict::Undecided => return None,
        Verdict::Infeasible(_) => system.plainly_needed(&suspects),
        Verdict::OutOfTime => Vec::new(),
    };
    suspects.retain(|member| needed.binary_search(member).is_err());
    let mut conflict = reduce(suspects, 1, |members| {
        system.test(&[members, &needed].concat(), allowance)
    });
    conflict.members.extend(needed);
    Some(conflict)
}

/// The conditions that a proof of infeasibility adds up: rows, the least weighty first, then bounds.
fn used_by(problem: &Problem, proof: &[f64]) -> Vec<Member> {
    let weight = |row| {
        let largest =
            row_entries(&problem.matrix, row).fold(0.0, |m: f64, entry| m.max(entry.1.abs()));
        proof[row].abs() * if largest == 0.0 { 1.0 } else { largest }
    };
    let mut rows: Vec<_> = (0..problem.rows())
        .filter(|&row| proof[row] != 0.0)
        .map(|row| (weight(row), row))
        .collect();
    rows.sort_by(|a, b| a.0.total_cmp(&b.0));
    let heaviest = rows.last().map_or(0.0, |row| row.0);
    let mut members = Vec::new();
    let mut sums = vec![(0.0, 0.0); problem.columns()];
    for (_, row) in rows.into_iter().filter(|row| row.0 > NOISE * heaviest) {
        let Some(member) = Member::holding(problem, problem.columns() + row, proof[row] < 0.0)
        else {
            continue;
        };
        members.push(member);
        for (column, value) in row_entries(&problem.matrix, row) {
            sums[column].0 += value * proof[row];
            sums[column].1 += (value * proof[row]).abs();
        }
    }
    for (column, (sum, size)) in sums.into_iter().enumerate() {
        if sum.abs() > NOISE * size {
            members.extend(Member::holding(problem, column, sum > 0.0));
        }
    }
    members
}

/// The rows of some conditions and the columns in them, as a problem of their own whose limits
/// can be switched off and on.
struct System<'a> {
    source: &'a Problem,
    /// The source's number for each variable, ascending.
    variables: Vec<usize>,
    /// With the limits of the last test.
    part: Problem,
    engine: Engine,
    proofs: Proofs,
}

impl<'a> System<'a> {
    fn new(source: &'a Problem, members: &[Member], proofs: Proofs) -> Self {
        let row_of = |variable: &usize| variable.checked_sub(source.columns());
        let mut variables: Vec<_> = members.iter().map(|member| member.variable).collect();
        for row in members.iter().filter_map(|member| row_of(&member.variable)) {
            variables.extend(row_entries(&source.matrix, row).map(|entry| entry.0));
        }
        variables.sort_unstable();
        variables.dedup();
        let columns = variables.partition_point(|&variable| variable < source.columns());
        let place = |variable| variables.partition_point(|&known| known < variable);
        let rows = (variables.iter().filter_map(row_of)).map(|row| {
            row_entries(&source.matrix, row).map(|(column, value)| (place(column), value))
        });
        let mut part = Problem::new(Sense::Minimize, matrix_of(columns, rows));
        for (place, &variable) in variables.iter().enumerate() {
            part.set_limits(place, source.limits(variable));
        }
        System {
            source,
            variables,
            engine: Engine::of(&part),
            part,
            proofs,
        }
    }

    fn place(&self, member: &Member) -> usize {
        self.variables
            .partition_point(|&known| known < member.variable)
    }

    /// The members, sorted, that the basis of an infeasible test shows to be needed.
    ///
    /// Nonbasic variables can take any values. So where only one member is basic, the others can be
    /// met without it, and it can be met by freeing any other that moves it. This spares a solve
    /// for nearly every member.
    fn plainly_needed(&mut self, members: &[Member]) -> Vec<Member> {
        const CLEARLY_NONZERO: f64 = 1e-6;
        let mut sorted = members.to_vec();
        sorted.sort_unstable();
        let places: Vec<_> = sorted.iter().map(|member| self.place(member)).collect();
        let engine = &mut self.engine;
        engine.factorize();
        let mut basics = places
            .iter()
            .filter(|&&place| engine.status(place) == BasisStatus::Basic);
        let distinct = places.windows(2).all(|pair| pair[0] < pair[1]);
        let (Some(&basic), None, true) = (basics.next(), basics.next(), distinct) else {
            return Vec::new();
        };
        let mut moves = vec![false; self.variables.len()];
        moves[basic] = true;
        for (place, rate) in engine.tableau_row(basic) {
            moves[place] = rate.abs() * engine.unit(place) > CLEARLY_NONZERO * engine.unit(basic);
        }
        let needed = sorted
            .into_iter()
            .zip(places)
            .filter(|&(_, place)| moves[place]);
        needed.map(|(member, _)| member).collect()
    }

    fn test(&mut self, members: &[Member], allowance: &Allowance) -> Verdict {
        if allowance.is_spent() {
            return Verdict::OutOfTime;
        }
        let mut limits = vec![FREE; self.variables.len()];
        for member in members {
            let place = self.place(member);
            limits[place] = member.imposed_on(limits[place], self.source);
        }
        for (place, (lower, upper)) in limits.into_iter().enumerate() {
            self.engine.set_bounds(place, lower, upper);
            self.part.set_limits(place, (lower, upper));
        }
        self.engine.primal_tolerance = allowance.options.feasibility_tolerance;
        let end = self.engine.solve(&mut Limits {
            // One test that goes round in circles must not take all the time.
            iterations: 1000 + 20 * self.variables.len() as u64,
            interrupt: Interrupt::by(&allowance.options),
            ..Limits::default()
        });
        let outcome = match end {
            End::Optimal => return Verdict::Feasible,
            End::Infeasible => Some(self.second_opinion(allowance)),
            _ => self.review(None, allowance),
        };
        match outcome {
            Some(Outcome::Infeasible(proof)) => Verdict::Infeasible(proof.map(|proof| {
                let used = used_by(&self.part, &proof).into_iter();
                used.map(|member| Member {
                    variable: self.variables[member.variable],
                    ..member
                })
                .collect()
            })),
            Some(Outcome::Solved(_)) => Verdict::Feasible,
            _ if allowance.is_spent() => Verdict::OutOfTime,
            _ => Verdict::Undecided,
        }
    }

    /// The outcome where the simplex method has found no point.
    fn second_opinion(&mut self, allowance: &Allowance) -> Outcome {
        let claim = Outcome::Infeasible(self.engine.farkas());
        if self.proofs == Proofs::Rounded || check::is_exact(&self.part, &claim) {
            return claim;
        }
        self.review(Some(&claim), allowance).unwrap_or(claim)
    }

    fn review(&self, claim: Option<&Outcome>, allowance: &Allowance) -> Option<Outcome> {
        let basis = self.engine.basis();
        precise::review_lp(
            &self.part,
            &allowance.options,
            claim,
            Some(&basis),
            precise::QUICK,
        )
    }
}
