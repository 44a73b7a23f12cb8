//! What a report says, typed. It holds no layout and no arithmetic.

mod citations;
mod doubt;
mod neighbours;
mod report;

pub use citations::Citations;
pub use doubt::{Doubt, Weight};
pub use report::{
    Case, Comparison, Fact, FactId, Group, Layout, Precision, Report, Series, TableRecord, Tie, Verdict,
};

pub use crate::lex::{Cue, Edge, Mention, Radio, Reading, Role, Topic, is_customary_distance};
pub use crate::tables::TableKind;
pub use crate::tables::quoted::{QuotedCell, QuotedGrid, QuotedLevels, QuotedRow};
