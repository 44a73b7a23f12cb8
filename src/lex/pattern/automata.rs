//! The automata of `regex-automata`, each built only when a search needs it.
//!
//! `regex::Regex` builds them all at once, with literal filters and Unicode tables. That took 40% of the audit
//! of a short report, and most patterns never match in it.

use std::ops::Range;
use std::sync::OnceLock;

use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::pool::Pool;
use regex_automata::{Anchored, HalfMatch, Input, MatchKind};
use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Hir, Look};

pub struct Automata {
    /// Empty if one of the patterns is not valid, which their tests rule out.
    patterns: Vec<Hir>,
    /// Every match ends where the text does, so the search starts there.
    ends_text: bool,
    /// Finds where a match ends.
    forward: OnceLock<Option<Scanner>>,
    /// Finds where it starts.
    backward: OnceLock<Option<Scanner>>,
    groups: OnceLock<Option<PikeVM>>,
}

type NewCache = Box<dyn Fn() -> Cache + Send + Sync>;

struct Scanner {
    dfa: DFA,
    caches: Pool<Cache, NewCache>,
}

/// Spells out `~`, and makes alternatives of the characters in a class that are longer than a byte.
fn spelled_out(pattern: &str) -> String {
    let (mut spelled, mut rest) = (String::new(), pattern);
    while let Some(open) = find_unescaped(rest, '[') {
        let Some(length) = find_unescaped(&rest[open..], ']') else { break };
        let class = &rest[open..=open + length];
        spelled += &rest[..open];
        if class.is_ascii() {
            spelled += class;
        } else {
            let (narrow, wide): (String, String) = class.chars().partition(char::is_ascii);
            let alternatives = wide.chars().map(String::from).chain((narrow != "[]").then_some(narrow));
            debug_assert!(!class.starts_with("[^"));
            spelled += &format!("(?:{})", alternatives.collect::<Vec<_>>().join("|"));
        }
        rest = &rest[open + class.len()..];
    }
    (spelled + rest).replace('~', r"[\s-]*")
}

fn find_unescaped(text: &str, wanted: char) -> Option<usize> {
    text.match_indices(wanted).map(|(at, _)| at).find(|at| !text[..*at].ends_with('\\'))
}

impl Automata {
    pub fn new<'a>(patterns: impl IntoIterator<Item = &'a str>) -> Self {
        let parse = |pattern| {
            ParserBuilder::new().unicode(false).utf8(false).build().parse(&spelled_out(pattern)).ok()
        };
        let patterns: Vec<_> = patterns.into_iter().map(parse).collect::<Option<_>>().unwrap_or_default();
        let ends_text = patterns.iter().all(|own| own.properties().look_set_suffix().contains(Look::End));
        let (forward, backward, groups) = Default::default();
        Self { patterns, ends_text, forward, backward, groups }
    }

    pub fn is_valid(&self) -> bool {
        !self.patterns.is_empty()
    }

    fn nfa(&self, config: thompson::Config) -> Option<thompson::NFA> {
        thompson::Compiler::new().configure(config.utf8(false)).build_many_from_hir(&self.patterns).ok()
    }

    fn scanner(&self, is_backward: bool) -> Option<&Scanner> {
        let build = || {
            let nfa =
                self.nfa(thompson::Config::new().which_captures(WhichCaptures::None).reverse(is_backward))?;
            let kind = if is_backward { MatchKind::All } else { MatchKind::LeftmostFirst };
            let dfa = DFA::builder().configure(DFA::config().match_kind(kind)).build_from_nfa(nfa).ok()?;
            let model = dfa.clone();
            Some(Scanner { dfa, caches: Pool::new(Box::new(move || model.create_cache())) })
        };
        if is_backward { &self.backward } else { &self.forward }.get_or_init(build).as_ref()
    }

    fn end(&self, input: &Input) -> Option<HalfMatch> {
        let Scanner { dfa, caches } = self.scanner(false)?;
        dfa.try_search_fwd(&mut caches.get(), input).ok()?
    }

    /// Of a match that ends where the input does.
    fn start(&self, input: Input) -> Option<usize> {
        let Scanner { dfa, caches } = self.scanner(true)?;
        Some(dfa.try_search_rev(&mut caches.get(), &input.anchored(Anchored::Yes)).ok()??.offset())
    }

    pub fn is_match(&self, text: &str) -> bool {
        let input = Input::new(text).earliest(true);
        if self.ends_text { self.start(input).is_some() } else { self.end(&input).is_some() }
    }

    /// The matches that do not overlap, each with the index of its pattern.
    pub fn matches(&self, text: &str) -> impl Iterator<Item = (usize, Range<usize>)> {
        let mut from = 0;
        std::iter::from_fn(move || {
            let rest = (from <= text.len()).then(|| Input::new(text).range(from..))?;
            let found = self.end(&rest)?;
            let (index, end) = (found.pattern().as_usize(), found.offset());
            let starts_text = self.patterns[index].properties().look_set_prefix().contains(Look::Start);
            let start = if starts_text { 0 } else { self.start(rest.range(from..end))? };
            from = end + usize::from(start == end);
            Some((index, start..end))
        })
    }

    /// The groups of a match, the whole of it first.
    pub fn groups(&self, text: &str, bytes: Range<usize>) -> impl Iterator<Item = Option<Range<usize>>> {
        let finder =
            self.groups.get_or_init(|| PikeVM::new_from_nfa(self.nfa(thompson::Config::new())?).ok());
        finder.iter().flat_map(move |finder| {
            let (input, mut groups) = (Input::new(text).range(bytes.clone()), finder.create_captures());
            finder.search(&mut finder.create_cache(), &input.anchored(Anchored::Yes), &mut groups);
            (0..groups.group_len()).map(move |index| Some(groups.get_group(index)?.range()))
        })
    }
}
