//! Room in the matrix's arrays. It is written through pointers so that one inner loop, with one
//! test for room, serves both arrays that grow and a thread's share of arrays that do not.

use std::marker::PhantomData;
use std::mem::MaybeUninit;

use crate::data::memory::{self, MAX_ENTRIES};

/// The column and the value of each nonzero. The two always have the same length.
#[derive(Default)]
pub(crate) struct Arrays {
    pub columns: Vec<u32>,
    pub values: Vec<f64>,
}

impl Arrays {
    pub fn len(&self) -> usize {
        self.columns.len()
    }

    pub fn reserve(&mut self, additional: usize) -> bool {
        additional <= MAX_ENTRIES - self.len()
            && memory::reserve(&mut self.columns, additional)
            && memory::reserve(&mut self.values, additional)
    }

    /// Lends out consecutive stretches of these sizes, then appends what was written to each.
    /// The room must have been reserved.
    pub fn fill_shares<T>(
        &mut self,
        sizes: &[usize],
        fill: impl FnOnce(&mut [Region<'_>]) -> T,
    ) -> T {
        let (mut columns, mut values) = (
            self.columns.spare_capacity_mut(),
            self.values.spare_capacity_mut(),
        );
        let mut regions = Vec::new();
        for &size in sizes {
            let (share, rest) = (columns.split_at_mut(size), values.split_at_mut(size));
            regions.push(Region::share(share.0, rest.0));
            (columns, values) = (share.1, rest.1);
        }
        let places = Vec::from_iter(regions.iter().map(Region::place));
        let result = fill(&mut regions);
        assert!(
            regions.iter().map(Region::place).eq(places),
            "each region is put back in its place"
        );
        let written: Vec<usize> = regions.into_iter().map(|region| region.len).collect();
        let (mut from, mut to) = (0, 0);
        for (size, len) in sizes.iter().zip(written) {
            if from != to {
                self.columns
                    .spare_capacity_mut()
                    .copy_within(from..from + len, to);
                self.values
                    .spare_capacity_mut()
                    .copy_within(from..from + len, to);
            }
            (from, to) = (from + size, to + len);
        }
        // SAFETY: each region is the one that was lent, as asserted, and wrote its first `len`
        // items. The loop has moved those end to end, so the first `to` spare items are written.
        unsafe { self.set_len(self.len() + to) };
        result
    }

    /// # Safety
    /// Both arrays have room for `len` items, and their first `len` are written.
    unsafe fn set_len(&mut self, len: usize) {
        // SAFETY: the caller promises room and written items, which is all that `Vec::set_len` asks.
        unsafe {
            self.columns.set_len(len);
            self.values.set_len(len);
        }
    }
}

/// Invariant: both pointers are valid for `capacity` items that nothing else uses, and the first
/// `len` of them are written.
pub(crate) struct Region<'a> {
    columns: *mut u32,
    values: *mut f64,
    len: usize,
    capacity: usize,
    /// The arrays, where the region is the whole of them and can grow.
    owner: Option<&'a mut Arrays>,
    /// The system has refused to let them grow, and asking again for each nonzero is slow.
    is_refused: bool,
    share: PhantomData<&'a mut [f64]>,
}

// SAFETY: the pointers stand for a `&mut [u32]` and a `&mut [f64]` that live as long as the region.
// Those are `Send`, as are the other fields.
unsafe impl Send for Region<'_> {}

impl Default for Region<'_> {
    fn default() -> Self {
        Region::share(&mut [], &mut [])
    }
}

impl<'a> Region<'a> {
    /// The whole of the arrays. They take what was written when the region is dropped.
    pub fn whole(arrays: &'a mut Arrays) -> Self {
        Region {
            columns: arrays.columns.as_mut_ptr(),
            values: arrays.values.as_mut_ptr(),
            len: arrays.len(),
            capacity: arrays
                .columns
                .capacity()
                .min(arrays.values.capacity())
                .min(MAX_ENTRIES),
            owner: Some(arrays),
            is_refused: false,
            share: PhantomData,
        }
    }

    fn share(columns: &'a mut [MaybeUninit<u32>], values: &'a mut [MaybeUninit<f64>]) -> Self {
        Region {
            capacity: columns.len().min(values.len()),
            columns: columns.as_mut_ptr().cast(),
            values: values.as_mut_ptr().cast(),
            len: 0,
            owner: None,
            is_refused: false,
            share: PhantomData,
        }
    }

    fn place(&self) -> (*mut u32, usize) {
        (self.columns, self.capacity)
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Appends a nonzero, unless there is no room to be had.
    #[inline(always)]
    pub fn push(&mut self, column: u32, value: f64) -> bool {
        let len = self.len;
        if len >= self.capacity && !self.grow() {
            return false;
        }
        // SAFETY: `len` is below the capacity, by the test above or because `grow` succeeded. By the
        // invariant, both pointers are valid that far and nothing else uses those items.
        unsafe {
            self.columns.add(len).write(column);
            self.values.add(len).write(value);
        }
        self.len = len + 1;
        true
    }

    #[cold]
    fn grow(&mut self) -> bool {
        let Some(arrays) = self.owner.take_if(|_| !self.is_refused) else {
            return false;
        };
        // SAFETY: a region with an owner starts where the arrays do and is within their capacity,
        // and its first `len` items are written. If they move, the pointers are taken anew below.
        unsafe { arrays.set_len(self.len) };
        arrays.reserve((self.len / 2).max(64).min(MAX_ENTRIES - self.len));
        *self = Region::whole(arrays);
        self.is_refused = self.len >= self.capacity;
        !self.is_refused
    }

    /// The nonzeros from `start` on.
    #[inline(always)]
    pub fn tail(&self, start: usize) -> (&[u32], &[f64]) {
        // SAFETY: by the invariant, the first `len` items are written. The slices borrow the region,
        // so nothing writes to the items or moves them meanwhile.
        let (columns, values) = unsafe {
            (
                std::slice::from_raw_parts(self.columns, self.len),
                std::slice::from_raw_parts(self.values, self.len),
            )
        };
        (&columns[start..], &values[start..])
    }

    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }
}

impl Drop for Region<'_> {
    fn drop(&mut self) {
        if let Some(arrays) = &mut self.owner {
            // SAFETY: a region with an owner starts where the arrays do and is within their
            // capacity, and its first `len` items are written.
            unsafe { arrays.set_len(self.len) };
        }
    }
}
