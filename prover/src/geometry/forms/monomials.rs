//! The monomials in the entries of A that a form can have: of bounded degree in each row and column, and of a given class.

use crate::arith::Field;
use crate::blackbox::Support;
use rayon::prelude::*;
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

/// An upper bound on the number of monomials of each of some classes, if it is cheap to find.
pub fn count(field: Field, variables: &[Variable], classes: &[u64]) -> Option<Vec<f64>> {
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
    let of_class =
        |&class: &u64| front.iter().filter_map(|(&own, count)| Some(count * back.get(&field.sub(class, own))?)).sum();
    (((classes.len() - 1) * front.len()) as f64 <= MOST_OPERATIONS).then(|| classes.iter().map(of_class).collect())
}

/// A monomial whose first `depth` variables, in the order of the search, are fixed.
#[derive(Clone)]
struct Partial {
    depth: usize,
    class: u64,
    monomial: Vec<u16>,
    /// The degree so far in each row and column.
    sums: Vec<u16>,
}

struct Search<'a> {
    field: Field,
    variables: &'a [Variable],
    order: Vec<usize>,
    /// Where it is known: the classes from which the variables that remain can reach a wanted one.
    viable: Vec<Option<FxHashSet<u64>>>,
}

impl Search<'_> {
    /// Visits the ways to fix the variables up to `end`.
    fn extend(&self, partial: &mut Partial, end: usize, visit: &mut impl FnMut(&Partial)) {
        let Partial { depth, class, .. } = *partial;
        if depth == end {
            return visit(partial);
        }
        if self.viable[depth].as_ref().is_some_and(|viable| !viable.contains(&class)) {
            return;
        }
        let index = self.order[depth];
        let Variable { row, column, degree, class: step, .. } = self.variables[index];
        let (row_sum, column_sum) = (partial.sums[row], partial.sums[column]);
        partial.depth += 1;
        for exponent in 0..=degree - row_sum.max(column_sum) {
            partial.monomial[index] = exponent;
            (partial.sums[row], partial.sums[column]) = (row_sum + exponent, column_sum + exponent);
            self.extend(partial, end, visit);
            partial.class = self.field.add(partial.class, step);
        }
        (partial.depth, partial.class, partial.sums[row], partial.sums[column]) = (depth, class, row_sum, column_sum);
    }
}

/// For each variable, in the order of the lines, the classes from which it and the later ones can reach one of `classes`.
fn viable_classes(
    field: Field,
    variables: &[Variable],
    lines: &[Vec<usize>],
    classes: &[u64],
) -> Vec<Option<FxHashSet<u64>>> {
    let (mut viable, mut after) = (Vec::new(), Some(classes.iter().copied().collect::<FxHashSet<u64>>()));
    for line in lines.iter().rev() {
        let from = |start: usize| {
            let after = after.as_ref()?;
            let own = line_classes(field, variables, &line[start..])?;
            let reach = after.iter().flat_map(|&end| own.iter().map(move |&(step, _)| field.sub(end, step)));
            (((own.len() * after.len()) as f64) < MOST_OPERATIONS).then(|| reach.collect())
        };
        let own: Vec<Option<FxHashSet<u64>>> = (0..line.len()).into_par_iter().with_max_len(1).map(from).collect();
        after = own[0].clone();
        viable.splice(..0, own);
    }
    viable
}

/// The monomials of each of the given classes.
pub fn enumerate(field: Field, variables: &[Variable], classes: &[u64]) -> Vec<Support> {
    /// The search is shared out among the threads after this many variables.
    const SHARED_AFTER: usize = 2;
    let (lines, count) = (lines(variables), variables.len());
    let search =
        Search { field, variables, order: lines.concat(), viable: viable_classes(field, variables, &lines, classes) };
    let wanted: FxHashMap<u64, usize> = classes.iter().copied().zip(0..).collect();
    let sums = vec![0; variables.iter().map(|variable| variable.column + 1).max().unwrap_or(0)];
    let (mut root, mut starts) = (Partial { depth: 0, class: 0, monomial: vec![0; count], sums }, Vec::new());
    search.extend(&mut root, SHARED_AFTER.min(count), &mut |start| starts.push(start.clone()));
    let complete = |mut start: Partial| {
        let (mut monomials, mut numbers) = (Support::new(count), Vec::new());
        search.extend(&mut start, count, &mut |Partial { class, monomial, .. }| {
            numbers.extend(wanted.get(class).inspect(|_| monomials.push(monomial)));
        });
        (monomials, numbers)
    };
    let shares: Vec<(Support, Vec<usize>)> = starts.into_par_iter().with_max_len(1).map(complete).collect();
    let mut found = vec![Support::new(count); classes.len()];
    for (monomials, numbers) in shares {
        monomials.iter().zip(numbers).for_each(|(monomial, number)| found[number].push(monomial));
    }
    found
}
