//! Data files in, results out, scenarios and validation.

mod cases;
mod layouts;
mod loader;
mod model;
mod page;
mod random;
mod reading;
mod scenarios;
mod validation;
mod writing;
