//! The report's power beside the one that was measured, granted or specified, like with like.

use super::matching::{self, Match, by_radio, is_approval};
use super::{Dossier, Fault, Filing, Ledger, Pair, Subject, highest, margin, recompute};
use crate::audit::ExhibitKind;
use crate::model::{Detector, Doubt, Form, Power, RadioProfile, Transmitter, written};
use crate::quantity::Unit;
use crate::standards::is_within;
use crate::standards::physics::LOWEST_FAR_FIELD;

/// 0.1 dB: what the rounded constants of a conversion add up to.
const CONVERSION_SLACK: f64 = 1.0233;
/// About 0.01 dB: how far one measurement moves when it is written again in watts.
const RESTATED: f64 = 0.003;
/// The total of eight antennas, with rounding, is the most that a sum explains.
const LARGEST_TOTAL: f64 = 8.5;
/// In the order in which they are compared. A field strength is the last resort.
const FORMS: [Form; 4] = [Form::Conducted, Form::Eirp, Form::Erp, Form::Field];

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
}

pub fn compare<'a>(filing: &Filing<'a>, exhibit: &'a Dossier, ledger: &mut Ledger) {
    let powers = &exhibit.device.powers;
    for found in by_radio(filing, (Subject::Power, exhibit), powers, |power| &power.claim, ledger) {
        let given = || FORMS.into_iter().filter(|form| found.items.iter().any(|power| power.form == *form));
        let uses = |form: Form| found.closest.iter().any(|own| own.power(form).is_some());
        // Forms that both have need no conversion.
        let mut forms: Vec<_> = given().filter(|form| uses(*form)).collect();
        forms.extend(given().next().filter(|_| forms.is_empty()));
        let before = (ledger.pairs.len(), ledger.gaps.len());
        for form in forms {
            compare_form(filing, exhibit, &found, form, ledger);
        }
        if before == (ledger.pairs.len(), ledger.gaps.len()) {
            let reason = "the exposure report's calculation for this radio has no power of a comparable kind";
            ledger.gap(Subject::Power, Some(exhibit), reason);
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
        weigh_highest(filing, &found.closest, powers)
    };
    let Some(mut weighing) = top(&|_| true) else { return };
    let mut remark = None;
    // Exposure is averaged over time, so a report need not start from the peak unless it says that it does.
    let is_peak =
        weighing.own.detector != Detector::Peak && detector(filing, weighing.other) == Detector::Peak;
    if is_peak && !weighing.is_covered {
        let peak = &weighing.other.claim.figure.shown;
        if let Some(average) = top(&|detector| detector == Detector::Average) {
            (remark, weighing) = (Some(format!("the peak of {peak} does not count")), average);
        } else if weighing.own.detector == Detector::Average
            || form != Form::Conducted && covers_the_conducted(filing, found)
            || covers_an_average(filing, found, weighing.other)
        {
            let reason =
                format!("its {peak} is a peak power, and the exposure report starts from an average");
            return ledger.gap(Subject::Power, Some(exhibit), reason);
        }
    }
    let Weighing { transmitter, own, other, ratio, is_covered, .. } = weighing;
    let mut pair = Pair::new(Subject::Power, "", &own.claim.figure, &other.claim.figure, exhibit);
    (pair.names, pair.radio) = ([name(own), name(other)], matching::radio(transmitter, &other.claim));
    pair.fault = (!is_covered).then(|| fault(filing, exhibit, found, &weighing));
    let remarks: Vec<_> = [weighing.conversion, margin(1.0 / ratio), remark].into_iter().flatten().collect();
    pair.remark = Some(remarks.join("; ")).filter(|remark| !remark.is_empty());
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
    let own = &power.claim.figure;
    let is_same = |other: &&Power| {
        let theirs = &other.claim.figure;
        other.form == power.form && (theirs.meets(own) || (theirs.base / own.base - 1.0).abs() < RESTATED)
    };
    let mut stated = [power].into_iter().chain(relatives(filing, power).filter(is_same));
    stated.find(|power| power.detector != Detector::Unstated).unwrap_or(power).detector
}

fn covers_an_average(filing: &Filing, found: &Match<Power>, peak: &Power) -> bool {
    let is_average = |other: &&Power| other.detector == Detector::Average && other.form == peak.form;
    let averages = relatives(filing, peak).filter(is_average);
    weigh_highest(filing, &found.closest, averages).is_some_and(|weighing| weighing.is_covered)
}

/// Then a radiated peak above the report's figure differs from it by the duty cycle, or by a gain that is compared apart.
fn covers_the_conducted(filing: &Filing, found: &Match<Power>) -> bool {
    let conducted = found.items.iter().copied().filter(|power| power.form == Form::Conducted);
    weigh_highest(filing, &found.closest, conducted)
        .is_some_and(|own| own.is_covered && own.conversion.is_none())
}

/// The highest of the powers, beside the calculation that starts from the most.
fn weigh_highest<'a>(
    filing: &Filing,
    transmitters: &[&'a Transmitter],
    powers: impl IntoIterator<Item = &'a Power>,
) -> Option<Weighing<'a>> {
    let other = highest(powers, |power| power.claim.figure.base)?;
    highest(transmitters.iter().filter_map(|own| weigh(filing, own, other)), |weighing| -weighing.ratio)
}

/// Both are weighed as EIRP. Between two of one form, the gain cancels.
fn weigh<'a>(filing: &Filing, transmitter: &'a Transmitter, other: &'a Power) -> Option<Weighing<'a>> {
    let forms = [other.form, Form::Eirp, Form::Erp, Form::Conducted, Form::Field];
    let own = forms.into_iter().find_map(|form| transmitter.power(form))?;
    let is_converted = own.form != other.form;
    let converts = |form: Form| is_converted && (own.form == form || other.form == form);
    let mut bands = transmitter.profile.bands.iter().chain(&other.claim.profile.bands);
    if converts(Form::Field) && bands.any(|band| band.high < LOWEST_FAR_FIELD) {
        return None;
    }
    let gains = filing.exhibits.iter().flat_map(|exhibit| &exhibit.device.gains).map(|gain| &gain.claim);
    let declared = || {
        gains
            .filter(|gain| gain.profile.fits(&other.claim.profile))
            .map(|gain| gain.figure.base)
            .reduce(f64::max)
    };
    let gain = converts(Form::Conducted)
        .then(|| transmitter.gain.as_ref().map(|gain| gain.base).or_else(declared).unwrap_or(1.0));
    let eirp = |power: &Power, value: f64| power.form.to_eirp(value, gain.unwrap_or(1.0));
    let (figure, theirs) = (&own.claim.figure, &other.claim.figure);
    let (used, measured) = (eirp(own, figure.base), eirp(other, theirs.base));
    let is_from_field = own.form != Form::Field && transmitter.power(Form::Field).is_some();
    let slack = if is_converted || is_from_field { CONVERSION_SLACK } else { 1.0 };
    let is_covered = is_within(eirp(other, theirs.range().low), eirp(own, figure.range().high) * slack);
    let conversion = is_converted.then(|| {
        let through = gain.map_or(String::new(), |gain| format!(" with {}", written(Unit::Dbi, gain)));
        format!("as EIRP{through}, {} against {}", written(Unit::Dbm, used), written(Unit::Dbm, measured))
    });
    let ratio = measured / used;
    ratio.is_normal().then_some(Weighing { transmitter, own, other, ratio, is_covered, conversion })
}

/// Every power that the report declares or calculates with, and the radio that it is for.
fn stated_powers<'a>(filing: &Filing<'a>) -> impl Iterator<Item = (&'a Power, &'a RadioProfile)> {
    let used = filing
        .device
        .transmitters
        .iter()
        .flat_map(|own| own.powers.iter().zip(std::iter::repeat(&own.profile)));
    let declared =
        filing.device.powers.iter().filter(|_| filing.report.kind() == ExhibitKind::ExposureReport);
    used.chain(declared.map(|power| (power, &power.claim.profile)))
}

fn fault(filing: &Filing, exhibit: &Dossier, found: &Match<Power>, weighing: &Weighing) -> Fault {
    let Weighing { transmitter, own, other, ratio, .. } = *weighing;
    let (figure, theirs, radio) = (&own.claim.figure, &other.claim.figure, &other.claim.profile);
    let (is_like, detectors) = (own.form == other.form, (own.detector, detector(filing, other)));
    let converts = |form: Form| !is_like && (own.form == form || other.form == form);
    let covers = |(stated, profile): (&Power, &RadioProfile)| {
        let is_other = stated.form == other.form && stated.claim.figure.location != theirs.location;
        is_other && profile.fits(radio) && stated.claim.figure.range().high >= theirs.range().low
    };
    let is_known = is_like && stated_powers(filing).any(covers)
        || weigh_highest(filing, &found.fitting, [other]).is_some_and(|weighing| weighing.is_covered);
    let is_per_antenna =
        transmitter.array_gain > 1.0 || found.closest.iter().any(|own| own.profile.antenna.is_some());
    let mut approved =
        filing.exhibits.iter().filter(|own| is_approval(own)).flat_map(|own| &own.device.powers);
    let mut doubts = matching::doubts(filing, transmitter, &other.claim);
    doubts.extend(Doubt::among([
        (converts(Form::Field), Doubt::FieldAt3m),
        (converts(Form::Conducted) && !converts(Form::Field), Doubt::MixedForms),
        (detectors == (Detector::Unstated, Detector::Peak), Doubt::OtherIsPeak),
        (detectors == (Detector::Average, Detector::Unstated), Doubt::OtherMayBePeak),
        (detectors.1 != Detector::Average && covers_an_average(filing, found, other), Doubt::AverageCovered),
        (is_known, Doubt::PowerElsewhere),
        (is_per_antenna && radio.antenna.is_none() && ratio < LARGEST_TOTAL, Doubt::OtherMayBeTotal),
        (is_like && (figure.rounded.meets(theirs.rounded) || ratio < CONVERSION_SLACK), Doubt::Rounding),
        (exhibit.kind() == ExhibitKind::Manual && theirs.is_whole, Doubt::Rating),
        (!is_approval(exhibit) && approved.any(|own| own.claim.profile.fits(radio)), Doubt::ApprovedPower),
    ]));
    let recomputed = recompute::with(filing, transmitter, &format!("with {}", theirs.shown), |changed| {
        changed.power.iter_mut().for_each(|own| own.claim.figure = own.claim.figure.clone().times(ratio));
    });
    let factor = if own.form == Form::Field { ratio.sqrt() } else { ratio };
    Fault { expected: Some(figure.unit.express(figure.base * factor)), doubts, recomputed }
}

/// A field strength that the report quotes from the test report, though no derivation links it to a result.
fn quoted_field(filing: &Filing, exhibit: &Dossier, found: &Match<Power>) -> Option<Pair> {
    let fields = found.items.iter().filter(|power| power.form == Form::Field).map(|power| &power.claim);
    let measured = highest(fields, |claim| claim.figure.base)?;
    let is_quoted =
        |stated: &&Power| stated.form == Form::Field && stated.claim.figure.meets(&measured.figure);
    let quoted = stated_powers(filing).map(|(power, _)| power).find(is_quoted)?;
    let pair =
        Pair::new(Subject::Power, Form::Field.words(), &quoted.claim.figure, &measured.figure, exhibit);
    Some(Pair { radio: matching::radio(found.closest.first()?, measured), ..pair })
}
