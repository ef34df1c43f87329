//! Progress and interruption while HiGHS runs.

use std::any::Any;
use std::ffi::{c_char, c_int, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Mutex, OnceLock, PoisonError};

use highs_sys as sys;

use crate::error::Limit;
use crate::solvers::{Options, Progress};

pub(super) const SIMPLEX_INTERRUPT: c_int = 1;
pub(super) const IPM_INTERRUPT: c_int = 2;
pub(super) const MIP_INTERRUPT: c_int = 6;

pub(super) struct Watch<'a> {
    options: &'a Options,
    limit: OnceLock<Limit>,
    /// A panic of the user's callback, which must not unwind through C++.
    panic: Mutex<Option<Box<dyn Any + Send>>>,
}

impl<'a> Watch<'a> {
    pub fn new(options: &'a Options) -> Self {
        Watch {
            options,
            limit: OnceLock::new(),
            panic: Mutex::new(None),
        }
    }

    /// The limit for which the callback stopped the run. A panic of the user's goes on from here.
    pub fn finish(self) -> Option<Limit> {
        if let Some(panic) = (self.panic.into_inner()).unwrap_or_else(PoisonError::into_inner) {
            resume_unwind(panic);
        }
        self.limit.get().copied()
    }
}

/// # Safety
///
/// `watch` points to a live [`Watch`], and `state` and `reply` are valid or null.
pub(super) unsafe extern "C" fn callback(
    kind: c_int,
    _message: *const c_char,
    state: *const sys::HighsCallbackDataOut,
    reply: *mut sys::HighsCallbackDataIn,
    watch: *mut c_void,
) {
    // SAFETY: as the caller promises.
    let (watch, state, reply) =
        unsafe { (&*watch.cast::<Watch>(), state.as_ref(), reply.as_mut()) };
    let (Some(state), Some(reply)) = (state, reply) else {
        return;
    };
    let finite = |value: f64| value.is_finite().then_some(value);
    let mut progress = Progress::default();
    match kind {
        SIMPLEX_INTERRUPT => progress.iterations = state.simplex_iteration_count.max(0) as u64,
        IPM_INTERRUPT => progress.iterations = state.ipm_iteration_count.max(0) as u64,
        _ => {
            progress.iterations = state.mip_total_lp_iterations.max(0) as u64;
            progress.nodes = state.mip_node_count.max(0) as u64;
            (progress.objective, progress.bound) =
                (finite(state.mip_primal_bound), finite(state.mip_dual_bound));
        }
    }
    let limit =
        catch_unwind(AssertUnwindSafe(|| watch.options.report(progress))).unwrap_or_else(|panic| {
            *watch.panic.lock().unwrap_or_else(PoisonError::into_inner) = Some(panic);
            Some(Limit::Cancelled)
        });
    if let Some(limit) = limit {
        watch.limit.get_or_init(|| limit);
        reply.user_interrupt = 1;
    }
}
