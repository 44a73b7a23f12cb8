//! Powers: conversions, tune-up maxima, EIRP and ERP.

use super::budget::Budget;
use super::budget::{self, dipole};
use super::elsewhere::{chain_sums, from_other_cases};
use super::site::from_test_field;
use super::{Expect, Ways};
use crate::arithmetic::derivation::{Derivation, Factor, Includes, Kind, Trust};
use crate::arithmetic::outcome::Fit;
use crate::arithmetic::scope::{Candidate, Scope};
use crate::arithmetic::variant::{Variant, Varied};
use crate::model::Precision;
use crate::model::{Cue, Fact, FactId, Role, Tie};
use crate::quantity::{Dimension, is_above};

pub(super) fn is_power(fact: &Fact) -> bool {
    fact.role.is_power() && fact.dimension() == Dimension::Power
}

pub fn power(scope: &Scope, target: FactId) -> Ways {
    let fact = scope.fact(target);
    if scope.report.tolerance_of(target).is_some()
        || fact.range_start.is_some()
        || fact.dimension() != Dimension::Power
    {
        return Ways::input();
    }
    let (earlier, gains) = (earlier_powers(scope, target), scope.gains(target));
    let budget = Budget::new(scope, target);
    let mut search =
        Search { scope, target, budget, fact, earlier, gains, ways: Vec::new(), expect: Expect::Input };
    search.add_earlier_powers();
    search.prefer_the_higher();
    search.drop_what_labels_exclude();
    search.add_chain_sums();
    search.add_test_fields();
    search.add_other_cases();
    search.side_with_its_conversion();
    let Search { mut ways, expect, .. } = search;
    for way in ways.iter_mut().filter(|way| way.kind == Kind::Restatement) {
        if way.inputs().next().is_some_and(|source| scope.fact(source).unit != fact.unit) {
            way.kind = Kind::Conversion;
        }
    }
    budget::prune(&mut ways);
    Ways::new(ways, expect, "no antenna gain was found for it")
}

/// The `8.73 dBm` of a case that opens with `7.46 mW (8.73 dBm)`: labs measure in decibels and convert.
pub fn source_in_brackets(scope: &Scope, target: FactId) -> Option<FactId> {
    let (fact, next) = (scope.fact(target), scope.report.facts.get(target + 1)?);
    let is_converted = is_power(fact)
        && next.tie == Tie::SameAs(target)
        && next.unit.is_decibel()
        && !fact.number.whole
        && fact.equation.is_none()
        && next.precision() as u8 + 1 >= fact.precision() as u8;
    let opens_case = || {
        scope
            .report
            .neighbours(target)
            .all(|(id, other)| id >= target || !(is_power(other) || other.role == Role::TestField))
    };
    (is_converted && opens_case()).then_some(target + 1)
}

/// The powers of the case that may lead to this one, the nearest first.
fn earlier_powers(scope: &Scope, target: FactId) -> Vec<FactId> {
    let fact = scope.fact(target);
    let mut earlier: Vec<_> = scope
        .report
        .local(target, is_power)
        .into_iter()
        .filter(|id| *id < target)
        .take(budget::MOST_STEPS)
        .collect();
    // An EIRP in milliwatts follows from the one in decibels, not from what that was made of.
    let is_only_source = |id: &FactId| {
        fact.role != Role::Power
            && is_in_other_unit(scope.fact(*id), fact)
            && !fact.unit.is_decibel()
            && scope.report.is_tabulated(target)
            && scope.duties(target).is_empty()
            && scope.tolerances(target, *id).iter().filter_map(Factor::fact).all(|tolerance| tolerance < *id)
    };
    if earlier.first().is_some_and(is_only_source) {
        earlier.truncate(1);
    }
    earlier
}

fn is_in_other_unit(a: &Fact, b: &Fact) -> bool {
    (a.role, a.cues) == (b.role, b.cues) && a.unit != b.unit
}

/// The derivations of one power, as they are gathered.
struct Search<'a> {
    scope: &'a Scope<'a>,
    target: FactId,
    fact: &'a Fact,
    budget: Budget<'a>,
    earlier: Vec<FactId>,
    gains: Vec<Factor>,
    ways: Vec<Derivation>,
    expect: Expect,
}

impl Search<'_> {
    fn add(&mut self, starts: impl IntoIterator<Item = Derivation>) {
        let ways = starts.into_iter().flat_map(|way| to_kind(self.scope, &way, self.target, &self.gains));
        self.ways.extend(ways);
    }

    fn add_source(&mut self, source: Candidate) {
        self.add(budget::adjusted(&self.budget, source.id, budget::start(self.scope, source)));
    }

    fn require(&mut self, is_firm: bool) {
        self.expect = self.expect.max(if is_firm { Expect::Derived } else { Expect::ProbablyDerived });
    }

    fn is_in_row(&self) -> bool {
        self.scope.report.is_in_row(self.target)
    }

    /// In prose, a value of the same kind in between has already taken what follows from the source.
    fn is_superseded(&self, source: FactId) -> bool {
        let Self { scope, target, fact, .. } = *self;
        let is_taken = |id: &FactId| {
            let other = scope.fact(*id);
            *id > source && (other.role, other.unit) == (fact.role, fact.unit) && !other.has(Cue::Target)
        };
        let is_declared_anew = scope.fact(source).role != fact.role
            && source + 2 < target
            && fact.role == Role::Power
            && fact.unit.is_decibel();
        // In a list of `2 dBm = 1.58 mW`, each line starts afresh.
        let is_next_entry = matches!(scope.fact(source).tie, Tie::SameAs(first) if {
            let first = scope.fact(first);
            (first.role, first.unit, first.cues) == (fact.role, fact.unit, fact.cues)
        });
        !self.is_in_row()
            && fact.tie != Tie::Operand
            && (self.earlier.iter().any(is_taken) || is_declared_anew || is_next_entry)
    }

    fn add_earlier_powers(&mut self) {
        for (place, source) in self.earlier.clone().into_iter().enumerate() {
            let expect = if self.is_superseded(source) {
                Expect::Input
            } else {
                expect_from(self.scope, source, self.target, &self.gains)
            };
            self.add_source(
                Candidate::new(source, Trust::Stated)
                    .after(place)
                    .with_if(expect == Expect::Input, Variant::UnrelatedPower),
            );
            self.expect = self.expect.max(expect);
        }
        // Nobody declares a power to five digits.
        if !self.earlier.is_empty()
            && !self.fact.unit.is_decibel()
            && self.fact.precision() >= Precision::Unrounded
        {
            self.require(false);
        }
    }

    fn prefer_the_higher(&mut self) {
        let Self { scope, fact, .. } = *self;
        if !fact.has(Cue::Higher) {
            return;
        }
        let wants_erp = fact.has(Cue::Erp) || self.earlier.iter().any(|id| scope.fact(*id).role == Role::Erp);
        let compared = || self.earlier.iter().filter(|id| scope.fact(**id).role != Role::Eirp || !wants_erp);
        let highest = compared().map(|id| scope.corrected(*id)).fold(0.0, f64::max);
        let alone = |id: &FactId| budget::start(scope, Candidate::new(*id, Trust::Stated));
        self.ways.extend(compared().flat_map(alone));
        self.ways
            .iter_mut()
            .filter(|way| (way.corrected() / highest - 1.0).abs() > 0.01)
            .for_each(|way| way.variants = way.variants.with(Variant::LowerPower));
    }

    fn drop_what_labels_exclude(&mut self) {
        let Self { scope, fact, .. } = *self;
        let Some(&last) = self.earlier.first() else { return };
        if fact.is_form_value && is_in_other_unit(scope.fact(last), fact) {
            self.ways.retain(|way| way.includes.gain == scope.includes(last).gain);
        }
        // An average is not worked out from the power before the duty cycle was applied.
        if fact.has(Cue::Average) && scope.fact(last).has(Cue::Average) && scope.includes(last).duty {
            self.ways.retain(|way| way.includes.duty);
        }
        // Once the maximum is worked out, nothing goes back to the target.
        let follows_maximum =
            scope.check(last).is_some_and(|check| check.derivation.factor(Role::Tolerance).is_some());
        if follows_maximum && !fact.cues.any(&[Cue::Target, Cue::Measured]) {
            self.ways.retain(|way| {
                way.includes.tolerance || way.inputs().all(|id| scope.report.tolerance_of(id).is_none())
            });
        }
        // The maximum is not the measured power merely because the two could be equal.
        let is_maximum = fact.has(Cue::TuneUp) || (fact.has(Cue::Tolerance) && fact.has(Cue::Maximum));
        let has_tolerance =
            self.ways.iter().any(|way| way.includes.tolerance && way.trust() == Trust::Stated);
        if is_maximum && has_tolerance && self.expect == Expect::Derived {
            self.ways.retain(|way| way.includes.tolerance);
        }
    }

    fn add_chain_sums(&mut self) {
        let (sums, is_total) = (chain_sums(&self.budget), self.fact.has(Cue::Total));
        if is_total
            && !sums.is_empty()
            && !self.earlier.first().is_some_and(|id| self.scope.fact(*id).has(Cue::Total))
        {
            self.require(self.is_in_row());
            self.ways.iter_mut().for_each(|way| way.variants = way.variants.with(Variant::OneChainAsTotal));
        }
        self.add(sums.into_iter().map(|way| way.with_if(!is_total, Variant::UnlabelledTotal)));
    }

    fn add_test_fields(&mut self) {
        let Self { scope, target, fact, .. } = *self;
        let is_last =
            |field: &FactId| *field < target && self.earlier.first().is_none_or(|power| power < field);
        let follows_field =
            scope.report.local(target, |other| other.role == Role::TestField).iter().any(is_last);
        if follows_field && !fact.has(Cue::TuneUp) && fact.tie != Tie::Operand {
            self.require(
                self.is_in_row()
                    || fact.equation.is_some()
                    || fact.is_form_value && fact.role == Role::Eirp && self.earlier.is_empty(),
            );
        }
        let is_superseded = !self.earlier.is_empty() && !follows_field;
        self.add(
            from_test_field(&self.budget)
                .into_iter()
                .map(|way| way.with_if(is_superseded, Variant::EarlierField)),
        );
    }

    fn add_other_cases(&mut self) {
        let Self { scope, target, fact, .. } = *self;
        if self.earlier.is_empty()
            || (self.expect == Expect::Input && fact.has(Cue::Maximum) && !self.is_in_row())
        {
            self.ways.extend(from_other_cases(&self.budget, &self.gains));
        }
        // A table of antennas has the radiated power of each, from the one power that is declared above it.
        let has_own_gain = self.gains.first().is_some_and(|gain| gain.trust == Trust::Stated);
        if self.earlier.is_empty() && fact.role != Role::Power && self.is_in_row() && has_own_gain {
            for source in scope.declared(target, Role::Power).into_iter().take(2) {
                self.add_source(Candidate::new(source, Trust::Inherited).after(2));
            }
        }
    }

    /// Of `19.5 dBm (89.1 mW)`, the first is the misprint if only the second follows from what stands before.
    fn side_with_its_conversion(&mut self) {
        let Self { scope, target, fact, .. } = *self;
        let is_conversion =
            |next: &&Fact| next.tie == Tie::SameAs(target) && next.precision() >= Precision::Three;
        let Some(linear) = scope.report.facts.get(target + 1).filter(is_conversion) else { return };
        let gives_it = |way: &Derivation| Fit::of(linear, way.range()) == Fit::Exact;
        let disagree =
            Fit::of(linear, fact.number.rounded().map(|value| fact.unit.to_base(value))) == Fit::Mismatch;
        if disagree
            && self.ways.iter().any(|way| {
                !way.variants.are_unusual() && !way.variants.has(Variant::UnlabelledEirp) && gives_it(way)
            })
        {
            self.ways.retain(gives_it);
            self.expect = Expect::Derived;
        }
    }
}

/// Takes a power to the kind that the target's label names.
pub(super) fn to_kind(scope: &Scope, way: &Derivation, target: FactId, gains: &[Factor]) -> Vec<Derivation> {
    let fact = scope.fact(target);
    let to_erp = |way: &Derivation| Derivation {
        includes: Includes { dipole: true, ..way.includes },
        ..way.times(dipole().pow(-1.0))
    };
    let radiated = || budget::with_gain(way, gains).into_iter();
    let has_radiated = |after: FactId| {
        scope
            .report
            .neighbours(target)
            .any(|(id, other)| id > after && matches!(other.role, Role::Eirp | Role::Erp))
    };
    match fact.role {
        Role::Eirp => radiated().collect(),
        Role::Erp if way.includes.dipole => vec![way.clone()],
        Role::Erp => radiated().map(|way| to_erp(&way)).collect(),
        _ if way.includes.gain => {
            let conducted = |gain: &Factor| Derivation {
                includes: Includes { gain: false, ..way.includes },
                ..way.times(gain.pow(-1.0))
            };
            let is_conducted = fact.has(Cue::Conducted);
            let mut all: Vec<_> = gains
                .iter()
                .filter(|_| !way.includes.dipole)
                .map(|gain| conducted(gain).with_if(!is_conducted, Variant::GainTakenOff))
                .collect();
            all.extend((!way.includes.dipole).then(|| to_erp(way).with(Variant::UnlabelledErp)));
            all.push(way.clone().after(if is_conducted { 2 } else { 0 }));
            all
        }
        _ if !fact.cues.any(&[Cue::Eirp, Cue::Erp])
            && (fact.has(Cue::Conducted) && !fact.has(Cue::Total) && has_radiated(0)
                || has_radiated(target)) =>
        {
            vec![way.clone()]
        }
        // Many labs head an EIRP column simply `Power`.
        _ => {
            // A tune-up maximum may exceed a measured power by as much as a gain that is declared elsewhere.
            let is_plausible =
                |gain: &Factor| gain.value != 1.0 && (gain.trust == Trust::Stated || !fact.has(Cue::TuneUp));
            let stated = radiated().filter(|way| {
                way.trust() < Trust::Guessed && way.factor(Role::Gain).is_some_and(is_plausible)
            });
            let is_labelled = fact.cues.any(&[Cue::Eirp, Cue::Erp]);
            let as_erp = if is_labelled { Variant::OverDipole } else { Variant::UnlabelledErp };
            stated
                .flat_map(|way| {
                    [to_erp(&way).with(as_erp), way.after(1).with_if(!is_labelled, Variant::UnlabelledEirp)]
                })
                .chain([way.clone()])
                .collect()
        }
    }
}

/// Whether a power has to follow from an earlier one: what their labels differ in is printed too.
fn expect_from(scope: &Scope, source: FactId, target: FactId, gains: &[Factor]) -> Expect {
    let (from, fact, has) = (scope.fact(source), scope.fact(target), scope.includes(source));
    let in_row = scope.report.is_in_row(target);
    let is_local = |factors: &[Factor]| factors.first().is_some_and(|first| first.trust == Trust::Stated);
    let is_target = scope.report.tolerance_of(source).is_some() || from.range_start.is_some();
    let free_tolerance =
        scope.report.local(target, |other| other.role == Role::Tolerance && other.tie == Tie::Free);
    let tolerance_between = free_tolerance.iter().any(|id| (source..target).contains(id));
    let gains_label = |cue| fact.has(cue) && !from.has(cue);
    // No duty cycle raises a radiated power.
    let exceeds_its_peak = fact.role != Role::Power
        && fact.role == from.role
        && is_above(fact.value(), from.value())
        && !fact.has(Cue::TuneUp);
    let steps = [
        (fact.role != Role::Power && !has.gain, !gains.is_empty()),
        (gains_label(Cue::TuneUp) && !has.tolerance, is_target || !free_tolerance.is_empty()),
        (gains_label(Cue::Average) && !has.duty, is_local(&scope.duties(target)) || exceeds_its_peak),
        (
            gains_label(Cue::Total)
                || gains_label(Cue::Measured)
                || gains_label(Cue::Peak) && from.has(Cue::Average)
                || gains_label(Cue::Target)
                || gains_label(Cue::Minimum),
            false,
        ),
        (fact.role == Role::Power && fact.has(Cue::Conducted) && from.role != Role::Power, is_local(gains)),
        (fact.radio.antenna.is_some() && fact.radio.antenna != from.radio.antenna, false),
    ];
    if steps.iter().any(|(is_needed, is_printed)| *is_needed && !is_printed) {
        return Expect::Input;
    }
    let is_step = steps.iter().any(|(is_needed, _)| *is_needed)
        || (fact.role != from.role && fact.role != Role::Power && from.role != Role::Power);
    let is_raised = (is_target || tolerance_between)
        && (fact.cues.any(&[Cue::TuneUp, Cue::Tolerance])
            || scope.report.is_tabulated(target)
                && fact.has(Cue::Maximum)
                && (in_row || from.has(Cue::TuneUp) || from.has(Cue::Target))
                && !fact.has(Cue::Measured));
    let is_converted = from.unit != fact.unit
        && (from.unit.is_decibel() || fact.cues == from.cues)
        && !(is_target && fact.unit.is_decibel());
    // A form may list an EIRP that was measured, so only a gain on the same form makes it a step.
    let is_form_step = fact.is_form_value
        && from.is_form_value
        && if is_converted && !is_step {
            fact.cues == from.cues
        } else {
            !steps[0].0 || gains.first().is_some_and(|gain| gain.trust <= Trust::Inherited)
        };
    if fact.tie == Tie::Operand {
        let is_given = from.tie == Tie::Operand || fact.number.whole;
        return if is_given { Expect::Input } else { Expect::ProbablyDerived };
    }
    // An EIRP beside a conducted power may have been measured, unless the gain stands there too.
    let is_measured = steps[0].0 && !is_local(gains) && fact.has(Cue::Measured);
    let is_shown_as_step = in_row
        || (is_raised && is_target && fact.has(Cue::Maximum) && source + 2 == target)
        || is_form_step
        || fact.equation.is_some()
        || (fact.cues == from.cues && source + 1 == target);
    // A conversion is one only under the same label.
    let stands_alone = !is_raised && (fact.number.whole || !is_step && from.role != fact.role);
    let may_follow = (is_step || is_raised || is_converted) && !is_measured;
    match (may_follow, is_shown_as_step, stands_alone) {
        (true, true, _) => Expect::Derived,
        (true, false, false) => Expect::ProbablyDerived,
        _ => Expect::Input,
    }
}
