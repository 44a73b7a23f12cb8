//! The routes of each authority, and which of them an evaluation claims.

use super::worst_case::Inputs;
use crate::model::{Evaluation, Form, Method};
use crate::quantity::Dimension;
use crate::standards::Standard::{self, *};
use crate::standards::{Authority, Basis, MOBILE_DISTANCE, Route, kdb447498};

/// One route under one edition.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Choice {
    pub standard: Standard,
    pub route: Route,
    /// The power that a threshold is set against.
    pub basis: Basis,
    /// What a reference level is set on, if the rule has one for it.
    pub dimension: Dimension,
    pub is_local: bool,
}

impl Choice {
    pub fn new(standard: Standard, route: Route) -> Self {
        Self { standard, route, basis: route.basis(), dimension: Dimension::Density, is_local: false }
    }
}

const EXEMPTIONS: [Route; 3] = [Route::OneMilliwatt, Route::SarBased, Route::MpeBased];

/// 47 CFR 1.1307(b)(3)(ii)(B).
pub fn exemptions_in_a_sum() -> [Choice; 2] {
    [Route::SarBased, Route::MpeBased].map(|route| Choice::new(FccExemption, route))
}

/// Every route of the editions that a new filing may use.
pub fn in_force(authority: Authority, inputs: &Inputs) -> Vec<Choice> {
    let editions = [FccMpe, Kdb447498, FccExemption, Rss102Issue6, En62479, En62311, AsNzs2772];
    claimed(authority, &Evaluation::default(), inputs, &editions)
}

/// The routes that an evaluation stands for under an authority's rules. One authority's formula has no force under another's.
pub fn claimed(authority: Authority, claim: &Evaluation, inputs: &Inputs, cited: &[Standard]) -> Vec<Choice> {
    let cites = |standard| cited.contains(&standard);
    let (standard, exemptions) = match authority {
        Authority::Fcc => (FccMpe, fcc(claim, inputs, cited)),
        Authority::Ised => ised(claim, inputs, cited),
        Authority::Europe => {
            let follows_2020 = cites(Icnirp2020)
                && (claim.standard == Some(Icnirp2020) || !cites(En62311) && !cites(Icnirp1998));
            (if follows_2020 { Icnirp2020 } else { En62311 }, vec![low_power(En62479, claim, inputs)])
        }
        Authority::Australia => {
            (AsNzs2772, vec![low_power(if cites(En62479) { En62479 } else { AsNzs2772 }, claim, inputs)])
        }
    };
    let level = |dimension| Choice {
        dimension,
        is_local: claim.is_for_local_exposure && cites(Icnirp2020),
        ..Choice::new(standard, Route::ReferenceLevel)
    };
    match claim.method {
        Method::Exemption(Route::Sar) => vec![Choice::new(standard, Route::Sar)],
        Method::Level(dimension) => vec![level(dimension)],
        Method::SafeDistance => vec![level(Dimension::Density)],
        Method::Exemption(_) => exemptions,
        Method::Unstated => {
            let has_levels = match authority {
                Authority::Europe => !cites(En62479) || cites(En62311),
                // Without a distance, only a report that cites the limits for mobile devices is taken to be about one.
                Authority::Fcc => inputs.distance.is_some() || cites(FccMpe) || inputs.diameter.is_some(),
                _ => true,
            };
            let has_exemptions = authority != Authority::Europe || cites(En62479);
            exemptions
                .into_iter()
                .filter(|_| has_exemptions)
                .chain(has_levels.then(|| level(Dimension::Density)))
                .collect()
        }
    }
}

fn fcc(claim: &Evaluation, inputs: &Inputs, cited: &[Standard]) -> Vec<Choice> {
    let cites = |standard| cited.contains(&standard);
    let (v06, exemptions) = (
        Choice::new(Kdb447498, Route::ExclusionValue),
        EXEMPTIONS.map(|route| Choice::new(FccExemption, route)),
    );
    let is_portable = inputs.distance.is_none_or(|distance| distance < MOBILE_DISTANCE);
    let is_superseded = !cites(FccSuperseded) && (cites(FccExemption) || cites(Kdb447498) && is_portable);
    match claim.method {
        Method::Exemption(Route::ExclusionValue | Route::ExclusionPower | Route::LowFrequencyExclusion) => {
            vec![v06]
        }
        Method::Exemption(route) if EXEMPTIONS.contains(&route) => vec![Choice::new(FccExemption, route)],
        Method::Exemption(route @ (Route::SixtyOverF | Route::CategoricalErp)) if !is_superseded => {
            vec![Choice::new(FccSuperseded, route)]
        }
        _ => {
            let is_open = !cites(Kdb447498) && !cites(FccExemption);
            let of_v06 = Some(v06).filter(|_| is_portable && (is_open || cites(Kdb447498)));
            of_v06
                .into_iter()
                .chain(exemptions.into_iter().filter(|_| of_v06.is_none() || is_open || cites(FccExemption)))
                .collect()
        }
    }
}

/// Within 20 cm the table for SAR applies, and beyond it the threshold for e.i.r.p. At 20 cm labs use either.
fn ised(claim: &Evaluation, inputs: &Inputs, cited: &[Standard]) -> (Standard, Vec<Choice>) {
    let editions = [Rss102Issue6, Rss102Issue5, Rss102Issue4];
    let printed = claim.standard.filter(|standard| editions.contains(standard));
    let is_cited = |edition: &Standard| cited.contains(edition);
    let edition = (printed.filter(is_cited).or(editions.into_iter().find(is_cited)).or(printed))
        .unwrap_or(Rss102Issue5);
    let claims_table = matches!(
        claim.method,
        Method::Exemption(Route::IsedSar | Route::ExclusionValue | Route::ExclusionPower)
    );
    let route = match inputs.distance {
        _ if inputs.is_implanted => Route::OneMilliwatt,
        Some(MOBILE_DISTANCE) | None => {
            if claims_table {
                Route::IsedSar
            } else {
                Route::IsedEirp
            }
        }
        Some(distance) => {
            if distance < MOBILE_DISTANCE {
                Route::IsedSar
            } else {
                Route::IsedEirp
            }
        }
    };
    let basis = if route == Route::IsedEirp { Basis::Eirp } else { Basis::HigherOfConductedAndEirp };
    (edition, vec![Choice { basis, ..Choice::new(edition, route) }])
}

/// The level is for the power into the antenna or the radiated one, so the report's choice stands.
fn low_power(standard: Standard, claim: &Evaluation, inputs: &Inputs) -> Choice {
    let basis = match (claim.compared_form, inputs.power) {
        (Some(Form::Conducted), _) => Basis::Conducted,
        (Some(_), _) | (None, Some((_, Form::Eirp | Form::Erp))) => Basis::Eirp,
        (None, _) => Basis::HigherOfConductedAndEirp,
    };
    Choice { basis, ..Choice::new(standard, Route::LowPower) }
}

/// KDB 447498 D01 4.3.1 has one clause for each range of frequency and distance.
pub fn clause_of_v06(frequency: f64, distance: f64) -> Route {
    match (frequency < kdb447498::LOWEST_FREQUENCY, distance <= kdb447498::NEAR_DISTANCE) {
        (true, _) => Route::LowFrequencyExclusion,
        (false, true) => Route::ExclusionValue,
        (false, false) => Route::ExclusionPower,
    }
}
