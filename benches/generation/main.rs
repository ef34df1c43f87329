//! `build()` beside hand-written loops and good_lp. The method is in `docs/performance.md`.
//!
//! Arguments pick parts by name: `transport`, `p-median`, `ijklm`, `small`, `shorthand`, `compile`.

mod compile;
mod ijklm;
mod measure;
mod p_median;
mod shorthand;
mod transport;

fn main() -> amp_core::Result<()> {
    let picked: Vec<String> = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with('-'))
        .collect();
    let wanted = |part: &str| picked.is_empty() || picked.iter().any(|pick| pick == part);
    measure::print_heading();
    if wanted("transport") {
        for side in [707, 1000, 2236] {
            transport::compare(side)?;
        }
    }
    if wanted("p-median") {
        for sites in [3322, 33_223] {
            p_median::compare(sites)?;
        }
    }
    if wanted("ijklm") {
        for size in [50_000, 500_000] {
            ijklm::compare(size)?;
        }
    }
    if wanted("small") {
        transport::small()?;
    }
    if wanted("shorthand") {
        shorthand::compare()?;
    }
    if wanted("compile") {
        compile::compare();
    }
    Ok(())
}
