//! The monomials in the entries of A that a form can have: of bounded degree in each row and column, and of a given class.

use super::sparse::Support;
use crate::arith::Field;
use rustc_hash::{FxHashMap, FxHashSet};

/// An entry of A.
#[derive(Clone, Copy, Debug)]
pub struct Variable {
    /// Its place in a point.
    pub entry: usize,
    /// The column of [I | A] that has its row's 1, counted through the blocks.
    pub row: usize,
    /// Its own column, counted likewise.
    pub column: usize,
    /// The most that a row or column of its block sums to.
    pub degree: u16,
    pub class: u64,
    /// Whether A has no more rows than columns. Monomials are built along whichever are fewer.
    pub by_row: bool,
}

/// Tables of classes are given up past this many operations.
const MOST_OPERATIONS: f64 = 2e7;

/// The positions of the variables in each row, or each column, of the matrices.
fn lines(variables: &[Variable]) -> Vec<Vec<usize>> {
    let line = |&index: &usize| if variables[index].by_row { variables[index].row } else { variables[index].column };
    let mut order: Vec<usize> = (0..variables.len()).collect();
    order.sort_by_key(line);
    order.chunk_by(|a, b| line(a) == line(b)).map(<[usize]>::to_vec).collect()
}

/// How many monomials of one line each class has, unless there are too many classes.
fn line_classes(field: Field, variables: &[Variable], line: &[usize]) -> Option<Vec<(u64, f64)>> {
    let degree = usize::from(variables[line[0]].degree);
    let mut by_degree: Vec<FxHashMap<u64, f64>> = vec![FxHashMap::default(); degree + 1];
    by_degree[0].insert(0, 1.0);
    for &index in line {
        for lower in 0..degree {
            let (below, above) = by_degree.split_at_mut(lower + 1);
            for (&class, &count) in &below[lower] {
                *above[0].entry(field.add(class, variables[index].class)).or_default() += count;
            }
            if (above[0].len() * degree * line.len()) as f64 > MOST_OPERATIONS {
                return None;
            }
        }
    }
    let mut classes: FxHashMap<u64, f64> = FxHashMap::default();
    by_degree.into_iter().flatten().for_each(|(class, count)| *classes.entry(class).or_default() += count);
    let mut classes: Vec<(u64, f64)> = classes.into_iter().collect();
    classes.sort_unstable_by_key(|&(class, _)| class);
    Some(classes)
}

/// An upper bound on the number of monomials of a class, if it is cheap to find.
pub fn count(field: Field, variables: &[Variable], class: u64) -> Option<f64> {
    let lines = lines(variables);
    let classes_of = |lines: &[Vec<usize>]| {
        lines.iter().try_fold(FxHashMap::from_iter([(0, 1.0)]), |so_far: FxHashMap<u64, f64>, line| {
            let own = line_classes(field, variables, line)
                .filter(|own| (own.len() * so_far.len()) as f64 <= MOST_OPERATIONS)?;
            let mut product: FxHashMap<u64, f64> = FxHashMap::default();
            for (class, count) in own {
                so_far.iter().for_each(|(&a, b)| *product.entry(field.add(a, class)).or_default() += b * count);
            }
            Some(product)
        })
    };
    let (front, back) = lines.split_at(lines.len() / 2);
    let (front, back) = (classes_of(front)?, classes_of(back)?);
    Some(front.iter().filter_map(|(&own, count)| Some(count * back.get(&field.sub(class, own))?)).sum())
}

struct Search<'a> {
    field: Field,
    variables: &'a [Variable],
    /// The variables in the order of the search.
    order: Vec<usize>,
    /// Where it is known: the classes from which the variables that remain can reach a wanted one.
    viable: Vec<Option<FxHashSet<u64>>>,
    wanted: FxHashMap<u64, usize>,
    monomial: Vec<u16>,
    sums: Vec<u16>,
    found: Vec<Support>,
}

impl Search<'_> {
    fn extend(&mut self, depth: usize, mut class: u64) {
        let Some(&index) = self.order.get(depth) else {
            return self.wanted.get(&class).map_or((), |&support| self.found[support].push(&self.monomial));
        };
        if self.viable[depth].as_ref().is_some_and(|viable| !viable.contains(&class)) {
            return;
        }
        let Variable { row, column, degree, class: step, .. } = self.variables[index];
        let (row_sum, column_sum) = (self.sums[row], self.sums[column]);
        for exponent in 0..=degree - row_sum.max(column_sum) {
            (self.monomial[index], self.sums[row], self.sums[column]) =
                (exponent, row_sum + exponent, column_sum + exponent);
            self.extend(depth + 1, class);
            class = self.field.add(class, step);
        }
        (self.sums[row], self.sums[column]) = (row_sum, column_sum);
    }
}

/// The monomials of each of the given classes.
pub fn enumerate(field: Field, variables: &[Variable], classes: &[u64]) -> Vec<Support> {
    let lines = lines(variables);
    let mut viable = vec![None; variables.len()];
    let (mut depth, mut reach): (usize, FxHashSet<u64>) = (variables.len(), classes.iter().copied().collect());
    // Going back through the lines, and through the tails of each, so that the search can leave a line early.
    'lines: for line in lines.iter().rev() {
        let after = reach.clone();
        for start in (0..line.len()).rev() {
            let cheap = |own: &Vec<_>| ((own.len() * after.len()) as f64) < MOST_OPERATIONS;
            let Some(own) = line_classes(field, variables, &line[start..]).filter(cheap) else { break 'lines };
            reach = after.iter().flat_map(|&end| own.iter().map(move |&(step, _)| field.sub(end, step))).collect();
            depth -= 1;
            viable[depth] = Some(reach.clone());
        }
    }
    let mut search = Search {
        field,
        variables,
        order: lines.concat(),
        viable,
        wanted: classes.iter().copied().zip(0..).collect(),
        monomial: vec![0; variables.len()],
        sums: vec![0; variables.iter().map(|variable| variable.column + 1).max().unwrap_or(0)],
        found: vec![Support::new(variables.len()); classes.len()],
    };
    search.extend(0, 0);
    search.found
}
