//! Drops the options that a form leaves unticked, so that they do not count as declared.

use crate::document::Text;
use crate::quantity::Dimension;

pub const TICKED: [char; 7] = ['☒', '☑', '■', '✓', '✔', '⊠', '▣'];
const UNTICKED: [char; 3] = ['☐', '□', '◻'];

fn is_box(character: char) -> bool {
    TICKED.contains(&character) || UNTICKED.contains(&character)
}

pub fn without_unticked(text: &Text) -> Text {
    if !text.as_str().contains(UNTICKED) {
        return text.clone();
    }
    let mut kept = Text::default();
    let mut start = 0;
    for line in text.as_str().split_inclusive('\n') {
        let boxes: Vec<_> = line.match_indices(is_box).collect();
        // Boxes stand before their options, unless the line ends in one.
        let trails = line.trim_end().ends_with(is_box);
        let mut edges: Vec<_> =
            boxes.iter().map(|(at, mark)| if trails { at + mark.len() } else { *at }).collect();
        edges.insert(0, 0);
        edges.push(line.trim_end_matches('\n').len());
        edges.push(line.len());
        // What stands before the first option is the label, and perhaps a value whose unit is ticked.
        if let Some(colon) = line.find(':').filter(|colon| trails && *colon < edges[1]) {
            let options =
                line[colon + 1..].trim_start_matches(|c: char| c.is_ascii_digit() || " \t.".contains(c));
            let is_unit = crate::quantity::unit(options)
                .is_ok_and(|(_, unit)| unit.dimension() != Dimension::Frequency);
            edges.insert(1, if is_unit { line.len() - options.len() } else { colon + 1 });
        }
        for edge in edges.windows(2).filter(|edge| !line[edge[0]..edge[1]].contains(UNTICKED)) {
            kept.append(&text.slice(start + edge[0]..start + edge[1]));
        }
        start += line.len();
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_ticked_options_remain() {
        let kept = |source| without_unticked(&Text::from_source(0, 0, source)).as_str().to_owned();
        assert_eq!(kept("Band: ☐ 5180 MHz ☒ 2402 MHz\n☐ 915 MHz\nGain"), "Band: ☒ 2402 MHz\n\nGain");
        assert_eq!(kept("Mobile □\nPortable ■"), "\nPortable ■");
    }
}
