use std::fmt;

/// A fault in a model's data, found when they were entered or when the model was built.
#[derive(Clone, Debug)]
pub struct DataError {
    pub(crate) kind: DataErrorKind,
    pub(crate) symbol: &'static str,
    pub(crate) labels: Vec<String>,
    pub(crate) location: (&'static str, u32),
    pub(crate) message: String,
}

/// The kinds of [`DataError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DataErrorKind {
    /// A label or member is not in its set.
    UnknownLabel,
    /// A set was given the same label twice.
    RepeatedLabel,
    /// An entry was read that was never given.
    Missing,
    /// A number is NaN, or infinite where it may not be.
    NotFinite,
    /// Something was divided by zero.
    DivisionByZero,
    /// A function was used outside its domain, or a lag is not a whole number.
    Undefined,
    /// A parameter is outside its declared limits.
    OutsideLimits,
    /// A lower bound is above its upper bound.
    CrossedBounds,
    /// A `check` statement does not hold.
    FailedCheck,
    /// A symbol has more entries than can be indexed or held.
    TooLarge,
}

impl DataError {
    /// What is wrong.
    pub fn kind(&self) -> DataErrorKind {
        self.kind
    }
    /// The symbol at fault.
    pub fn symbol(&self) -> &str {
        self.symbol
    }
    /// The labels of the entry at fault, where there is one.
    pub fn labels(&self) -> &[String] {
        &self.labels
    }
    /// The model's file, and the line of the statement that met the fault.
    pub fn location(&self) -> (&str, u32) {
        self.location
    }
}

impl fmt::Display for DataError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}:{}: {}",
            self.location.0, self.location.1, self.message
        )
    }
}

impl std::error::Error for DataError {}
