//! What a report says of radios that transmit together, and their sum.

use fastrand::Rng;

use super::calculation::{Calculation, Summation};
use super::device::Device;
use super::figure::Quantity;
use super::pick;
use super::vocabulary::{Brackets, label};
use crate::typeset::{Block, Table};

pub fn section(rng: &mut Rng, device: &Device, calculation: &Calculation) -> Vec<Block> {
    let names = |is_simultaneous| -> Vec<_> {
        let radios = device.radios.iter().filter(|radio| radio.is_simultaneous == is_simultaneous);
        radios.map(|radio| radio.technology.name).collect()
    };
    let (together, alone) = (names(true), names(false));
    let Some((last, others)) = together.split_last() else {
        let statements = [
            "The radios cannot transmit simultaneously.",
            "The radios never transmit at the same time.",
            "Simultaneous transmission is not supported.",
        ];
        return Vec::from_iter(
            (alone.len() > 1).then(|| Block::Lines(vec![pick(rng, &statements).to_owned()])),
        );
    };
    let ability = pick(
        rng,
        &["can transmit simultaneously", "can transmit at the same time", "may operate simultaneously"],
    );
    let mut lines = vec![format!("{} and {last} {ability}.", others.join(", "))];
    lines.extend(alone.iter().map(|name| format!("{name} never transmits together with another radio.")));
    let mut blocks = vec![Block::Heading("Simultaneous transmission".to_owned()), Block::Lines(lines)];
    blocks.extend(calculation.summation.iter().map(|summation| sum(rng, summation, calculation)));
    blocks
}

/// As an equation, a sentence, a row or a column.
fn sum(rng: &mut Rng, Summation { terms, total, limit }: &Summation, calculation: &Calculation) -> Block {
    let name = label(rng, Quantity::Sum, calculation);
    let term_name = label(rng, terms[0].1.quantity, calculation);
    let brackets = Brackets::random(rng);
    let with_unit = |label: &str| brackets.join(label, total.unit);
    let radios = terms.iter().map(|(radio, _)| *radio).collect::<Vec<_>>().join(" + ");
    match rng.u8(..4) {
        0 => {
            let terms: Vec<_> = terms.iter().map(|(_, term)| term.with_unit()).collect();
            let (terms, total, limit) = (terms.join(" + "), total.with_unit(), limit.with_unit());
            Block::Lines(vec![format!("{name} = {terms} = {total} {} {limit}", pick(rng, &["<", "≤"]))])
        }
        1 => {
            let (name, total, limit) = (
                name.replacen("Sum", "sum", 1).replacen("Total", "total", 1),
                total.with_unit(),
                limit.with_unit(),
            );
            Block::Lines(vec![format!("For {radios}, the {name} is {total}. The limit is {limit}.")])
        }
        2 => {
            let columns = terms.iter().map(|(radio, term)| (format!("{radio} {term_name}"), term));
            let columns = columns.chain([(name.to_owned(), total), ("Limit".to_owned(), limit)]);
            let (heading, row): (Vec<_>, _) =
                columns.map(|(label, figure)| (with_unit(&label), figure.printed())).unzip();
            Block::Table(Table::under(&heading, [row]))
        }
        _ => {
            let entries =
                terms.iter().map(|(radio, term)| (*radio, term)).chain([(name, total), ("Limit", limit)]);
            let rows = entries.map(|(label, figure)| vec![label.to_owned(), figure.printed()]);
            Block::Table(Table::under(&["Radio".to_owned(), with_unit(term_name)], rows))
        }
    }
}
