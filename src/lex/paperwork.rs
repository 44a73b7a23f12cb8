//! The words of a report's paperwork: the labels of its names and dates, and what a template leaves behind.
//!
//! Patterns match lower-case text, except those that say otherwise.

use std::ops::Range;
use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

use super::Radio;
use super::pattern::{Table, patterns};

/// What happened on a date.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Event {
    Received,
    Tested,
    Issued,
    CalibrationDue,
    /// A plain `Date`, as beside a signature.
    Signed,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Label {
    Model,
    Product,
    ReportNumber,
    /// It may be the number of the report or of the lab's form.
    DocumentNumber,
    Date(Event),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Leftover {
    Placeholder,
    BrokenReference,
}

#[rustfmt::skip]
const LABELS: &[(Label, &str)] = &[
    (Label::Model, r"\b(?:(?:type ?/ ?)?models?\b(?:\(s\))?(?: ?(?:and/or|/|or) ?type(?: ref[a-z]*)?| ?[(/] ?hvin\)?)?(?: (?:name|number|no|tested|under test|designation|id)s?\b| ?#)?|type (?:designation|number|no\b|reference)|m/n\b)"),
    (Label::Product, r"\b(?:(?:product|eut|equipment|device|sample)(?: (?:name|description|designation|type))?|(?:equipment|device) under test|test item(?: description)?|kind of (?:product|equipment))(?: ?[:\t]|\.\.)"),
    (Label::ReportNumber, r"\breport (?:reference |ref\.? |file |serial )?(?:no\b|nr\b|number|ref(?:erence)?\b|id\b|identifi[a-z]+|#)|报告编号"),
    (Label::DocumentNumber, r"\b(?:doc(?:ument|\.)?|ref(?:erence|\.)?) ?(?:no\b|number|ref(?:erence)?\b|id\b|#)|\bref(?:erence|\.)?[:\t]|\breport\b(?:,| \((?:no\b|number)?)?"),
    (Label::Date(Event::CalibrationDue), r"\bcal(?:ibration|\.)? (?:is |was )?(?:due|valid|expir[a-z]+)|\bnext cal(?:ibration|\b)|\bcalibrated (?:until|through)|\bdue for (?:re)?calibration|\bcalibrated [^\t\n]{8,30}?\b(?:due|valid)\b"),
    (Label::Date(Event::Issued), r"\bdate of (?:issu[a-z]+|report|release|publication|approval)|\b(?:issu(?:e|ed|ing|ance)|release|publication|approval) date|\b(?:issued|released)\b|签发日期"),
    (Label::Date(Event::Received), r"\bdate of (?:[a-z]+ )?recei[a-z]+|\b(?:receipt|receiving|receive|reception|arrival) date|\b(?:received|arrived)\b|\bsample receipt"),
    (Label::Date(Event::Tested), r"\b(?:dates?|period|start|end) ?(?:\(s\))? of (?:the )?(?:performance|test|measurement|evaluation|assessment)[a-z]*|\b(?:test(?:ing)?|measurement|evaluation|assessment)s? (?:(?:start|end|finish|completion)\b(?: date)?|dates?|period|duration)|\b(?:tested|measured|evaluated|assessed)\b|\b(?:test(?:ing)?|measurement|evaluation|assessment)s? (?:was |were )?(?:performed|carried out|made|done|conducted|completed|finished|started|began|ended|took place|ran)\b|测试日期"),
    (Label::Date(Event::Signed), r"\bdated?\b"),
];

/// In the text as it is printed.
#[rustfmt::skip]
const LEFTOVERS: &[(Leftover, &str)] = &[
    (Leftover::BrokenReference, r"(?i-u:error!\s*(?:reference\s+source\s+not\s+found|bookmark\s+not\s+defined|no\s+text\s+of\s+specified\s+style|unknown\s+document\s+property|not\s+a\s+valid\s+(?:link|bookmark)))|错误! ?未(?:找到引用源|定义书签)|Fehler! (?:Verweisquelle|Textmarke)|Erreur ?! (?:Source du renvoi|Signet)|Error: Reference source not found|\b(?:Table|Section|Figure|Clause|Annex) (?:\?\?|X{2,}\b|#REF!|\[(?:ref|REF|\?)\])"),
    (Leftover::Placeholder, r"\b(?:TB[DCA]|TODO|FIXME)\b|\b(?i-u:t\.b\.[dc]|tbd)\b|\b(?:NAME|DATE|TEXT|MODEL) HERE\b|(?i-u:lorem ipsum|click (?:or tap )?(?:here )?to enter (?:text|a date)|choose an item)|\{\{ ?[A-Za-z_. ]+\}\}|\$\{[A-Za-z_]+\}|«[A-Z][A-Za-z]*_[A-Za-z_]+»"),
    (Leftover::Placeholder, r"(?:[\[{]|<<?)(?i-u:(?:insert|enter|add|fill in|your|to be) [a-z .]+|(?:[a-z']+ ){0,2}(?:name|date|model|company|customer|client|applicant|manufacturer|address|product|engineer|reviewer|approver|version|placeholder)(?: (?:no\.?|number|here|of [a-z ]+))?|(?:report|serial|project) n(?:o\.?|umber)|fcc id)(?:[\]}]|>>?)"),
];

/// Each is one kind of product, under the names that a lab may use for it.
#[rustfmt::skip]
const PRODUCTS: &[(u8, &str)] = &[
    (0, r"\b(?:gateway|router|hub|access point|bridge|repeater|extender|modem|base station)s?\b"),
    (1, r"\b(?:(?:loud)?speaker|sound~bar)s?\b"),
    (2, r"\b(?:head~set|head~phone|ear~phone|ear~bud)s?\b"),
    (3, r"\b(?:mouse|keyboard|game~pad)s?\b"),
    (4, r"\b(?:camera|door~bell|baby monitor)s?\b"),
    (5, r"\b(?:(?:smart)?watch|wrist~band|bracelet|fitness tracker)\b"),
    (6, r"\b(?:thermostat|thermometer|smoke (?:alarm|detector))s?\b"),
    (7, r"\b(?:lamp|bulb|luminaire)s?\b"),
    (8, r"\b(?:charger|charging pad|power bank)s?\b"),
    (9, r"\b(?:tablet|laptop|smartphone)s?\b"),
    (10, r"\b(?:door lock|smart lock|padlock)s?\b"),
    (11, r"\b(?:printer|scanner)s?\b"),
    (12, r"\b(?:drone|quadcopter)s?\b"),
    (13, r"\b(?:projector|television)s?\b"),
    (14, r"\b(?:vacuum|lawn ?mower|air purifier|air conditioner|refrigerator|washing machine)s?\b"),
    (15, r"\b(?:smart (?:plug|socket)|wall switch|dimmer)s?\b"),
];

static LABEL_TABLE: LazyLock<Table<Label>> = LazyLock::new(|| Table::new(LABELS));
static LEFTOVER_TABLE: LazyLock<Table<Leftover>> = LazyLock::new(|| Table::new(LEFTOVERS));
static PRODUCT_TABLE: LazyLock<Table<u8>> = LazyLock::new(|| Table::new(PRODUCTS));

patterns! {
    /// In the text as it is printed: a word with digits in it, as models and report numbers are.
    CODE = r"[A-Za-z\d]+(?:[_/.-][A-Za-z\d]+)*";
    /// The codes of rules, modes and channels.
    NO_PRODUCT = r"^(?:rss?|en|iec|kdb|cfr|oet|ieee|ansi|iso|nzs|rps|spr|icnirp|fcc|part|sc|erp|sar|v?ht|e?h[et]|ch|ant|ip|rev|[cdv])-?\d|^[\d.]+[a-z]{0,4}$|^\d+-[a-z]+$|^[a-z]*/|^\d{4}/\d+/e[cu]$";
    /// A cell or a form's value that was never filled in. In the text as it is printed.
    UNFILLED = r"(?m)(?:[:\t] *|^)((?:[A-Z]{0,4}\d{0,4}-)?(?:[Xx]{2,}|[Xx]\.[Xx]{1,3})[Xx/.-]*|\?{2,}|(?i-u:yyyy[/.-]mm[/.-]dd|(?:dd|mm)[/.-](?:mm|dd)[/.-]yy(?:yy)?|(?:20)?\d{0,2}x{0,4}[/.-]xx[/.-]x{2,4}|to be (?:determined|confirmed|defined|added|completed|advised|decided|provided|filled in)))(?: ?(?:dB[a-z]?|[cm]m|mW|MHz))?\.? *(?:\t|$)";

    /// A label's end, before its value.
    pub SEPARATOR = r"^(?:[ .]*:|\.{2,}|\.? *\t|\.? *\n)?[\s:.#…]*(?:is )?";
    /// All that may stand between a label and its date, such as `of test item: from 9 to `.
    pub BEFORE_DATE = r"^[a-z()/ ]{0,32}[\s:.…_-]*(?:(?:on|from|between|until)\s)?(?:(?:[a-z.]+ )?\d{1,2}[a-z. ]{0,12}(?:to|-|\x7e|and) ?)?$";
    pub BETWEEN_DATES = r"^日?\s*(?:to|-+|\x7e|and|until|through|,|&|至)\s*$";
    /// The start of a line or a cell, with a bullet or a number.
    pub LINE_START = r"(?:^|[\t\n])[^a-z\t\n]{0,8}$";
    /// The words before `model` that leave it the product's own.
    pub OWN_QUALIFIER = r"(?:\b(?:the|eut|dut|product|device|equipment|sample|unit|test|tested|main|basic|primary|for|of|their)|[,(;\d]) ?$";
    pub THIS_REPORT = r"\b(?:end of(?: the)?|this|page \d+(?: ?(?:of|/) ?\d+)?\W*)(?: (?:rf|exposure|test|evaluation|mpe))* ?$";
    /// A line that repeats the report's number or the model without a label.
    pub MARGIN = r"\bpage \d+ ?(?:of|/) ?\d+|\bend of (?:[a-z]+ ){0,3}report";
    pub OTHER_PRODUCT = r"\b(?:antenna|ant\b|module|modular|chip|adapt[eo]r|supply|batter|host|support|auxiliar|ancillar|accessor|peripheral|notebook|laptop|cable|probe|analy[sz]er|meter\b|contain|incorporat|integrat|embed|built~in|uses\b|equipped|fitted|previous|original|predecessor|earlier|former|parent|example|e\.g|reference (?:device|model|design))";
    pub OTHER_DOCUMENT = r"\b(?:refer(?:s|red)?\b|see\b|from\b|per\b|according|based|taken|supersed|replac|cancel|withdraw|previous|original|earlier|former|first|initial|related|referenced|source|project|module|template|form\b|grant|certificate|accredit|standard|rss|kdb|calibrat)|\b(?:in|to|of|by|with)(?: [a-z]+){0,3} ?$|\b(?:rf|radio|sar|emc|dts|dss|nii|wi~fi|wlan|bt|ble|bluetooth|lte|antenna|power|\d+\.\d+|part \d+[a-z]?)(?: test)? ?$|\b(?:data|powers?|results?):\s*(?:test )?$";
    pub OTHER_DATE = r"\b(?:previous|original|earlier|first|initial|supersed|replac|module|template|form\b|grant|certificate|accredit|standard|rss|kdb|cfr|guidance|calibrat|revis|antenna|laborator|site\b|facilit|last\b|cal\b|due\b|expir)";
    /// A value that says there is none, or that is the next heading of a table.
    pub NO_VALUE = r"^(?:n/?a\b|none|not |see |refer|same|as |tb[dca]|x{3}|[^a-z\d]|$)|^(?:serial|manufacturer|description|type|version|brand|trade|s/n|gain|frequency|mode|name|number|value|details?|remark|quantity|power)";
    pub VARIANTS = r"\b(?:series|serial model|variant|famil(?:y|ies)|additional|alternat(?:e|ive)|other models?|derived|multi~list|differ|identical|similar|same (?:as|circuit|pcb|hardware|radio)|also (?:cover|appl|sold|market|valid)|cover(?:s|ed)|represent|marketed|sold as|marketing name|trade name)";
    /// The labels of codes that may look like the model and need not be it.
    pub NO_MODEL = r"\b(?:[hf]vin|pmn|version|firmware|serial|s/n|sample|part n|p/n)";
    /// A model with wildcards stands for a series. In the text as it is printed.
    pub WILDCARD = r"[Xx]{2}|\d[x*]";

    pub NUMBERED_TITLE = r"^\d{1,2}(?:\.\d{1,2})*\.?\s+[a-z][^:\t\d]{2,60}$";
    /// The titles of sections about other equipment and other documents.
    pub OTHER_TITLE = r"\b(?:support|auxiliar|ancillar|accessor|peripheral|adapt[eo]r|antenna|module|host|batter|(?:test|measur[a-z]+) (?:equipment|system|setup)|equipment (?:list|used)|instrument|calibrat|revis|history|amendment|change (?:log|record)|references|referenced|related|accredit|facilit|label)";
    pub OWN_TITLE = r"exposure|\bmpe\b|test report|under test";
    /// In the headings of a table that lists things other than the product.
    pub LIST_HEADING = r"serial|s/n|manufacturer|supplier|gain|\bcal|\brev";

    pub CALIBRATION = r"\bcal(?:\b|ibrat)|\brecal|\bdue date|(?:instrument|equipment).*\tdue\b|\bvalid (?:until|to|thr)|\bexpiry";
    pub DUE = r"\bdue\b|\bnext\b|\bvalid|\buntil\b|\bexpir|\brecal";
    pub LAST = r"\blast\b|(?:^|\t)(?:cal(?:ibration|\.)? date|date of cal|calibrated(?: on)?(?:\t|$))";
    pub INTERVAL = r"\b(\d{1,2}|one|two|three) ?(years?|yrs?|months?)\b";

    pub CONCLUSION = r"\b(?:complies|(?:is|was|are) (?:[a-z]+ ){0,2}(?:compliant|in compliance|to comply|to meet)|conforms|meets|satisfies|fulfil+s|passes|qualifies|(?:is|are) (?:therefore )?(?:exempt|excluded))\b";
    /// A conclusion in which the product may stand anywhere.
    pub LOOSE_CONCLUSION = r"\bcompliance of\b|\b(?:evaluation|sar test[a-z]*) is (?:not )?(?:required|needed|necessary) for\b";
    /// The words before a code that make it a product's.
    pub BEFORE_PRODUCT = r"(?:^|\b(?:the|this|that)\s(?:[a-z-]+\s){0,4}|\b(?:eut|device|product|equipment|type)\W{1,3}|, ?)$";
    pub TUNE_UP = r"\btun(?:e|ing)~up|\btune\b|\b(?:power|production|manufacturing|including|with|plus) (?:[a-z]+ )?toleran|\b(?:target|rated|nominal|declared)\b[^.\n\t]{0,30}(?:power|eirp|erp)|power[^.\n\t]{0,30}\b(?:declared|rated)";
    pub MEASURED_POWER = r"\bmeas(?:ured|\.) (?:[a-z.]+ ){0,3}power|\bpower(?: is| was|,)? \(?measured";
    pub MAXIMUM_POWER = r"\b(?:max(?:imum|\.)?|highest|worst~case) (?:[a-z.-]+ ){0,4}(?:power|eirp|erp|e\.i\.r\.p)";
    pub WORST_CASE_ONLY = r"\bworst\b|\bonly the (?:[a-z]+ ){0,3}(?:highest|max)|receive~only|\bdisabled\b|\bnot (?:used|enabled|supported|activated)|separate report|another report";
    /// The edition, in a citation of KDB 447498 D01 before v06.
    pub OLD_KDB = r"447498[ _]*d01[a-z ]{0,40}?(v0[1-5](?:r0\d)?)";
}

pub fn labels(lower: &str) -> impl Iterator<Item = (Label, Range<usize>)> + '_ {
    LABEL_TABLE.find(lower).map(|(label, bytes)| {
        // `Report` alone may be the start of `Report date`.
        let is_date = label == Label::DocumentNumber && lower[bytes.end..].starts_with(" date");
        if is_date {
            (Label::Date(Event::Issued), bytes.start..bytes.end + " date".len())
        } else {
            (label, bytes)
        }
    })
}

pub fn leftovers(text: &str) -> Vec<(Leftover, Range<usize>)> {
    let unfilled = UNFILLED
        .captures_iter(text)
        .filter_map(|groups| Some((Leftover::Placeholder, groups.get(1)?.range())));
    // `[name](address)` is a link.
    LEFTOVER_TABLE
        .find(text)
        .filter(|(_, bytes)| !text[bytes.end..].starts_with('('))
        .chain(unfilled)
        .collect()
}

/// The kinds of product that a text names.
pub fn products(lower: &str) -> impl Iterator<Item = (u8, Range<usize>)> + '_ {
    PRODUCT_TABLE.find(lower)
}

/// The words with a digit that are long enough to tell one product or report from another.
pub fn codes(text: &str) -> impl Iterator<Item = Range<usize>> + '_ {
    const SHORTEST: usize = 3;
    let is_code = |word: &str| word.len() >= SHORTEST && word.contains(|c: char| c.is_ascii_digit());
    CODE.find_iter(text).filter(move |word| is_code(word.as_str())).map(|word| word.range())
}

/// Whether a code may be a product's, as against that of a rule, a radio or a quantity.
pub fn may_name_product(code: &str) -> bool {
    code.contains(|c: char| c.is_ascii_uppercase())
        && !NO_PRODUCT.is_match(&code.to_ascii_lowercase())
        && Radio::read(code).possible_bands().is_empty()
}
