//! What a sentence claims: a conclusion, which radios transmit together, or how the device is used.

use std::ops::Range;

use super::pattern::patterns;
use super::statements::{BodyPosition, Topic};
use crate::lex::pattern::Pattern;

patterns! {
    SENTENCE_END = r"[.!;]\s+|[。•]|\n\n|\n[A-Z\d]";
    ABBREVIATION = r"\b(?:[A-Za-z]|[Mm]ax|[Mm]in|[Aa]nt|[Ff]req|No|approx)$";
    CLAUSE_END = r", so\b|\b(?:but|however|therefore|hence|thus|whereas|except|although|because|since)\b";
    /// Starts a phrase whose negation does not reach back: `at the same time, without beamforming`.
    NEGATED_PHRASE = r",\s+(?:with\s+)?no\s+[a-z]|\swithout\s";
    NEGATION = r"\b(?:excluded by|prevented|impossible|no|not|non|none|never|neither|nor|cannot|unable|without|n/a)\b|n['’]t\b";
    /// The wording of a rule or a question, as against a statement about the device.
    CONDITION = r"\b(?:if|when|whenever|unless|whether|provided|as long as|in case|otherwise|devices|which exceed|that exceed)\b|\?";

    COMPLIES = r"\b(?:compl(?:y|ies|ied|iant|iance)|conforms?|me(?:et|ets|t)|satisf|fulfil|pass(?:es|ed)?\b|(?:within|below) the)";
    EXEMPT = r"\b(?:is|are|be)\s+(?:[a-z]+\s+)?(?:exempt|excluded)|qualifies for";
    EVALUATION_REQUIRED = r"\b(?:sar|routine|further|full)\b[^\t]{0,40}?\b(?:is|are|was|were|been)\s+(?:[a-z]+\s+)?(?:required|needed|necessary|measured|performed|tested|carried out)|\b(?:see|refer|in|to)\b[^\t]{0,30}\bsar\s+(?:test\s+)?report|\b(?:requires?|needs?)\s+(?:an?\s+)?sar\b";
    EXCEEDS = r"\bexceeds\b|\b(?:is|are)\s+(?:above|over|higher than|greater than)\s+the\b[^\t]{0,30}(?:limit|threshold)|\bfails\b";
    NOT_MET = r"\bnot\s+(?:be\s+)?(?:compl(?:y|iant)|me(?:et|t)\b|exempt|excluded|satisf)|\bnon~compliant";
    ACCESS = r"potential(?:ly)?~hazard|restrict[a-z]*\s+access|access\b.{0,60}(?:restricted|prevented|controlled)|not\s+(?:be\s+)?accessible|inaccessible|\bfenc(?:e|ing)";

    SIMULTANEOUS = r"simultan|\bco~locat|collocat|contempora|(?:at|in)\s+(?:the\s+)?same\s+(?:time|moment|instant)|concurrent|parallel\s+(?:transmi|operat)|(?:transmit|work|operat|run|active|used?|\bair|\bon\b|send|radiat)[a-z]*\s+(?:together|in parallel)|\bco~transmi|\bat once\b";
    /// Says at which times the radios are on together, and leaves no doubt that they are.
    TOGETHER_WHEN = r"(?:together|simultaneously|concurrently|same time|at once)\s+when";
    IN_TURN = r"\bat\s+(?:a|any|one)\s+(?:one\s+|given\s+)?(?:time|moment|instant)|time~(?:division|shar|multiplex)|\bin turn\b|mutually exclusive|alternately";
    FOREIGN_TRANSMITTER = r"any\s+other\s+(?:antenna|transmitter)";
    ALL_RADIOS = r"\b(?:all|every|both|two|three|four|radios|sources|transmitters|modules|device|product|eut)\b.{0,60}\b(?:can|may|could|will|do|are|is possible|supports?|transmits?|operates?|works?|emit)\b|[:\t]\s*(?:☒\s*)?(?:yes|support)";
    METHOD = r"\b(?:shall|must|appl(?:y|ies|icable)|sum|ratios?|formula|kdb|consider|determin|exclusion|exemption)";

    HEAD = r"\b(?:head~(?:set|phone|worn|mounted)|ear~(?:bud|phone|piece)|in-ear|hearing aid|glasses|helmet|(?:worn|used|held|sits?)\s+(?:[a-z]+\s+){1,2}the\s+(?:head|ears?|face)\b)";
    TRUNK = r"\b(?:(?:worn|carried|clipped|attached)\s+(?:[a-z]+\s+){1,2}(?:the|a)\s+(?:user's\s+)?(?:chest|body|torso|waist|belt|neck|trunk|shirt|clothing|collar)|(?:rests?|lies|sits)\s+(?:against|on)\s+the\s+(?:chest|torso|trunk)|neck~(?:cord|strap|lace|band)|pocket|lanyard|pendant|(?:[:\t]|is an?)\s*body~worn)";
    LIMB = r"\b(?:wrist|ankle|watch\b|smartwatch|hand~held|in\s+the\s+hand|finger|limb~worn|(?:extremity|limbs?)\s+(?:use\s+)?only)";
    IMPLANT = r"\bimplant";
    NOT_THIS_DEVICE = r"limit|threshold|\b10?~g\b|factor|such as|e\.g|interfer|pacemaker|\bjack\b|\bport\b|extremities";

    AVERAGING = r"duty|of\s+the\s+time|averag";
    USAGE = r"typical(?:ly)?\s+use|\busers?\b.{0,30}(?:expected|typically|normally|usually|on average|rarely)|\busage\b|\bhabits?\b|(?:normal|expected|everyday|average)\s+use|(?:per|an?|each)\s+(?:day|hour)|\bdaily\b|most\s+(?:users|people)|survey";
    PEOPLE = r"\b(?:users?|owners?|households?|customers?|consumers?|people|operators?|wearers?|riders?|drivers?|patients?|players?|workers?|talks|speaks|famil(?:y|ies))\b";
    HABIT = r"\b(?:expect|typical|normal|usual|estimat|assum|anticipat|likely|rarely|seldom|in practice)";
    SOURCE_BASED = r"protocol|firmware|hardware|software|timer|regulat|inherent|push~to~talk|\bptt\b";
    ACTIVE_SLOTS = r"\b([1-8])(?: of (?:the )?(?:8|eight))?~(?:tx|ul|up(?:link)?)?~(?:time)?~slot";
    UPLINK_SLOTS = r"\b([1-8])(?: of (?:the )?(?:8|eight))?~(?:tx|ul|uplink)\b";
    FULL_POWER = r"\b(?:no|without)\s+(?:(?:any|power|multislot)\s+)*(?:reduction|back~off)|slots\s+at\s+(?:full|the same)\s+power";
    CARRIER_COUNT = r"\b(two|three|four|eight|[2-8])\s+(?:[a-z]+\s+)?carriers\b|(?:^|\n)carriers[a-z ]*[:\t]\s*([2-8])\b";
    SELECTS = r"\b(?:user|owner|operator|installer|customer)s?\s+(?:may|can)\s+(?:select|switch|choose|set|raise|increase)";
    IN_EVERY_BAND = r"(?:power|dbm)\b.{0,50}\b(?:every|all)\s+(?:[a-z]+\s+){0,3}bands?\b";
    CORRELATED = r"\bbeam~form|\bcorrelated";
    CHAINS = r"\b(?:both|all|two|three|four)\s+(?:[a-z]+\s+)?(?:chains|antennas|ports)\b|\bchains\b|\b(?:chain|ant(?:enna)?|port)~[\dab]\s*(?:and|&)\s*(?:chain|ant(?:enna)?|port)~[\dab]\b";
    ANTENNA_COUNT = r"\b(two|three|four|eight|[2348])\s+(?:[a-z]+\s+)?(?:antennas|chains)\b";
    UNCORRELATED = r"uncorrelated|not correlated|\bcdd\b|cyclic delay";

    SEPARATION = r"\d\s*(?:mm|cm|m|meters?|metres?|inch(?:es)?|ft|feet)\b";
    INSTRUCTION = r"\b(?:keep|kept|(?:must|should|shall|to) (?:stay|remain|stand)|maintain|installed|install|manual|instruct|told|tells|no closer|used at|as close as|as near as|closest|nearest)|(?:^|\n)[a-z. ]{0,20}(?:separation|distance)[a-z ]{0,30}(?:[:\t]|\.\.\.)";
    PERSON = r"\b(?:(?:any|no)?body|persons?|users?|operators?|head|people|public|anyone|skin|torso|chest|wearer|occupants?|staff|passengers?|bystanders?)\b";
    FROM_A_THING = r"\b(?:from|and|to|above)\s+(?:[a-z]+\s+){0,2}(?:metal|walls?|ceiling|floor|shel[fv]|other\s+(?:antenna|equipment|transmitter))";
    APART = r"\d\s*[cm]?m\s+(?:\([^)]*\)\s+)?(?:or (?:more|f[au]rther)\s+)?(?:away\s+)?(?:from|to|off|between)\s|\b(?:distance|separation|spacing|gap)\b";
    DEFINITION = r"\b(?:defined|definition|means|generally|normally|(?:within|less than)\s+(?:[a-z]+\s+){0,4}\d|or less|threshold|\bsite\b|chamber|measur|probe)|[<≤]";
    /// A rule says so of the distances that it is for, and a conclusion of those at which the device complies.
    BEYOND = r"\b(?:beyond|greater than|more than)\b";
    CLAUSE = r"\b(?:section|clause)\s+\d|§";
}

/// The sentences of a text. A line that opens with a capital after a short line starts another.
pub fn sentences(text: &str) -> Vec<Range<usize>> {
    /// A line of running text is longer.
    const SHORT_LINE: usize = 60;
    let (mut found, mut start) = (Vec::new(), 0);
    for stop in SENTENCE_END.find_iter(text) {
        let before = &text[start.min(stop.start())..stop.start()];
        let (ends, next) = match stop.as_str().as_bytes() {
            [b'.', ..] => (!ABBREVIATION.is_match(before) || stop.as_str().contains("\n\n"), stop.end()),
            [b'\n', second] if *second != b'\n' => {
                (before.rsplit('\n').next().is_some_and(|line| line.len() < SHORT_LINE), stop.start() + 1)
            }
            _ => (true, stop.end()),
        };
        if ends {
            found.push(start..start + before.len());
            start = next;
        }
    }
    found.push(start..text.len());
    found
}

/// Each claim with the bytes of the clause that makes it. `lower` is `text` in lower case.
pub(super) fn claims(text: &str, lower: &str) -> Vec<(Topic, Range<usize>)> {
    let mut found = Vec::new();
    for bytes in sentences(text) {
        let sentence = &lower[bytes.clone()];
        let is_conditional = CONDITION.is_match(sentence);
        found.extend(of_sentence(sentence).map(|topic| (topic, bytes.clone())));
        for clause in CLAUSE_END.split(sentence).flat_map(phrases) {
            let start = nom::Offset::offset(lower, clause);
            found.extend(of_clause(clause, is_conditional).map(|topic| (topic, start..start + clause.len())));
        }
    }
    found
}

fn phrases(clause: &str) -> impl Iterator<Item = &str> {
    let (own, negated) =
        clause.split_at(NEGATED_PHRASE.find(clause).map_or(clause.len(), |found| found.start()));
    [own, negated].into_iter().filter(|phrase| !phrase.is_empty())
}

fn holding<const N: usize>(claims: [(bool, Topic); N]) -> impl Iterator<Item = Topic> {
    claims.into_iter().filter(|(holds, _)| *holds).map(|(_, topic)| topic)
}

fn of_sentence(sentence: &str) -> impl Iterator<Item = Topic> {
    let has = |pattern: &Pattern| pattern.is_match(sentence);
    let is_habit = || has(&USAGE) || has(&PEOPLE) && has(&HABIT);
    let is_denied = || NEGATION.is_match(&sentence.replace("no more than", ""));
    let slots = sentence.contains("slot").then(|| UPLINK_SLOTS.captures(sentence)?[1].parse().ok()).flatten();
    let carriers = sentence.contains("carriers").then(|| count_in(sentence, &CARRIER_COUNT)).flatten();
    let is_for_users = || {
        if has(&BEYOND) {
            has(&COMPLIES) && !has(&METHOD) && !has(&CLAUSE)
        } else {
            has(&COMPLIES) || has(&INSTRUCTION) || has(&APART) && has(&PERSON) && !has(&CONDITION)
        }
    };
    holding([
        (
            (has(&AVERAGING) || sentence.contains('%') && has(&HABIT))
                && is_habit()
                && !has(&SOURCE_BASED)
                && !is_denied(),
            Topic::DutyFromUsage,
        ),
        (
            has(&SEPARATION) && is_for_users() && !has(&DEFINITION) && (has(&PERSON) || !has(&FROM_A_THING)),
            Topic::Separation,
        ),
        (has(&ACCESS), Topic::RestrictedAccess),
        (slots.is_some(), Topic::UplinkSlots(slots.unwrap_or(1))),
        (carriers.is_some() && !is_denied(), Topic::Carriers(carriers.unwrap_or(1))),
        (has(&FULL_POWER), Topic::NoBackOff),
        (sentence.contains("dbm") && has(&SELECTS) && !is_denied(), Topic::PowerIsSelectable),
        (has(&IN_EVERY_BAND) && !is_denied(), Topic::SamePowerInAllBands),
    ])
}

/// The 4 of `4 Tx slots` or `4 of 8 uplink slots`, in lower case.
pub fn active_slots(lower: &str) -> Option<u8> {
    ACTIVE_SLOTS.captures(lower)?.get(1)?.as_str().parse().ok()
}

fn count_in(clause: &str, pattern: &Pattern) -> Option<u8> {
    let count = pattern.captures(clause)?.iter().skip(1).flatten().next()?.as_str();
    let spelled = [("two", 2), ("three", 3), ("four", 4), ("eight", 8)];
    spelled.iter().find(|(word, _)| *word == count).map(|(_, count)| *count).or(count.parse().ok())
}

fn of_clause(clause: &str, is_conditional: bool) -> impl Iterator<Item = Topic> {
    let has = |pattern: &Pattern| pattern.is_match(clause);
    let is_negated = NEGATION.is_match(&clause.replace("not correlated", ""));
    let is_affirmed = !is_negated && !is_conditional;
    let names_evaluation = !is_conditional && has(&EVALUATION_REQUIRED);
    let is_simultaneous = has(&SIMULTANEOUS) && !has(&FOREIGN_TRANSMITTER);
    let is_correlated = is_affirmed && has(&CORRELATED) && !has(&UNCORRELATED);
    let count = is_correlated.then(|| count_in(clause, &ANTENNA_COUNT)).flatten();
    let worn = |pattern: &Pattern, position| {
        (is_affirmed && has(pattern) && !has(&NOT_THIS_DEVICE), Topic::Worn(position))
    };
    holding([
        (!is_negated && has(&COMPLIES), Topic::Complies),
        ((is_affirmed && has(&EXEMPT)) || (names_evaluation && is_negated), Topic::Exempt),
        (names_evaluation && !is_negated, Topic::NeedsEvaluation),
        ((is_affirmed && has(&EXCEEDS)) || (!is_conditional && has(&NOT_MET)), Topic::Exceeded),
        (is_simultaneous || has(&IN_TURN), Topic::Simultaneous),
        (!is_negated && !has(&IN_TURN) && (is_simultaneous || clause.contains('+')), Topic::Together),
        (
            (is_affirmed || !is_negated && has(&TOGETHER_WHEN))
                && is_simultaneous
                && has(&ALL_RADIOS)
                && !has(&METHOD)
                && !clause.contains("chains"),
            Topic::AllTogether,
        ),
        ((is_negated && (is_simultaneous || clause.contains('+'))) || has(&IN_TURN), Topic::Apart),
        worn(&HEAD, BodyPosition::Head),
        worn(&TRUNK, BodyPosition::Trunk),
        worn(&LIMB, BodyPosition::Limb),
        worn(&IMPLANT, BodyPosition::Implanted),
        (is_affirmed && (is_simultaneous || clause.contains("mimo")) && has(&CHAINS), Topic::ChainsTogether),
        (is_correlated, Topic::Correlated),
        (count.is_some(), Topic::CorrelatedAntennas(count.unwrap_or(1))),
        (!is_conditional && (has(&UNCORRELATED) || is_negated && has(&CORRELATED)), Topic::Uncorrelated),
    ])
}
