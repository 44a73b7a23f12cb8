//! The review page, in a real browser.

use serde_json::json;

use crate::browser::Browser;
use crate::sample::{RIGHT, pdf, wrong};
use crate::support::{Folder, assert_contains};

fn review(folder: &Folder, paths: &str) -> Option<Browser> {
    folder.run(&format!("check {paths} --format html --output review.html"));
    Browser::open(&format!("file://{}", folder.path("review.html").display()))
}

#[test]
fn a_pdf_is_drawn_with_its_marks_in_place_and_can_be_worked_through() {
    let wrong = wrong();
    let mut pages = ["Photographs of the test set-up"; 12];
    pages[9] = &wrong;
    let folder = Folder::new().with("report.pdf", pdf(&pages));
    let Some(mut page) = review(&folder, "report.pdf") else { return };
    assert_eq!(page.visible(".page figcaption"), ["Page 10 of 12"]);
    assert_contains(&page.visible(".caption")[0], "1 of 12 pages are shown");
    assert_eq!(page.evaluate("document.querySelector('.paper img').naturalHeight > 1000"), true);

    // The wrong density is the fifth cell of the eighth line: it starts 404 points across, on a baseline 220 down.
    let covers_the_value = "{ const m = document.querySelector('.mark.error'), s = 612 / m.parentElement.offsetWidth;
        [m.offsetLeft * s - 404, (m.offsetTop + m.offsetHeight) * s - 220].every(offset => Math.abs(offset) < 5) }";
    assert_eq!(page.evaluate(covers_the_value), true);

    // The first finding is open, with its inputs marked.
    assert_contains(&page.visible(".findings .body")[0], "0.0112 mW/cm²");
    assert!(page.visible(".mark.involved").len() >= 2);
    page.press("Escape");
    assert!(page.visible(".mark.involved, .body").is_empty());

    page.click(".mark.verified");
    assert_eq!(page.visible(".values .selected dd.working").len(), 1);
    let clicked = page.visible(".item.selected .head");
    page.press("j");
    assert_ne!(page.visible(".item.selected .head"), clicked);
    page.press("k");
    assert_eq!(page.visible(".item.selected .head"), clicked);
    page.press("n");
    assert_eq!(page.visible(".findings .selected").len(), 1);

    page.click(".filter.verified");
    assert!(page.visible(".item.verified, .mark.verified:not(.filtered)").is_empty());
    assert_eq!(page.visible(".item.mismatch").len(), 1);
    for key in ["/", "z", "z"] {
        page.press(key);
    }
    assert!(page.visible(".item").is_empty());

    // Paper gets everything, whatever is filtered.
    page.call("Emulation.setEmulatedMedia", json!({"media": "print"}));
    assert_eq!(page.visible(".findings .body").len(), 1);
    assert!(page.visible(".toolbar").is_empty());
}

#[test]
fn a_batch_opens_on_its_index_and_text_is_shown_rebuilt() {
    let markup = "<img src=x onerror=alert(1)>";
    let folder = Folder::new().with("in/a.txt", RIGHT).with(&format!("in/b{markup}.txt"), wrong());
    let Some(mut page) = review(&folder, "in") else { return };
    assert_eq!(page.visible(".reports a"), [format!("in/b{markup}.txt"), "in/a.txt".to_owned()]);
    page.click(".reports a");
    page.wait_for("document.querySelector('.report.current')");
    assert_eq!(page.visible(".flow td .mark.error"), ["0.1119"]);
    assert!(page.visible(".flow .mark.involved").contains(&"2.5".to_owned()));
    assert_eq!(page.visible(".chart button").len(), 2);
    page.click(".current .back");
    page.wait_for("document.querySelector('#index.current')");
}
