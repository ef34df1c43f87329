use std::ops::{Deref, DerefMut};
use std::sync::OnceLock;

/// A number per row or column. Most bounds are the same for a whole symbol, so a run of equal
/// numbers is stored once and written out when someone first asks for the slice.
#[derive(Clone, Debug, Default)]
pub(crate) struct Values {
    runs: Vec<Run>,
    flat: OnceLock<Vec<f64>>,
}

#[derive(Clone, Debug)]
enum Run {
    Equal(f64, usize),
    Listed(Vec<f64>),
}

impl Values {
    pub(crate) fn constant(value: f64, count: usize) -> Self {
        let mut values = Values::default();
        values.repeat(value, count);
        values
    }

    /// Appends `count` copies of `value`.
    pub(crate) fn repeat(&mut self, value: f64, count: usize) {
        self.flat.take();
        match self.runs.last_mut() {
            _ if count == 0 => {}
            Some(Run::Equal(last, length)) if *last == value => *length += count,
            Some(Run::Listed(list)) if count <= 64 => list.resize(list.len() + count, value),
            _ => self.runs.push(Run::Equal(value, count)),
        }
    }

    pub(crate) fn append(&mut self, other: Values) {
        self.flat.take();
        for run in other.runs {
            match run {
                Run::Equal(value, count) => self.repeat(value, count),
                listed => self.runs.push(listed),
            }
        }
    }

    /// The one number that all are known to be.
    pub(crate) fn uniform(&self) -> Option<f64> {
        match self.runs[..] {
            [Run::Equal(value, _)] => Some(value),
            _ => None,
        }
    }

    /// The number at a position, without writing out a run.
    pub(crate) fn at(&self, position: usize) -> f64 {
        self.uniform().unwrap_or_else(|| self[position])
    }

    pub(crate) fn to_mut(&mut self) -> &mut Vec<f64> {
        if !matches!(self.runs[..], [Run::Listed(_)]) {
            let flat = self.flat.take().unwrap_or_else(|| self.flatten());
            self.runs = vec![Run::Listed(flat)];
        }
        match &mut self.runs[0] {
            Run::Listed(list) => list,
            Run::Equal(..) => unreachable!("the runs were just merged"),
        }
    }

    fn flatten(&self) -> Vec<f64> {
        let mut flat = Vec::new();
        for run in &self.runs {
            match run {
                Run::Equal(value, count) => flat.resize(flat.len() + count, *value),
                Run::Listed(list) => flat.extend_from_slice(list),
            }
        }
        flat
    }
}

impl From<Vec<f64>> for Values {
    fn from(list: Vec<f64>) -> Self {
        Values {
            runs: vec![Run::Listed(list)],
            flat: OnceLock::new(),
        }
    }
}

impl Deref for Values {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        match &self.runs[..] {
            [Run::Listed(list)] => list,
            _ => self.flat.get_or_init(|| self.flatten()),
        }
    }
}

impl DerefMut for Values {
    fn deref_mut(&mut self) -> &mut [f64] {
        self.to_mut()
    }
}
