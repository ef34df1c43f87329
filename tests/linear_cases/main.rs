//! The linear worked examples of McCarl and Spreen, *Applied Mathematical Programming Using Algebraic
//! Systems*, in the book's own index letters. The figures are those that HiGHS gives and that every
//! optimum shares; where the book misprints one, they differ from it.
#![allow(
    clippy::field_reassign_with_default,
    reason = "each run changes the base data as a user would"
)]

mod basics;
mod chapter_05;
mod chapter_06;
mod chapter_07;
mod chapter_08;
mod chapter_14;
#[path = "../support/figures.rs"]
mod figures;
mod listings;
