//! The desk in a real browser, from a dropped file to the letter: once by mouse and once by keyboard.

use serde_json::json;

use crate::browser::Browser;
use crate::sample::{RIGHT, pdf, with_three_findings};
use crate::serve::Server;
use crate::support::{Folder, assert_contains, part};

struct Desk {
    page: Browser,
    server: Server,
    /// The reports, and what is downloaded.
    files: Folder,
    by_keyboard: bool,
}

impl Desk {
    fn open(by_keyboard: bool, home: Folder, arguments: &str) -> Option<Self> {
        let first = with_three_findings();
        let files = Folder::new().with("report.pdf", pdf(&[&first])).with("large.pdf", [0; 600_000]);
        let files = files.with("revised.pdf", pdf(&["Revision 2", &first.replace("0.1119", "0.0112")]));
        let server = Server::with(home, &format!("--port 0 --max-upload 500kB{arguments}"));
        let mut page = Browser::open(&server.url)?;
        page.call(
            "Browser.setDownloadBehavior",
            json!({"behavior": "allow", "downloadPath": files.path("")}),
        );
        let mut desk = Self { page, server, files, by_keyboard };
        desk.settle();
        Some(desk)
    }

    fn settle(&mut self) {
        self.page.wait_for("!document.body.hasAttribute('aria-busy')");
    }

    /// Presses a button: with the mouse, by its own key, or else by Tab and Enter.
    fn act(&mut self, selector: &str, key: Option<&str>) {
        match key {
            _ if !self.by_keyboard => self.page.click(selector),
            Some(key) => self.page.press(key),
            None => {
                self.page.tab_to(selector);
                self.page.press("Enter");
            }
        }
        self.settle();
        assert_eq!(self.page.visible("#problem, .refusal"), [""; 0]);
    }

    fn fill(&mut self, selector: &str, text: &str) {
        if self.by_keyboard {
            self.page.tab_to(selector)
        } else {
            self.page.click(selector)
        }
        self.page.write(text);
    }

    fn tick(&mut self, selector: &str) {
        self.fill(selector, if self.by_keyboard { " " } else { "" });
    }

    fn confirm(&mut self) {
        self.act("dialog[open] [type=submit]", None);
    }

    fn bring(&mut self, names: &[&str]) {
        let paths: Vec<_> = names.iter().map(|name| self.files.path(name)).collect();
        if self.by_keyboard {
            self.page.tab_to("#files");
            self.page.choose_files(&paths, |page| page.press("Enter"));
        } else {
            self.page.drop_files(&paths);
        }
        self.page.wait_for("document.querySelector('#desk .view, #problem:not([hidden])')");
        self.settle();
    }

    fn states(&mut self) -> Vec<String> {
        self.page.visible(".findings .state")
    }

    fn text(&mut self, selector: &str) -> String {
        self.page.visible(selector).join("\n")
    }

    fn download(&mut self, what: &str, name: &str) -> Vec<u8> {
        self.act(&format!("[data-what={what}]"), None);
        self.files.awaited(name)
    }
}

fn walk_the_whole_way(by_keyboard: bool) {
    let Some(mut desk) = Desk::open(by_keyboard, Folder::new(), "") else { return };
    desk.bring(&["report.pdf"]);
    assert_eq!(desk.states(), ["not decided"; 3]);
    assert_contains(&desk.text(".panel section:first-child"), "FCC: pass");
    assert_contains(&desk.text(".selected .place"), "Page 1, Table 2, row 802.11g, column Power density");
    desk.page.wait_for("document.querySelector('.paper img').naturalWidth");

    desk.act(".selected [data-do=accept]", Some("a"));
    desk.act(".selected [data-do=dismiss]", Some("d"));
    desk.fill("#dismiss [name=reason]", "Agreed by phone");
    desk.confirm();
    assert_eq!(desk.states(), ["accepted", "not decided", "dismissed"]);

    desk.act("[data-do=reading]", Some("t"));
    desk.tick("#tables details:last-of-type [type=checkbox]");
    desk.confirm();
    assert_contains(&desk.text(".correction"), "removes 1 finding");
    assert_eq!(desk.states(), ["accepted", "dismissed"]);

    desk.act("[data-do=comment]", Some("c"));
    if !by_keyboard {
        desk.act(".paper", None);
    }
    desk.fill("#comment [name=text]", "Please sign the report.");
    desk.confirm();
    assert_eq!(desk.page.visible(".badge").len(), if by_keyboard { 2 } else { 3 });

    desk.act("[data-do=letter]", Some("l"));
    desk.fill("#letter [name=reviewer]", "A. Lee");
    let word = part(&desk.download("letter-word", "report.letter.docx"), "word/document.xml");
    let letter = String::from_utf8(desk.download("letter-text", "report.letter.txt")).unwrap();
    for text in [&letter, &word, &desk.text("#letter-text")] {
        for wanted in
            ["2ABCD-SENSOR1", "Sensor One", "LAB-2026-041", "0.1119", "Please sign the report.", "A. Lee"]
        {
            assert_contains(text, wanted);
        }
        assert!(["52.12", "0.0050", "by phone"].iter().all(|left_out| !text.contains(left_out)), "{text}");
    }
    assert_contains(&letter, "\n2. Page 1:\n   Please sign");
    let record = String::from_utf8(desk.download("record", "report.record.html")).unwrap();
    for wanted in ["Agreed by phone", "A. Lee", "SHA-256", "is ignored", "data:image/png;base64,iVBOR"] {
        assert_contains(&record, wanted);
    }
    assert!(desk.download("marked", "report.marked.pdf").starts_with(b"%PDF"));
    desk.act("#letter [data-do=close]", Some("Escape"));
    desk.act("[data-do=save]", Some("s"));
    desk.files.awaited("report.decisions.json");

    // The command line makes the same letter of the saved decisions.
    let printed = desk.files.run("check report.pdf --decisions report.decisions.json --format letter").stdout;
    assert_eq!(printed, letter.trim_start_matches('\u{feff}'));

    // The server dies and is started again.
    let decided = ["accepted", "in the letter", "dismissed"];
    let port = desk.server.address.split_once(':').unwrap().1.to_owned();
    drop(desk.server);
    desk.server = Server::with(Folder::new(), &format!("--port {port}"));
    desk.page.load(None);
    desk.settle();
    assert_eq!(desk.states(), decided);

    // On a browser that keeps nothing, the file brings the review back.
    desk.act("[data-do=home]", Some("o"));
    assert_eq!(desk.page.visible(".reopen"), ["report.pdf"]);
    desk.act("[data-do=forget-all]", None);
    desk.confirm();
    assert_eq!(desk.page.evaluate("localStorage.length + document.querySelectorAll('.reopen').length"), 0);
    desk.bring(&["report.pdf", "report.decisions.json"]);
    assert_eq!(desk.states(), decided);

    desk.act("[data-do=home]", Some("o"));
    desk.bring(&["revised.pdf"]);
    assert_eq!(desk.states(), ["not decided"; 2]);
    desk.page.choose_files(&[desk.files.path("report.pdf")], |page| {
        if by_keyboard { page.press("v") } else { page.click("[data-do=compare]") }
    });
    desk.page.wait_for("document.querySelector('#comparison').open");
    assert_contains(&desk.text("#changes"), "Fixed (1)");
    assert_contains(&desk.text("#changes"), "Please sign the report.");
    desk.act("#comparison [data-do=close]", Some("Escape"));
    assert_eq!(desk.states(), ["dismissed"]);
}

#[test]
fn a_review_is_finished_with_the_mouse() {
    walk_the_whole_way(false);
}

#[test]
fn a_review_is_finished_with_the_keyboard() {
    walk_the_whole_way(true);
}

#[test]
fn a_column_that_is_corrected_for_a_template_is_corrected_in_the_next_report() {
    let Some(mut desk) = Desk::open(true, Folder::new(), "") else { return };
    desk.bring(&["report.pdf"]);
    desk.act("", Some("t"));
    desk.fill("#tables details:last-of-type [data-column='4']", "Ignore");
    desk.tick("#reading [name=keep]");
    desk.fill("#reading [name=distance]", "20");
    desk.page.press("Enter");
    desk.settle();
    assert_contains(&desk.text(".refusal"), "with its unit");
    desk.page.write(" cm");
    desk.confirm();
    assert_eq!((desk.states().len(), desk.page.visible(".correction").len()), (2, 2));

    desk.act("", Some("o"));
    desk.bring(&["revised.pdf"]);
    assert_eq!((desk.states().len(), desk.page.visible(".correction").len()), (1, 1));
    desk.act("", Some("r"));
    desk.fill("#reword [name=wording]", "Is this a typing error? ");
    desk.confirm();
    assert_eq!(desk.states(), ["accepted, reworded"]);
    desk.act("", Some("u"));
    desk.act("[data-do=uncorrect]", None);
    assert_eq!(desk.states(), ["not decided"; 2]);
}

#[test]
fn a_clean_report_from_the_command_line_opens_on_its_results() {
    let limits = "Frequency range (MHz)\tPower density (mW/cm2)\n300-1500\tf/1500\n1500-100000\t1.0";
    let home =
        Folder::new().with("right.pdf", pdf(&[&format!("47 CFR 1.1310\n{limits}"), "Photographs", RIGHT]));
    let Some(mut desk) = Desk::open(true, home, " right.pdf") else { return };
    assert_eq!(desk.text(".standing"), "Clean");
    let page_in_view = "document.elementFromPoint(400, innerHeight / 2).closest('.page').dataset.page";
    assert_eq!(desk.page.evaluate(page_in_view), "3");

    desk.act("", Some("x"));
    for (name, value) in
        [("frequency", "2480 MHz"), ("power", "20 dBm"), ("gain", "0 dBi"), ("distance", "20 cm")]
    {
        desk.fill(&format!("#calculator [name={name}]"), value);
    }
    desk.confirm();
    assert_contains(&desk.text("#calculation"), "0.01989");
}

#[test]
fn several_reports_open_on_their_list_and_bad_files_get_a_clear_message() {
    let Some(mut desk) = Desk::open(false, Folder::new(), "") else { return };
    desk.files = desk.files.with("empty.pdf", "").with("other.json", "{}");
    for (name, message) in
        [("large.pdf", "more than 500 kB"), ("empty.pdf", "is empty"), ("other.json", "not a decisions")]
    {
        desk.bring(&[name]);
        desk.page.wait_for(&format!("document.querySelector('#problem').textContent.includes('{message}')"));
        assert_eq!(desk.page.visible("#zone, #problem").len(), 2);
    }
    desk.bring(&["revised.pdf", "report.pdf"]);
    desk.page.wait_for("document.querySelector('.reports')");
    desk.act(".reports a", None);
    assert_eq!((desk.text("h1"), desk.states().len()), ("report.pdf".to_owned(), 3));
    desk.act(".back", None);
    assert_eq!(desk.page.visible(".reports a").len(), 2);
}
