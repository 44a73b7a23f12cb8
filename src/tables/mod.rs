//! Recovers the grid of each table, and says what kind of table it is.

pub mod cell;
mod fields;
pub mod flattened;
mod flattened_limits;
mod grid;
pub mod quoted;
pub mod shape;
mod sheet;
pub mod spans;

pub use grid::Grid;
pub use sheet::{Section, Sheet};
