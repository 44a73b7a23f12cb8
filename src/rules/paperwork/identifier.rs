//! The report has two FCC IDs or two IC numbers.

use super::differing;
use crate::audit::{Finding, Severity};
use crate::lex::identifiers::Scheme;
use crate::rules::{Context, Rule};

pub static RULE: Rule = Rule {
    id: "admin-identifier",
    severity: Severity::Warning,
    summary: "The report has two FCC IDs or two IC numbers",
    explanation: "\
A report that was made from another one often keeps the old identifier in a table, a header or a footer.

The identifier of a built-in module, a host or support equipment is not a fault if the report says whose it is.",
    remedy: "Please give the same identifier throughout the report.",
    wrong: example!("FCC ID: 2ZZZZ-HUB1\n\nThis evaluation is for FCC ID: 2ZZZZ-HUB7."),
    right: example!("FCC ID: 2ZZZZ-HUB1\n\nContains FCC ID: 2WWWW-M7"),
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    let of = |scheme: Scheme| {
        let ids: Vec<_> =
            context.device.paperwork.identifiers.iter().filter(|id| id.value == scheme).collect();
        differing(scheme.words(), &ids, |a, b| {
            // A narrow cell may break an identifier at its hyphen.
            let is_cut =
                |part: &str, whole: &str| whole.strip_prefix(part).is_some_and(|rest| rest.starts_with('-'));
            let (a, b) = (a.printed.as_str(), b.printed.as_str());
            a.replace('-', "") == b.replace('-', "") || is_cut(a, b) || is_cut(b, a)
        })
    };
    [Scheme::Fcc, Scheme::Ised].into_iter().flat_map(of).collect()
}
