//! Solutions and tables for people to read.

mod grid;
mod listing;
