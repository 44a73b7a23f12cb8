//! Follows a result back through its derivation to the inputs that it starts from.

use crate::arithmetic::{Derivation, Factor, Kind, Scope, Trust, Variant};
use crate::model::{Doubt, FactId, Form, Role};
use crate::quantity::Portable;
use crate::standards::physics;

/// The inputs behind one result. Every figure is linear, with the report's own slips put right.
#[derive(Default)]
pub struct Trace {
    /// The result and every printed value behind it, the nearest first.
    pub steps: Vec<FactId>,
    /// The first power, in mW, and the fact that stands for it.
    pub source: Option<(FactId, Form, f64)>,
    pub gain: Option<Factor>,
    /// The power was taken as radiated, though its label does not say so.
    pub has_gain_included: bool,
    pub distance: Option<Factor>,
    pub frequency: Option<Factor>,
    /// The other factors on the power.
    factors: Vec<(Role, f64)>,
    pub doubts: Vec<Doubt>,
}

impl Trace {
    pub fn of(scope: &Scope, result: FactId) -> Self {
        let mut trace = Self::default();
        trace.visit(scope, result);
        trace
    }

    /// What the factors of these roles multiply the power by: those that raise it, and those that lower it.
    pub fn product(&self, roles: &[Role]) -> (f64, f64) {
        let own = || self.factors.iter().filter(|(role, _)| roles.contains(role)).map(|(_, value)| *value);
        (own().filter(|value| *value > 1.0).product(), own().filter(|value| *value < 1.0).product())
    }

    pub fn visit(&mut self, scope: &Scope, id: FactId) {
        if self.steps.contains(&id) {
            return;
        }
        self.steps.push(id);
        let fact = scope.fact(id);
        let check = scope.check(id).filter(|check| check.derivation.kind != Kind::Limit);
        self.doubts.extend(
            check.filter(|check| !check.is_verified()).and_then(|check| Doubt::gravest(&check.doubts)),
        );
        // A power that is doubtfully wrong may be an input after all, unless it is written as an equation.
        let is_input = fact.role.is_power()
            && fact.equation.is_none()
            && check.is_some_and(|check| !check.is_verified() && !check.doubts.is_empty());
        if let Some(check) = check.filter(|_| !is_input) {
            self.follow(scope, id, check.derivation.unrounded.as_deref().unwrap_or(&check.derivation));
        }
        if self.source.is_none() && fact.role.is_power() {
            self.source =
                Some((id, form_of(scope, id), if is_input { fact.value() } else { scope.corrected(id) }));
        }
    }

    fn follow(&mut self, scope: &Scope, id: FactId, derivation: &Derivation) {
        let is_lead = |factor: &&Factor| {
            factor.role.is_power()
                || factor.role.is_exposure()
                || factor.role.is_result()
                || factor.role == Role::TestField
        };
        let Some(lead) =
            derivation.factors.iter().find(is_lead).filter(|_| derivation.kind != Kind::Equation)
        else {
            return;
        };
        // A field counts by its square.
        let exponent = if lead.role == Role::TestField { lead.exponent / 2.0 } else { lead.exponent };
        let is_field_itself = scope.fact(id).role == Role::TestField;
        for factor in derivation.factors.iter().filter(|_| !is_field_itself) {
            self.steps.extend(factor.fact().filter(|_| !is_lead(&factor)));
            let on_power = factor.unit.to_base(factor.corrected).raised(factor.exponent / exponent);
            match factor.role {
                Role::Gain if factor.fact().is_some() => {
                    self.gain = self.gain.take().or(Some(factor.clone()))
                }
                Role::Gain => self.has_gain_included |= factor.trust != Trust::Stated,
                Role::Distance => self.distance = self.distance.take().or(Some(factor.clone())),
                Role::Frequency => self.frequency = self.frequency.take().or(Some(factor.clone())),
                Role::Tolerance
                | Role::Duty
                | Role::Loss
                | Role::ArrayGain
                | Role::AntennaCount
                | Role::Reflection => self.factors.push((factor.role, on_power)),
                _ => {}
            }
        }
        let base = lead.unit.to_base(lead.corrected);
        match (lead.role, lead.fact()) {
            (Role::TestField, Some(field)) => {
                let site = derivation
                    .factor(Role::TestDistance)
                    .map_or(0.0, |site| site.unit.to_base(site.corrected));
                let bounce =
                    if derivation.variants.has(Variant::SiteReflection) { physics::SITE_BOUNCE } else { 1.0 };
                self.steps.push(field);
                self.steps.extend(scope.check(field).into_iter().flat_map(|check| check.derivation.inputs()));
                self.source =
                    Some((field, Form::Eirp, (base * site).raised(2.0) * physics::FIELD_TO_POWER.0 / bounce));
            }
            (_, Some(earlier)) => self.visit(scope, earlier),
            // The sum of several chains.
            (Role::Power, None) => {
                let place =
                    Some(id).filter(|id| scope.fact(*id).role.is_power()).or(lead.facts().first().copied());
                self.source = place
                    .zip(lead.facts().first())
                    .map(|(place, chain)| (place, form_of(scope, *chain), base));
            }
            _ => {}
        }
    }
}

/// By its label, and by what it was computed from.
pub fn form_of(scope: &Scope, id: FactId) -> Form {
    match (Form::of(scope.fact(id).role).unwrap_or(Form::Conducted), scope.includes(id)) {
        (Form::Conducted, includes) if includes.dipole => Form::Erp,
        (Form::Conducted, includes) if includes.gain => Form::Eirp,
        (form, _) => form,
    }
}
