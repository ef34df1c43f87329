//! `for` loops over sets and tables.

use std::fmt;

use super::{Dimensions, Member, Set, Subset, Table};

/// What a `for` loop over a borrowed set or table runs on. Their `iter` methods give the same, faster.
pub struct Iter<'a, T>(Box<dyn Iterator<Item = T> + Send + 'a>);

impl<T> Iterator for Iter<'_, T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        self.0.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<T> fmt::Debug for Iter<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Iter").finish_non_exhaustive()
    }
}

impl<M: Member> IntoIterator for &Set<M> {
    type Item = M;
    type IntoIter = Iter<'static, M>;

    fn into_iter(self) -> Self::IntoIter {
        Iter(Box::new(self.iter()))
    }
}

impl<D: Dimensions> IntoIterator for &Subset<D> {
    type Item = D;
    type IntoIter = Iter<'static, D>;

    fn into_iter(self) -> Self::IntoIter {
        Iter(Box::new(self.iter()))
    }
}

impl<'a, D: Dimensions> IntoIterator for &'a Table<D> {
    type Item = (D, f64);
    type IntoIter = Iter<'a, (D, f64)>;

    fn into_iter(self) -> Self::IntoIter {
        Iter(Box::new(self.iter()))
    }
}
