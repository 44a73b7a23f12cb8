//! The rules that a report cites.

use crate::document::Span;
use crate::lex::{Statements, Topic};
use crate::standards::Standard::{self, *};
use crate::standards::{Authority, Route};

#[derive(Debug, Clone, Default)]
pub struct Citations {
    pub standards: Vec<Standard>,
    pub authorities: Vec<Authority>,
    /// The routes of 47 CFR 1.1307(b)(3) that it names.
    pub routes: Vec<Route>,
    /// Every citation in reading order, and whether it stands in a heading.
    places: Vec<(Span, Authority, bool)>,
}

impl Citations {
    pub(super) fn of(statements: &Statements) -> Self {
        let mut citations = Self::default();
        for mention in &statements.mentions {
            let (standard, authority) = match mention.topic {
                Topic::Cites(standard) => (Some(standard), standard.authority()),
                Topic::D04 => (Some(FccExemption), Authority::Fcc),
                Topic::Names(authority) | Topic::Addresses(authority) => (None, authority),
                _ => continue,
            };
            citations.standards.extend(standard.filter(|standard| !citations.cites(*standard)));
            citations.authorities.extend((!citations.authorities.contains(&authority)).then_some(authority));
            citations.places.push((mention.span, authority, mention.in_heading));
        }
        // The formula 60/f cites an old edition only if no later one is named.
        let printed =
            |standard| statements.about(Topic::Cites(standard)).map(|own| own.printed.to_ascii_lowercase());
        if printed(Kdb447498).any(|name| name.ends_with("v05") || name.ends_with("v06"))
            && printed(FccSuperseded).all(|name| name.starts_with("60"))
        {
            citations.standards.retain(|standard| *standard != FccSuperseded);
        }
        let is_taken = |route: &Route| statements.about(Topic::Takes(*route)).next().is_some();
        citations.routes = [Route::SarBased, Route::MpeBased].into_iter().filter(is_taken).collect();
        citations
    }

    /// The authority that the heading above a place names alone.
    pub fn heading_authority(&self, span: Span) -> Option<Authority> {
        self.section(span).filter(|(_, in_heading)| *in_heading).map(|(authority, _)| authority)
    }

    pub fn cites(&self, standard: Standard) -> bool {
        self.standards.contains(&standard)
    }

    /// Whether a report with these citations can mean this edition.
    pub fn admits(&self, standard: Standard) -> bool {
        let names = |authority| self.authorities.is_empty() || self.authorities.contains(&authority);
        let is_edition_open = |editions: &[Standard]| !editions.iter().any(|edition| self.cites(*edition));
        match standard {
            _ if self.cites(standard) => true,
            Rss102Issue4 | Rss102Issue5 | Rss102Issue6 => {
                names(Authority::Ised) && is_edition_open(&[Rss102Issue4, Rss102Issue5, Rss102Issue6])
            }
            Icnirp2020 => names(Authority::Europe) && is_edition_open(&[Icnirp1998]),
            En62311 | En62479 | Icnirp1998 => names(Authority::Europe) || self.cites(AsNzs2772),
            _ => names(standard.authority()),
        }
    }

    /// The authority of the section that a place is in: that of the last citation before it.
    pub fn section(&self, span: Span) -> Option<(Authority, bool)> {
        let before = &self.places[..self.places.partition_point(|(at, ..)| *at < span)];
        let (last, authority, in_heading) = *before.last()?;
        let is_alone = before
            .iter()
            .rev()
            .take_while(|(at, ..)| at.start.line + 1 >= last.start.line)
            .all(|(_, other, _)| *other == authority);
        is_alone.then_some((authority, in_heading))
    }
}
