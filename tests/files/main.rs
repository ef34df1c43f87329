//! Data files in, results out, scenarios and validation.

mod model;
mod page;
mod reading;
mod scenarios;
mod validation;
mod writing;
