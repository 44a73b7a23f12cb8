//! The part of a review that is filed: which file, which version, who, when, and each decision.

use maud::{Markup, html};

use crate::audit::{Audit, Decision, Finding};
use crate::decisions::OWN_COMMENT;
use crate::output::VERSION;
use crate::output::wording::{capitalised, plain};

/// What became of a finding, in a word or two. None before anybody reviews.
pub(super) fn state(audit: &Audit, finding: &Finding) -> Option<&'static str> {
    match finding.decision {
        _ if finding.rule == OWN_COMMENT => Some("in the letter"),
        Some(Decision::Accepted) if finding.wording.is_some() => Some("accepted, reworded"),
        Some(Decision::Accepted) => Some("accepted"),
        Some(Decision::Dismissed) => Some("dismissed"),
        None => audit.is_undecided(finding).then_some("not decided"),
    }
}

pub(super) fn section(audit: &Audit) -> Markup {
    html! {
        section.record {
            h2 { "Record" }
            dl {
                @for (_, label, name) in audit.identity.entries().iter().filter(|(.., name)| !name.is_empty()) {
                    dt { (label) } dd { (name) }
                }
                dt { "file" } dd { (audit.path) }
                @if let Some(sha256) = &audit.sha256 { dt { "SHA-256" } dd { code { (sha256) } } }
                @for other in audit.exhibits.iter().filter(|exhibit| exhibit.path != audit.path) {
                    dt { (other.kind.words()) } dd { (other.path) br; code { (other.sha256.as_deref().unwrap_or("")) } }
                }
                @if !audit.regimes.is_empty() { dt { "rules" } dd { (audit.regimes.join("; ")) } }
                dt { "version" } dd { "rfaudit " (VERSION) }
                @if let Some(review) = &audit.review {
                    dt { "reviewer" } dd { @if review.reviewer.is_empty() { "not given" } @else { (review.reviewer) } }
                    @if !review.date.is_empty() { dt { "date" } dd { (review.date) } }
                    @for (number, finding) in audit.numbered_findings() {
                        dt { "finding " (number) }
                        dd {
                            b { (capitalised(state(audit, finding).unwrap_or("waived"))) }
                            @if let Some(reason) = &finding.waiver { ": " (reason) }
                            br; small { (capitalised(&plain(&finding.message))) }
                        }
                    }
                }
            }
        }
    }
}
