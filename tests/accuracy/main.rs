//! Badly scaled models: the answer is right, or there is an error that names the cause.

mod cases;
mod exact;
mod kinds;
mod larger;
mod model;
mod seeded;
