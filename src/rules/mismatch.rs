//! Turns values that disagree with their inputs into findings, one per root cause.

use super::Context;
use crate::arithmetic::NEGLIGIBLE;
use crate::arithmetic::{Check, Kind, Slip};
use crate::audit::{Effect, Finding, Severity};
use crate::model::{Cue, Fact, FactId, Role};
use crate::quantity::Portable;

/// What a mismatch is about. Each has one rule, so every mismatch is reported exactly once.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    Gain,
    Conversion,
    RadiatedPower,
    TuneUp,
    Density,
    Field,
    Exclusion,
    Sar,
    Headroom,
    Aperture,
    Ratio,
    Equation,
    Restatement,
    Limit,
}

fn subject(fact: &Fact, check: &Check) -> Subject {
    let (derivation, slip) = (&check.derivation, check.cause.as_ref().map(|cause| cause.slip));
    match fact.role {
        Role::Sum | Role::Ratio if derivation.kind != Kind::Restatement => Subject::Ratio,
        _ if derivation.kind == Kind::Equation => Subject::Equation,
        Role::Gain | Role::ArrayGain => Subject::Gain,
        _ if slip == Some(Slip::DecibelsAsLinear(Role::Gain)) => Subject::Gain,
        Role::Power
            if derivation.factor(Role::Tolerance).is_some()
                && (fact.unit.is_decibel() || fact.has(Cue::TuneUp)) =>
        {
            Subject::TuneUp
        }
        _ if derivation.kind == Kind::Restatement => Subject::Restatement,
        _ if derivation.kind == Kind::Conversion => Subject::Conversion,
        Role::Eirp | Role::Erp => Subject::RadiatedPower,
        Role::Power if derivation.factor(Role::TestField).is_some() => Subject::RadiatedPower,
        Role::Density => Subject::Density,
        Role::Field => Subject::Field,
        Role::Exclusion | Role::FrequencyRoot => Subject::Exclusion,
        Role::Sar | Role::Splsr => Subject::Sar,
        Role::SafeDistance | Role::NearField | Role::MaxGain | Role::Margin => Subject::Headroom,
        Role::Diameter | Role::Area | Role::Wavelength | Role::ZoneEdge => Subject::Aperture,
        Role::Limit | Role::Exponent => Subject::Limit,
        _ => Subject::Conversion,
    }
}

impl Context<'_> {
    pub(super) fn mismatches(&self, wanted: Subject) -> Vec<Finding> {
        let scope = self.scope();
        let wrong = scope
            .checks()
            .filter(|(id, check)| !check.is_verified() && subject(self.fact(*id), check) == wanted);
        // Values of one column that are wrong by the same factor share their cause.
        let root = |id: FactId| {
            let (fact, check) = (self.fact(id), scope.check(id));
            let factor = check.map_or(1.0, |check| fact.value() / check.derivation.value());
            match check.and_then(|check| check.cause.as_ref()).map(|cause| cause.slip) {
                None | Some(Slip::Unexplained) if check.is_some_and(|check| !check.doubts.is_empty()) => {
                    (fact.series, Slip::Unexplained, 0)
                }
                None | Some(Slip::Unexplained | Slip::SwappedDigits | Slip::OtherRowsValue) => {
                    (fact.series, Slip::Unexplained, (factor.natural_log() * 50.0).round() as i64)
                }
                Some(slip) => (fact.series, slip, 0),
            }
        };
        self.merged_by(wrong.map(|(id, check)| (id, self.mismatch(id, check))), root)
    }

    fn mismatch(&self, id: FactId, check: &Check) -> Finding {
        let (fact, derivation) = (self.fact(id), &check.derivation);
        let (name, right) = (fact.role.words(), self.scope().as_printed(id, derivation.value()));
        let source = match derivation.kind {
            Kind::Equation => "its equation gives",
            Kind::Limit => "the rule gives",
            Kind::Restatement => "earlier it is",
            _ => "its inputs give",
        };
        let message = format!("{name} is printed as {}, but {source} {right}", fact.shown());
        let more_is_safer = matches!(fact.role, Role::Limit | Role::MaxGain | Role::Margin);
        let direction = if (fact.value() > derivation.value()) == more_is_safer {
            Effect::Understates
        } else {
            Effect::Overstates
        };
        let severity = match check.doubts.is_empty() {
            true => Severity::Error,
            false if (fact.value() / derivation.value() - 1.0).abs() < NEGLIGIBLE => Severity::Note,
            false => Severity::Warning,
        };
        let mut finding = self.explained(id, check, severity, message);
        let affected = self.checks.affected_by(id).into_iter();
        finding.related.extend(
            affected
                .map(|other| self.related(other, &format!("affected: {}", self.fact(other).role.words()))),
        );
        Finding {
            expected: Some(fact.unit.express(derivation.value())).filter(|value| value.is_finite()),
            effect: self.effect(id, direction),
            cause: check.cause.as_ref().and_then(|cause| cause.text.clone()),
            consequence: self.consequence(id),
            ..finding
        }
    }
}
