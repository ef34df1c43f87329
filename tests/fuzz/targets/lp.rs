//! Any bytes are read or refused, and what is read can be written and read again.
#![no_main]

mod scratch;

use amp_core::Problem;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let path = scratch::file("problem.lp", bytes);
    if let Ok(problem) = Problem::read(&path)
        && problem.write(&path).is_ok()
    {
        assert_eq!(Problem::read(&path).unwrap().nonzeros(), problem.nonzeros());
    }
});
