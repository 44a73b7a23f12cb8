//! Passwords beyond ASCII, which each revision of PDF's encryption spells in its own way.
//!
//! Both libraries derive the key from a password's UTF-8 bytes, so such a file is decrypted here first.

use encoding_rs::{BIG5, EUC_KR, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
use lopdf::encryption::PasswordAlgorithm;
use lopdf::{Document, LoadOptions, Object, ObjectId};
use unicode_normalization::UnicodeNormalization;

/// Names of the same length, which keep lopdf from decrypting and unpacking as it loads.
const ENCRYPT: (&[u8], &[u8]) = (b"Encrypt", b"Withhel");
const OBJECT_STREAM: (&[u8], &[u8]) = (b"ObjStm", b"Locked");

/// The file in the clear. `None` if the password is ASCII or does not open it.
pub(crate) fn decrypted(bytes: &[u8], password: &str) -> Option<Document> {
    if password.is_ascii() {
        return None;
    }
    let mut file = load_encrypted(bytes)?;
    let composed: String = password.nfc().collect();
    // PDFDocEncoding up to revision 4, and SASLprep from revision 5 on.
    let standard = PasswordAlgorithm::try_from(&file).ok()?.sanitize_password(&composed).ok();
    // Many programs take the bytes of the system's code page instead.
    let local = [WINDOWS_1252, GBK, BIG5, SHIFT_JIS, EUC_KR, WINDOWS_1250, WINDOWS_1251]
        .map(|encoding| encoding.encode(&composed).0.into_owned());
    let mut spellings = standard.into_iter().chain([password.into(), composed.clone().into()]).chain(local);
    let spelling = spellings.find(|spelling| file.authenticate_raw_user_password(spelling).is_ok())?;
    file.decrypt_raw(spelling).ok()?;
    Some(file)
}

fn load_encrypted(bytes: &[u8]) -> Option<Document> {
    let mut masked = bytes.to_vec();
    for start in memchr::memmem::find_iter(bytes, ENCRYPT.0) {
        let end = start + ENCRYPT.0.len();
        if bytes[..start].ends_with(b"/") && !bytes.get(end).is_some_and(u8::is_ascii_alphabetic) {
            masked[start..end].copy_from_slice(ENCRYPT.1);
        }
    }
    fn keep_packed(id: ObjectId, object: &mut Object) -> Option<(ObjectId, Object)> {
        retype(object, OBJECT_STREAM.0, OBJECT_STREAM.1);
        Some((id, object.clone()))
    }
    let options = LoadOptions { filter: Some(keep_packed), ..LoadOptions::default() };
    let mut file = Document::load_mem_with_options(&masked, options).ok()?;
    file.objects.values_mut().for_each(|object| retype(object, OBJECT_STREAM.1, OBJECT_STREAM.0));
    let settings = file.trailer.remove(ENCRYPT.1)?;
    let id = settings.as_reference().unwrap_or_else(|_| file.add_object(settings));
    file.trailer.set(ENCRYPT.0, id);
    Some(file)
}

fn retype(object: &mut Object, from: &[u8], to: &[u8]) {
    if let Object::Stream(stream) = object
        && stream.dict.has_type(from)
    {
        stream.dict.set("Type", Object::Name(to.to_vec()));
    }
}
