//! A report beside the workbook that it was made from. Here each row has a counterpart.

use super::{Dossier, Fault, Filing, Ledger, Pair, Subject, bands, highest, margin, recompute};
use crate::lex::words::squash;
use crate::model::{Declared, Doubt, Figure, Form, Transmitter};

/// Whether a workbook calculates for a radio that the report has too.
pub fn is_source_of(workbook: &Dossier, report: &Dossier) -> bool {
    let (ours, theirs) = (&report.device, &workbook.device);
    let is_shared = |own: &Transmitter| theirs.transmitters.iter().any(|row| row.profile.fits(&own.profile));
    theirs.exhibit.is_workbook && !ours.exhibit.is_workbook && ours.transmitters.iter().any(is_shared)
}

pub(super) fn compare(filing: &Filing, workbook: &Dossier, ledger: &mut Ledger) {
    let rows = &workbook.device.transmitters;
    for own in &filing.device.transmitters {
        let is_same_channel =
            |row: &Transmitter| own.channel().zip(row.channel()).is_none_or(|(a, b)| a.meets(b));
        let is_same_name = |row: &&Transmitter| squash(&row.name) == squash(&own.name);
        let alike: Vec<_> =
            rows.iter().filter(|row| row.profile.fits(&own.profile) && is_same_channel(row)).collect();
        let named: Vec<_> = alike.iter().copied().filter(is_same_name).collect();
        let candidates = if named.is_empty() { alike } else { named };
        // Of several rows that it may be, it is the one that it differs from least.
        let differences =
            |row: &&Transmitter| inputs(own, row).filter(|(.., a, b)| !a.rounded.meets(b.rounded)).count();
        let Some(row) = highest(candidates.iter().copied(), |row| -(differences(row) as f64)) else {
            ledger.gap(Subject::Power, Some(workbook), format!("it has no row for {}", own.name));
            continue;
        };
        for (subject, name, ours, theirs) in inputs(own, row) {
            let ratio =
                if subject == Subject::Distance { theirs.base / ours.base } else { ours.base / theirs.base };
            let differs = !ours.rounded.meets(theirs.rounded)
                || ours.is_whole && theirs.is_whole && !ours.meets(theirs);
            let mut pair = Pair::new(subject, name, ours, theirs, workbook);
            pair.radio = own.name.clone();
            pair.remark = margin(ratio).filter(|_| differs && subject != Subject::Distance);
            pair.fault = (differs && ratio < 1.0).then(|| Fault {
                expected: Some(ours.unit.express(theirs.base)),
                doubts: Doubt::among([(candidates.len() > 1, Doubt::SeveralRows)]),
                recomputed: recompute::with(filing, own, &format!("with {}", theirs.shown), |changed| {
                    match subject {
                        Subject::Gain => changed.gain = Some(theirs.clone()),
                        Subject::Distance => changed.distance = Some(theirs.clone()),
                        _ => changed
                            .power
                            .iter_mut()
                            .for_each(|own| own.claim.figure = own.claim.figure.clone().times(1.0 / ratio)),
                    }
                }),
            });
            ledger.pairs.push(pair);
        }
    }
    for row in
        rows.iter().filter(|row| filing.all_transmitters.iter().all(|own| !own.profile.fits(&row.profile)))
    {
        let band = row.frequency.clone().map(|frequency| Declared::new(frequency, row.profile.clone()));
        ledger.pairs.extend(band.and_then(|band| bands::omission(filing, &band, workbook)));
    }
}

/// The inputs that both print. Of the powers only the first counts, since the others follow from it.
fn inputs<'a>(
    own: &'a Transmitter,
    row: &'a Transmitter,
) -> impl Iterator<Item = (Subject, &'static str, &'a Figure, &'a Figure)> {
    let power = [Form::Conducted, Form::Field, Form::Eirp, Form::Erp].into_iter().find_map(|form| {
        Some((Subject::Power, form.words(), &own.power(form)?.claim.figure, &row.power(form)?.claim.figure))
    });
    let gain = own.gain.as_ref().zip(row.gain.as_ref()).map(|(a, b)| (Subject::Gain, "antenna gain", a, b));
    let distance =
        own.distance.as_ref().zip(row.distance.as_ref()).map(|(a, b)| (Subject::Distance, "distance", a, b));
    [power, gain, distance]
        .into_iter()
        .flatten()
        .filter(|(.., a, b)| !a.printed.is_empty() && !b.printed.is_empty())
}
