//! The ledger of a SAR report.

use std::collections::BTreeMap;

use super::{Ledger, State, and_more, place, with_page};
use crate::arithmetic::sar::SarChecks;
use crate::audit::ValueStatus;
use crate::document::{Document, Span};
use crate::model::sar::GapKind;
use crate::model::{Doubt, TableKind};

const NOTHING: State = State::Ignored("it has no figure that is recomputed");
const NOT_UNDERSTOOD: State = State::Unread("a column was not understood");
/// The remark on a file that holds plots and no results.
const ONLY_PLOTS: &str =
    "it holds SAR plots and no table of results; `rfaudit submission` compares them with the report";

/// What it is, and why it was not checked.
fn words(kind: GapKind) -> (&'static str, &'static str) {
    match kind {
        GapKind::Table => ("the SAR table", "its headings were not understood"),
        GapKind::Row => ("the SAR", "its cell does not hold one number"),
        GapKind::LooseRows => {
            ("the row of results", "it stands outside any table, so its columns are not known")
        }
        GapKind::Picture => ("the picture", "it may hold SAR results; --ocr always reads it with Tesseract"),
        GapKind::PowerDensity => ("the power density", "rfaudit does not check measurements above 6 GHz"),
        GapKind::TimeAveraging => {
            ("the validation of time averaging", "rfaudit does not check such validations")
        }
    }
}

impl Ledger {
    pub fn of_sar(document: &Document, checks: &SarChecks) -> Self {
        let report = checks.report;
        let initial =
            |kind| if matches!(kind, TableKind::Other | TableKind::Unknown) { NOTHING } else { State::Read };
        let mut tables: Vec<_> = report.tables.iter().map(|table| (*table, initial(table.kind))).collect();
        let mut pages = vec![NOTHING; document.pages.len()];
        let mut raise = |page: Option<u32>, table: Option<usize>, state: State| {
            let page = page.and_then(|page| pages.get_mut((page as usize).wrapping_sub(1)));
            let table = table.and_then(|table| tables.get_mut(table)).map(|(_, state)| state);
            page.into_iter().chain(table).for_each(|own| *own = state.max(*own));
        };
        let page_of = |span: Span| document.line(span.start).and_then(|line| line.page);
        let mut columns = BTreeMap::new();
        for check in &checks.checks {
            let is_lost = check.doubts.contains(&Doubt::ColumnNotUnderstood);
            let state = if check.status == ValueStatus::Unchecked { State::Read } else { State::Checked };
            raise(check.entry.location.page, check.table, if is_lost { NOT_UNDERSTOOD } else { state });
            columns
                .extend(check.table.filter(|_| is_lost).map(|table| ((check.relation.words(), table), ())));
        }
        report
            .gaps
            .iter()
            .for_each(|gap| raise(page_of(gap.span), gap.table, State::Unread(words(gap.kind).1)));
        let (lost, repaired): (Vec<_>, Vec<_>) =
            document.defects.iter().partition(|defect| defect.loses_content);
        lost.iter().for_each(|defect| {
            raise(defect.page, None, State::Unread("it is damaged, or its text cannot be read"))
        });

        let mut gaps: indexmap::IndexMap<_, Vec<Span>> = indexmap::IndexMap::new();
        report.gaps.iter().for_each(|gap| gaps.entry(words(gap.kind)).or_default().push(gap.span));
        let mut unchecked: Vec<_> = (gaps.iter())
            .map(|((what, why), spans)| {
                format!(
                    "{what} at {}{} was not checked: {why}",
                    place(spans[0], document),
                    and_more(spans.len())
                )
            })
            .collect();
        let columns: Vec<_> = columns.into_keys().collect();
        unchecked.extend(columns.chunk_by(|a, b| a.0 == b.0).map(|run| {
            let (what, first) = (run[0].0, place(report.tables[run[0].1].span, document));
            format!(
                "the {what} in the table at {first}{} was not checked: {}",
                and_more(run.len()),
                Doubt::ColumnNotUnderstood.sentence()
            )
        }));
        if report.rows.is_empty() {
            let no_results = "no table of SAR results was found; `rfaudit inspect` shows what was understood";
            unchecked.push(
                if report.plots.is_empty() || !report.highest.is_empty() { no_results } else { ONLY_PLOTS }
                    .to_owned(),
            );
        }
        Self {
            pages,
            tables,
            unread: lost.into_iter().map(with_page).collect(),
            unchecked,
            repaired: repaired.into_iter().map(with_page).collect(),
        }
    }
}
