//! The first stages of table finding: rules into whole edges, and edges into connected groups.

use crate::document::Rect;

/// Edges this close are one border, drawn double or drawn carelessly.
pub const SNAP: f64 = 3.2;

/// A horizontal or a vertical line.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Edge {
    /// Its y if it is horizontal, else its x.
    pub at: f64,
    pub from: f64,
    pub to: f64,
}

#[derive(Debug, Clone, Default)]
pub struct Edges {
    pub horizontal: Vec<Edge>,
    pub vertical: Vec<Edge>,
}

impl Edges {
    /// Joins the pieces in which lines are drawn, dashes and dots too.
    pub fn from_rules(rules: impl IntoIterator<Item = Rect>) -> Self {
        let (mut horizontal, mut vertical) = (Vec::new(), Vec::new());
        for rule in rules {
            // A dot may belong to a line of either direction.
            let is_dot = rule.width().max(rule.height()) < 1.6;
            let (x, y) = rule.center().into();
            if is_dot || rule.width() > rule.height() {
                horizontal.push(Edge { at: y, from: rule.x0, to: rule.x1 });
            }
            if is_dot || rule.width() <= rule.height() {
                vertical.push(Edge { at: x, from: rule.y0, to: rule.y1 });
            }
        }
        Self { horizontal: joined(horizontal), vertical: joined(vertical) }
    }

    /// The groups of edges that cross or touch, and the horizontal edges that meet no other.
    pub fn into_groups(self) -> (Vec<Self>, Vec<Edge>) {
        let count = self.horizontal.len();
        let mut sets = Sets::new(count + self.vertical.len());
        for (index, vertical) in self.vertical.iter().enumerate() {
            let first = self.horizontal.partition_point(|edge| edge.at < vertical.from - SNAP);
            let level = self.horizontal.iter().enumerate().skip(first);
            for (other, edge) in level.take_while(|(_, edge)| edge.at <= vertical.to + SNAP) {
                if edge.from - SNAP <= vertical.at && vertical.at <= edge.to + SNAP {
                    sets.unite(count + index, other);
                }
            }
        }
        let (mut groups, mut lone) = (Vec::new(), Vec::new());
        for members in sets.into_groups() {
            let (horizontal, vertical) = members.split_at(members.partition_point(|&index| index < count));
            let horizontal: Vec<Edge> = horizontal.iter().map(|&index| self.horizontal[index]).collect();
            if vertical.is_empty() {
                lone.extend(horizontal);
            } else if !horizontal.is_empty() {
                let vertical = vertical.iter().map(|&index| self.vertical[index - count]).collect();
                groups.push(Self { horizontal, vertical });
            }
        }
        (groups, lone)
    }
}

/// Sorted by position.
fn joined(mut pieces: Vec<Edge>) -> Vec<Edge> {
    pieces.sort_by(|a, b| a.at.total_cmp(&b.at));
    let mut edges: Vec<Edge> = Vec::new();
    let mut rest = &mut pieces[..];
    while let Some(&Edge { at, .. }) = rest.first() {
        let (level, further) = rest.split_at_mut(rest.partition_point(|piece| piece.at <= at + 0.8).max(1));
        level.sort_by(|a, b| a.from.total_cmp(&b.from));
        let start = edges.len();
        for piece in level {
            match edges[start..].last_mut() {
                Some(edge) if piece.from <= edge.to + 2.5 => edge.to = edge.to.max(piece.to),
                _ => edges.push(Edge { at, ..*piece }),
            }
        }
        rest = further;
    }
    edges.retain(|edge| edge.to - edge.from > 3.5);
    edges
}

/// The middles of the clusters into which positions fall, in order.
pub fn snapped(mut positions: Vec<f64>) -> Vec<f64> {
    positions.sort_by(f64::total_cmp);
    positions
        .chunk_by(|a, b| b - a <= SNAP)
        .map(|cluster| (cluster[0] + cluster[cluster.len() - 1]) / 2.0)
        .collect()
}

/// The index of the position nearest to `at`, among sorted ones.
pub fn nearest(positions: &[f64], at: f64) -> usize {
    let after = positions.partition_point(|&position| position < at);
    if after > 0 && positions.get(after).is_none_or(|next| next - at > at - positions[after - 1]) {
        after - 1
    } else {
        after
    }
}

/// Disjoint sets of indices.
pub struct Sets(Vec<usize>);

impl Sets {
    pub fn new(count: usize) -> Self {
        Self((0..count).collect())
    }

    fn root(&mut self, mut index: usize) -> usize {
        while self.0[index] != index {
            self.0[index] = self.0[self.0[index]];
            index = self.0[index];
        }
        index
    }

    pub fn unite(&mut self, a: usize, b: usize) {
        let (a, b) = (self.root(a), self.root(b));
        self.0[a.max(b)] = a.min(b);
    }

    /// Each in ascending order.
    pub fn into_groups(mut self) -> Vec<Vec<usize>> {
        let mut groups = vec![Vec::new(); self.0.len()];
        for index in 0..self.0.len() {
            groups[self.root(index)].push(index);
        }
        groups.retain(|group| !group.is_empty());
        groups
    }
}
