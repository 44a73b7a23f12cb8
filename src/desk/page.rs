//! The desk's page: its frame, its dialogs, and the styles and scripts that go with them.

use maud::{DOCTYPE, Markup, html};

use crate::bind::corrections::INPUTS;
use crate::output::review;

const STYLES: [&str; 3] =
    [include_str!("assets/start.css"), include_str!("assets/desk.css"), include_str!("assets/dialogs.css")];
/// Plain scripts that share one scope, so that they can be put into a single file as they are.
const SCRIPTS: [&str; 8] = [
    include_str!("assets/elements.js"),
    include_str!("assets/storage.js"),
    include_str!("assets/interface.js"),
    include_str!("assets/pictures.js"),
    include_str!("assets/session.js"),
    include_str!("assets/deciding.js"),
    include_str!("assets/tools.js"),
    include_str!("assets/desk.js"),
];

pub(crate) fn style() -> String {
    review::STYLES.concat() + &STYLES.concat()
}

/// It needs a `platform`, as `interface.js` describes, which takes each request to [`answer`](super::answer).
pub(crate) fn script() -> String {
    [review::REVIEW_SCRIPT].into_iter().chain(SCRIPTS).collect()
}

/// `head` and `tail` bring in the style and the scripts. `limit` is the most that may be dropped, in bytes and in words.
pub(crate) fn html(head: Markup, tail: Markup, limit: (u64, &str), notice: Option<&str>) -> String {
    html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { "rfaudit" }
                link rel="icon" href="data:,";
                (head)
            }
            body data-max-bytes=(limit.0) data-max-upload=(limit.1) {
                (start(limit.1, notice))
                div #desk hidden {}
                div #busy role="status" hidden {
                    span #stage {}
                    button #cancel type="button" { "Cancel" }
                }
                p #problem.error role="alert" hidden {}
                p #done role="status" {}
                input #earlier-files type="file" multiple hidden;
                (deciding())
                (tools())
                (tail)
            }
        }
    }
    .into_string()
}

fn start(limit: &str, notice: Option<&str>) -> Markup {
    html! {
        div #start {
            header.titlebar {
                span.brand { "rfaudit" }
                h1 { "RF exposure review" }
                span.totals { "Nothing leaves this computer" }
                button.action type="button" data-do="calculator" { "Calculator" }
            }
            div.welcome {
                @if let Some(notice) = notice { p.banner.warning { (notice) } }
                label #zone {
                    strong { "Drop a report here" }
                    span { "or " u { "choose files" } }
                    small { "PDF, Word, Excel, HTML or text. For a filing, drop all exhibits or their zip. Up to " (limit) "." }
                    small { "To continue a saved review, drop its decisions file together with the report." }
                    input #files type="file" multiple;
                }
                label.option {
                    "Compare the exposure report with the exhibits that are dropped with it"
                    input #together type="checkbox" checked;
                }
                label.option { "Password, if a PDF needs one" input #password type="password" autocomplete="off"; }
                section #kept hidden {
                    h2 { "Kept in this browser" }
                    ul #kept-list {}
                    button.action type="button" data-do="forget-all" { "Delete everything that is kept" }
                }
            }
        }
    }
}

fn dialog(id: &str, title: &str, content: Markup) -> Markup {
    html! {
        dialog id=(id) aria-label=(title) {
            form {
                h2 { (title) }
                (content)
                p.refusal.error role="alert" hidden {}
            }
        }
    }
}

fn buttons(confirm: Option<&str>) -> Markup {
    html! {
        div.buttons {
            @if let Some(confirm) = confirm { button.action.primary type="submit" { (confirm) } }
            button.action type="button" data-do="close" { @if confirm.is_some() { "Cancel" } @else { "Close" } }
        }
    }
}

fn deciding() -> Markup {
    html! {
        (dialog("dismiss", "Dismiss this finding", html! {
            p.about {}
            label { "Reason. It goes into the record, not into the letter." input name="reason" list="reasons" required autocomplete="off"; }
            datalist #reasons {
                option value="The report is right. rfaudit misread it." {}
                option value="The difference is too small to matter." {}
                option value="The lab has explained it." {}
            }
            (buttons(Some("Dismiss")))
        }))
        (dialog("reword", "Write this comment in your own words", html! {
            p.about {}
            label { "Text for the letter. Leave it empty to use rfaudit's text." textarea name="wording" rows="13" {} }
            (buttons(Some("Accept with this text")))
        }))
        (dialog("comment", "Your own comment", html! {
            label.for-pages { "Page. Leave it empty for the whole report." input name="page" type="number" min="1" max="99999"; }
            label { "The words in the report that it is about, if any" input name="quote" autocomplete="off"; }
            label { "Text for the letter" textarea name="text" rows="5" required autofocus {} }
            (buttons(Some("Save the comment")))
        }))
        (dialog("reading", "Correct the reading", html! {
            p { "This is how rfaudit understood the report. Change what is wrong, and the audit runs again." }
            div #tables.scrolling {}
            fieldset.inputs {
                legend { "An input that is missing or misread" }
                @for (role, example) in INPUTS {
                    label { "The " (role.words()) " is" input name=(role.name()) data-input placeholder={ "such as " (example) } autocomplete="off"; }
                }
            }
            label.check { input name="keep" type="checkbox"; "Keep the table corrections for other reports on this lab's template" }
            (buttons(Some("Audit again")))
        }))
    }
}

fn tools() -> Markup {
    let export = |what: &str, label: &str| html! { button.action type="button" data-do="export" data-what=(what) { (label) } };
    let field = |name: &str, label: &str, example: &str| {
        html! { label { (label) input name=(name) placeholder=(example) autocomplete="off" required[name != "duty"]; } }
    };
    html! {
        (dialog("letter", "Letter and record", html! {
            p #undecided.banner.warning { span {} button.action type="button" data-do="accept-all" { "Accept them all" } }
            p #partial.banner.warning { "rfaudit could not check all of this report. Read the remarks, and check those parts yourself." }
            div.fields {
                @for (key, label, _) in crate::audit::Identity::default().entries() {
                    label { (label) input name=(key) data-identity autocomplete="off"; }
                }
                label { "Your name" input name="reviewer" autocomplete="off"; }
            }
            pre #letter-text.scrolling tabindex="0" {}
            div.buttons {
                button.action.primary type="button" data-do="copy-letter" { "Copy the letter" }
                (export("letter-word", "Letter as Word"))
                (export("letter-text", "Letter as text"))
                (export("marked", "Marked copy"))
                (export("fixed", "Copy with corrections"))
                (export("record", "Review record"))
                button.action type="button" data-do="close" { "Close" }
            }
        }))
        (dialog("comparison", "Comparison with the earlier revision", html! {
            p #carried {}
            div #changes.scrolling tabindex="0" {}
            (buttons(None))
        }))
        (dialog("calculator", "Calculator", html! {
            div.fields {
                (field("frequency", "Frequency or band", "2402-2480 MHz"))
                (field("power", "Conducted power", "4 dBm"))
                (field("gain", "Antenna gain", "1 dBi"))
                (field("distance", "Distance from the body", "5 mm"))
                (field("duty", "Duty cycle", "100%"))
            }
            label { "Other radios that transmit at the same time, one on each line" textarea name="radio" rows="2" placeholder="LoRa, 902-928 MHz, 27 dBm, 2 dBi" {} }
            div.checks {
                label.check { input name="extremity" type="checkbox"; "Hands, wrists, feet or ankles" }
                label.check { input name="occupational" type="checkbox"; "Occupational limits" }
            }
            pre #calculation.scrolling tabindex="0" {}
            div.buttons {
                button.action.primary type="submit" { "Calculate" }
                button.action type="button" data-do="close" { "Close" }
            }
        }))
        (dialog("forget", "Delete everything that is kept?", html! {
            p { "This deletes all reports, decisions and template corrections from this browser. Files that you saved stay." }
            (buttons(Some("Delete")))
        }))
    }
}
