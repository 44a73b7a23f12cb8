//! `rfaudit annotate`.

use std::process::Command;

use crate::sample::{pdf, wrong};
use crate::support::{Folder, assert_contains, has_tool};

/// The page and comment of each annotation.
fn comments(folder: &Folder, name: &str) -> Vec<(u32, String)> {
    let document = lopdf::Document::load(folder.path(name)).unwrap();
    let comment =
        |note: &lopdf::Dictionary| lopdf::decode_text_string(note.get(b"Contents").unwrap()).unwrap();
    let on_page =
        |(number, id)| document.get_page_annotations(id).unwrap().into_iter().map(move |note| (number, note));
    document.get_pages().into_iter().flat_map(on_page).map(|(number, note)| (number, comment(note))).collect()
}

#[test]
fn the_copy_has_a_comment_per_finding_and_the_input_is_left_alone() {
    let original = pdf(&["Cover page", &wrong()]);
    let folder = Folder::new().with("report.pdf", &original).with("report.txt", wrong());
    let run = folder.run("annotate report.pdf --output marked.pdf");
    assert_contains(&run.stderr, "loses the original's digital signatures and encryption");
    let comments = comments(&folder, "marked.pdf");
    let [(1, answer), (2, comment)] = &comments[..] else { panic!("{comments:?}") };
    assert_contains(answer, "FCC: pass");
    assert_contains(comment, "0.1119");
    assert_contains(
        &folder.run("annotate report.pdf --fix --output fixed.pdf").stderr,
        "only in a Word file",
    );

    assert_contains(&folder.run("annotate report.pdf --output report.pdf").stderr, "is an input");
    assert!(std::fs::read(folder.path("report.pdf")).unwrap() == original);
    assert_contains(&folder.run("annotate report.txt --output text.pdf").stderr, "only a PDF");
    assert!(!folder.path("text.pdf").exists());
}

#[test]
fn copies_of_plain_and_encrypted_files_pass_qpdf() {
    if !has_tool("qpdf") {
        return;
    }
    let folder = Folder::new().with("plain.pdf", pdf(&[&wrong()]));
    let qpdf = |arguments: &str| {
        let output =
            Command::new("qpdf").args(arguments.split(' ')).current_dir(folder.path(".")).output().unwrap();
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stdout).unwrap()
    };
    qpdf("--object-streams=generate --encrypt  owner 256 -- plain.pdf restricted.pdf");
    qpdf("--encrypt secret owner 128 --use-aes=y -- plain.pdf locked.pdf");
    // The bytes of "Prüf€" in PDFDocEncoding, and of "ﬁü" after SASLprep.
    let encrypt = "--object-streams=generate --password-mode=hex-bytes --encrypt";
    qpdf(&format!("{encrypt} 5072fc66a0 6f 128 --use-aes=y -- plain.pdf old.pdf"));
    qpdf(&format!("{encrypt} 6669c3bc 6f 256 -- plain.pdf new.pdf"));
    let accented = ["old.pdf --password Prüf€", "new.pdf --password ﬁü"];
    for input in ["plain.pdf", "restricted.pdf", "locked.pdf --password secret"].into_iter().chain(accented) {
        assert_eq!(folder.run(&format!("annotate {input} --output marked.pdf")).status, 1, "{input}");
        assert_contains(&qpdf("--check marked.pdf"), "File is not encrypted");
        assert_eq!(comments(&folder, "marked.pdf").len(), 2);
        assert_contains(&folder.run("check marked.pdf").stdout, "0.1119");
    }
}
