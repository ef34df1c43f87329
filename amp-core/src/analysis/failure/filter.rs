//! The deletion filter of Chinneck and Dravnieks, which finds an irreducible infeasible subsystem
//! (IIS): drop conditions for as long as the rest stay infeasible.

use crate::Problem;
use crate::analysis::linear::FREE;

/// One condition on a variable, which is a column or a row's level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Member {
    pub variable: usize,
    pub side: Side,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Side {
    Lower,
    Upper,
    /// An equation or a fixed column, which the modeller can only drop whole.
    Both,
    Integer,
    /// A rule of logic in a row, or the list of a column's values.
    Rule,
}

impl Member {
    /// The condition that holds a variable from above or from below, if any does.
    pub fn holding(problem: &Problem, variable: usize, above: bool) -> Option<Member> {
        let (lower, upper) = problem.limits(variable);
        let side = match above {
            true if upper == f64::INFINITY => return None,
            false if lower == f64::NEG_INFINITY => return None,
            _ if lower == upper => Side::Both,
            true => Side::Upper,
            false => Side::Lower,
        };
        Some(Member { variable, side })
    }

    /// Each limit that a variable has.
    pub fn limits_of(problem: &Problem, variable: usize) -> impl Iterator<Item = Member> {
        let lower = Member::holding(problem, variable, false);
        let upper = Member::holding(problem, variable, true).filter(|&upper| Some(upper) != lower);
        lower.into_iter().chain(upper)
    }

    /// `limits` with this condition added.
    pub fn imposed_on(self, limits: (f64, f64), problem: &Problem) -> (f64, f64) {
        let (lower, upper) = problem.limits(self.variable);
        match self.side {
            Side::Lower => (lower, limits.1),
            Side::Upper => (limits.0, upper),
            Side::Both => (lower, upper),
            Side::Integer | Side::Rule => limits,
        }
    }
}

/// The limits of each variable when only these conditions hold.
pub(super) fn limits_under(problem: &Problem, members: &[Member]) -> Vec<(f64, f64)> {
    let mut limits = vec![FREE; problem.variables()];
    for member in members {
        limits[member.variable] = member.imposed_on(limits[member.variable], problem);
    }
    limits
}

/// What a test of some conditions found.
pub(super) enum Verdict {
    Feasible,
    /// With those of the conditions that the proof uses, where there is a proof.
    Infeasible(Option<Vec<Member>>),
    /// The solver gave up on this test.
    Undecided,
    OutOfTime,
}

/// Conditions that cannot hold together.
#[derive(Default)]
pub(super) struct Conflict {
    pub members: Vec<Member>,
    pub irreducible: bool,
    pub out_of_time: bool,
}

impl Conflict {
    /// A set that is irreducible by its construction.
    pub fn evident(members: Vec<Member>) -> Self {
        Conflict {
            members,
            irreducible: true,
            out_of_time: false,
        }
    }
}

/// Shrinks an infeasible set. Members are tried in order, up to `chunk` at a time, and then in ever
/// smaller chunks, so that a few culprits among many cost few tests.
pub(super) fn reduce(
    mut members: Vec<Member>,
    mut chunk: usize,
    mut test: impl FnMut(&[Member]) -> Verdict,
) -> Conflict {
    chunk = chunk.min(members.len() / 2);
    loop {
        let (mut next, mut irreducible) = (0, true);
        while next < members.len() {
            let end = (next + chunk.max(1)).min(members.len());
            let rest = [&members[..next], &members[end..]].concat();
            match test(&rest) {
                Verdict::Feasible => next = end,
                Verdict::Undecided => (next, irreducible) = (end, false),
                Verdict::Infeasible(used) => {
                    members = rest;
                    let Some(mut used) = used else { continue };
                    used.sort_unstable();
                    let mut fewer = members[..next].to_vec();
                    let untried = members[next..].iter();
                    fewer.extend(untried.filter(|member| used.binary_search(member).is_ok()));
                    // A proof is read with a tolerance, so what it leaves out is tested too.
                    if fewer.len() < members.len() && matches!(test(&fewer), Verdict::Infeasible(_))
                    {
                        members = fewer;
                    }
                }
                Verdict::OutOfTime => {
                    return Conflict {
                        members,
                        irreducible: false,
                        out_of_time: true,
                    };
                }
            }
        }
        if chunk <= 1 {
            return Conflict {
                members,
                irreducible,
                out_of_time: false,
            };
        }
        chunk = chunk.min(members.len()).div_ceil(2);
    }
}
