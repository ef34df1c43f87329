//! The language, through models that are built and solved.

#[path = "../support/figures.rs"]
mod figures;
#[macro_use]
mod random;

mod advice;
mod bad_input;
mod forms;
mod from_rust;
mod hand_written;
mod large;
mod listing;
mod meaning;
mod naive;
mod plans;
mod programs;
mod sizes;
mod steps;
