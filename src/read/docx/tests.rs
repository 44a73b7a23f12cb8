use crate::read::testing::{self, assert_reads, docx, links, zip};

fn run(text: &str) -> String {
    formatted("", text)
}

fn formatted(properties: &str, text: &str) -> String {
    format!("<w:r><w:rPr>{properties}</w:rPr><w:t>{text}</w:t></w:r>")
}

fn paragraph(runs: &[&str]) -> String {
    format!("<w:p>{}</w:p>", runs.concat())
}

fn text(text: &str) -> String {
    paragraph(&[&run(text)])
}

fn cell(properties: &str, content: &str) -> String {
    format!("<w:tc><w:tcPr>{properties}</w:tcPr>{content}</w:tc>")
}

fn row(texts: &[&str]) -> String {
    format!("<w:tr>{}</w:tr>", texts.iter().map(|content| cell("", &text(content))).collect::<String>())
}

#[test]
fn superscripts_and_symbol_fonts_are_spelled_out() {
    let raised = |text| formatted("<w:vertAlign w:val='superscript'/>", text);
    let body = paragraph(&[
        &run("10"),
        &raised("3/"),
        &raised("10"),
        &run(" P"),
        &formatted("<w:vertAlign w:val='subscript'/>", "t"),
        &run(" / 4"),
        &formatted("<w:rFonts w:ascii='Symbol'/>", "p"),
        &run("R"),
        &raised("2 "),
        "<w:r><w:sym w:font='Symbol' w:char='F0A3'/></w:r>",
        &run(" 1 &amp; *p*"),
    ]);
    assert_reads(docx(&body), &["10^(3/10) Pt / 4πR^2 ≤ 1 & *p*"]);
}

#[test]
fn changes_are_accepted_and_hidden_text_is_dropped() {
    let body = [
        paragraph(&[
            "<w:pPr><w:rPr><w:del/></w:rPr></w:pPr>",
            &run("Gain "),
            "<w:del><w:r><w:delText>3</w:delText></w:r></w:del>",
            &format!("<w:ins>{}</w:ins><w:moveFrom>{}</w:moveFrom>", run("2"), run("9")),
            &formatted("<w:vanish/>", "7"),
            &formatted("<w:vanish w:val='0'/><w:rPrChange><w:rPr><w:vanish/></w:rPr></w:rPrChange>", ".5"),
            "<w:r><w:instrText>REF gain</w:instrText></w:r>",
        ]),
        text(" dBi"),
        format!(
            "<w:tbl>{}<w:tr><w:trPr><w:del/></w:trPr>{}</w:tr></w:tbl>",
            row(&["a", "1"]),
            cell("", &text("old"))
        ),
    ];
    assert_reads(docx(&body.concat()), &["Gain 2.5 dBi", "|a|1|"]);
}

#[test]
fn merged_cells_keep_their_spans() {
    let body = format!(
        "<w:tbl><w:tr>{}{}</w:tr><w:tr>{}{}{}</w:tr><w:tr><w:trPr><w:gridBefore w:val='1'/></w:trPr>{}</w:tr></w:tbl>",
        cell("<w:vMerge w:val='restart'/>", &text("Mode")),
        cell("<w:gridSpan w:val='2'/>", &(text("Peak") + &text("power"))),
        cell("<w:vMerge/>", "<w:p/>"),
        cell("", &text("dBm")),
        cell("", &text("mW")),
        cell("", &text("3.0")),
    );
    assert_reads(docx(&body), &["|Mode{2×1}|Peak⏎power{1×2}||", "||dBm|mW|", "||3.0||"]);
    let document = testing::read(docx(&body)).unwrap();
    assert_eq!(document.lines[0].text, "Mode | Peak power");
}

#[test]
fn slivers_of_the_grid_are_no_columns() {
    let wide = |content| cell("<w:gridSpan w:val='2'/>", &text(content));
    let body = format!(
        "<w:tbl><w:tblGrid><w:gridCol w:w='900'/><w:gridCol w:w='10'/><w:gridCol w:w='900'/></w:tblGrid>\
         <w:tr>{}{}</w:tr><w:tr>{}{}</w:tr></w:tbl>",
        wide("dBm"),
        cell("", &text("mW")),
        cell("", &text("0")),
        wide("1"),
    );
    assert_reads(docx(&body), &["|dBm|mW|", "|0|1|"]);
}

#[test]
fn a_frame_around_the_report_is_unwrapped() {
    let inner = format!("{}<w:tbl>{}</w:tbl>", text("Results"), row(&["a", "1"]));
    assert_reads(
        docx(&format!("<w:tbl><w:tr>{}</w:tr>{}</w:tbl>", cell("", &inner), row(&["End"]))),
        &["Results", "|a|1|", "End"],
    );
}

#[test]
fn tables_typed_with_tabs_are_found() {
    let tabbed = |a, b| paragraph(&[&run(a), "<w:r><w:tab/></w:r>", &run(b)]);
    let body = [text("One"), text("Two"), tabbed("dBm", "mW"), tabbed("0", "1")].concat();
    assert_reads(docx(&body), &["One", "Two", "|dBm|mW|", "|0|1|"]);
}

#[test]
fn equations_become_plain_spelling() {
    let math = "<m:oMath>[S=]<m:f><m:num><m:sSub><m:e>[P]</m:e><m:sub>[t]</m:sub></m:sSub></m:num><m:den>[4π]<m:sSup>\
        <m:e><m:d><m:e>[20]</m:e></m:d></m:e><m:sup>[2]</m:sup></m:sSup></m:den></m:f>[×]<m:rad><m:deg/><m:e>\
        <m:sSup><m:e>[10]</m:e><m:sup><m:f><m:num>[G]</m:num><m:den>[10]</m:den></m:f></m:sup></m:sSup></m:e></m:rad></m:oMath>";
    let math = math.replace('[', "<m:r><m:t>").replace(']', "</m:t></m:r>");
    assert_reads(docx(&paragraph(&[&math])), &["S=((Pt)/(4π(20)^2))×√(10^((G)/(10)))"]);
}

#[test]
fn a_text_box_is_read_once_after_its_paragraph() {
    let content = format!("<w:txbxContent>{}</w:txbxContent>", text("Boxed"));
    let text_box = format!(
        "<w:r><mc:AlternateContent><mc:Choice><w:drawing>{content}</w:drawing></mc:Choice>\
         <mc:Fallback><w:pict>{content}</w:pict></mc:Fallback></mc:AlternateContent></w:r>"
    );
    assert_reads(docx(&paragraph(&[&run("Gain "), &text_box, &run("2 dBi")])), &["Gain 2 dBi", "Boxed"]);
}

#[test]
fn check_boxes_of_every_kind_are_read() {
    let field = |state| {
        format!("<w:r><w:fldChar><w:ffData><w:checkBox>{state}</w:checkBox></w:ffData></w:fldChar></w:r>")
    };
    let body = paragraph(&[
        &field("<w:default w:val='0'/><w:checked/>"),
        &field("<w:default w:val='0'/>"),
        "<w:r><w:sym w:font='Wingdings' w:char='F0FE'/></w:r>",
        &format!(
            "<w:sdt><w:sdtPr><w14:checkbox/></w:sdtPr><w:sdtContent>{}</w:sdtContent></w:sdt>",
            run("☐")
        ),
    ]);
    assert_reads(docx(&body), &["☒☐☒☐"]);
}

#[test]
fn styles_headers_and_footers_are_read() {
    let styles = "<w:styles><w:style w:styleId='1'><w:name w:val='heading 1'/></w:style>\
        <w:style w:styleId='Mine'><w:basedOn w:val='1'/></w:style>\
        <w:style w:styleId='Up'><w:basedOn w:val='Up'/><w:rPr><w:vertAlign w:val='superscript'/></w:rPr></w:style></w:styles>";
    let body = paragraph(&[
        "<w:pPr><w:pStyle w:val='Mine'/></w:pPr>",
        &run("cm"),
        &formatted("<w:rStyle w:val='Up'/>", "2"),
    ]);
    let section = "<w:sectPr><w:headerReference r:id='header'/><w:footerReference r:id='footer'/></w:sectPr>";
    let file = zip(&[
        ("_rels/.rels", &links(&[("officeDocument", "word/document2.xml")])),
        ("word/document2.xml", &format!("<w:document><w:body>{body}{section}</w:body></w:document>")),
        (
            "word/_rels/document2.xml.rels",
            &links(&[("footer", "f.xml"), ("header", "h.xml"), ("styles", "s.xml")]),
        ),
        ("word/f.xml", &format!("<w:ftr>{}</w:ftr>", text("Foot"))),
        ("word/h.xml", &format!("<w:hdr>{}</w:hdr>", text("Head"))),
        ("word/s.xml", styles),
    ]);
    assert_reads(file, &["Head", "# cm^2", "Foot"]);
}

#[test]
fn large_pictures_and_embedded_objects_are_disclosed() {
    let picture = |size| {
        format!("<w:drawing><wp:inline><wp:extent cx='{size}' cy='{size}'/><a:blip/></wp:inline></w:drawing>")
    };
    let object = |program| format!("<w:object><o:OLEObject ProgID='{program}'/></w:object>");
    let defects = |content: String| {
        let document =
            testing::read(docx(&format!("<w:p><w:r><w:t>S =</w:t>{content}</w:r></w:p>"))).unwrap();
        let summary = |defect: &crate::document::Defect| {
            (defect.message.split(';').next().unwrap().to_owned(), defect.loses_content)
        };
        document.defects.iter().map(summary).collect::<Vec<_>>()
    };
    assert_eq!(defects(picture(500_000)), []);
    assert_eq!(defects(picture(4_000_000).repeat(2)), [("2 large pictures were not read".to_owned(), false)]);
    assert_eq!(defects(object("Equation.3")), [("1 Equation Editor object was not read".to_owned(), false)]);
    let strict = |element| format!("<w:object><w:{element} w:progId='Excel.Sheet.12'/></w:object>");
    let others =
        ["Excel.Sheet.12", "et.Workbook.6", "Mathcad", "AcroExch.Document.DC", "Package", ""].map(object);
    for content in others.into_iter().chain(["objectEmbed", "objectLink"].map(strict)) {
        assert_eq!(defects(content), [("1 embedded worksheet or document was not read".to_owned(), true)]);
    }
    assert_eq!(defects(object("PBrush") + &object("Word.Picture.8")), []);
    assert_eq!(
        defects(format!("</w:r>{}<w:r>", field(r"EQ \i(0,1,x)"))),
        [("1 Equation Editor object was not read".to_owned(), false)]
    );
}

fn styled(styles: &str, body: &str) -> Vec<u8> {
    zip(&[
        ("word/document.xml", &format!("<w:document><w:body>{body}</w:body></w:document>")),
        ("word/_rels/document.xml.rels", &links(&[("styles", "s.xml")])),
        ("word/s.xml", &format!("<w:styles>{styles}</w:styles>")),
    ])
}

#[test]
fn struck_out_text_is_left_out() {
    let styles = "<w:style w:styleId='Old'><w:rPr><w:strike/></w:rPr></w:style>\
        <w:style w:styleId='Older'><w:basedOn w:val='Old'/></w:style>";
    let direct = paragraph(&[
        &formatted("<w:strike/>", "1"),
        &formatted("<w:dstrike/>", "2"),
        &formatted("<w:rStyle w:val='Older'/>", "3"),
        &formatted("<w:rStyle w:val='Old'/><w:strike w:val='false'/>", "4"),
        &formatted("<w:u w:val='single'/>", "5"),
    ]);
    // A character style reverses the paragraph style's strike.
    let inherited = paragraph(&[
        "<w:pPr><w:pStyle w:val='Old'/></w:pPr>",
        &run("6"),
        &formatted("<w:rStyle w:val='Old'/>", "7"),
    ]);
    assert_reads(styled(styles, &(direct + &inherited)), &["45", "7"]);
}

#[test]
fn text_that_is_raised_by_hand_is_an_exponent_only_beside_lower_text() {
    let at = |position: &str, size: u8, text: &str| {
        formatted(&format!("<w:position w:val='{position}'/><w:sz w:val='{size}'/>"), text)
    };
    for (runs, expected) in [
        ([run("10"), at("8", 14, "0.3"), run(" = 2")], "10^0.3 = 2"),
        ([run("10"), at("4pt", 20, "-3"), run(" W")], "10^-3 W"),
        ([at("-8", 20, "20"), at("0", 14, "2"), at("-8", 20, " cm")], "20^2 cm"),
        ([run("log"), at("-6", 14, "10"), run("100")], "log10 100"),
        ([run("P"), at("-6", 20, "t"), run(" = 3")], "Pt = 3"),
        ([at("8", 14, "0."), at("8", 14, "25"), run(" mW")], "0.25 mW"),
        ([at("-4", 24, "S = "), run("0.2"), run(" mW")], "S = 0.2 mW"),
        ([run("0."), at("2", 20, "2"), run("5")], "0.25"),
    ] {
        assert_reads(docx(&paragraph(&[&runs.concat()])), &[expected]);
    }
}

fn field(instruction: &str) -> String {
    let mark = |kind| format!("<w:r><w:fldChar w:fldCharType='{kind}'/></w:r>");
    format!("{}<w:r><w:instrText>{instruction}</w:instrText></w:r>{}", mark("begin"), mark("end"))
}

#[test]
fn fields_without_a_result_are_drawn_from_their_instruction() {
    let simple =
        |instruction, result: &str| format!("<w:fldSimple w:instr='{instruction}'>{result}</w:fldSimple>");
    for (content, expected) in [
        (field(r#" SYMBOL 45 \f "Symbol" \s 10 "#), "-"),
        (field(r"symbol 0xA3 \f Symbol"), "≤"),
        (field("SYMBOL 163"), "£"),
        (field("SYMBOL 150"), "-"),
        (field(r"SYMBOL 8805 \u"), "≥"),
        (field(r#"SYMBOL 254 \f "Wingdings""#), "☒"),
        (simple("SYMBOL 177", ""), "±"),
        (simple("SYMBOL 177", &run("±")), "±"),
        (field(r"EQ \f(P(1+a),4πR\s\up4(2))×\r(,f)"), "((P(1+a))/(4πR^2))×√(f)"),
        (field("XE SYMBOL 45"), ""),
    ] {
        assert_reads(docx(&paragraph(&[&run("["), &content, &run("]")])), &[&format!("[{expected}]")]);
    }
}

#[test]
fn headers_that_are_switched_off_are_left_out() {
    let file = |settings: &str, last_section: &str| {
        let kinds = ["default", "first", "even"];
        let references =
            kinds.map(|kind| format!("<w:headerReference w:type='{kind}' r:id='{kind}'/>")).concat();
        let link = |id| format!("<Relationship Id='{id}' Type='x/header' Target='{id}.xml'/>");
        let links = kinds.map(link).concat() + &link("orphan");
        let header = |name| format!("<w:hdr>{}</w:hdr>", text(name));
        zip(&[
            (
                "word/document.xml",
                &format!(
                    "<w:document><w:body><w:p><w:pPr><w:sectPr>{references}</w:sectPr></w:pPr></w:p>\
                     <w:sectPr>{last_section}</w:sectPr></w:body></w:document>"
                ),
            ),
            (
                "word/_rels/document.xml.rels",
                &format!(
                    "<Relationships>{links}<Relationship Id='s' Type='x/settings' Target='s.xml'/></Relationships>"
                ),
            ),
            ("word/s.xml", &format!("<w:settings>{settings}</w:settings>")),
            ("word/default.xml", &header("Usual")),
            ("word/first.xml", &header("First")),
            ("word/even.xml", &header("Even")),
            ("word/orphan.xml", &header("Orphan")),
        ])
    };
    assert_reads(file("<w:evenAndOddHeaders w:val='0'/>", ""), &["Usual"]);
    assert_reads(file("<w:evenAndOddHeaders/>", ""), &["Usual", "Even"]);
    assert_reads(file("", "<w:titlePg/>"), &["Usual", "First"]);
}
