//! Variables that vanish, that do not occur, or that do not occur together.

use super::{is_linear, occurring};
use crate::arith::polynomial::dehomogenised;
use crate::geometry::forms::{Columns, Essential};
use chowcert_formats::{Form, Polynomial, System};

/// A variety and a cut in the smallest coordinate space that determines their Chow or Hurwitz form.
///
/// A variety in a coordinate hyperplane has the same form there. The form of a cone over a coordinate point is that of
/// its base, with the vertex added to every bracket.
pub struct Frame {
    pub system: System,
    pub cut: Vec<usize>,
    columns: Essential,
    /// Whether no coordinate is left out.
    pub is_whole: bool,
}

impl Frame {
    /// For a [branch](super::branches), in which a variable that is an equation occurs in no other. Each block keeps a
    /// row if it had one, and more columns than rows.
    pub fn new(system: &System, cut: &[usize]) -> Frame {
        let mut uses = vec![0; system.variables()];
        system.equations.iter().flat_map(occurring).for_each(|variable| uses[variable] += 1);
        let coordinates = system.equations.iter().filter(|f| f.terms.len() == 1 && is_linear(f));
        let vanishing: Vec<usize> = coordinates.flat_map(occurring).filter(|&variable| uses[variable] == 1).collect();
        let mut is_kept = vec![true; system.variables()];
        let mut columns = Vec::new();
        for (block, &rows) in system.ranges().into_iter().zip(cut) {
            let room = block.len().saturating_sub(rows + 1);
            let dropped = block.clone().filter(|variable| vanishing.contains(variable)).take(room);
            let unused = block.clone().filter(|&variable| uses[variable] == 0).take(rows.saturating_sub(1));
            dropped.chain(unused.clone()).for_each(|variable| is_kept[variable] = false);
            let column = |variable: usize| variable - block.start;
            let kept = block.clone().filter(|&variable| is_kept[variable]).map(column).collect();
            columns.push(Columns { kept, vertices: unused.map(column).collect() });
        }
        let remaining = system.equations.iter().filter(|f| occurring(f).into_iter().all(|variable| is_kept[variable]));
        let equations = remaining.map(|f| dehomogenised(f, |variable| is_kept[variable])).collect();
        let sizes = columns.iter().map(|block| block.kept.len()).collect();
        let cut = cut.iter().zip(&columns).map(|(rows, block)| rows - block.vertices.len()).collect();
        Frame {
            system: System { sizes, equations },
            cut,
            columns: Essential(columns),
            is_whole: !is_kept.contains(&false),
        }
    }

    /// The form of the original variety, from that of the smaller one.
    pub fn extend(&self, form: Form) -> Form {
        self.columns.extend(form)
    }
}

/// The variables that occur, in the smallest groups such that each equation stays within one group. The variety is the
/// product of those of the groups and of an affine space.
pub fn independent_groups(equations: &[Polynomial]) -> Vec<Vec<usize>> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for own in equations.iter().map(occurring) {
        let is_joined = |group: &mut Vec<usize>| group.iter().any(|variable| own.contains(variable));
        let mut joined: Vec<usize> = groups.extract_if(.., is_joined).flatten().collect();
        joined.extend(own);
        joined.sort_unstable();
        joined.dedup();
        groups.push(joined);
    }
    groups
}
