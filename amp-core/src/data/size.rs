use std::fmt;

/// A `size` of a model. Sets are made from it, so it is given once, in `Sets`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size(pub(crate) Option<usize>);

impl Size {
    /// The number.
    pub fn get(self) -> usize {
        self.0.unwrap_or_default()
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.get().fmt(f)
    }
}
