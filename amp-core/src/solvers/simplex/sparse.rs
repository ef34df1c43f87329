//! Sparse vectors and lists, and the two loops that the solver spends its time in.

/// Numbers below this are rounding noise.
pub(super) const TINY: f64 = 1e-14;
/// Stands for a value that cancelled, so that its place stays listed once.
pub(super) const CANCELLED: f64 = 1e-100;

/// A full array, and a list of the places that may not be zero.
#[derive(Clone, Debug, Default)]
pub(super) struct Vector {
    pub values: Vec<f64>,
    pub places: Vec<u32>,
    /// A running mean of the share that solves with it fill.
    pub density: f64,
}

impl Vector {
    pub fn new(len: usize) -> Self {
        Vector {
            values: vec![0.0; len],
            places: Vec::with_capacity(len),
            density: 0.0,
        }
    }

    pub fn clear(&mut self) {
        if self.places.len() > self.values.len() / 4 {
            self.values.fill(0.0);
        } else {
            self.places
                .iter()
                .for_each(|&place| self.values[place as usize] = 0.0);
        }
        self.places.clear();
    }

    #[inline]
    pub fn add(&mut self, place: u32, value: f64) {
        let old = self.values[place as usize];
        if old == 0.0 {
            self.places.push(place);
        }
        let sum = old + value;
        self.values[place as usize] = if sum == 0.0 { CANCELLED } else { sum };
    }

    pub fn add_multiple(&mut self, (places, values): Line<'_>, multiple: f64) {
        places
            .iter()
            .zip(values)
            .for_each(|(&place, value)| self.add(place, multiple * value));
    }

    /// Lists the places anew from the array, and drops noise.
    pub fn relist(&mut self) {
        self.places.resize(self.values.len(), 0);
        let mut count = 0;
        for (place, value) in self.values.iter_mut().enumerate() {
            let counts = value.abs() > TINY;
            *value = if counts { *value } else { 0.0 };
            self.places[count] = place as u32;
            count += usize::from(counts);
        }
        self.places.truncate(count);
    }

    pub fn entries(&self) -> impl Iterator<Item = (usize, f64)> {
        self.places
            .iter()
            .map(|&place| (place as usize, self.values[place as usize]))
    }
}

/// The places and values of one row or column.
pub(super) type Line<'a> = (&'a [u32], &'a [f64]);

/// `target += multiple * line`.
#[inline(always)]
pub(super) fn scatter(target: &mut [f64], (places, values): Line<'_>, multiple: f64) {
    for (&place, value) in places.iter().zip(values) {
        target[place as usize] += multiple * value;
    }
}

#[inline(always)]
pub(super) fn dot(source: &[f64], (places, values): Line<'_>) -> f64 {
    places.iter().zip(values).fold(0.0, |sum, (&place, value)| {
        sum + source[place as usize] * value
    })
}

/// Lines stored end to end.
#[derive(Clone, Debug)]
pub(super) struct Lines {
    pub starts: Vec<u32>,
    pub places: Vec<u32>,
    pub values: Vec<f64>,
}

impl Default for Lines {
    fn default() -> Self {
        Lines {
            starts: vec![0],
            places: Vec::new(),
            values: Vec::new(),
        }
    }
}

impl Lines {
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn clear(&mut self) {
        self.starts.truncate(1);
        self.places.clear();
        self.values.clear();
    }

    #[inline(always)]
    pub fn range(&self, line: usize) -> std::ops::Range<usize> {
        self.starts[line] as usize..self.starts[line + 1] as usize
    }

    #[inline(always)]
    pub fn line(&self, line: usize) -> Line<'_> {
        let range = self.range(line);
        (&self.places[range.clone()], &self.values[range])
    }

    pub fn entries(&self, line: usize) -> impl Iterator<Item = (usize, f64)> + Clone {
        let (places, values) = self.line(line);
        places
            .iter()
            .zip(values)
            .map(|(&place, &value)| (place as usize, value))
    }

    #[inline]
    pub fn push(&mut self, place: u32, value: f64) {
        self.places.push(place);
        self.values.push(value);
    }

    pub fn end_line(&mut self) {
        self.starts.push(self.places.len() as u32);
    }

    /// The same entries by place, of which there are `count`.
    pub fn transposed(&self, count: usize) -> Lines {
        let mut starts = vec![0u32; count + 2];
        self.places
            .iter()
            .for_each(|&place| starts[place as usize + 2] += 1);
        (2..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
        let (mut places, mut values) = (vec![0; self.places.len()], vec![0.0; self.places.len()]);
        for line in 0..self.len() {
            for (place, value) in self.entries(line) {
                let next = &mut starts[place + 1];
                (places[*next as usize], values[*next as usize]) = (line as u32, value);
                *next += 1;
            }
        }
        starts.pop();
        Lines {
            starts,
            places,
            values,
        }
    }
}
