use crate::solvers::simplex::sparse::Line;

#[derive(Clone, Copy, Debug, Default)]
struct Span {
    start: u32,
    end: u32,
    limit: u32,
}

/// Lines that grow and shrink, in two shared arrays. One that outgrows its room moves to the end.
#[derive(Debug, Default)]
pub(super) struct Pool {
    spans: Vec<Span>,
    places: Vec<u32>,
    values: Vec<f64>,
}

impl Clone for Pool {
    fn clone(&self) -> Self {
        Pool {
            spans: self.spans.clone(),
            places: self.places.clone(),
            values: self.values.clone(),
        }
    }

    fn clone_from(&mut self, source: &Self) {
        self.spans.clone_from(&source.spans);
        self.places.clone_from(&source.places);
        self.values.clone_from(&source.values);
    }
}

impl Pool {
    /// Empty lines with this much room each.
    pub fn reset(&mut self, rooms: impl Iterator<Item = u32>) {
        let mut end = 0;
        self.spans.clear();
        self.spans.extend(rooms.map(|room| {
            end += room;
            Span {
                start: end - room,
                end: end - room,
                limit: end,
            }
        }));
        self.places.resize(end as usize, 0);
        self.values.resize(end as usize, 0.0);
    }

    #[inline(always)]
    pub fn len(&self, line: usize) -> usize {
        (self.spans[line].end - self.spans[line].start) as usize
    }

    #[inline(always)]
    pub fn line(&self, line: usize) -> Line<'_> {
        let Span { start, end, .. } = self.spans[line];
        (
            &self.places[start as usize..end as usize],
            &self.values[start as usize..end as usize],
        )
    }

    #[inline(always)]
    pub fn line_mut(&mut self, line: usize) -> (&[u32], &mut [f64]) {
        let Span { start, end, .. } = self.spans[line];
        (
            &self.places[start as usize..end as usize],
            &mut self.values[start as usize..end as usize],
        )
    }

    #[inline]
    pub fn push(&mut self, line: usize, place: u32, value: f64) {
        if self.spans[line].end == self.spans[line].limit {
            self.reserve(line, self.len(line) + 4);
        }
        let span = &mut self.spans[line];
        (
            self.places[span.end as usize],
            self.values[span.end as usize],
        ) = (place, value);
        span.end += 1;
    }

    pub fn reserve(&mut self, line: usize, additional: usize) {
        let Span { start, end, limit } = self.spans[line];
        if ((limit - end) as usize) < additional {
            let moved = self.places.len() as u32;
            self.places.extend_from_within(start as usize..end as usize);
            self.values.extend_from_within(start as usize..end as usize);
            self.places.resize(self.places.len() + additional, 0);
            self.values.resize(self.places.len(), 0.0);
            self.spans[line] = Span {
                start: moved,
                end: moved + end - start,
                limit: self.places.len() as u32,
            };
        }
    }

    /// Takes an entry out of a line, and gives its value.
    #[inline]
    pub fn remove(&mut self, line: usize, place: u32) -> f64 {
        let span = &mut self.spans[line];
        let (places, values) = (
            &mut self.places[span.start as usize..span.end as usize],
            &mut self.values[span.start as usize..span.end as usize],
        );
        let Some(at) = places.iter().position(|&known| known == place) else {
            return 0.0;
        };
        let value = values[at];
        (places[at], values[at]) = (places[places.len() - 1], values[places.len() - 1]);
        span.end -= 1;
        value
    }

    pub fn empty(&mut self, line: usize) {
        self.spans[line].end = self.spans[line].start;
    }
}

#[cfg(test)]
mod tests {
    use super::Pool;

    #[test]
    fn lines_keep_their_entries_as_they_grow_move_and_shrink() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut pool, mut expected) = (Pool::default(), vec![Vec::new(); 5]);
        pool.reset([0, 1, 2, 0, 7].into_iter());
        for place in 0..1000 {
            let line = rng.usize(..5);
            let entries: &mut Vec<(u32, f64)> = &mut expected[line];
            match rng.u32(..40) {
                0 => {
                    pool.empty(line);
                    entries.clear();
                }
                1 => pool.reserve(line, 9),
                2 => assert_eq!(pool.remove(line, place), 0.0),
                3..12 if !entries.is_empty() => {
                    let (place, value) = entries.swap_remove(rng.usize(..entries.len()));
                    assert_eq!(pool.remove(line, place), value);
                }
                _ => {
                    let value = rng.f64();
                    pool.push(line, place, value);
                    entries.push((place, value));
                }
            }
            for (line, entries) in expected.iter().enumerate() {
                let (places, values): (Vec<u32>, Vec<f64>) = entries.iter().copied().unzip();
                assert_eq!(pool.line(line), (&places[..], &values[..]));
            }
        }
    }
}
