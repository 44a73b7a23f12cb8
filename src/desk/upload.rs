//! How files travel to and from the page: one line of JSON that lists them, then their bytes end to end.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

pub(crate) struct File {
    pub name: String,
    pub bytes: Vec<u8>,
}

#[derive(Serialize, Deserialize)]
struct List {
    #[serde(default)]
    files: Vec<Listed>,
}

#[derive(Serialize, Deserialize)]
struct Listed {
    name: String,
    size: usize,
}

/// The rest of the JSON, and the files.
pub(crate) fn unframe<T: DeserializeOwned>(body: &[u8]) -> Result<(T, Vec<File>), String> {
    let malformed = |error: serde_json::Error| format!("the request is malformed: {error}");
    let wrong_size = || "the request is malformed: its files do not have the sizes that it lists".to_owned();
    let mut parts = body.splitn(2, |byte| *byte == b'\n');
    let (heading, mut rest) = (parts.next().unwrap_or_default(), parts.next().unwrap_or_default());
    let mut files = Vec::new();
    for Listed { name, size } in serde_json::from_slice::<List>(heading).map_err(malformed)?.files {
        files.push(File { name, bytes: rest.split_off(..size).ok_or_else(wrong_size)?.to_vec() });
    }
    if !rest.is_empty() {
        return Err(wrong_size());
    }
    Ok((serde_json::from_slice(heading).map_err(malformed)?, files))
}

pub(crate) fn frame(files: &[File]) -> Vec<u8> {
    let listed = files.iter().map(|file| Listed { name: file.name.clone(), size: file.bytes.len() });
    let mut body = serde_json::to_vec(&List { files: listed.collect() }).unwrap_or_default();
    body.push(b'\n');
    files.iter().for_each(|file| body.extend_from_slice(&file.bytes));
    body
}
