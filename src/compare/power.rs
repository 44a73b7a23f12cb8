//! The report's power beside the one that was measured, granted or specified, like with like.

use super::matching::{Match, by_radio, doubt_radio, is_approval};
use super::{Fault, Filing, Ledger, Pair, Subject, decibels, highest, recompute};
use crate::audit::ExhibitKind;
use crate::compare::Dossier;
use crate::model::Doubt;
use crate::model::Transmitter;
use crate::model::{Detector, Figure, Form, Power, written};
use crate::quantity::Unit;

/// 0.1 dB: what the rounded constants of a conversion add up to.
const CONVERSION_SLACK: f64 = 1.0233;
/// In MHz. Below it a test site is in the near field, and a field strength gives no power.
const LOWEST_FAR_FIELD: f64 = 30.0;

/// One calculation's power on the same scale as another exhibit's.
struct Weighing<'a> {
    transmitter: &'a Transmitter,
    own: &'a Power,
    other: &'a Power,
    /// How many times the report's power the other one is.
    ratio: f64,
    is_covered: bool,
    /// Both as EIRP, if they are of different forms.
    conversion: Option<String>,
    doubt: Option<Doubt>,
}

pub fn compare<'a>(filing: &Filing<'a>, exhibit: &'a Dossier, ledger: &mut Ledger) {
    for found in
        by_radio(filing, (Subject::Power, exhibit), &exhibit.device.powers, |power| &power.claim, ledger)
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
    let is_sure = of_form().any(|power| power.claim.is_sure());
    let top = |wanted: &dyn Fn(Detector) -> bool| {
        let powers = of_form().filter(|power| wanted(power.detector) && (power.claim.is_sure() || !is_sure));
        highest(powers, |power| power.claim.figure.base).and_then(|power| best(filing, &found.closest, power))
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
    pair.radio = found.radio(weighing.transmitter, &weighing.other.claim);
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
    let powers = filing.exhibits.iter().flat_map(|exhibit| &exhibit.device.powers);
    powers.filter(|other| other.claim.profile.fits(&power.claim.profile))
}

/// A grant or a summary repeats a measurement, which says whether it is a peak.
fn detector(filing: &Filing, power: &Power) -> Detector {
    let is_same = |other: &&Power| {
        other.form == power.form
            && (other.claim.figure.meets(&power.claim.figure)
                || (other.claim.figure.base / power.claim.figure.base - 1.0).abs() < 0.003)
    };
    let mut stated =
        std::iter::once(power).chain(relatives(filing, power).filter(is_same)).map(|power| power.detector);
    stated.find(|detector| *detector != Detector::Unstated).unwrap_or(Detector::Unstated)
}

fn covers_an_average(filing: &Filing, found: &Match<Power>, peak: &Power) -> bool {
    let averages = relatives(filing, peak)
        .filter(|other| other.detector == Detector::Average && other.form == peak.form);
    let average = highest(averages, |power| power.claim.figure.base);
    average.and_then(|power| best(filing, &found.closest, power)).is_some_and(|weighing| weighing.is_covered)
}

/// Then a radiated peak above the report's figure differs from it by the duty cycle, or by a gain that is compared apart.
fn covers_the_conducted(filing: &Filing, found: &Match<Power>) -> bool {
    let conducted = found.items.iter().copied().filter(|power| power.form == Form::Conducted);
    let weighing = highest(conducted, |power| power.claim.figure.base)
        .and_then(|power| best(filing, &found.closest, power));
    weighing.is_some_and(|weighing| weighing.is_covered && weighing.conversion.is_none())
}

/// The calculation that starts from the most power.
fn best<'a>(filing: &Filing, transmitters: &[&'a Transmitter], other: &'a Power) -> Option<Weighing<'a>> {
    let weighings = transmitters.iter().filter_map(|transmitter| weigh(filing, transmitter, other));
    highest(weighings, |weighing| filing.tie_break(weighing.transmitter) / weighing.ratio)
}

fn weigh<'a>(filing: &Filing, transmitter: &'a Transmitter, other: &'a Power) -> Option<Weighing<'a>> {
    let theirs = &other.claim.figure;
    if let Some(own) = transmitter.power(other.form) {
        let figure = &own.claim.figure;
        let ratio = (theirs.base / figure.base).powi(if own.form == Form::Field { 2 } else { 1 });
        let is_from_field = own.form != Form::Field && transmitter.power(Form::Field).is_some();
        let slack = if is_from_field { CONVERSION_SLACK } else { 1.0 + 1e-9 };
        let is_covered = figure.range().high * slack >= theirs.range().low;
        return ratio.is_normal().then_some(Weighing {
            transmitter,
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
        .find_map(|form| transmitter.power(form))?;
    let has_form = |form: Form| own.form == form || other.form == form;
    let is_near_field = [&transmitter.profile, &other.claim.profile]
        .iter()
        .flat_map(|radio| &radio.bands)
        .any(|band| band.high < LOWEST_FAR_FIELD);
    if has_form(Form::Field) && is_near_field {
        return None;
    }
    let gain = transmitter.gain.as_ref().or_else(|| declared_gain(filing, other));
    let numeric = gain.map_or(1.0, |gain| gain.base);
    let figure = &own.claim.figure;
    let (used, measured) = (own.form.to_eirp(figure.base, numeric), other.form.to_eirp(theirs.base, numeric));
    let is_covered = own.form.to_eirp(figure.range().high, numeric) * CONVERSION_SLACK
        >= other.form.to_eirp(theirs.range().low, numeric);
    let through = match gain {
        _ if !has_form(Form::Conducted) => String::new(),
        Some(gain) => format!(" with {}", written(Unit::Dbi, gain.base)),
        None => " with 0 dBi".to_owned(),
    };
    let conversion =
        format!("as EIRP{through}, {} against {}", written(Unit::Dbm, used), written(Unit::Dbm, measured));
    let doubt = match () {
        _ if has_form(Form::Field) => Some(Doubt::FieldAt3m),
        _ if has_form(Form::Conducted) => Some(Doubt::MixedForms),
        _ => None,
    };
    let ratio = measured / used;
    ratio.is_normal().then_some(Weighing {
        transmitter,
        own,
        other,
        ratio,
        is_covered,
        conversion: Some(conversion),
        doubt,
    })
}

fn declared_gain<'a>(filing: &Filing<'a>, power: &Power) -> Option<&'a Figure> {
    let gains = filing.exhibits.iter().flat_map(|exhibit| &exhibit.device.gains).map(|gain| &gain.claim);
    let fitting = gains.filter(|gain| gain.profile.fits(&power.claim.profile));
    highest(fitting.map(|gain| &gain.figure), |gain| gain.base)
}

fn fault(filing: &Filing, exhibit: &Dossier, found: &Match<Power>, weighing: &Weighing) -> Fault {
    let Weighing { transmitter, own, other, ratio, .. } = *weighing;
    let (figure, theirs) = (&own.claim.figure, &other.claim.figure);
    let mut fault = Fault::of(&other.claim);
    fault.doubts.extend(weighing.doubt);
    doubt_radio(&mut fault, filing, transmitter, &other.claim);
    let detectors = (own.detector, detector(filing, other));
    fault.doubt_if(detectors == (Detector::Unstated, Detector::Peak), Doubt::OtherIsPeak);
    fault.doubt_if(detectors == (Detector::Average, Detector::Unstated), Doubt::OtherMayBePeak);
    fault.doubt_if(
        detectors.1 != Detector::Average && covers_an_average(filing, found, other),
        Doubt::AverageCovered,
    );
    let mut stated = filing
        .stated_powers()
        .filter(|(stated, profile)| stated.form == other.form && profile.fits(&other.claim.profile))
        .map(|(stated, _)| stated);
    let is_known = own.form == other.form
        && stated.any(|stated| {
            let stated = &stated.claim.figure;
            stated.location != theirs.location && stated.range().high >= theirs.range().low
        })
        || best(filing, &found.fitting, other).is_some_and(|weighing| weighing.is_covered);
    fault.doubt_if(is_known, Doubt::PowerElsewhere);
    let is_per_antenna =
        transmitter.array_gain > 1.0 || found.closest.iter().any(|own| own.profile.antenna.is_some());
    fault.doubt_if(
        is_per_antenna && other.claim.profile.antenna.is_none() && ratio < 8.5,
        Doubt::OtherMayBeTotal,
    );
    fault.doubt_if(
        own.form == other.form && (figure.rounded.meets(theirs.rounded) || ratio < CONVERSION_SLACK),
        Doubt::Rounding,
    );
    fault.doubt_if(exhibit.kind() == ExhibitKind::Manual && theirs.is_whole, Doubt::Rating);

    let mut approved = filing
        .exhibits
        .iter()
        .filter(|exhibit| is_approval(exhibit))
        .flat_map(|exhibit| &exhibit.device.powers);
    let is_overruled =
        !is_approval(exhibit) && approved.any(|power| power.claim.profile.fits(&other.claim.profile));
    fault.doubt_if(is_overruled, Doubt::ApprovedPower);

    let exponent = if own.form == Form::Field { 0.5 } else { 1.0 };
    fault.expected = Some(figure.unit.express(figure.base * ratio.powf(exponent)));
    fault.recomputed = recompute::with(filing, transmitter, &format!("with {}", theirs.shown), |changed| {
        changed
            .power
            .iter_mut()
            .for_each(|power| power.claim.figure = power.claim.figure.clone().times(ratio));
    });
    fault
}

/// A field strength that the report quotes from the test report, though no derivation links it to a result.
fn quoted_field(filing: &Filing, exhibit: &Dossier, found: &Match<Power>) -> Option<Pair> {
    let measured = highest(found.items.iter().filter(|power| power.form == Form::Field), |power| {
        power.claim.figure.base
    })?;
    let is_quoted =
        |stated: &&Power| stated.form == Form::Field && stated.claim.figure.meets(&measured.claim.figure);
    let quoted = filing.stated_powers().map(|(power, _)| power).find(is_quoted)?;
    let pair =
        Pair::new(Subject::Power, Form::Field.words(), &quoted.claim.figure, &measured.claim.figure, exhibit);
    Some(Pair { radio: found.radio(found.closest.first()?, &measured.claim), ..pair })
}
