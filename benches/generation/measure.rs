//! Time and peak memory of several ways to generate one model.

use std::alloc::{GlobalAlloc, Layout, System};
use std::hint::black_box;
use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};
use std::time::Instant;

use amp_core::{Instance, Model};

const ROUNDS: usize = 7;

static LIVE: AtomicIsize = AtomicIsize::new(0);
static PEAK: AtomicIsize = AtomicIsize::new(0);

/// Counts the bytes asked for in blocks of a page or more, whether or not they are touched.
/// Counting the small ones too would slow down whoever makes many.
struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn count(old: usize, new: usize) {
    let large = |size: usize| if size >= 4096 { size as isize } else { 0 };
    let change = large(new) - large(old);
    if change != 0 {
        PEAK.fetch_max(LIVE.fetch_add(change, Relaxed) + change, Relaxed);
    }
}

// SAFETY: every call is passed on to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(0, layout.size());
        // SAFETY: the caller meets this method's contract, which is also that of `System`'s.
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(0, layout.size());
        // SAFETY: the caller meets this method's contract, which is also that of `System`'s.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(layout.size(), size);
        // SAFETY: the caller meets this method's contract, which is also that of `System`'s.
        unsafe { System.realloc(block, layout, size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(layout.size(), 0);
        // SAFETY: the caller meets this method's contract, which is also that of `System`'s.
        unsafe { System.dealloc(block, layout) }
    }
}

/// The result, the seconds taken and the peak bytes. Dropping the result is not timed.
pub fn once<T>(run: impl FnOnce() -> T) -> (T, f64, f64) {
    let before = LIVE.load(Relaxed);
    PEAK.store(before, Relaxed);
    let started = Instant::now();
    let result = black_box(run());
    (
        result,
        started.elapsed().as_secs_f64(),
        (PEAK.load(Relaxed) - before) as f64,
    )
}

/// What a hand-written loop fills. It leaves out the bounds of the columns.
pub struct Csr {
    pub starts: Vec<u32>,
    pub columns: Vec<u32>,
    pub values: Vec<f64>,
    pub rhs: Vec<f64>,
    pub cost: Vec<f64>,
}

impl Csr {
    pub fn with_capacity(rows: usize, costs: usize, nonzeros: usize, huge_pages: bool) -> Self {
        let mut starts = array(rows + 1, huge_pages);
        starts.push(0);
        Csr {
            starts,
            columns: array(nonzeros, huge_pages),
            values: array(nonzeros, huge_pages),
            rhs: array(rows, huge_pages),
            cost: array(costs, huge_pages),
        }
    }

    #[inline(always)]
    pub fn push(&mut self, column: usize, value: f64) {
        self.columns.push(column as u32);
        self.values.push(value);
    }

    #[inline(always)]
    pub fn end_row(&mut self, rhs: f64) {
        self.starts.push(self.columns.len() as u32);
        self.rhs.push(rhs);
    }
}

fn array<T>(capacity: usize, huge_pages: bool) -> Vec<T> {
    let array = Vec::<T>::with_capacity(capacity);
    if huge_pages && capacity > 0 {
        #[cfg(target_os = "linux")]
        // SAFETY: the pages are the array's, and this advice changes no contents.
        unsafe {
            let before = array.as_ptr().addr() % 4096;
            libc::madvise(
                array.as_ptr().cast::<u8>().sub(before).cast_mut().cast(),
                before + capacity * size_of::<T>(),
                libc::MADV_HUGEPAGE,
            );
        }
    }
    array
}

pub fn print_heading() {
    println!(
        "{:28} {:>9} {:>8} {:>8} {:>8} {:>8} {:>8} {:>8} {:>8}",
        "model",
        "nonzeros",
        "loop ms",
        "build ms",
        "x loop",
        "x huge",
        "x memory",
        "good_lp",
        "load ms"
    );
}

/// Prints one line, after checking that the model and the loop give the same numbers. `good_lp` and
/// `load` are seconds.
pub fn compare<M: Model>(
    name: &str,
    data: &M,
    by_hand: impl Fn(bool) -> Csr,
    good_lp: f64,
    load: f64,
) -> amp_core::Result<()> {
    let (instance, csr): (Instance<M>, _) = (data.build()?, by_hand(false));
    let matrix = instance.matrix();
    assert!(
        matrix.indptr().raw_storage() == csr.starts
            && matrix.indices() == csr.columns
            && matrix.data() == csr.values
    );
    assert!(csr.cost.is_empty() || instance.cost() == csr.cost);
    let nonzeros = instance.nonzeros();
    drop((instance, csr));

    let (mut seconds, mut bytes) = ([f64::INFINITY; 3], [0.0; 3]);
    for _ in 0..ROUNDS {
        let runs = [
            cost(|| by_hand(false)),
            cost(|| by_hand(true)),
            cost(|| data.build()),
        ];
        for (way, (time, peak)) in runs.into_iter().enumerate() {
            (seconds[way], bytes[way]) = (seconds[way].min(time), peak);
        }
    }
    let [plain, huge, build] = seconds;
    println!(
        "{name:28} {nonzeros:9} {:8.1} {:8.1} {:8.2} {:8.2} {:8.2} {:7.1}x {:8.0}",
        plain * 1e3,
        build * 1e3,
        build / plain,
        build / huge,
        bytes[2] / bytes[0],
        good_lp / plain,
        load * 1e3
    );
    Ok(())
}

/// The seconds and the peak bytes of one run.
pub fn cost<T>(run: impl FnOnce() -> T) -> (f64, f64) {
    let (_, seconds, bytes) = once(run);
    (seconds, bytes)
}
