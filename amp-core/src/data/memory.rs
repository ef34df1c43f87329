//! Large arrays. Filling one is bound by page faults, so it asks for huge pages.

/// The most rows, columns, nonzeros or entries of anything. Solvers index them with 32 bits.
pub(crate) const MAX_ENTRIES: usize = i32::MAX as usize;

/// Makes room for `additional` more items, or says that the system has none.
pub(crate) fn reserve<T>(array: &mut Vec<T>, additional: usize) -> bool {
    let reserved = array.try_reserve_exact(additional).is_ok();
    if reserved {
        advise_huge_pages(array);
    }
    reserved
}

/// Whether the system would give this many items of `size` bytes now. Work that is sure to need
/// them asks first, because an allocation that fails ends the process.
pub(crate) fn has_room(items: usize, size: usize) -> bool {
    const TRIFLE: usize = 4 << 20;
    let (bytes, mut probe) = (items.saturating_mul(size), Vec::<u8>::new());
    bytes <= TRIFLE
        || std::hint::black_box(&mut probe)
            .try_reserve_exact(bytes)
            .is_ok()
}

/// An array of `len` copies of `value`, if the system has room.
pub(crate) fn filled<T: Clone>(value: T, len: usize) -> Option<Vec<T>> {
    let mut array = Vec::new();
    reserve(&mut array, len).then(|| {
        array.resize(len, value);
        array
    })
}

#[cfg(target_os = "linux")]
fn advise_huge_pages<T>(array: &mut Vec<T>) {
    const PAGE: usize = 4096;
    const WORTHWHILE: usize = 4 << 20;
    let bytes = array.capacity() * size_of::<T>();
    if bytes >= WORTHWHILE {
        // The whole mapping is advised, from the page that it starts in: one that is split in two
        // can no longer be grown in place by the allocator.
        let before = array.as_ptr().addr() % PAGE;
        let start = array.as_mut_ptr().cast::<u8>().wrapping_sub(before);
        // SAFETY: every page of the range holds part of the array, so it is mapped, and this
        // advice changes no contents. A refusal only costs speed.
        unsafe { libc::madvise(start.cast(), before + bytes, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
fn advise_huge_pages<T>(_: &mut Vec<T>) {}
