//! Why a number is NaN.

use std::cell::RefCell;

use super::Scope;
use crate::Error;
use crate::data::Space;
use crate::error::DataErrorKind;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Fault {
    Missing {
        slot: usize,
        key: u128,
    },
    GivenNan {
        slot: usize,
        key: u128,
    },
    /// A recursive parameter read an entry that is not before the current one.
    NotYet {
        slot: usize,
        key: u128,
    },
    DivisionByZero,
    Undefined {
        function: &'static str,
        argument: f64,
    },
    Power {
        base: f64,
        exponent: f64,
    },
    FractionalLag(f64),
    NotANumeral {
        set: usize,
        member: u32,
    },
    /// A number that may not be infinite is, or arithmetic on infinities gave NaN.
    NotFinite(f64),
    /// Data that a construct cannot take. The text says why, and what to do.
    Invalid(&'static str),
}

/// The faults that a thread remembers. Nearly always the latest is the one asked for.
const REMEMBERED: usize = 256;
/// A quiet NaN whose low 32 bits number a fault.
const TAG: u64 = 0x7FFA_0000_0000_0000;

thread_local! {
    static RECENT: RefCell<(u32, Vec<Fault>)> = const { RefCell::new((0, Vec::new())) };
}

impl Fault {
    /// The NaN that stands for this fault.
    #[cold]
    pub fn raise(self) -> f64 {
        RECENT.with_borrow_mut(|(serial, faults)| {
            *serial = serial.wrapping_add(1);
            faults.resize(REMEMBERED, self);
            faults[*serial as usize % REMEMBERED] = self;
            f64::from_bits(TAG | u64::from(*serial))
        })
    }

    /// The fault behind a number that was refused. Where arithmetic lost the NaN's payload, as
    /// some processors do, the error is only less specific.
    #[cold]
    pub fn behind(value: f64) -> Fault {
        let bits = value.abs().to_bits();
        RECENT.with_borrow(|(latest, faults)| {
            let serial = bits as u32;
            let known =
                bits >> 32 == TAG >> 32 && (latest.wrapping_sub(serial) as usize) < faults.len();
            if known {
                faults[serial as usize % REMEMBERED]
            } else {
                Fault::NotFinite(value)
            }
        })
    }

    /// The error for meeting this fault in `what`, which belongs to an entry of `space`.
    pub fn error(self, scope: &Scope, space: &Space, key: u128, line: u32, what: &str) -> Error {
        use DataErrorKind as Kind;
        let location = (space.symbol.location.0, line);
        let about = |slot: usize, key: u128, kind: Kind, text: &dyn Fn(String) -> String| {
            let space = scope.space(slot);
            space.error_at(location, kind, key, text(space.entry_name(key)))
        };
        let (kind, message) = match self {
            Fault::Missing { slot, key } => {
                return about(slot, key, Kind::Missing, &|entry| {
                    format!(
                        "{entry} is missing: it was never given, and {what} needs it. Set it, give the parameter a `default`, or leave the term out with a `$` condition"
                    )
                });
            }
            Fault::GivenNan { slot, key } => {
                return about(slot, key, Kind::NotFinite, &|entry| {
                    format!("{entry} is NaN, and {what} needs it. Give it a number")
                });
            }
            Fault::NotYet { slot, key } => (
                Kind::Undefined,
                format!(
                    "{what} reads {}, which is not computed yet. A parameter may read only its own earlier entries; for another order, give it `default 0` and use steps in a `for` statement",
                    scope.space(slot).entry_name(key)
                ),
            ),
            Fault::DivisionByZero => (
                Kind::DivisionByZero,
                format!(
                    "division by zero in {what}. Guard the term with its divisor, as in `(a / b)$b`"
                ),
            ),
            Fault::Undefined { function, argument } => (
                Kind::Undefined,
                format!(
                    "{function}({argument}) is not a number, in {what}. Correct the data, or guard the term with a `$` condition"
                ),
            ),
            Fault::Power { base, exponent } => (
                Kind::Undefined,
                format!(
                    "{base} to the power {exponent} is not a number, in {what}. Correct the data, or guard the term with a `$` condition"
                ),
            ),
            Fault::FractionalLag(offset) => (
                Kind::Undefined,
                format!(
                    "a lag or lead of {offset} in {what} is not a whole number. Use `round`, `floor` or `ceil`"
                ),
            ),
            Fault::NotANumeral { set, member } => {
                let labels = scope.inputs.labels(set);
                (
                    Kind::Undefined,
                    format!(
                        "`val` in {what} needs an integer label, but `{}` of `{}` is not one. Use `ord`, or a parameter",
                        labels.label(member),
                        labels.symbol.name
                    ),
                )
            }
            Fault::Invalid(reason) => (Kind::Undefined, format!("in {what}, {reason}")),
            Fault::NotFinite(value) if value.is_nan() => (
                Kind::NotFinite,
                format!(
                    "{what} is NaN, as `inf - inf` and `0 * inf` are. Leave out the infinite data with a `$` condition"
                ),
            ),
            Fault::NotFinite(value) => (
                Kind::NotFinite,
                format!(
                    "{what} is infinite ({value}). Give it finite data, or leave it out with a `$` condition"
                ),
            ),
        };
        space.error_at(location, kind, key, message)
    }
}
