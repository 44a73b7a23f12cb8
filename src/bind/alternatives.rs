//! Ways of using a transmitter that the report describes, and that radiate more than the one that it evaluates.

use super::inputs::Inputs;
use crate::lex::pattern::{Pattern, lowered, patterns};
use crate::model::{Alternative, AlternativeKind, FactId, Report, Role, Topic, Transmitter};
use crate::quantity::{Unit, is_about, is_above};

patterns! {
    SENTENCE_END = r"[a-z)]\.\s";
    /// Between two losses, which otherwise add up.
    OTHER_CABLE = r"\b(?:or|instead|optional|alternative)\b";
    OTHER_DUTY = r"\b(?:or|and|profile|mode|while)\b";
    NOT_TRANSMITTING = r"\b(?:receiv|listen|sleep|idle|off\b|rx\b)";
    PER_CARRIER = r"\b(?:per|each) carrier";
    AMPLIFIER = r"\b(?:power|tx|transmit) amplifier";
    BEFORE_AMPLIFIER = r"\b(?:transceiver|exciter|driver|amplifier input)";
}

/// Two figures of one sentence or one form stand within so many lines.
const NEIGHBOURING_LINES: u32 = 2;

/// The figures that may describe one. A row with a result is evaluated itself.
pub(super) fn offers(report: &Report) -> Vec<FactId> {
    let is_evaluated = |id: FactId| {
        report.is_in_row(id)
            && report.neighbours(id).any(|(_, fact)| fact.role.is_result() || fact.role == Role::Limit)
    };
    let all =
        [Role::Loss, Role::Duty, Role::Power, Role::Gain].into_iter().flat_map(|role| report.with_role(role));
    all.filter(|id| !is_evaluated(*id)).collect()
}

impl Inputs<'_> {
    pub(super) fn alternatives(&self, own: &Transmitter) -> Vec<Alternative> {
        let power = own.power.as_ref().map(|power| power.claim.figure.base);
        let found = [
            (AlternativeKind::Cable, self.shorter_cable(own)),
            (AlternativeKind::Duty, self.longer_duty(own.duty)),
            (AlternativeKind::Setting, power.and_then(|power| self.higher_setting(power))),
            (AlternativeKind::Carriers, power.and_then(|power| self.all_carriers(power))),
            (AlternativeKind::Amplifier, power.and_then(|power| self.amplifier(power))),
        ];
        let alternative = |(kind, found): (_, Option<(FactId, f64)>)| {
            let (id, ratio) = found.filter(|(_, ratio)| is_above(*ratio, 1.0))?;
            Some(Alternative { kind, ratio, figure: self.figure(id)? })
        };
        found.into_iter().filter_map(alternative).collect()
    }

    /// The figures of this role that may be for this radio.
    fn stated(&self, role: Role) -> impl Iterator<Item = FactId> {
        let report = self.scope.report;
        let is_own = move |id: &FactId| {
            report.fact(*id).role == role && report.named_radio(*id).fits(report.radio(self.result))
        };
        self.offers.iter().copied().filter(is_own)
    }

    fn line_has(&self, id: FactId, words: &Pattern) -> bool {
        self.document
            .line(self.scope.fact(id).span.start)
            .is_some_and(|line| words.is_match(&lowered(&line.text)))
    }

    /// Of the factors that a column or a sentence offers beside the `used` one, the highest, and its ratio to that.
    fn best_offer(&self, role: Role, used: f64, joiner: &Pattern) -> Option<(FactId, f64)> {
        let report = self.scope.report;
        let factor = |id: FactId| report.fact(id).value().min(report.fact(id).value().recip());
        // A row with a power of its own is another mode, and no choice for this one.
        let is_mode =
            |id: FactId| report.is_in_row(id) && report.neighbours(id).any(|(_, fact)| fact.role.is_power());
        let stated: Vec<_> =
            self.stated(role).take_while(|_| used < 1.0).filter(|id| !is_mode(*id)).collect();
        let is_choice = |a: &FactId, b: &FactId| {
            let (a, b) = (report.fact(*a), report.fact(*b));
            let are_joined = |words: String| joiner.is_match(&words) && !SENTENCE_END.is_match(&words);
            a.series == b.series
                || b.span.start.line <= a.span.start.line + NEIGHBOURING_LINES
                    && are_joined(lowered(&self.document.between(a.span.start, b.span.start)))
        };
        let offers =
            stated.chunk_by(is_choice).filter(|offer| offer.iter().any(|id| is_about(factor(*id), used)));
        offers.flatten().map(|id| (*id, factor(*id) / used)).max_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// With several antennas, each may have a cable of its own.
    fn shorter_cable(&self, own: &Transmitter) -> Option<(FactId, f64)> {
        let (report, gain) = (self.scope.report, own.gain.as_ref()?.base);
        let has_one_antenna =
            || report.with_role(Role::Gain).all(|id| is_about(report.fact(id).value(), gain));
        self.best_offer(Role::Loss, own.loss, &OTHER_CABLE).filter(|_| has_one_antenna())
    }

    fn longer_duty(&self, used: f64) -> Option<(FactId, f64)> {
        self.best_offer(Role::Duty, used, &OTHER_DUTY)
            .filter(|(id, _)| !self.line_has(*id, &NOT_TRANSMITTING))
    }

    fn higher_setting(&self, power: f64) -> Option<(FactId, f64)> {
        let sentences: Vec<_> = self.scope.report.statements.about(Topic::PowerIsSelectable).collect();
        let is_setting = |id: &FactId| {
            let at = self.scope.fact(*id).span.start;
            sentences.iter().any(|sentence| (sentence.span.start..=sentence.end).contains(&at))
        };
        let settings = self.stated(Role::Power).take_while(|_| !sentences.is_empty()).filter(is_setting);
        settings.map(|id| (id, self.scope.fact(id).value() / power)).max_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// A stated power with this label, if it is the one that is evaluated.
    fn evaluated(&self, power: f64, label: &Pattern) -> Option<FactId> {
        self.stated(Role::Power)
            .find(|id| is_about(self.scope.fact(*id).value(), power) && self.line_has(*id, label))
    }

    fn all_carriers(&self, power: f64) -> Option<(FactId, f64)> {
        let count = self.scope.report.statements.mentions.iter().find_map(|mention| match mention.topic {
            Topic::Carriers(count) => Some(f64::from(count)),
            _ => None,
        })?;
        Some((self.evaluated(power, &PER_CARRIER)?, count))
    }

    fn amplifier(&self, power: f64) -> Option<(FactId, f64)> {
        let report = self.scope.report;
        let is_amplifier = |id: &FactId| {
            report.series_of(*id).printed_unit == Some(Unit::Db)
                && !self.trace.steps.contains(id)
                && self.line_has(*id, &AMPLIFIER)
        };
        let gain = self.stated(Role::Gain).find(is_amplifier)?;
        self.evaluated(power, &BEFORE_AMPLIFIER).map(|_| (gain, report.fact(gain).value()))
    }
}
