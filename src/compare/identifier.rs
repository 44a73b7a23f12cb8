//! The report's FCC ID and IC number beside those on the other exhibits.

use super::{Fault, Filing, Ledger, Pair, Subject};
use crate::audit::ExhibitKind;
use crate::compare::Dossier;
use crate::lex::identifiers::Scheme;
use crate::model::Doubt;
use crate::model::Identifier;

const COVER_PAGES: u32 = 4;
/// What OCR confuses.
const LOOKALIKES: [(char, char); 8] =
    [('O', '0'), ('I', '1'), ('Z', '2'), ('A', '4'), ('S', '5'), ('G', '6'), ('T', '7'), ('B', '8')];

fn of(dossier: &Dossier, scheme: Scheme) -> impl Iterator<Item = &Identifier> {
    dossier.device.identifiers.iter().filter(move |id| id.scheme == scheme)
}

fn own(dossier: &Dossier, scheme: Scheme) -> impl Iterator<Item = &Identifier> {
    of(dossier, scheme).filter(|id| !id.is_contained)
}

fn is_same(a: &Identifier, b: &Identifier) -> bool {
    let as_seen = |id: &Identifier| {
        let fold =
            |c: char| LOOKALIKES.iter().find(|(letter, _)| *letter == c).map_or(c, |(_, digit)| *digit);
        id.figure.printed.chars().map(fold).collect::<String>()
    };
    let is_recognised = a.figure.location.ocr || b.figure.location.ocr;
    a.figure.printed == b.figure.printed || (is_recognised && as_seen(a) == as_seen(b))
}

/// A slip of the keyboard, or another product of the same applicant.
fn is_akin(a: &Identifier, b: &Identifier) -> bool {
    let grantee = |id: &str| match a.scheme {
        Scheme::Fcc => {
            id.chars().take(if id.starts_with(|c: char| c.is_ascii_digit()) { 5 } else { 3 }).collect()
        }
        Scheme::Ised => id.split('-').next().unwrap_or("").to_owned(),
    };
    let (a, b) = (&a.figure.printed, &b.figure.printed);
    let grantees: [String; 2] = [grantee(a), grantee(b)];
    grantees[0] == grantees[1] || strsim::osa_distance(a, b) <= 2
}

/// Whether an exhibit bears an identifier that is nothing like the report's, or that is a module's.
pub fn is_foreign(filing: &Filing, exhibit: &Dossier) -> bool {
    let Some(theirs) = own(exhibit, Scheme::Fcc).next() else { return false };
    let mut ours = own(filing.report, Scheme::Fcc).peekable();
    let is_slip = |id: &Identifier| strsim::osa_distance(&id.figure.printed, &theirs.figure.printed) <= 2;
    ours.peek().is_some() && !ours.any(is_slip)
}

pub fn compare(filing: &Filing, ledger: &mut Ledger) {
    for scheme in [Scheme::Fcc, Scheme::Ised] {
        let others = filing.exhibits.iter().filter(|exhibit| exhibit.path != filing.report.path);
        let bearing: Vec<_> = others.filter(|exhibit| of(exhibit, scheme).next().is_some()).collect();
        let name = scheme.words();
        match (of(filing.report, scheme).next(), bearing.is_empty()) {
            (Some(_), false) => {
                bearing.iter().for_each(|exhibit| compare_with(filing, exhibit, scheme, ledger))
            }
            (Some(_), true) => {
                ledger.gap(Subject::Identifier, None, format!("no other exhibit gives an {name}"))
            }
            (None, _) if scheme == Scheme::Fcc => {
                ledger.gap(Subject::Identifier, None, format!("the exposure report gives no {name}"));
            }
            (None, _) => {}
        }
    }
    for label in filing.exhibits.iter().filter(|exhibit| exhibit.kind() == ExhibitKind::Label) {
        if label.device.identifiers.is_empty() {
            ledger.gap(Subject::Identifier, Some(label), "no identifier was found in its text".to_owned());
        }
    }
}

fn compare_with(filing: &Filing, exhibit: &Dossier, scheme: Scheme, ledger: &mut Ledger) {
    let report = filing.report;
    let pair = |ours: &Identifier, theirs: &Identifier| {
        Pair::new(Subject::Identifier, scheme.words(), &ours.figure, &theirs.figure, exhibit)
    };
    let shared = |ours: &'_ Identifier| of(exhibit, scheme).find(|theirs| is_same(ours, theirs));
    if let Some((ours, theirs)) = own(report, scheme).find_map(|ours| Some((ours, shared(ours)?))) {
        let remark = (ours.figure.printed != theirs.figure.printed)
            .then(|| "but for characters that OCR confuses".to_owned());
        ledger.pairs.push(Pair { remark, ..pair(ours, theirs) });
        // A report that was made from another's keeps the old identifier in a header or a footer.
        let is_known = |id: &Identifier| {
            filing.exhibits.iter().any(|exhibit| {
                exhibit.path != report.path && of(exhibit, scheme).any(|other| is_same(id, other))
            })
        };
        for stray in own(report, scheme).filter(|id| !is_known(id) && is_akin(id, ours)) {
            let doubts = vec![Doubt::OwnIdentifierToo];
            ledger
                .pairs
                .push(Pair { fault: Some(Fault { doubts, ..Fault::default() }), ..pair(stray, theirs) });
        }
        return;
    }
    let is_of_module = |id: &Identifier| {
        filing
            .exhibits
            .iter()
            .chain([&report])
            .any(|any| of(any, scheme).any(|other| other.is_contained && is_same(id, other)))
    };
    let ours = own(report, scheme).next().filter(|ours| !is_of_module(ours));
    let theirs = own(exhibit, scheme)
        .find(|theirs| ours.is_some_and(|ours| is_akin(ours, theirs)))
        .or(own(exhibit, scheme).next());
    let Some((ours, theirs)) = ours.zip(theirs.filter(|theirs| !is_of_module(theirs))) else {
        return match of(report, scheme).find_map(|ours| Some((ours, shared(ours)?))) {
            Some((ours, theirs)) => ledger
                .pairs
                .push(Pair { remark: Some("a built-in module's".to_owned()), ..pair(ours, theirs) }),
            None => ledger.gap(
                Subject::Identifier,
                Some(exhibit),
                format!("one of the two {}s is a built-in module's", scheme.words()),
            ),
        };
    };
    let is_borne_out = filing
        .exhibits
        .iter()
        .any(|other| other.path != report.path && own(other, scheme).any(|id| is_same(ours, id)));
    let may_be_module = exhibit.device.exhibit.is_about_module || report.device.exhibit.is_about_module;
    let is_slip = strsim::osa_distance(&ours.figure.printed, &theirs.figure.printed) <= 2;
    if exhibit.device.exhibit.is_about_module && is_borne_out && !is_akin(ours, theirs) {
        let reason = format!("its {} is taken for a built-in module's", theirs.figure.printed);
        return ledger.gap(Subject::Identifier, Some(exhibit), reason);
    }
    let mut fault = Fault::default();
    fault.doubt_if(may_be_module && !is_slip, Doubt::ModuleIdentifier);
    fault.doubt_if(is_borne_out && !is_slip, Doubt::BorneOutElsewhere);
    let is_authority =
        matches!(exhibit.kind(), ExhibitKind::Grant | ExhibitKind::TestReport | ExhibitKind::Label);
    fault.doubt_if(!is_authority && (is_borne_out || !is_slip), Doubt::SharedExhibit);
    let is_deep = exhibit.kind() == ExhibitKind::TestReport
        && theirs.figure.location.page.is_some_and(|page| page > COVER_PAGES);
    fault.doubt_if(is_deep && !is_slip, Doubt::NotOnCover);
    let without_hyphens = |id: &Identifier| id.figure.printed.replace('-', "");
    fault.doubt_if(without_hyphens(ours) == without_hyphens(theirs), Doubt::Hyphen);
    let is_cut = |a: &Identifier, b: &Identifier| {
        b.figure.printed.strip_prefix(&a.figure.printed).is_some_and(|rest| {
            rest.len() > 2 || a.figure.location.excerpt.replace(' ', "").contains(&b.figure.printed)
        })
    };
    fault.doubt_if(is_cut(ours, theirs) || is_cut(theirs, ours), Doubt::BrokenIdentifier);
    ledger.pairs.push(Pair { fault: Some(fault), ..pair(ours, theirs) });
}
