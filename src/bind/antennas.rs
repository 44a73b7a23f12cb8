//! The gain of a transmitter's antennas together, where their signals are said to be correlated.

use super::inputs::Inputs;
use crate::lex::pattern::{lowered, patterns};
use crate::model::{Cue, Fact, FactId, Figure, Radio, Role, TableKind, Tie, Topic};
use crate::quantity::{Unit, is_about, is_above};
use crate::standards::bands::Technology;
use crate::standards::physics;

patterns! {
    BEAMFORMING = r"\b(?:tx~bf|bf|beam~form(?:ing|ed)?)\b";
    NO_BEAMFORMING = r"\b(?:non?|without|off)\b";
    OF_ONE_ANTENNA = r"\b(?:each|per|single) (?:antenna|element|chain)|\belement gain";
}

impl Inputs<'_> {
    /// A mode's `name` may say so where other modes are uncorrelated.
    pub(super) fn correlated_gain(&self, name: &str) -> Option<Figure> {
        let is_beamforming =
            || BEAMFORMING.is_match(&lowered(name)) && !NO_BEAMFORMING.is_match(&lowered(name));
        let used = self
            .trace
            .gain
            .as_ref()?
            .fact()
            .filter(|_| self.scope.report.has_correlated_signals() || is_beamforming())?;
        self.gain_of_listed_antennas(used).or_else(|| self.gain_of_equal_antennas(used))
    }

    fn gain_of_listed_antennas(&self, used: FactId) -> Option<Figure> {
        let report = self.scope.report;
        let is_single = |fact: &Fact| {
            fact.role == Role::Gain
                && fact.unit.is_decibel()
                && !fact.cues.any(&[Cue::Directional, Cue::Total])
        };
        let is_directional = |id: FactId| report.fact(id).cues.any(&[Cue::Directional, Cue::Total]);
        let is_same =
            |id: FactId| is_directional(id) && is_about(report.fact(id).value(), report.fact(used).value());
        let is_combined = report.with_role(Role::Gain).any(is_same)
            || self.scope.check(used).is_some_and(|check| check.derivation.inputs().any(is_directional));
        let mut singles = report.local(used, is_single);
        if singles.len() < 2 {
            // Those that a directional gain of this value was computed from.
            let computed =
                report.with_role(Role::Gain).filter(|id| is_same(*id)).filter_map(|id| self.scope.check(id));
            let inputs =
                computed.filter(|check| check.is_verified()).map(|check| check.derivation.inputs().collect());
            singles = inputs.max_by_key(Vec::len).unwrap_or_default();
            singles.retain(|id| is_single(report.fact(*id)));
        }
        if singles.len() < 2 {
            let is_listed = |id: &FactId| {
                report.group_of(*id).kind.is_none_or(|kind| kind == TableKind::Antennas)
                    && report.fact(*id).tie != Tie::Operand
            };
            let fits = |id: &FactId| {
                report.named_radio(*id).antenna.is_some() && report.named_radio(*id).fits(report.radio(used))
            };
            singles = report
                .with_role(Role::Gain)
                .filter(|id| is_single(report.fact(*id)))
                .filter(is_listed)
                .filter(fits)
                .collect();
            singles.dedup_by_key(|id| report.named_radio(*id).antenna);
        }
        let gains: Vec<_> = singles.iter().map(|id| report.fact(*id).value()).collect();
        let correlated = Some(physics::correlated_gain(&gains))
            .filter(|gain| is_combined && gains.len() >= 2 && is_above(*gain, self.scope.corrected(used)))?;
        Some(Figure { value: Figure::implied(correlated, Unit::Dbi).value, ..self.figure(singles[0])? })
    }

    /// Where a number of antennas is said to send correlated signals, and the only gain of the radio is that of one.
    fn gain_of_equal_antennas(&self, used: FactId) -> Option<Figure> {
        let (report, radio) = (self.scope.report, self.scope.report.radio(used));
        // Bluetooth has one antenna, whatever the radio beside it has.
        let is_meant = |clause: &str| {
            Radio::read(clause).fits(radio) && radio.technology() != Some(Technology::Bluetooth)
        };
        let count = report.statements.mentions.iter().find_map(|mention| match mention.topic {
            Topic::CorrelatedAntennas(count) if is_meant(&mention.printed) => Some(count),
            _ => None,
        })?;
        // A figure in plain dB is what the array adds.
        let is_own = |id: &FactId| {
            report.radio(*id).fits(radio) && report.series_of(*id).printed_unit != Some(Unit::Db)
        };
        let gains = || report.with_role(Role::Gain).filter(is_own);
        let is_combined = |id: FactId| report.fact(id).cues.any(&[Cue::Directional, Cue::Total]);
        let of_one = gains().find(|id| OF_ONE_ANTENNA.is_match(&lowered(&report.series_of(*id).label)));
        let declared = of_one.or_else(|| {
            gains()
                .find(|id| report.fact(*id).case != report.fact(used).case)
                .filter(|_| !gains().any(is_combined))
        })?;
        let is_same = |id: FactId| is_about(report.fact(id).value(), report.fact(used).value());
        let is_counted = self.trace.product(&[Role::ArrayGain, Role::AntennaCount]).0 > 1.0;
        let gain = Figure::implied(report.fact(declared).value() * f64::from(count), Unit::Dbi);
        (gains().all(is_same) && !is_counted)
            .then_some(Figure { value: gain.value, ..self.figure(declared)? })
    }
}
