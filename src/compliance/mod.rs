//! Whether a device meets the rules that its report cites: the rule's own way, from the inputs alone.

mod assess;
mod declared;
mod routes;
pub mod sar;
mod summary;
pub mod survey;
#[cfg(test)]
mod tests;
mod worst_case;

pub use assess::{Assessment, Outcome};
pub use worst_case::{Inputs, Step};

use crate::audit::Verdict;
use crate::model::{Conclusion, Device, Doubt, Evaluation, Method, Set, Stated};
use crate::standards::{Authority, MOBILE_DISTANCE, Route, Standard};
use assess::assess;

/// The answer for one authority.
pub struct Answer {
    pub authority: Authority,
    /// Each transmitter alone, then each set.
    pub exposures: Vec<Exposure>,
    /// All radios together, if the report does not say whether they can be.
    pub unstated_sum: Option<Exposure>,
}

/// One transmitter, or several that are on together.
#[derive(Debug, Clone)]
pub struct Exposure {
    pub terms: Vec<Term>,
    /// The sentence or the sum that makes them a set.
    pub set: Option<Stated<()>>,
    /// The report says that it fails, and what follows from that.
    pub is_admitted: bool,
}

#[derive(Debug, Clone)]
pub struct Term {
    /// Its index in the device.
    pub transmitter: usize,
    pub inputs: Inputs,
    pub assessment: Assessment,
}

pub fn answers(device: &Device) -> Vec<Answer> {
    let inputs = worst_case::inputs(device);
    device.authorities.iter().map(|authority| answer(device, &inputs, authority)).collect()
}

impl Answer {
    /// It fails only for want of an exemption, so an evaluation may still show that it complies.
    pub fn misses_exemption(&self) -> bool {
        let is_by_exemption = |own: &Exposure| own.terms.iter().any(|term| term.assessment.is_exemption());
        self.verdict() == Verdict::Fail && self.worst().is_some_and(is_by_exemption)
    }
}

/// For a device without a report: the answer by the best route of each set of rules that a new filing may follow.
pub fn in_force(device: &Device) -> Vec<Answer> {
    use Standard::*;
    let is_portable = device
        .transmitters
        .iter()
        .flat_map(|own| &own.distance)
        .any(|distance| distance.base < MOBILE_DISTANCE);
    // A filing follows either the exemptions of 2021 or KDB 447498 v06, never both.
    let rules: [&[Standard]; 5] =
        [&[FccExemption], &[Kdb447498], &[Rss102Issue6], &[En62479, En62311], &[AsNzs2772]];
    let under = |standards: &[Standard]| {
        let authorities = vec![Stated::at(standards[0].authority(), "", Default::default())];
        answers(&Device { standards: standards.to_vec(), authorities, ..device.clone() })
    };
    rules.into_iter().filter(|standards| is_portable || standards[0] != Kdb447498).flat_map(under).collect()
}

fn answer(device: &Device, inputs: &[Inputs], authority: &Stated<Authority>) -> Answer {
    let is_addressed = |own: Authority| device.authorities.iter().any(|other| other.value == own);
    let is_own = |evaluation: &Evaluation| {
        evaluation.authority.is_none_or(|own| own == authority.value || !is_addressed(own))
    };
    // Without evaluations of its own, an authority's rule is applied to those for the others.
    let has_own = device.transmitters.iter().flat_map(|own| &own.evaluations).any(is_own);
    let term = |index: usize| {
        let claims: Vec<_> =
            device.transmitters[index].evaluations.iter().filter(|own| !has_own || is_own(own)).collect();
        let mut term = best_claim(device, authority.value, (index, &inputs[index]), &claims)?;
        term.assessment.doubts.extend(&authority.doubts);
        Some(term)
    };
    let terms: Vec<_> = (0..inputs.len()).map(term).collect();
    let exposure = |terms: Vec<Term>, set: Option<Stated<()>>| Exposure {
        is_admitted: is_admitted(device, &terms),
        terms,
        set,
    };
    let together = |set: &Set, place: Stated<()>| {
        Some(sum(set, &terms)).filter(|terms| terms.len() > 1).map(|terms| exposure(terms, Some(place)))
    };
    let place = |set: &Stated<Set>| Stated {
        value: (),
        printed: set.printed.clone(),
        location: set.location.clone(),
        doubts: set.doubts.clone(),
    };
    // At its safe distance, every radio is at its limit.
    let is_solved = device
        .transmitters
        .iter()
        .flat_map(|own| &own.evaluations)
        .all(|own| own.method == Method::SafeDistance);
    let alone = terms.iter().flatten().map(|term| exposure(vec![term.clone()], None));
    Answer {
        authority: authority.value,
        exposures: alone
            .chain(device.sets.iter().chain(&device.sums).filter_map(|set| together(&set.value, place(set))))
            .collect(),
        unstated_sum: together(&device.radios, Stated::at((), "", Default::default()))
            .filter(|_| !device.states_simultaneous_use && !is_solved),
    }
}

/// Of several routes, the best valid one counts. Of the tiers and body parts that apply, the worst does.
fn best_claim(
    device: &Device,
    authority: Authority,
    (transmitter, inputs): (usize, &Inputs),
    claims: &[&Evaluation],
) -> Option<Term> {
    let mut by_route: Vec<(Method, Term)> = Vec::new();
    for claim in claims {
        let inputs = worst_case::for_claim(device, inputs, claim, claims);
        let choices = routes::claimed(authority, claim, &inputs, &device.standards);
        let assessments = choices.iter().map(|choice| assess(choice, &inputs));
        let Some(mut assessment) = assessments.min_by(|a, b| a.badness().total_cmp(&b.badness())) else {
            continue;
        };
        assessment.doubts.extend(&claim.doubts);
        let term = Term { transmitter, inputs, assessment };
        match by_route.iter_mut().find(|(method, _)| *method == claim.method) {
            Some((_, known)) if known.assessment.badness() < term.assessment.badness() => *known = term,
            Some(_) => {}
            None => by_route.push((claim.method, term)),
        }
    }
    by_route
        .into_iter()
        .map(|(_, term)| term)
        .min_by(|a, b| a.assessment.badness().total_cmp(&b.assessment.badness()))
}

/// Each radio's worst mode, as the term that it is in a sum.
fn sum(set: &Set, terms: &[Option<Term>]) -> Vec<Term> {
    let worst = |member: &Vec<usize>| {
        let modes = member
            .iter()
            .filter_map(|index| terms.get(*index)?.as_ref())
            .filter(|term| term.assessment.share().is_some());
        modes.max_by(|a, b| a.assessment.term_of_sum().total_cmp(&b.assessment.term_of_sum())).cloned()
    };
    let mut terms: Vec<_> = set.iter().filter_map(worst).collect();
    // 47 CFR 1.1307(b)(3)(ii): the 1 mW exemption combines with no other. Under (A) the sources may total 1 mW.
    let is_one_milliwatt = |term: &Term| {
        term.assessment.choice.route == Route::OneMilliwatt
            && term.assessment.choice.standard == Standard::FccExemption
    };
    let is_combined = !terms.iter().all(is_one_milliwatt)
        || terms.iter().map(|term| term.assessment.term_of_sum()).sum::<f64>() > 1.0;
    for term in terms.iter_mut().filter(|term| is_combined && is_one_milliwatt(term)) {
        let others = routes::exemptions_in_a_sum().map(|choice| assess(&choice, &term.inputs));
        if let Some(other) = others
            .into_iter()
            .filter(|other| other.share().is_some())
            .min_by(|a, b| a.badness().total_cmp(&b.badness()))
        {
            term.assessment = other;
            term.inputs.steps.push(Step::new(
                "the 1 mW exemption is no term of a sum, so another exemption is used for it".to_owned(),
            ));
        }
    }
    terms
}

/// A report owns up to a failure by naming the further evaluation, or by not concluding that the device complies.
fn is_admitted(device: &Device, terms: &[Term]) -> bool {
    let says = |wanted: Conclusion| device.conclusions.iter().any(|own| own.value == wanted);
    let is_exempted = device.conclusions.iter().any(|own| matches!(own.value, Conclusion::Exempt(_)));
    let is_covered = |term: &Term| {
        let transmitter = &device.transmitters[term.transmitter];
        let refers_on = device.conclusions.iter().any(|own| match &own.value {
            Conclusion::NeedsEvaluation(radios) if radios.is_known() => radios.fits(&transmitter.profile),
            Conclusion::NeedsEvaluation(_) => !device.conclusions.iter().any(|other| matches!(&other.value, Conclusion::Exempt(radios) if radios.fits(&transmitter.profile))),
            _ => false,
        });
        match term.assessment.outcome {
            Outcome::Compared { .. } if !term.assessment.is_exemption() => {
                says(Conclusion::AccessIsRestricted) && !device.usage.is_for_consumers
            }
            _ => refers_on || transmitter.evaluations.iter().any(|own| own.names_further_evaluation),
        }
    };
    let is_marked = terms
        .iter()
        .flat_map(|term| &device.transmitters[term.transmitter].evaluations)
        .any(|own| own.is_marked_as_failing);
    terms.iter().any(is_covered)
        || ((is_marked || says(Conclusion::Exceeds)) && !says(Conclusion::Complies) && !is_exempted)
}

impl Exposure {
    /// Of the limit, in terms of power. None if an input is missing or the route may not be used.
    pub fn share(&self) -> Option<f64> {
        match &self.terms[..] {
            [alone] => alone.assessment.share(),
            terms => Some(terms.iter().map(|term| term.assessment.term_of_sum()).sum()),
        }
    }

    pub fn verdict(&self) -> Verdict {
        match &self.terms[..] {
            [alone] => alone.assessment.verdict(),
            _ if self.share().is_some_and(|share| crate::standards::is_within(share, 1.0)) => Verdict::Pass,
            _ => Verdict::Fail,
        }
    }

    pub fn doubts(&self) -> Vec<Doubt> {
        let of_terms = self.terms.iter().flat_map(|term| term.assessment.doubts.iter().copied());
        // How these routes are summed was not confirmed against their sources.
        let is_recalled =
            |term: &Term| matches!(term.assessment.choice.route, Route::IsedSar | Route::LowPower);
        let of_sum =
            (self.terms.len() > 1 && self.terms.iter().any(is_recalled)).then_some(Doubt::UnconfirmedFigure);
        of_terms.chain(self.set.iter().flat_map(|set| set.doubts.iter().copied())).chain(of_sum).collect()
    }

    /// `BLE + Wi-Fi`.
    pub fn name(&self, device: &Device) -> String {
        self.terms
            .iter()
            .map(|term| device.transmitters[term.transmitter].name.as_str())
            .collect::<Vec<_>>()
            .join(" + ")
    }

    pub fn route(&self) -> String {
        let routes: indexmap::IndexSet<_> = self.terms.iter().map(|term| term.assessment.route()).collect();
        routes.into_iter().collect::<Vec<_>>().join("; ")
    }

    /// A route that would pass where the claimed exemption does not.
    pub fn open_route(&self, authority: Authority) -> Option<Assessment> {
        let [term] = &self.terms[..] else { return None };
        let others =
            routes::in_force(authority, &term.inputs).into_iter().map(|choice| assess(&choice, &term.inputs));
        others
            .filter(|other| other.verdict() == Verdict::Pass)
            .min_by(|a, b| a.badness().total_cmp(&b.badness()))
    }
}

impl Answer {
    /// A failure outweighs a missing input, which outweighs any share that passes. Of equals, the first.
    pub fn worst(&self) -> Option<&Exposure> {
        worst_of(self.exposures.iter())
    }

    /// The worst failure that the report does not own up to. One beyond doubt comes first.
    pub fn unadmitted_failure(&self) -> Option<&Exposure> {
        let failures =
            || self.exposures.iter().filter(|own| own.verdict() == Verdict::Fail && !own.is_admitted);
        worst_of(failures().filter(|own| own.doubts().is_empty())).or_else(|| worst_of(failures()))
    }

    pub fn verdict(&self) -> Verdict {
        self.worst().map_or(Verdict::Undetermined, Exposure::verdict)
    }
}

fn worst_of<'a>(exposures: impl Iterator<Item = &'a Exposure>) -> Option<&'a Exposure> {
    let key = |own: &Exposure| (own.verdict(), own.share().unwrap_or(0.0));
    exposures.reduce(|worst, next| if key(next) > key(worst) { next } else { worst })
}
