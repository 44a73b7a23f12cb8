//! Recovers the grid of each table, and says what kind of table it is.

pub mod cell;
mod fields;
pub mod flattened;
mod flattened_limits;
mod grid;
mod kind;
pub mod quoted;
pub mod sar;
pub mod shape;
mod sheet;
pub mod spans;
#[cfg(test)]
mod tests;

pub use grid::Grid;
pub use kind::TableKind;
pub use sheet::{Section, Sheet};
