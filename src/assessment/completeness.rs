//! Decides whether a report was checked far enough to be called clean.

use crate::arithmetic::{Checks, Kind, Outcome};
use crate::bind::mentions_exposure;
use crate::document::{Document, Page};
use crate::model::{FactId, Role};

/// A page with less text than this has its content in its picture.
const FEW_CHARACTERS: usize = 40;
/// The share of a page that a scan covers at least.
const SCAN_SHARE: f32 = 0.5;

#[derive(Default)]
pub struct Gaps {
    /// Content that could not be read.
    pub unread: Vec<String>,
    /// Results that could not be checked.
    pub unchecked: Vec<String>,
    /// Damage that cost nothing.
    pub repaired: Vec<String>,
}

/// Whether a result, or a limit that is applied, was recomputed.
fn has_result(checks: &Checks) -> bool {
    let scope = &checks.scope();
    // A table of limits is all that some exhibits hold.
    let has_only_limits = scope
        .report
        .facts
        .iter()
        .all(|fact| !fact.role.is_power() && !matches!(fact.role, Role::Unknown | Role::TestField));
    let is_result = |id: FactId, kind: Kind| match scope.fact(id).role {
        Role::Limit => has_only_limits && scope.report.is_in_row(id),
        Role::Unknown => kind == Kind::Equation && scope.report.compared_with(id).is_some(),
        role => role.is_result(),
    };
    checks.limit_checks.iter().any(|limit_check| limit_check.threshold.is_some())
        || scope.checks().any(|(id, check)| is_result(id, check.derivation.kind))
}

pub fn out_of_scope(checks: &Checks) -> Option<&'static str> {
    let (report, scope) = (checks.report(), &checks.scope());
    let has_figures = |role| scope.report.with_role(role).any(|id| report.group_of(id).in_scope);
    let has_inputs = [
        Role::Power,
        Role::Eirp,
        Role::Erp,
        Role::TestField,
        Role::Density,
        Role::Field,
        Role::Exclusion,
        Role::Unknown,
    ]
    .into_iter()
    .any(has_figures);
    if report.statements.is_sar_measurement() {
        Some("this is a report of measured SAR, which has no exposure calculation to recompute")
    } else if has_result(checks)
        || (report.statements.mentions_exposure && (has_inputs || report.statements.has_exposure_title))
    {
        None
    } else {
        Some("no RF exposure calculation was found")
    }
}

fn pages_in_words(pages: &[u32]) -> String {
    let listed: Vec<_> = pages.iter().take(8).map(u32::to_string).collect();
    format!(
        "page{} {}{}",
        if pages.len() == 1 { "" } else { "s" },
        listed.join(", "),
        if pages.len() > 8 { " and more" } else { "" }
    )
}

pub fn gaps(document: &Document, checks: &Checks) -> Gaps {
    let mut gaps = Gaps::default();
    for defect in &document.defects {
        let place = defect
            .page
            .filter(|page| !defect.message.contains(&format!("page {page}")))
            .map(|page| format!("page {page}: "))
            .unwrap_or_default();
        if defect.loses_content { &mut gaps.unread } else { &mut gaps.repaired }
            .push(format!("{place}{}", defect.message));
    }
    let pictured = pages_to_recognise(document, checks);
    if !pictured.is_empty() && gaps.unread.is_empty() {
        gaps.unread.push(format!("a picture on {} may hold the calculation and was not read; --ocr auto or always reads it with Tesseract", pages_in_words(&pictured)));
    }
    let scope = &checks.scope();
    let is_unchecked = |id: &FactId| matches!(scope.outcomes[*id], Outcome::Unchecked(_));
    let is_lone_unknown = |id: FactId| {
        scope.report.neighbours(id).any(|(other, fact)| fact.role.is_result() && scope.check(other).is_some())
            || scope.report.neighbours(id).filter(|(other, _)| is_unchecked(other)).count() < 2
                && !scope.report.neighbours(id).any(|(_, fact)| fact.role == Role::Limit)
    };
    let has_checked_result = scope.checks().any(|(id, _)| scope.fact(id).role.is_result())
        || checks.limit_checks.iter().any(|limit_check| limit_check.printed_limit.is_some());
    let matters = |id: &FactId| match scope.fact(*id).role {
        Role::Unknown => !is_lone_unknown(*id) || !has_checked_result,
        role => {
            role.is_result()
                || (role == Role::Limit
                    && scope
                        .report
                        .neighbours(*id)
                        .all(|(other, fact)| !fact.role.is_result() || scope.check(other).is_none()))
        }
    };
    let open: Vec<_> = (0..scope.outcomes.len()).filter(is_unchecked).filter(matters).collect();
    if let Some((first, Outcome::Unchecked(reason))) =
        open.first().map(|id| (scope.fact(*id), &scope.outcomes[*id]))
    {
        let others = if open.len() > 1 { format!(" and {} more", open.len() - 1) } else { String::new() };
        gaps.unchecked.push(format!(
            "the {} {}{others} could not be checked: {reason}",
            first.role.words(),
            first.shown()
        ));
    } else if !has_result(checks) {
        gaps.unchecked.push(
            "no result was found to check against a limit; `rfaudit inspect` shows what was understood"
                .to_owned(),
        );
    }
    gaps
}

/// The pages whose pictures could hold a calculation that the text lacks. Never a photo exhibit.
pub fn pages_to_recognise(document: &Document, checks: &Checks) -> Vec<u32> {
    if document.pages.iter().all(|page| page.unread_pictures.is_empty())
        || checks.report().statements.is_sar_measurement()
    {
        return Vec::new();
    }
    let mut texts = vec![String::new(); document.pages.len()];
    for line in &document.lines {
        if let Some(text) = line.page.and_then(|page| texts.get_mut((page as usize).wrapping_sub(1))) {
            text.extend([line.text.as_str(), "\n"]);
        }
    }
    let has_text = texts.iter().any(|text| text.len() >= FEW_CHARACTERS);
    let is_missing = !has_result(checks);
    let mut pages = Vec::new();
    let mut in_photos = false;
    for ((number, page), text) in (1..).zip(&document.pages).zip(&texts) {
        let lower = text.to_lowercase();
        if lower.lines().any(|line| line.len() < 70 && (line.contains("photo") || line.contains("view of")))
            || text.len() > 600
        {
            in_photos = lower.contains("photo") || lower.contains("view of");
        }
        let is_scan = text.len() < FEW_CHARACTERS
            && is_covered(page)
            && (!in_photos || !has_text)
            && (is_missing || document.pages.len() <= 16);
        let is_relevant = text.lines().any(mentions_exposure)
            || (document.pages.len() <= 16 && checks.report().statements.mentions_exposure);
        let may_hold_table = is_missing && is_relevant && (!in_photos || lower.contains("result"));
        if !page.skipped && !page.unread_pictures.is_empty() && (is_scan || may_hold_table) {
            pages.push(number);
        }
    }
    pages
}

fn is_covered(page: &Page) -> bool {
    let area: f32 = page
        .unread_pictures
        .iter()
        .map(|picture| (picture.right - picture.left) * (picture.bottom - picture.top))
        .sum();
    area >= SCAN_SHARE * page.width * page.height
}
