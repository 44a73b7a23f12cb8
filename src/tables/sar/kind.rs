//! What a table of a SAR report is, by its headings.

use super::{Column, Part};
use crate::lex::sar::Term::*;
use crate::lex::sar::Terms;
use crate::tables::TableKind;

/// `caption` has the words of the lines above the table, and `labels` those at the start of its rows.
/// A summary comes before the results that it sums up.
pub fn kind(part: &Part, caption: Terms, labels: impl Fn() -> Terms, follows_results: bool) -> TableKind {
    let any = |test: &dyn Fn(&Column) -> bool| part.columns.iter().any(test);
    let about = |subject| part.about(subject).next().is_some();
    let filled = |subject| part.about(subject).any(|column| column.has_numbers);
    let words = part.title_terms.with(caption);
    let has_sar = any(&Column::is_sar);
    let sar_with = |terms| any(&|column| column.is_sar() && column.any(terms));
    let has_decimals = any(&|column| column.has_decimals);
    let names_sar = part.has(Sar) || part.has(PerKilogram) || words.any(&[Sar, PerKilogram]);
    let has_place = about(Position) || about(Condition);

    let is_budget = (part.has(Distribution) || part.has(Divisor))
        && part.has(Uncertainty)
        && has_decimals
        && !part.has(Dbm)
        && !part.has(PerKilogram);
    let is_check = sar_with(&[Target, Normalised])
        || has_sar && !has_place && part.about(Power).any(|column| column.has(Input))
        || has_sar && part.has(Deviation) && !sar_with(&[Repeated, Reported]);
    let is_scaled =
        has_sar && (filled(Drift) || filled(Factor) || filled(Power) && !part.has(Estimated) && has_place);
    let is_liquid = (part.has(Permittivity)
        || part.has(Conductivity)
        || (part.has(Tissue) || words.has(Tissue)) && part.has(Target)
        || !has_sar && part.has(Target) && labels().any(&[Permittivity, Conductivity]))
        && has_decimals
        && !is_scaled;
    let is_estimate =
        filled(Power) && (part.has(Estimated) || filled(Distance) && filled(Frequency) && !has_sar);
    let is_highest =
        part.has(Maximum) || part.has(Summary) || part.has(Reported) || words.any(&[Maximum, Summary]);
    let is_simultaneous = part.has(Simultaneous) || words.has(Simultaneous);
    let has_sums = (part.has(Sar)
        || part.has(PerKilogram)
        || (names_sar || is_simultaneous) && !part.has(Power) && !words.has(Power))
        && (any(&Column::is_sum) || filled(Splsr));
    let has_values = has_sar
        || names_sar
            && any(&|column| column.has_decimals && column.subject().is_none() && !column.is_limit());
    let has_channels = filled(Channel) || filled(Frequency);
    let has_names = has_place || about(Band) || about(Mode);
    let is_about_limits =
        part.has(Tier) || words.has(Limit) || sar_with(&[Limit]) && !sar_with(&[Reported, Measured]);
    let is_result = sar_with(&[Measured, Reported]);
    let kinds = [
        (is_budget, TableKind::Uncertainty),
        (part.has(Due) && part.has(Instrument) && !has_sar, TableKind::Equipment),
        (
            is_check && !sar_with(&[Reported]) || is_check && part.has(Target) && !has_place,
            TableKind::SystemCheck,
        ),
        (has_sar && !has_place && !is_scaled && labels().has(Target), TableKind::SystemCheck),
        (is_liquid, TableKind::Liquid),
        (sar_with(&[Repeated]), TableKind::SarRepeats),
        (is_scaled && !any(&|column| column.is_sum() && column.has(Sum)), TableKind::SarResults),
        (filled(PowerDensity) && !has_sar && has_channels, TableKind::PowerDensity),
        (is_estimate, TableKind::Evaluation),
        (has_sums && (follows_results || !is_highest), TableKind::Sums),
        (has_sar && has_place && has_channels && (follows_results || !is_highest), TableKind::SarResults),
        (
            has_sar && has_place && sar_with(&[Measured]) && sar_with(&[Reported]) && !is_highest,
            TableKind::SarResults,
        ),
        (has_values && is_simultaneous && follows_results && !is_highest, TableKind::Sums),
        (has_sar && is_about_limits && !is_result && !has_channels && !about(Band), TableKind::QuotedLimits),
        (
            has_values && !part.has(Estimated) && (is_highest || has_sar && has_names && !follows_results),
            TableKind::SarSummary,
        ),
        (
            has_decimals && part.has(PerKilogram) && any(&Column::is_limit) && !has_sar,
            TableKind::QuotedLimits,
        ),
        (filled(Power) || part.has(Frame) || words.any(&[Frame, Burst]), TableKind::MeasuredPower),
        (
            has_sar
                && (has_names || is_result || !has_channels)
                && part.has(PerKilogram)
                && !part.has(Estimated)
                && !words.has(Estimated),
            TableKind::Unknown,
        ),
    ];
    kinds.into_iter().find(|(holds, _)| *holds).map_or(TableKind::Other, |(_, kind)| kind)
}
