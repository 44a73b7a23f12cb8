//! Which of the report's calculations a figure in another exhibit is for.

use super::{Dossier, Filing, Ledger, Subject};
use crate::audit::ExhibitKind;
use crate::model::profile::{RadioProfile, share_allocation};
use crate::model::{Declared, Doubt, Transmitter};
use crate::quantity::Interval;

/// An exhibit's figures for one radio, and the calculations for that radio.
pub struct Match<'a, T> {
    pub items: Vec<&'a T>,
    /// Those that they are most likely for. Never empty.
    pub closest: Vec<&'a Transmitter>,
    /// All that they may be for.
    pub fitting: Vec<&'a Transmitter>,
}

/// The radio that two figures are for, in the report's terms if it has any.
pub fn radio(transmitter: &Transmitter, claim: &Declared) -> String {
    if transmitter.profile.is_known() { &transmitter.profile } else { &claim.profile }.describe()
}

/// Groups an exhibit's figures by radio, and notes those for a radio that no report evaluates.
pub fn by_radio<'a, T>(
    filing: &Filing<'a>,
    (subject, exhibit): (Subject, &Dossier),
    items: impl IntoIterator<Item = &'a T>,
    claim: fn(&T) -> &Declared,
    ledger: &mut Ledger,
) -> Vec<Match<'a, T>> {
    let mut matches: Vec<Match<T>> = Vec::new();
    let mut strays: Vec<&RadioProfile> = Vec::new();
    for item in items {
        let profile = &claim(item).profile;
        let fitting: Vec<_> = filing.ranked.iter().copied().filter(|own| own.profile.fits(profile)).collect();
        let closeness = |own: &Transmitter| own.profile.closeness(profile);
        let Some(best) = fitting.iter().map(|own| closeness(own)).max() else {
            if filing.all_transmitters.iter().all(|other| !other.profile.fits(profile)) {
                strays.push(profile);
            }
            continue;
        };
        let closest: Vec<_> = fitting.iter().copied().filter(|own| closeness(own) == best).collect();
        let places =
            |all: &[&Transmitter]| all.iter().map(|own| std::ptr::from_ref(*own)).collect::<Vec<_>>();
        let is_same = |known: &&mut Match<T>| places(&known.closest) == places(&closest);
        match matches.iter_mut().find(is_same) {
            Some(known) => known.items.push(item),
            None => matches.push(Match { items: vec![item], closest, fitting }),
        }
    }
    // An antenna is measured well beyond the bands that it is used in.
    if exhibit.kind() == ExhibitKind::AntennaSpecification && subject == Subject::Gain {
        let swept = strays.iter().flat_map(|stray| stray.bands.iter().copied()).reduce(Interval::hull);
        if let Some(swept) = swept.filter(|_| matches.is_empty()) {
            let swept = RadioProfile::default().at([swept]).describe();
            ledger.gap(subject, Some(exhibit), format!("the exposure report evaluates nothing in {swept}"));
        }
    } else {
        for stray in distinct(strays) {
            let reason = format!("the exposure report does not evaluate {}", name(stray));
            ledger.gap(subject, Some(exhibit), reason);
        }
    }
    matches
}

pub fn name(profile: &RadioProfile) -> String {
    Some(profile.describe()).filter(|name| !name.is_empty()).unwrap_or_else(|| "its radio".to_owned())
}

/// One of each set that may be the same transmitter.
pub fn distinct<'a>(all: impl IntoIterator<Item = &'a RadioProfile>) -> Vec<&'a RadioProfile> {
    all.into_iter().fold(Vec::new(), |mut kept, next| {
        kept.extend(kept.iter().all(|known: &&RadioProfile| !known.fits(next)).then_some(next));
        kept
    })
}

/// The bands that the device was tested or granted for.
pub fn approved_bands<'a>(filing: &Filing<'a>) -> impl Iterator<Item = &'a Declared> {
    filing.exhibits.iter().filter(|exhibit| is_approval(exhibit)).flat_map(|exhibit| &exhibit.device.bands)
}

pub fn is_approval(exhibit: &Dossier) -> bool {
    matches!(exhibit.kind(), ExhibitKind::TestReport | ExhibitKind::Grant)
}

/// The doubts of a figure, and of a match in which either side could as well be another of the device's radios.
pub fn doubts(filing: &Filing, transmitter: &Transmitter, claim: &Declared) -> Vec<Doubt> {
    let evaluated = || filing.device.transmitters.iter().map(|own| &own.profile);
    let radios: Vec<_> = approved_bands(filing).map(|band| &band.profile).chain(evaluated()).collect();
    let fitting =
        |profile: &RadioProfile| radios.iter().copied().filter(|own| own.fits(profile)).collect::<Vec<_>>();
    let are_several = |bands: &[Interval]| bands.iter().any(|band| !share_allocation(bands[0], *band));
    let is_open =
        |profile| are_several(&fitting(profile).iter().filter_map(|own| own.band()).collect::<Vec<_>>());
    // Two technologies in one band: the figure may be that of the one that is not evaluated.
    let sharing = distinct(fitting(&claim.profile).into_iter().filter(|own| !own.technologies.is_empty()));
    let of_match = Doubt::among([
        (is_open(&transmitter.profile), Doubt::OwnBandUnstated),
        (are_several(&claim.profile.bands) || is_open(&claim.profile), Doubt::OtherBandUnstated),
        (sharing.iter().any(|radio| evaluated().all(|own| !own.fits(radio))), Doubt::OtherRadio),
    ]);
    [claim.figure.doubts.clone(), of_match].concat()
}
