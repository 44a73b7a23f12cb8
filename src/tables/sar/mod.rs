//! The tables of a SAR report: their parts, the words above each column, and their kinds.

mod column;
mod kind;
mod part;

pub use column::Column;
pub use kind::kind;
pub use part::{Line, Part, parts};
