//! The report's power beside the one that was measured, granted or specified, like with like.

use super::matching::{Match, by_radio, doubt_radio, is_approval};
use super::{Fault, Filing, Ledger, Pair, Subject, decibels, highest};
use crate::audit::ExhibitKind;
use crate::quantity::Unit;
use crate::submission::Dossier;
use crate::submission::basis::Evaluation;
use crate::submission::figure::{Detector, Figure, Form, Power, written};

/// 0.1 dB: what the rounded constants of a conversion add up to.
const CONVERSION_SLACK: f64 = 1.0233;
/// In MHz. Below it a test site is in the near field, and a field strength gives no power.
const LOWEST_FAR_FIELD: f64 = 30.0;

/// One calculation's power on the same scale as another exhibit's.
struct Weighing<'a> {
    evaluation: &'a Evaluation,
    own: &'a Power,
    other: &'a Power,
    /// How many times the report's power the other one is.
    ratio: f64,
    is_covered: bool,
    /// Both as EIRP, if they are of different forms.
    conversion: Option<String>,
    doubt: Option<&'static str>,
}

pub fn compare<'a>(filing: &Filing<'a>, exhibit: &'a Dossier, ledger: &mut Ledger) {
    for found in
        by_radio(filing, (Subject::Power, exhibit), &exhibit.claims.powers, |power| &power.claim, ledger)
    {
        let has = |form: Form| found.items.iter().any(|power| power.form == form);
        let uses = |form: Form| found.closest.iter().any(|own| own.power(form).is_some());
        // Forms that both have need no conversion. A field strength is the last resort.
        let like: Vec<_> = [Form::Conducted, Form::Eirp, Form::Erp, Form::Field]
            .into_iter()
            .filter(|form| has(*form) && uses(*form))
            .collect();
        let forms =
            match [Form::Conducted, Form::Eirp, Form::Erp, Form::Field].into_iter().find(|form| has(*form)) {
                Some(form) if like.is_empty() => vec![form],
                _ => like,
            };
        let before = (ledger.pairs.len(), ledger.gaps.len());
        for form in forms {
            compare_form(filing, exhibit, &found, form, ledger);
        }
        if before == (ledger.pairs.len(), ledger.gaps.len()) {
            let reason = "the exposure report's calculation for this radio has no power of a comparable kind";
            ledger.gap(Subject::Power, Some(exhibit), reason.to_owned());
        }
        // A conducted power that is too low makes the EIRP too low as well.
        let mut has_fault = false;
        let mut added = ledger.pairs.split_off(before.0);
        added.retain(|pair| pair.fault.is_none() || !std::mem::replace(&mut has_fault, true));
        ledger.pairs.extend(added);
        ledger.pairs.extend(quoted_field(filing, exhibit, &found).filter(|_| !uses(Form::Field)));
    }
}

fn compare_form(filing: &Filing, exhibit: &Dossier, found: &Match<Power>, form: Form, ledger: &mut Ledger) {
    let of_form = || found.items.iter().copied().filter(|power| power.form == form);
    let is_sure = of_form().any(|power| power.claim.doubt.is_none());
    let top = |wanted: &dyn Fn(Detector) -> bool| {
        let powers =
            of_form().filter(|power| wanted(power.detector) && (power.claim.doubt.is_none() || !is_sure));
        highest(powers, |power| power.claim.figure.value)
            .and_then(|power| best(filing, &found.closest, power))
    };
    let Some(mut weighing) = top(&|_| true) else { return };
    let mut remark = None;
    // Exposure is averaged over time, so a report need not start from the peak unless it says that it does.
    if !weighing.is_covered
        && weighing.own.detector != Detector::Peak
        && detector(filing, weighing.other) == Detector::Peak
    {
        let peak = &weighing.other.claim.figure.shown;
        match top(&|detector| detector == Detector::Average) {
            Some(average) => {
                (remark, weighing) = (Some(format!("the peak of {peak} does not count")), average)
            }
            None if weighing.own.detector == Detector::Average
                || form != Form::Conducted && covers_the_conducted(filing, found)
                || covers_an_average(filing, found, weighing.other) =>
            {
                let reason =
                    format!("its {peak} is a peak power, and the exposure report starts from an average");
                return ledger.gap(Subject::Power, Some(exhibit), reason);
            }
            None => {}
        }
    }
    let (own, other) = (&weighing.own.claim.figure, &weighing.other.claim.figure);
    let mut pair = Pair::new(Subject::Power, "", own, other, exhibit);
    pair.names = [name(weighing.own), name(weighing.other)];
    pair.radio = found.radio(weighing.evaluation, &weighing.other.claim);
    let margin = (weighing.is_covered && weighing.ratio < 0.998)
        .then(|| format!("the report's is {} higher", decibels(1.0 / weighing.ratio)));
    let remarks: Vec<_> = [weighing.conversion.clone(), margin, remark].into_iter().flatten().collect();
    pair.remark = Some(remarks.join("; ")).filter(|remark| !remark.is_empty());
    pair.fault = (!weighing.is_covered).then(|| fault(filing, exhibit, found, &weighing));
    ledger.pairs.push(pair);
}

fn name(power: &Power) -> String {
    match power.detector {
        Detector::Peak => format!("peak {}", power.form.words()),
        Detector::Average => format!("average {}", power.form.words()),
        Detector::Unstated => power.form.words().to_owned(),
    }
}

/// Every exhibit's powers for the same radio.
fn relatives<'a>(filing: &Filing<'a>, power: &Power) -> impl Iterator<Item = &'a Power> {
    let powers = filing.exhibits.iter().flat_map(|exhibit| &exhibit.claims.powers);
    powers.filter(|other| other.claim.transmitter.fits(&power.claim.transmitter))
}

/// A grant or a summary repeats a measurement, which says whether it is a peak.
fn detector(filing: &Filing, power: &Power) -> Detector {
    let is_same = |other: &&Power| {
        other.form == power.form
            && (other.claim.figure.meets(&power.claim.figure)
                || (other.claim.figure.value / power.claim.figure.value - 1.0).abs() < 0.003)
    };
    let mut stated =
        std::iter::once(power).chain(relatives(filing, power).filter(is_same)).map(|power| power.detector);
    stated.find(|detector| *detector != Detector::Unstated).unwrap_or(Detector::Unstated)
}

fn covers_an_average(filing: &Filing, found: &Match<Power>, peak: &Power) -> bool {
    let averages = relatives(filing, peak)
        .filter(|other| other.detector == Detector::Average && other.form == peak.form);
    let average = highest(averages, |power| power.claim.figure.value);
    average.and_then(|power| best(filing, &found.closest, power)).is_some_and(|weighing| weighing.is_covered)
}

/// Then a radiated peak above the report's figure differs from it by the duty cycle, or by a gain that is compared apart.
fn covers_the_conducted(filing: &Filing, found: &Match<Power>) -> bool {
    let conducted = found.items.iter().copied().filter(|power| power.form == Form::Conducted);
    let weighing = highest(conducted, |power| power.claim.figure.value)
        .and_then(|power| best(filing, &found.closest, power));
    weighing.is_some_and(|weighing| weighing.is_covered && weighing.conversion.is_none())
}

/// The calculation that starts from the most power.
fn best<'a>(filing: &Filing, evaluations: &[&'a Evaluation], other: &'a Power) -> Option<Weighing<'a>> {
    let weighings = evaluations.iter().filter_map(|evaluation| weigh(filing, evaluation, other));
    highest(weighings, |weighing| weighing.evaluation.tie_break() / weighing.ratio)
}

fn weigh<'a>(filing: &Filing, evaluation: &'a Evaluation, other: &'a Power) -> Option<Weighing<'a>> {
    let theirs = &other.claim.figure;
    if let Some(own) = evaluation.power(other.form) {
        let figure = &own.claim.figure;
        let ratio = (theirs.value / figure.value).powi(if own.form == Form::Field { 2 } else { 1 });
        let is_from_field = own.form != Form::Field && evaluation.power(Form::Field).is_some();
        let slack = if is_from_field { CONVERSION_SLACK } else { 1.0 + 1e-9 };
        let is_covered = figure.range().high * slack >= theirs.range().low;
        return ratio.is_normal().then_some(Weighing {
            evaluation,
            own,
            other,
            ratio,
            is_covered,
            conversion: None,
            doubt: None,
        });
    }
    let own = [Form::Eirp, Form::Erp, Form::Conducted, Form::Field]
        .into_iter()
        .find_map(|form| evaluation.power(form))?;
    let has_form = |form: Form| own.form == form || other.form == form;
    let is_near_field = [&evaluation.transmitter, &other.claim.transmitter]
        .iter()
        .flat_map(|radio| &radio.bands)
        .any(|band| band.high < LOWEST_FAR_FIELD);
    if has_form(Form::Field) && is_near_field {
        return None;
    }
    let gain = evaluation.gain.as_ref().or_else(|| declared_gain(filing, other));
    let numeric = gain.map_or(1.0, |gain| gain.value);
    let figure = &own.claim.figure;
    let (used, measured) =
        (own.form.to_eirp(figure.value, numeric), other.form.to_eirp(theirs.value, numeric));
    let is_covered = own.form.to_eirp(figure.range().high, numeric) * CONVERSION_SLACK
        >= other.form.to_eirp(theirs.range().low, numeric);
    let through = match gain {
        _ if !has_form(Form::Conducted) => String::new(),
        Some(gain) => format!(" with {}", written(Unit::Dbi, gain.value)),
        None => " with 0 dBi".to_owned(),
    };
    let conversion =
        format!("as EIRP{through}, {} against {}", written(Unit::Dbm, used), written(Unit::Dbm, measured));
    let doubt = match () {
        _ if has_form(Form::Field) => Some("the field strength is taken to be measured at 3 m in free space"),
        _ if has_form(Form::Conducted) => {
            Some("one power is conducted and the other radiated, so they differ by the antenna's true gain")
        }
        _ => None,
    };
    let ratio = measured / used;
    ratio.is_normal().then_some(Weighing {
        evaluation,
        own,
        other,
        ratio,
        is_covered,
        conversion: Some(conversion),
        doubt,
    })
}

fn declared_gain<'a>(filing: &Filing<'a>, power: &Power) -> Option<&'a Figure> {
    let gains = filing.exhibits.iter().flat_map(|exhibit| &exhibit.claims.gains).map(|gain| &gain.claim);
    let fitting = gains.filter(|gain| gain.transmitter.fits(&power.claim.transmitter));
    highest(fitting.map(|gain| &gain.figure), |gain| gain.value)
}

fn fault(filing: &Filing, exhibit: &Dossier, found: &Match<Power>, weighing: &Weighing) -> Fault {
    let Weighing { evaluation, own, other, ratio, .. } = *weighing;
    let (figure, theirs) = (&own.claim.figure, &other.claim.figure);
    let mut fault = Fault::of(&other.claim);
    fault.doubts.extend(weighing.doubt.map(str::to_owned));
    doubt_radio(&mut fault, filing, evaluation, &other.claim);
    let detectors = (own.detector, detector(filing, other));
    fault.doubt_if(
        detectors == (Detector::Unstated, Detector::Peak),
        "the other figure is a peak, and the report's may be an average",
    );
    fault.doubt_if(
        detectors == (Detector::Average, Detector::Unstated),
        "the report's figure is an average, and the other may be a peak",
    );
    fault.doubt_if(
        detectors.1 != Detector::Average && covers_an_average(filing, found, other),
        "the report's figure covers the measured average, which is what exposure depends on",
    );
    let mut stated = filing.basis.powers.iter().filter(|stated| {
        stated.form == other.form && stated.claim.transmitter.fits(&other.claim.transmitter)
    });
    let is_known = own.form == other.form
        && stated.any(|stated| {
            let stated = &stated.claim.figure;
            stated.location != theirs.location && stated.range().high >= theirs.range().low
        })
        || best(filing, &found.fitting, other).is_some_and(|weighing| weighing.is_covered);
    fault.doubt_if(
        is_known,
        "the exposure report has this power or a higher one elsewhere, which may be the one meant",
    );
    let is_per_antenna =
        evaluation.has_array_gain || found.closest.iter().any(|own| own.transmitter.antenna.is_some());
    fault.doubt_if(
        is_per_antenna && other.claim.transmitter.antenna.is_none() && ratio < 8.5,
        "the other figure may be the total of several antennas",
    );
    fault.doubt_if(
        own.form == other.form && (figure.rounded.meets(theirs.rounded) || ratio < CONVERSION_SLACK),
        "the difference may come from rounding",
    );
    fault.doubt_if(
        exhibit.kind() == ExhibitKind::Manual && theirs.is_whole,
        "a manual's round figure may be a rating, or for another market",
    );

    let mut approved = filing
        .exhibits
        .iter()
        .filter(|exhibit| is_approval(exhibit))
        .flat_map(|exhibit| &exhibit.claims.powers);
    let is_overruled =
        !is_approval(exhibit) && approved.any(|power| power.claim.transmitter.fits(&other.claim.transmitter));
    fault.doubt_if(
        is_overruled,
        "the test report or the grant gives this radio's power too, and counts for more",
    );

    let exponent = if own.form == Form::Field { 0.5 } else { 1.0 };
    fault.expected = Some(figure.unit.express(figure.value * ratio.powf(exponent)));
    fault.recomputed = evaluation
        .outcome
        .as_ref()
        .map(|outcome| outcome.with_power(ratio, &format!("with {}", theirs.shown)));
    fault
}

/// A field strength that the report quotes from the test report, though no derivation links it to a result.
fn quoted_field(filing: &Filing, exhibit: &Dossier, found: &Match<Power>) -> Option<Pair> {
    let measured = highest(found.items.iter().filter(|power| power.form == Form::Field), |power| {
        power.claim.figure.value
    })?;
    let is_quoted =
        |stated: &&Power| stated.form == Form::Field && stated.claim.figure.meets(&measured.claim.figure);
    let quoted = filing.basis.powers.iter().find(is_quoted)?;
    let pair =
        Pair::new(Subject::Power, Form::Field.words(), &quoted.claim.figure, &measured.claim.figure, exhibit);
    Some(Pair { radio: found.radio(found.closest.first()?, &measured.claim), ..pair })
}
