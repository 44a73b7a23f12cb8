//! The report's FCC ID and IC number beside those on the other exhibits.

use super::{Dossier, Fault, Filing, Ledger, Pair, Subject};
use crate::audit::ExhibitKind::{Grant, Label, TestReport};
use crate::lex::identifiers::Scheme;
use crate::model::{Doubt, Figure, Identifier};

/// The pages of a test report on which it names the product.
const COVER_PAGES: u32 = 4;
/// A slip of the keyboard changes no more characters than this.
const SLIP: usize = 2;
/// What OCR confuses.
const LOOKALIKES: [(char, char); 8] =
    [('O', '0'), ('I', '1'), ('Z', '2'), ('A', '4'), ('S', '5'), ('G', '6'), ('T', '7'), ('B', '8')];

fn of(dossier: &Dossier, scheme: Scheme) -> impl Iterator<Item = &Identifier> {
    dossier.device.identifiers.iter().filter(move |id| id.scheme == scheme)
}

fn own(dossier: &Dossier, scheme: Scheme) -> impl Iterator<Item = &Identifier> {
    of(dossier, scheme).filter(|id| !id.is_contained)
}

/// As far as OCR can tell: it confuses lookalikes, and makes a character of a speck or a rule.
fn is_same(a: &Identifier, b: &Identifier) -> bool {
    let fold = |c: char| LOOKALIKES.iter().find(|(letter, _)| *letter == c).map_or(c, |(_, digit)| *digit);
    let is_misread = |scanned: &Figure, other: &Figure| {
        let [seen, meant] = [scanned, other].map(|id| id.printed.chars().map(fold).collect::<String>());
        // A leading 2 is no speck: it begins the grantee codes of five characters.
        let has_speck = seen.len() == meant.len() + 1
            && strsim::levenshtein(&seen, &meant) == 1
            && scanned.printed.strip_prefix('2') != Some(&other.printed);
        scanned.location.ocr && (seen == meant || has_speck)
    };
    a.figure.printed == b.figure.printed
        || is_misread(&a.figure, &b.figure)
        || is_misread(&b.figure, &a.figure)
}

fn is_slip(a: &Identifier, b: &Identifier) -> bool {
    strsim::osa_distance(&a.figure.printed, &b.figure.printed) <= SLIP
}

/// A slip of the keyboard, or another product of the same applicant.
fn is_akin(a: &Identifier, b: &Identifier) -> bool {
    a.scheme.applicant(&a.figure.printed) == b.scheme.applicant(&b.figure.printed) || is_slip(a, b)
}

/// Whether an exhibit bears an identifier that is nothing like the report's, or that is a module's.
pub fn is_foreign(filing: &Filing, exhibit: &Dossier) -> bool {
    let Some(theirs) = own(exhibit, Scheme::Fcc).next() else { return false };
    let mut ours = own(filing.report, Scheme::Fcc).peekable();
    ours.peek().is_some() && !ours.any(|ours| is_slip(ours, theirs))
}

pub fn compare(filing: &Filing, ledger: &mut Ledger) {
    let others: Vec<_> =
        filing.exhibits.iter().copied().filter(|other| other.path != filing.report.path).collect();
    for scheme in [Scheme::Fcc, Scheme::Ised] {
        let bearing: Vec<_> =
            others.iter().copied().filter(|other| of(other, scheme).next().is_some()).collect();
        match (of(filing.report, scheme).next(), &bearing[..]) {
            (None, _) if scheme == Scheme::Ised => {}
            (None, _) => ledger.gap(Subject::Identifier, None, "the exposure report gives no FCC ID"),
            (Some(_), []) => {
                ledger.gap(Subject::Identifier, None, format!("no other exhibit gives an {}", scheme.words()))
            }
            (Some(_), all) => {
                all.iter().for_each(|one| compare_with(filing.report, one, all, scheme, ledger))
            }
        }
    }
    for label in others.iter().filter(|other| other.kind() == Label && other.device.identifiers.is_empty()) {
        ledger.gap(Subject::Identifier, Some(label), "no identifier was found in its text");
    }
}

/// `exhibit` is one of the `others` that bear an identifier of this scheme.
fn compare_with(
    report: &Dossier,
    exhibit: &Dossier,
    others: &[&Dossier],
    scheme: Scheme,
    ledger: &mut Ledger,
) {
    let pair = |ours: &Identifier, theirs: &Identifier, doubts: Option<Vec<Doubt>>| Pair {
        fault: doubts.map(|doubts| Fault { doubts, ..Fault::default() }),
        ..Pair::new(Subject::Identifier, scheme.words(), &ours.figure, &theirs.figure, exhibit)
    };
    let shared = |ours| Some((ours, of(exhibit, scheme).find(|theirs| is_same(ours, theirs))?));
    let elsewhere = || others.iter().flat_map(|other| of(other, scheme));
    if let Some((ours, theirs)) = own(report, scheme).find_map(shared) {
        let is_misread = ours.figure.printed != theirs.figure.printed;
        let remark = is_misread.then(|| "but for characters that OCR may have misread".to_owned());
        ledger.pairs.push(Pair { remark, ..pair(ours, theirs, None) });
        // A report that was made from another's keeps the old identifier in a header or a footer.
        let strays = own(report, scheme)
            .filter(|id| is_akin(id, ours) && !elsewhere().any(|other| is_same(id, other)));
        return ledger.pairs.extend(strays.map(|id| pair(id, theirs, Some(vec![Doubt::OwnIdentifierToo]))));
    }
    let is_of_product = |id: &&Identifier| {
        !elsewhere().chain(of(report, scheme)).any(|other| other.is_contained && is_same(id, other))
    };
    let ours = own(report, scheme).next().filter(is_of_product);
    let akin = own(exhibit, scheme).find(|theirs| ours.is_some_and(|ours| is_akin(ours, theirs)));
    let Some((ours, theirs)) = ours.zip(akin.or(own(exhibit, scheme).next()).filter(is_of_product)) else {
        let Some((ours, theirs)) = of(report, scheme).find_map(shared) else {
            let reason = format!("one of the two {}s is a built-in module's", scheme.words());
            return ledger.gap(Subject::Identifier, Some(exhibit), reason);
        };
        let remark = Some("a built-in module's".to_owned());
        return ledger.pairs.push(Pair { remark, ..pair(ours, theirs, None) });
    };
    let is_borne_out = elsewhere().any(|id| !id.is_contained && is_same(ours, id));
    if exhibit.device.exhibit.is_about_module && is_borne_out && !is_akin(ours, theirs) {
        let reason = format!("its {} is taken for a built-in module's", theirs.figure.printed);
        return ledger.gap(Subject::Identifier, Some(exhibit), reason);
    }
    let (is_unlike, a, b) = (!is_slip(ours, theirs), &ours.figure, &theirs.figure);
    let may_be_module = exhibit.device.exhibit.is_about_module || report.device.exhibit.is_about_module;
    let is_authority = matches!(exhibit.kind(), Grant | TestReport | Label);
    let is_deep = exhibit.kind() == TestReport && b.location.page.is_some_and(|page| page > COVER_PAGES);
    let is_cut = [(a, b), (b, a)].iter().any(|(part, whole)| {
        let goes_on = is_unlike || part.location.excerpt.replace(' ', "").contains(&whole.printed);
        whole.printed.starts_with(&part.printed) && goes_on
    });
    let doubts = Doubt::among([
        (may_be_module && is_unlike, Doubt::ModuleIdentifier),
        (is_borne_out && is_unlike, Doubt::BorneOutElsewhere),
        (!is_authority && (is_borne_out || is_unlike), Doubt::SharedExhibit),
        (is_deep && is_unlike, Doubt::NotOnCover),
        (a.printed.replace('-', "") == b.printed.replace('-', ""), Doubt::Hyphen),
        (is_cut, Doubt::BrokenIdentifier),
    ]);
    ledger.pairs.push(pair(ours, theirs, Some(doubts)));
}
