//! `non-compliance` for measured SAR: a result, or a sum that nothing clears, is above its limit.

use super::Review;
use super::findings::{at, merged};
use crate::audit::{Effect, Finding, Severity};
use crate::compliance::sar::{SarAnswer, SarExposure};
use crate::model::Doubt;
use crate::quantity::percent;
use crate::standards::sar;

pub fn find(review: &Review) -> Vec<Finding> {
    let of_answer = |answer: &SarAnswer| {
        let mut failures: Vec<_> = answer.exposures.iter().filter(|own| own.fails()).collect();
        failures.sort_by(|a, b| b.share().total_cmp(&a.share()));
        merged(failures.into_iter().map(|own| finding(answer, own)))
    };
    review.answers.iter().filter_map(of_answer).collect()
}

fn finding(answer: &SarAnswer, own: &SarExposure) -> Finding {
    let doubt = Doubt::gravest(&own.doubts);
    let (name, share, authority) = (own.setup.in_words(), percent(own.share()), answer.authority.name());
    let uncleared = if own.is_sum { ", and no SPLSR clears the sum" } else { "" };
    let message = format!("{name} is at {share} of the {authority} SAR limit{uncleared}");
    Finding {
        effect: Effect::ChangesVerdict,
        working: Some(own.working()),
        clause: Some(sar::clause(answer.authority).to_owned()),
        consequence: Some("the device does not comply".to_owned()),
        assumptions: doubt.map(|doubt| doubt.sentence().to_owned()).into_iter().collect(),
        ..at(own.entry, "W/kg", if doubt.is_none() { Severity::Error } else { Severity::Warning }, message)
    }
}
