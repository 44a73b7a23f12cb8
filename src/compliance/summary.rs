//! An answer as users and programs get it.

use indexmap::IndexSet;

use super::{Answer, Exposure, Outcome};
use crate::audit::{Compliance, Location, Share, Verdict};
use crate::model::Device;
use crate::quantity::significant;
use crate::standards::Route;

impl Answer {
    pub fn summary(&self, device: &Device) -> Compliance {
        let share = |own: &Exposure| Share {
            name: own.name(device),
            verdict: own.verdict(),
            share: own.share(),
            location: own.location(device),
        };
        let terms = self.exposures.iter().flat_map(|own| &own.terms);
        let missing = terms.filter_map(|term| {
            if let Outcome::Missing(input) = term.assessment.outcome { Some(input) } else { None }
        });
        let missing: IndexSet<_> = missing.chain(self.exposures.is_empty().then_some("power")).collect();
        let mut summary = Compliance {
            authority: self.authority.id().to_owned(),
            verdict: self.verdict(),
            missing: missing.into_iter().map(str::to_owned).collect(),
            admitted: self.verdict() == Verdict::Fail && self.unadmitted_failure().is_none(),
            shares: self.exposures.iter().map(share).collect(),
            ..Compliance::default()
        };
        if let Some(worst) = self.worst() {
            let distances = worst.terms.iter().filter(|term| {
                term.inputs.distance.is_some()
                    || term.inputs.measured.is_none() && term.inputs.diameter.is_none()
            });
            let distances = distances.filter(|term| {
                !matches!(term.assessment.choice.route, Route::OneMilliwatt | Route::LowPower)
            });
            let assumed = worst.terms.iter().flat_map(|term| term.assessment.assumptions.iter().cloned());
            summary.distance_cm = distances.map(|term| term.assessment.distance).reduce(f64::min);
            summary.assumptions =
                worst.steps().into_iter().chain(assumed).collect::<IndexSet<_>>().into_iter().collect();
            (summary.share, summary.route, summary.worst, summary.working) =
                (worst.share(), worst.route(), worst.name(device), worst.working());
        }
        summary
    }
}

impl Exposure {
    pub fn location(&self, device: &Device) -> Location {
        let first = || Some(device.transmitters[self.terms.first()?.transmitter].result.location.clone());
        self.set.as_ref().map(|set| set.location.clone()).or_else(first).unwrap_or_default()
    }

    pub fn working(&self) -> String {
        match &self.terms[..] {
            [alone] => alone.assessment.in_words(),
            terms => {
                let shares: Vec<_> =
                    terms.iter().map(|term| significant(term.assessment.term_of_sum(), 3)).collect();
                format!(
                    "the shares of the limits are {} = {}",
                    shares.join(" + "),
                    significant(self.share().unwrap_or(0.0), 4)
                )
            }
        }
    }

    /// Where the inputs differ from those that the report calculates with.
    pub fn steps(&self) -> IndexSet<String> {
        self.terms.iter().flat_map(|term| &term.inputs.steps).map(|step| step.sentence.clone()).collect()
    }
}
