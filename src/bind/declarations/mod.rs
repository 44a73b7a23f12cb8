//! What a document declares or measures outside an exposure calculation: bands, powers, gains, separations and identifiers.

mod bands;
mod distances;
mod gains;
mod grant;
mod identifiers;
mod lists;
mod powers;
mod source;

use crate::arithmetic::Scope;
use crate::audit::ExhibitKind::*;
use crate::document::Document;
use crate::lex::Lexer;
use crate::model::Device;
use source::Source;

/// The device's kind of exhibit and its transmitters are known by now.
pub fn add<'a>(device: &mut Device, document: &'a Document, lexer: Lexer<'a>, scope: Scope<'a>) {
    let kind = device.exhibit.kind;
    device.identifiers = identifiers::read(document);
    if matches!(kind, Label | Other) && device.transmitters.is_empty() {
        return;
    }
    let source = Source::new(document, lexer, scope, device);
    device.technologies = source.technologies.clone();
    if kind == Grant {
        (device.bands, device.powers) = grant::read(&source);
    }
    if device.bands.is_empty() {
        device.bands = bands::read(&source);
        if kind != AntennaSpecification {
            device.powers = powers::read(&source, &device.bands);
        }
    }
    // A grant names the highest gain that it allows, not the antenna's own.
    if kind != Grant {
        device.gains = gains::read(&source);
    }
    device.separations =
        if matches!(kind, Grant | Manual) { distances::told(&source) } else { distances::concluded(&source) };
    if matches!(kind, TestReport | Grant) {
        bands::add_measured(&mut device.bands, &device.powers);
        if device.bands.is_empty() && kind == TestReport {
            device.bands = bands::recurring(&source);
        }
    }
    // A figure that names no radio is for those that its document is about.
    let powers = device.powers.iter_mut().map(|power| &mut power.claim);
    for claim in powers.chain(device.gains.iter_mut().map(|gain| &mut gain.claim)) {
        source.complete(&mut claim.profile, &device.bands);
    }
    device.bands.iter_mut().for_each(|band| source.complete(&mut band.profile, &[]));
}
