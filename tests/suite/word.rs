//! Word files: comments, tracked corrections and the letter.

use std::io::{Cursor, Write};
use std::process::Command;

use crate::support::{Folder, assert_contains, has_tool, part};

/// 14.00 dBm is 25.12 mW. The density, the ratio and the sum follow from the wrong 52.12.
const ROWS: [&str; 3] = [
    "Mode|Frequency (MHz)|Power (dBm)|Power (mW)|Gain (dBi)|Power density (mW/cm2)|Limit (mW/cm2)|Ratio|Result",
    "LoRa|915|14.00|5^2.1^2|2.0|0.01643|0.61|0.0269|Pass",
    "802.11b|2412|17.00|50.12|2.0|0.01580|1.0|0.0158|Pass",
];
const BEFORE: &str =
    "RF exposure under 47 CFR 1.1310 for the general population, at a distance of 20 cm &amp; more.";
const AFTER: &str =
    "LoRa and Wi-Fi transmit simultaneously. Sum of the ratios: 0.0427, which is below the limit of 1.";

/// A caret splits a run, as Word does wherever somebody has typed.
fn report(rows: &[&str], after: &str) -> Vec<u8> {
    let run = |text: &str| {
        format!(r#"<w:r><w:rPr><w:sz w:val="16"/></w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>"#)
    };
    let paragraph = |text: &str| format!("<w:p>{}</w:p>", text.split('^').map(run).collect::<String>());
    let cell = |text: &str| format!("<w:tc>{}</w:tc>", paragraph(text));
    let rows: String = rows
        .iter()
        .map(|row| format!("<w:tr>{}</w:tr>", row.split('|').map(cell).collect::<String>()))
        .collect();
    let body = format!("{}<w:tbl>{rows}</w:tbl>{}", paragraph(BEFORE), paragraph(after));
    let schemas = "http://schemas.openxmlformats.org";
    let parts = [
        (
            "[Content_Types].xml",
            format!(
                r#"<Types xmlns="{schemas}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Override PartName="/word/document.xml" ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml"/></Types>"#
            ),
        ),
        (
            "_rels/.rels",
            format!(
                r#"<Relationships xmlns="{schemas}/package/2006/relationships"><Relationship Id="r" Type="{schemas}/officeDocument/2006/relationships/officeDocument" Target="word/document.xml"/></Relationships>"#
            ),
        ),
        (
            "word/document.xml",
            format!(
                r#"<w:document xmlns:w="{schemas}/wordprocessingml/2006/main"><w:body>{body}</w:body></w:document>"#
            ),
        ),
    ];
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, xml) in parts {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(xml.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn part_of(folder: &Folder, file: &str, name: &str) -> String {
    part(&std::fs::read(folder.path(file)).unwrap(), name)
}

/// The text of each element of this name, without its markup.
fn texts(xml: &str, name: &str) -> Vec<String> {
    let text = |xml: &str| xml.split('<').filter_map(|tag| Some(tag.split_once('>')?.1)).collect();
    xml.split(&format!("<{name} "))
        .skip(1)
        .map(|rest| text(rest.split(&format!("</{name}>")).next().unwrap()))
        .collect()
}

#[test]
fn comments_hang_on_their_values_and_change_no_text() {
    let original = report(&ROWS, AFTER);
    let folder = Folder::new().with("report.docx", &original);
    assert_eq!(folder.run("annotate report.docx --output marked.docx").status, 1);
    assert!(std::fs::read(folder.path("report.docx")).unwrap() == original);
    let comments = texts(&part_of(&folder, "marked.docx", "word/comments.xml"), "w:comment");
    assert_contains(&comments[1], "Row LoRa, column Power (mW)");
    let xml = part_of(&folder, "marked.docx", "word/document.xml");
    let (_, commented) = xml.split_once(r#"<w:commentRangeStart w:id="2"/>"#).unwrap();
    assert_eq!(texts(commented.split("<w:commentRangeEnd").next().unwrap(), "w:t").concat(), "52.12");
    let dump = |name: &str| folder.run(&format!("inspect {name} --layout")).stdout.replace(name, "");
    assert_eq!(dump("marked.docx"), dump("report.docx"));

    // A second round keeps the first one's comments.
    folder.run("annotate marked.docx --output twice.docx");
    assert_eq!(
        texts(&part_of(&folder, "twice.docx", "word/comments.xml"), "w:comment").len(),
        2 * comments.len()
    );
}

#[test]
fn a_certain_value_and_what_follows_from_it_become_tracked_changes() {
    let folder = Folder::new().with("report.docx", report(&ROWS, AFTER));
    assert_contains(
        &folder.run("annotate report.docx --fix --output fixed.docx").stderr,
        "4 values corrected",
    );
    let xml = part_of(&folder, "fixed.docx", "word/document.xml");
    assert_eq!(texts(&xml, "w:del").concat(), ["52.12", "0.01643", "0.0269", "0.0427"].concat());
    // 25.12 mW × 1.585 / 5026.5 cm² is 0.00792, which is 0.0130 of 0.61; and 0.0130 + 0.0158 is 0.0288.
    assert_eq!(texts(&xml, "w:ins"), ["25.12", "0.00792", "0.0130", "0.0288"]);
}

#[test]
fn a_verdict_and_a_waived_value_are_never_changed() {
    let failing = [ROWS[0], "802.11b|2412|37.00|5012|2.0|0.158|1.0|0.158|Pass"];
    let folder = Folder::new().with("report.docx", report(&failing, "The device complies."));
    let deleted = || {
        folder.run("annotate report.docx --fix --output fixed.docx");
        texts(&part_of(&folder, "fixed.docx", "word/document.xml"), "w:del")
    };
    assert_eq!(deleted(), ["0.158", "0.158"]);
    folder.run("waive report.docx --reason Explained --save");
    assert_eq!(deleted(), [""; 0]);
}

const ACCEPT_ALL: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<script:module xmlns:script="http://openoffice.org/2000/script" script:name="Module1" script:language="StarBasic">
Sub Accept(folder)
  Dim options(0) As New com.sun.star.beans.PropertyValue
  options(0).Name = "Hidden" : options(0).Value = True
  report = StarDesktop.loadComponentFromURL(ConvertToURL(folder + "/fixed.docx"), "_blank", 0, options())
  helper = createUnoService("com.sun.star.frame.DispatchHelper")
  helper.executeDispatch(report.CurrentController.Frame, ".uno:AcceptAllTrackedChanges", "", 0, Array())
  options(0).Name = "FilterName" : options(0).Value = "MS Word 2007 XML"
  report.storeToURL(ConvertToURL(folder + "/accepted.docx"), options())
  report.close(True)
End Sub
</script:module>"#;

#[test]
fn libreoffice_opens_the_letter_and_accepts_the_changes_to_a_clean_report() {
    if !has_tool("soffice") {
        return;
    }
    let folder = Folder::new().with("report.docx", report(&ROWS, AFTER));
    let office = |folder: &Folder, arguments: &[&str]| {
        let path = folder.path("profile").to_string_lossy().replace('\\', "/");
        let profile = format!("-env:UserInstallation=file:///{}", path.trim_start_matches('/'));
        let mut command = Command::new("soffice");
        let output =
            command.args([&profile, "--headless"]).args(arguments).current_dir(folder.path("")).output();
        assert!(output.as_ref().unwrap().status.success(), "{output:?}");
    };
    folder.run("check report.docx --format letter --output letter.docx");
    office(&folder, &["--convert-to", "txt:Text (encoded):UTF8", "letter.docx"]);
    assert_contains(&folder.read("letter.txt"), "1.\tRow LoRa, column Power (mW):");

    folder.run("annotate report.docx --fix --output fixed.docx");
    let folder = folder.with("profile/user/basic/Standard/Module1.xba", ACCEPT_ALL);
    office(&folder, &[&format!("macro:///Standard.Module1.Accept({})", folder.path("").display())]);
    let xml = part_of(&folder, "accepted.docx", "word/document.xml");
    assert!(
        !xml.contains("<w:del ") && !xml.contains("<w:ins ") && xml.contains("commentReference"),
        "{xml}"
    );
    let accepted = folder.run("check accepted.docx --format json").json()["reports"][0].take();
    assert_eq!(accepted["status"], "clean", "{accepted:#}");
    let count = |report: &serde_json::Value| report["values"].as_array().unwrap().len();
    assert_eq!(count(&accepted), count(&folder.run("check report.docx --format json").json()["reports"][0]));
}
