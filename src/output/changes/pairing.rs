//! Finds each item of one revision in the other by its content, since pages and lines move.

use std::collections::{HashMap, VecDeque};

use crate::audit::Location;

/// What an item can be recognised by.
pub(super) struct Traits {
    kind: String,
    printed: String,
    /// The words and figures of its line.
    row: String,
    /// The first two of them, which usually name the mode and channel.
    lead: String,
    /// The line without its figures.
    letters: String,
}

impl Traits {
    pub fn of(kind: &str, printed: &str, location: &Location) -> Self {
        let words = || location.excerpt.split([' ', '\t', '|']).filter(|word| !word.is_empty());
        Self {
            kind: kind.to_owned(),
            printed: printed.to_owned(),
            row: words().collect(),
            lead: words().take(2).collect(),
            letters: location.excerpt.chars().filter(|character| character.is_alphabetic()).collect(),
        }
    }
}

/// What two items of one kind must share, from the surest sign to the weakest.
const SIGNS: [fn(&Traits) -> [&str; 2]; 6] = [
    |item| [&item.printed, &item.row],
    |item| [&item.printed, &item.lead],
    |item| [&item.lead, &item.letters],
    |item| [&item.printed, &item.letters],
    |item| [&item.printed, ""],
    |item| [&item.letters, ""],
];

/// Every new item with its old self, if it has one, and then the old items that are left.
pub(super) fn pair<'a, T>(
    old: &'a [T],
    new: &'a [T],
    traits: impl Fn(&T) -> Traits,
) -> Vec<(Option<&'a T>, Option<&'a T>)> {
    let [old_traits, new_traits] = [old, new].map(|items| items.iter().map(&traits).collect::<Vec<_>>());
    let mut unpaired: Vec<_> = old.iter().map(Some).collect();
    let mut pairs: Vec<_> = new.iter().map(|item| (None, Some(item))).collect();
    for sign in SIGNS {
        let mut waiting: HashMap<_, VecDeque<usize>> = HashMap::new();
        for (index, item) in old_traits.iter().enumerate().filter(|(index, _)| unpaired[*index].is_some()) {
            waiting.entry((&item.kind, sign(item))).or_default().push_back(index);
        }
        for ((partner, _), item) in
            pairs.iter_mut().zip(&new_traits).filter(|((partner, _), _)| partner.is_none())
        {
            let index = waiting.get_mut(&(&item.kind, sign(item))).and_then(VecDeque::pop_front);
            *partner = index.and_then(|index| unpaired[index].take());
        }
    }
    pairs.extend(unpaired.into_iter().flatten().map(|item| (Some(item), None)));
    pairs
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::output::examples::at;

    #[test]
    fn an_inserted_row_does_not_shift_the_others() {
        let old = ["BLE 2402 1.1", "BLE 2480 1.3"];
        let new = ["BLE 2402 1.1", "BLE 2440 1.2", "BLE 2480 1.4"];
        let pairs = pair(&old, &new, |row| Traits::of("power", &row[9..], &at(1, 1, row, &row[9..])));
        assert_eq!(
            pairs,
            [(Some(&old[0]), Some(&new[0])), (None, Some(&new[1])), (Some(&old[1]), Some(&new[2]))]
        );
    }
}
