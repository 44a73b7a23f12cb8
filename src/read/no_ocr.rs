//! Stands for `ocr` in a build that cannot draw pages. A picture that is needed makes the report incomplete.

use hayro_interpret::hayro_syntax::page::Page;

use super::pdf::content::{PageContent, Recognition};
use crate::document::Rect;

pub(super) struct Session;

impl Session {
    pub fn new(_skips_photographs: bool) -> Self {
        Self
    }

    pub fn recognise(&self, _: &Page, _: Rect, _: &mut PageContent) -> Recognition {
        Recognition::Failed(
            "pictures of text were not read, because this build lacks the `drawing` feature".into(),
        )
    }
}
