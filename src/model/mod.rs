//! What a report says, typed. It holds no layout and no arithmetic.

mod citations;
mod device;
mod doubt;
mod neighbours;
pub mod paperwork;
mod power;
pub mod profile;
mod report;
pub mod sar;
mod stated;

pub use citations::Citations;
pub use device::{
    Alternative, AlternativeKind, Chains, Conclusion, Declared, Device, Evaluation, Exhibit, Gain,
    Identifier, Market, Method, Set, Transmitter, Usage,
};
pub use doubt::{Doubt, Weight};
pub use paperwork::Paperwork;
pub use power::{Detector, Form, Power};
pub use profile::RadioProfile;
pub use report::{
    Case, Comparison, Fact, FactId, Group, Layout, Outline, Precision, Report, Series, TableRecord, Tie,
    Verdict,
};
pub use stated::{Figure, Measure, Stated, written};

pub use crate::lex::{BodyPosition, Cue, Edge, Mention, Radio, Reading, Role, Topic, is_customary_distance};
pub use crate::tables::TableKind;
pub use crate::tables::quoted::{QuotedCell, QuotedGrid, QuotedLevels, QuotedRow};
