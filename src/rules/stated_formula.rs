//! A table is not computed by the formula that the report states for it.

use super::{Context, Rule};
use crate::audit::{Effect, Finding, Severity};
use crate::model::{Cue, Role};

pub static RULE: Rule = Rule {
    id: "stated-formula",
    severity: Severity::Note,
    summary: "A table is not computed by the formula that the report states for it",
    explanation: "\
The formula under a table leaves out the antenna gain, but the column that it defines includes it. The table is then
conservative, and the text is wrong.",
    remedy: "Please make the stated formula agree with the table.",
    wrong: "\
SAR test exclusion to KDB 447498 D01 v06

| Frequency (MHz) | Power (dBm) | Gain (dBi) | Power (mW) | Distance (mm) | Result | Limit |
|---|---|---|---|---|---|---|
| 2480 | 2.00 | 2.00 | 2.51 | 5 | 0.8 | 3.0 |

Power (mW) = 10^(Power (dBm) / 10)",
    right: "\
SAR test exclusion to KDB 447498 D01 v06

| Frequency (MHz) | Power (dBm) | Gain (dBi) | Power (mW) | Distance (mm) | Result | Limit |
|---|---|---|---|---|---|---|
| 2480 | 2.00 | 2.00 | 2.51 | 5 | 0.8 | 3.0 |

Power (mW) = 10^((Power (dBm) + Gain (dBi)) / 10)",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    let (scope, report) = (context.scope(), context.report());
    let gainless = report.statements.formulas.iter().filter(|formula| {
        formula.cues.has(Cue::Power) && !formula.cues.any(&[Cue::Gain, Cue::Eirp, Cue::Erp, Cue::Antenna])
    });
    let findings = gainless.filter_map(|formula| {
        let adds_gain = |id: &usize| {
            scope.outcomes[*id].is_verified()
                && scope.includes(*id).gain
                && formula.defines(&report.series[context.fact(*id).series].label)
        };
        let rows = context.facts_with(Role::Power).filter(|id| report.is_in_row(*id)).filter(adds_gain);
        let message = format!(
            "the table adds the antenna gain to `{}`, but the stated formula does not",
            formula.subject
        );
        let mut finding =
            context.merged(rows.map(|id| context.finding(id, Severity::Note, message.clone())))?;
        finding.related.insert(0, context.related_at(formula.span, &formula.subject, "stated formula"));
        Some(Finding { effect: Effect::Overstates, ..finding })
    });
    findings.collect()
}
