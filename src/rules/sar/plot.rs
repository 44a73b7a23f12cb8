//! A SAR plot disagrees with itself or with the tables.

use super::examples::with_results;
use super::findings::merged;
use super::{Review, Rule, elsewhere};
use crate::arithmetic::sar::Relation;
use crate::audit::{Finding, Severity};

pub static RULE: Rule = Rule {
    id: "sar-plot",
    severity: Severity::Warning,
    summary: "A SAR plot disagrees with itself or with the tables",
    explanation: "\
Each printout of DASY or OpenSAR is tied to its row by its number, its frequency and its values. Its SAR, its drift
and its liquid should be those of the tables. The top of its colour scale should be the highest value of a scan, in
W/kg and in dB. `rfaudit submission` also reads plots that were filed apart from the report.

These lines are machine output, so a mismatch is a question to the lab and never an error.",
    remedy: "Please explain the difference, or provide the original printout.",
    wrong: with_results!("Frequency: 836.6 MHz\nPower Drift = 0.05 dB\nSAR(1 g) = 0.560 W/kg; SAR(10 g) = 0.310 W/kg"),
    right: with_results!("Frequency: 836.6 MHz\nPower Drift = 0.05 dB\nSAR(1 g) = 0.500 W/kg; SAR(10 g) = 0.310 W/kg"),
    check: elsewhere,
};

pub fn find(review: &Review) -> Vec<Finding> {
    use Relation::*;
    let mut findings = review.mismatches(&[PlotSar, PlotDrift, PlotScale, PlotDecibels, PlotOrder]);
    // A plot with another liquid's conductivity has its permittivity too.
    let mut liquids = review.mismatches(&[PlotConductivity, PlotPermittivity]);
    liquids.sort_by(|a, b| a.location.order().cmp(&b.location.order()));
    findings.extend(
        liquids
            .chunk_by(|a, b| a.location.excerpt == b.location.excerpt)
            .filter_map(|line| merged(line.to_vec())),
    );
    let question = "a plot is machine output, so the cause cannot be told from the report";
    findings
        .into_iter()
        .map(|finding| Finding { consequence: Some(question.to_owned()), ..finding })
        .collect()
}
