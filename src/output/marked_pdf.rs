//! A copy of a PDF with a highlight and a comment on each finding.

use kurbo::{Affine, Point, Rect};
use lopdf::{Dictionary, Document, LoadOptions, Object, ObjectId, Stream, dictionary, text_string};

use super::marked::Note;
use crate::read::{ReadOptions, decrypted_pdf, open_pdf};

/// Where the comment goes of a finding that has no box, as left, top, right and bottom.
const CORNER: [f32; 4] = [12.0, 12.0, 30.0, 30.0];
/// Room around the value, in points.
const MARGIN: f64 = 1.5;
/// The annotation flag that keeps it on paper.
const PRINT: i64 = 4;
/// Form fields that are each other's parents in a ring end here.
const DEEPEST_FIELD: usize = 64;

/// The copy is not encrypted, and carries no signature that the rewriting would have broken.
pub(super) fn annotate(bytes: &[u8], notes: &[Note], options: &ReadOptions) -> Result<Vec<u8>, String> {
    let displayed = open_pdf(bytes, options).map_err(|cause| cause.to_string())?;
    let open = |password: &str| {
        let options = LoadOptions { password: Some(password.to_owned()), ..LoadOptions::default() };
        let document = decrypted_pdf(bytes, password)
            .or_else(|| Document::load_mem_with_options(bytes, options).ok())?;
        (document.get_pages().len() == displayed.pages().len()).then_some(document)
    };
    let damaged =
        || "the PDF is too damaged to be rewritten; save it again, or use `rfaudit check --format html`";
    let mut document = options.password.as_deref().and_then(open).or_else(|| open("")).ok_or_else(damaged)?;
    let pages = document.get_pages();
    for note in notes {
        // A reviewer may have typed a page that the file does not have.
        let number = note.location.page.filter(|page| pages.contains_key(page)).unwrap_or(1);
        let page = displayed.pages().get(number.saturating_sub(1) as usize).zip(pages.get(&number));
        let (page, id) = page.ok_or_else(damaged)?;
        let to_pdf_space = Affine::new(page.initial_transform(true).as_coeffs()).inverse();
        let highlight = highlight(&mut document, note, to_pdf_space);
        attach(&mut document, *id, highlight).map_err(|_| damaged())?;
    }
    drop_signatures(&mut document);
    document.trailer.remove(b"Encrypt");
    document.prune_objects();
    // The writer takes the table's size from this, which may count objects that are gone.
    document.max_id = document.objects.keys().map(|(number, _)| *number).max().unwrap_or(0);
    let mut copy = Vec::new();
    document.save_to(&mut copy).map_err(|error| error.to_string())?;
    Ok(copy)
}

fn highlight(document: &mut Document, note: &Note, to_pdf_space: Affine) -> Dictionary {
    let [left, top, right, bottom] = note.location.bounds.unwrap_or(CORNER).map(f64::from);
    let shown = Rect::new(left, top, right, bottom).inflate(MARGIN, MARGIN);
    let corners = [(shown.x0, shown.y0), (shown.x1, shown.y0), (shown.x0, shown.y1), (shown.x1, shown.y1)];
    let corners = corners.map(|corner| to_pdf_space * Point::from(corner));
    let area = to_pdf_space.transform_rect_bbox(shown);
    let numbers =
        |numbers: &[f64]| numbers.iter().map(|number| Object::Real(*number as f32)).collect::<Vec<_>>();
    let colour @ [red, green, blue] = match note.grade {
        "error" => [1.0, 0.55, 0.55],
        "warning" => [1.0, 0.82, 0.3],
        "note" => [0.6, 0.82, 1.0],
        _ => [0.8, 0.8, 0.8],
    };
    // Some viewers draw nothing for a highlight that brings no appearance of its own.
    let form = dictionary! {
        "Type" => "XObject",
        "Subtype" => "Form",
        "BBox" => numbers(&[0.0, 0.0, 1.0, 1.0]),
        "Resources" => dictionary! { "ExtGState" => dictionary! { "Ink" => dictionary! { "BM" => "Multiply" } } },
    };
    let appearance = Stream::new(form, format!("/Ink gs {red} {green} {blue} rg 0 0 1 1 re f").into_bytes());
    let subject = &note.title;
    dictionary! {
        "Type" => "Annot",
        "Subtype" => "Highlight",
        "F" => PRINT,
        "Rect" => numbers(&[area.x0, area.y0, area.x1, area.y1]),
        "QuadPoints" => numbers(corners.map(|corner| [corner.x, corner.y]).as_flattened()),
        "C" => numbers(&colour),
        "T" => text_string("rfaudit"),
        "Subj" => text_string(subject),
        "Contents" => text_string(&format!("{subject}\r{}", note.lines.join("\r"))),
        "AP" => dictionary! { "N" => document.add_object(appearance) },
    }
}

fn attach(document: &mut Document, page: ObjectId, annotation: Dictionary) -> lopdf::Result<()> {
    // The list may be shared with other pages, so this page gets its own.
    let existing = document.get_dictionary(page)?.get_deref(b"Annots", document).and_then(Object::as_array);
    let mut annotations = existing.cloned().unwrap_or_default();
    annotations.push(document.add_object(annotation).into());
    document.get_dictionary_mut(page)?.set("Annots", annotations);
    Ok(())
}

/// A broken signature would make viewers warn of tampering, and its stamp would claim that the copy is signed.
fn drop_signatures(document: &mut Document) {
    let is_signed = |field: &Object| {
        let field = document.dereference(field).and_then(|(_, field)| field.as_dict()).ok();
        let line =
            std::iter::successors(field, |field| field.get_deref(b"Parent", document).ok()?.as_dict().ok());
        let inherited = |key: &[u8]| line.clone().take(DEEPEST_FIELD).find_map(|field| field.get(key).ok());
        inherited(b"FT").is_some_and(|kind| kind.as_name().is_ok_and(|kind| kind == b"Sig"))
            && inherited(b"V").is_some()
    };
    let without_signed = |holder: &Dictionary| {
        let mut changed = None;
        for key in ["Annots", "Fields", "Kids"] {
            let Ok(list) = holder.get_deref(key.as_bytes(), document).and_then(Object::as_array) else {
                continue;
            };
            if list.iter().any(is_signed) {
                let kept: Vec<Object> = list.iter().filter(|field| !is_signed(field)).cloned().collect();
                changed.get_or_insert_with(|| holder.clone()).set(key, kept);
            }
        }
        changed
    };
    let form =
        document.catalog().and_then(|catalog| catalog.get_deref(b"AcroForm", document)?.as_dict()).ok();
    let form = form.map(|form| without_signed(form).unwrap_or_else(|| form.clone()));
    let holders = document
        .objects
        .iter()
        .filter_map(|(id, object)| Some((*id, without_signed(object.as_dict().ok()?)?)));
    for (id, holder) in holders.collect::<Vec<_>>() {
        document.set_object(id, holder);
    }
    // The tags for screen readers may still lead to a field.
    for field in document.objects.values_mut().filter_map(|object| object.as_dict_mut().ok()) {
        if field.get(b"FT").and_then(Object::as_name).is_ok_and(|kind| kind == b"Sig") {
            field.remove(b"V");
        }
    }
    if let Ok(catalog) = document.catalog_mut() {
        catalog.remove(b"Perms");
        catalog.remove(b"DSS");
        if let Some(mut form) = form {
            form.remove(b"SigFlags");
            catalog.set("AcroForm", form);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::output::examples::tenfold_density;

    /// The rectangle of a value displayed at 100 to 140 across and 50 to 60 down, on a page of 600 by 800.
    fn highlighted(rotation: i64) -> Vec<f32> {
        let mut document = Document::with_version("1.7");
        let tree = document.new_object_id();
        let size: Vec<Object> = vec![0.into(), 0.into(), 600.into(), 800.into()];
        let page =
            dictionary! { "Type" => "Page", "Parent" => tree, "MediaBox" => size, "Rotate" => rotation };
        let page = document.add_object(page);
        document
            .set_object(tree, dictionary! { "Type" => "Pages", "Count" => 1, "Kids" => vec![page.into()] });
        let catalog = document.add_object(dictionary! { "Type" => "Catalog", "Pages" => tree });
        document.trailer.set("Root", catalog);
        let mut bytes = Vec::new();
        document.save_to(&mut bytes).unwrap();

        let mut findings = tenfold_density().findings;
        (findings[0].location.page, findings[0].location.bounds) =
            (Some(1), Some([100.0, 50.0, 140.0, 60.0]));
        let copy = Document::load_mem(
            &annotate(
                &bytes,
                &crate::output::marked::notes(&crate::Audit { findings, ..Default::default() }),
                &ReadOptions::default(),
            )
            .unwrap(),
        )
        .unwrap();
        let annotation = copy.get_page_annotations(page).unwrap()[0];
        assert!(
            lopdf::decode_text_string(annotation.get(b"Contents").unwrap())
                .unwrap()
                .contains("0.004674 mW/cm²")
        );
        let rectangle = annotation.get(b"Rect").unwrap().as_array().unwrap();
        rectangle.iter().map(|number| number.as_float().unwrap()).collect()
    }

    #[test]
    fn a_signature_goes_with_its_stamp_and_other_fields_stay() {
        let mut document = Document::with_version("1.7");
        let value = document.add_object(dictionary! { "Type" => "Sig" });
        let merged = document.add_object(dictionary! { "FT" => "Sig", "V" => value, "Subtype" => "Widget" });
        let parent = document.new_object_id();
        let stamp = document.add_object(dictionary! { "Parent" => parent, "Subtype" => "Widget" });
        document
            .set_object(parent, dictionary! { "FT" => "Sig", "V" => value, "Kids" => vec![stamp.into()] });
        let unsigned = document.add_object(dictionary! { "FT" => "Sig" });
        let name = document.add_object(dictionary! { "FT" => "Tx", "V" => text_string("Lab") });
        let list = |ids: &[ObjectId]| Object::Array(ids.iter().map(|&id| id.into()).collect());
        let annotations = document.add_object(list(&[merged, stamp, unsigned, name]));
        let page = document.add_object(dictionary! { "Annots" => annotations });
        let form = dictionary! { "SigFlags" => 3, "Fields" => list(&[merged, parent, unsigned, name]) };
        let catalog = document.add_object(dictionary! { "AcroForm" => form });
        document.trailer.set("Root", catalog);

        drop_signatures(&mut document);
        let kept = list(&[unsigned, name]);
        assert_eq!(document.get_dictionary(page).unwrap().get(b"Annots").unwrap(), &kept);
        assert_eq!(
            document.catalog().unwrap().get(b"AcroForm").unwrap(),
            &dictionary! { "Fields" => kept }.into()
        );
    }

    #[test]
    fn a_highlight_lies_on_its_value_on_upright_and_rotated_pages() {
        assert_eq!(highlighted(0), [98.5, 738.5, 141.5, 751.5]);
        assert_eq!(highlighted(90), [48.5, 98.5, 61.5, 141.5]);
    }
}
