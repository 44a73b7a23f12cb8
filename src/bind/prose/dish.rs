//! Figures in the running text of a hazard analysis for a dish.

use super::Item;
use super::label::Label;
use super::meaning::Meaning;
use crate::lex::readings::list;
use crate::lex::{Cue, Cues, Role, aperture};
use crate::quantity::{Bound, Unit};

pub(super) fn meaning(source: &str, item: &Item, label: &Label) -> Option<Meaning> {
    let (amount, bytes) = (&item.found.amount, &item.found.bytes);
    let lead = source[..bytes.start].rsplit('\n').next()?;
    if aperture::BEFORE_EFFICIENCY.is_match(lead) && item.found.value() <= 1.0 {
        return Meaning::new(list(&[(Role::Efficiency, Unit::One)]), Cues::default());
    }
    let is_operand = item.is_operand
        || lead.trim_end().ends_with(['/', '*', '^', '('])
        || amount.unit.is_none()
            && (source[bytes.end..].starts_with(|c: char| c.is_alphabetic() || "/*".contains(c))
                || !label.is_field);
    let is_limit =
        label.near.any(&[Cue::Limit, Cue::Allowed]) || label.is_bound || amount.bound == Some(Bound::AtMost);
    let own_line = label.whole.lines().rfind(|line| line.contains(char::is_alphabetic))?;
    let (readings, zone) =
        aperture::meaning(own_line, amount.unit.or(label.unit)).filter(|_| !is_operand && !is_limit)?;
    Meaning::new(readings, zone)
}
