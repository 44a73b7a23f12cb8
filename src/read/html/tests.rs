use crate::read::testing::{self, assert_reads};

#[test]
fn text_is_read_as_a_browser_shows_it() {
    let page = "<!DOCTYPE html><title>x</title><style>p{}</style><h1>The <b>limit</b></h1>\
            <p>1 mW/cm<sup>2</sup>\n  &le; P<sub>th</sub><br>4<font face=Symbol>p</font>\
            <p hidden>old<p><input type=checkbox checked> Mobile<del>x</del><script>a<b</script>";
    assert_reads(page, &["# The limit", "1 mW/cm^2 ≤ Pth⏎4π", "☒ Mobile"]);
}

#[test]
fn tables_keep_their_spans_without_end_tags() {
    let page = "<html><table><caption>Results<tr><th rowspan=2>Mode<th colspan=2>Power<tr><td><p>dBm<td>mW\
            <tr><td>BT<td><td>2.0</table>";
    assert_reads(page, &["Results", "|Mode{2×1}|Power{1×2}||", "||dBm|mW|", "|BT||2.0|"]);
}

#[test]
fn a_table_that_lays_out_the_page_is_unwrapped() {
    let page = "<html><table><tr><td>Menu<td>Before<table><tr><td>a<td>1</table>After</table>";
    assert_reads(page, &["Menu", "Before", "|a|1|", "After"]);
}

#[test]
fn a_worksheet_saved_as_a_page_is_split_like_a_worksheet() {
    let page = "<html><table><tr><td>Title<tr><td><tr><td>Results<tr><td>dBm<td>mW<tr><td>0<td>1<tr><td><tr><td>End</table>";
    assert_reads(page, &["Title", "Results", "|dBm|mW|", "|0|1|", "End"]);
}

#[test]
fn preformatted_tables_and_mathml_are_read() {
    let page = "<html><pre>MHz    dBm\n2402   1.0</pre><math><mfrac> <mi>P</mi> <msup><mi>R</mi><mn>2</mn></msup>\
            </mfrac><msqrt><mi>f</mi></msqrt></math>";
    assert_reads(page, &["|MHz|dBm|", "|2402|1.0|", "((P)/(R^2))√(f)"]);
}

#[test]
fn a_page_cut_within_a_table_is_disclosed() {
    assert!(testing::read("<html><table><tr><td>a<td>1").unwrap().defects[0].loses_content);
    assert!(testing::read("<html><table><tr><td>a<td>1</table><p>b").unwrap().defects.is_empty());
}

#[test]
fn markdown_that_starts_with_a_tag_is_not_a_page() {
    assert_eq!(testing::read("<div>Logo</div>\n\n# Title\n\n<p>End</p>").unwrap().format, "text");
    assert_eq!(testing::read("<h1>Title</h1>\n<p>End</p>").unwrap().format, "html");
}

#[test]
fn latex_is_read_as_mathjax_shows_it() {
    for (source, expected) in [
        (r"is \(2 \times 10^{3/10}\) mW", "is 2 × 10^(3/10) mW"),
        (r"\[S = \frac{P}{4\pi R^{2}}\]", "S = ((P)/(4π R^2))"),
        (r"$$a &lt; \sqrt{f}$$ and $R^{2}$ at \(20\) cm", "a < √(f) and R^2 at 20 cm"),
        (r"\begin{equation*}x = \frac12\end{equation*}", "x = ((1)/(2))"),
        (r"<script type='math/tex; mode=display'>a<10^{2}</script>", "a<10^2"),
        ("<span class=katex><math><mi>x</mi></math><span class=katex-html>x</span></span>", "x"),
        (r"from $5 to $10, *a* in C:\begin\(x", r"from $5 to $10, *a* in C:\begin\(x"),
    ] {
        assert_reads(format!("<html><p>{source}"), &[expected]);
    }
}

#[test]
fn mathml_gives_meaning_by_place() {
    for (source, expected) in [
        ("<mn> 4 </mn><mo>&InvisibleTimes;</mo><mn>3</mn><mphantom><mn>0</mn></mphantom>", "4·3"),
        ("<mroot><mn>8</mn><mn>3</mn></mroot>", "(8)^(1/(3))"),
        ("<mfenced open='[' close=']'><mi>a</mi><mi>b</mi></mfenced>", "[a,b]"),
        ("<msub><mi>log</mi><mn>10</mn></msub><mo>&af;</mo><mn>2</mn>", "log10 2"),
        (
            "<mtable><mtr><mtd><mn>1</mn></mtd><mtd><mn>2</mn></mtd></mtr><mtr><mtd><mn>3</mn></mtd></mtr></mtable>",
            "1 2⏎3",
        ),
        ("<m:mstyle> <m:mfrac> <m:mn>1</m:mn> <m:mn>2</m:mn> </m:mfrac> </m:mstyle>", "((1)/(2))"),
    ] {
        assert_reads(format!("<html><math>{source}</math>"), &[expected]);
    }
}

#[test]
fn struck_out_text_is_left_out() {
    let page =
        "<html><p><s>1</s><strike>2</strike><b style='text-decoration: red line-through'>3</b><u>4</u>";
    assert_reads(page, &["4"]);
}

#[test]
fn a_framed_document_is_disclosed_but_a_picture_is_not() {
    let defects = |tag: &str| testing::read(format!("<html><p>Results</p>{tag}")).unwrap().defects;
    assert!(defects("<iframe src=results.html></iframe>")[0].loses_content);
    assert_eq!(
        defects("<object type='image/svg+xml'></object><embed src=logo.PNG><iframe hidden></iframe>"),
        []
    );
}

#[test]
fn text_knows_its_line_in_the_file() {
    let page = "<html>\r\n<!-- a\r\nb -->\r\n<p>one\r\n  two</p><table><tr>\n<td>a</td>\n\n<td>\n1</td></tr></table>";
    let lines = testing::read(page).unwrap().lines;
    let first_line =
        |index: usize, column| lines[index].file_lines.iter().rfind(|(start, _)| *start <= column).unwrap().1;
    assert_eq!((lines[0].text.as_str(), first_line(0, 0), first_line(0, 4)), ("one two", 4, 5));
    assert_eq!((lines[1].text.as_str(), first_line(1, 0), first_line(1, 4)), ("a | 1", 6, 9));
}
