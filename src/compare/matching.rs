//! Which of the report's calculations a figure in another exhibit is for.

use super::{Fault, Filing, Ledger, Subject, claims_on};
use crate::audit::ExhibitKind;
use crate::compare::Dossier;
use crate::model::Declared;
use crate::model::Doubt;
use crate::model::Transmitter;
use crate::model::profile::{RadioProfile, share_allocation};
use crate::quantity::Interval;

/// An exhibit's figures for one radio, and the calculations for that radio.
pub struct Match<'a, T> {
    pub items: Vec<&'a T>,
    /// Those that they are most likely for. Never empty.
    pub closest: Vec<&'a Transmitter>,
    /// All that they may be for.
    pub fitting: Vec<&'a Transmitter>,
}

impl<T> Match<'_, T> {
    pub fn radio(&self, transmitter: &Transmitter, claim: &Declared) -> String {
        let own = &transmitter.profile;
        if own.is_known() { own.describe() } else { claim.profile.describe() }
    }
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
        let fitting: Vec<_> =
            filing.device.transmitters.iter().filter(|own| own.profile.fits(profile)).collect();
        let closeness = |own: &Transmitter| own.profile.closeness(profile);
        let Some(best) = fitting.iter().map(|own| closeness(own)).max() else {
            if filing.all_transmitters.iter().all(|other| !other.profile.fits(profile)) {
                strays.push(profile);
            }
            continue;
        };
        let closest: Vec<_> = fitting.iter().copied().filter(|own| closeness(own) == best).collect();
        let is_same = |known: &&mut Match<T>| {
            known.closest.len() == closest.len()
                && known.closest.iter().zip(&closest).all(|(a, b)| std::ptr::eq(*a, *b))
        };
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
            ledger.gap(
                subject,
                Some(exhibit),
                format!("the exposure report does not evaluate {}", name(stray)),
            );
        }
    }
    matches
}

fn name(profile: &RadioProfile) -> String {
    Some(profile.describe()).filter(|name| !name.is_empty()).unwrap_or_else(|| "its radio".to_owned())
}

/// One of each set that may be the same transmitter.
pub fn distinct<'a>(all: impl IntoIterator<Item = &'a RadioProfile>) -> Vec<&'a RadioProfile> {
    all.into_iter().fold(Vec::new(), |mut kept, next| {
        kept.extend(kept.iter().all(|known: &&RadioProfile| !known.fits(next)).then_some(next));
        kept
    })
}

/// The report's radios for which no exhibit has a figure.
pub fn unmatched_radios(filing: &Filing, subject: Subject) -> Vec<String> {
    let claims: Vec<_> = filing.exhibits.iter().flat_map(|exhibit| claims_on(exhibit, subject)).collect();
    let radios = distinct(filing.device.transmitters.iter().map(|own| &own.profile));
    radios.into_iter().filter(|own| claims.iter().all(|claim| !claim.profile.fits(own))).map(name).collect()
}

/// The bands that the device was tested or granted for.
pub fn approved_bands<'a>(filing: &Filing<'a>) -> impl Iterator<Item = &'a Declared> {
    filing.exhibits.iter().filter(|exhibit| is_approval(exhibit)).flat_map(|exhibit| &exhibit.device.bands)
}

pub fn is_approval(exhibit: &Dossier) -> bool {
    matches!(exhibit.kind(), ExhibitKind::TestReport | ExhibitKind::Grant)
}

/// Doubts a match in which either side could as well be another of the device's radios.
pub fn doubt_radio(fault: &mut Fault, filing: &Filing, transmitter: &Transmitter, claim: &Declared) {
    let evaluated = filing.device.transmitters.iter().map(|own| &own.profile);
    let radios: Vec<_> = approved_bands(filing).map(|band| &band.profile).chain(evaluated).collect();
    let is_open = |profile: &RadioProfile| {
        let fitting = radios.iter().filter(|radio| radio.fits(profile));
        let mut bands = fitting.filter(|radio| radio.bands.len() == 1).map(|radio| radio.bands[0]);
        bands.next().is_some_and(|first| bands.any(|other| !share_allocation(first, other)))
    };
    fault.doubt_if(is_open(&transmitter.profile), Doubt::OwnBandUnstated);
    let bands = &claim.profile.bands;
    let has_several = bands.iter().any(|band| !share_allocation(*band, bands[0]));
    fault.doubt_if(has_several || is_open(&claim.profile), Doubt::OtherBandUnstated);
    // Two technologies in one band: the figure may be that of the one that is not evaluated.
    let sharing = distinct(
        radios.iter().copied().filter(|radio| radio.fits(&claim.profile) && !radio.technologies.is_empty()),
    );
    let is_unevaluated =
        |radio: &&RadioProfile| filing.device.transmitters.iter().all(|own| !own.profile.fits(radio));
    fault.doubt_if(sharing.iter().any(is_unevaluated), Doubt::OtherRadio);
}
