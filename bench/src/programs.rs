//! The length of a resultant's straight-line program, against its degree and its number of coefficients.

use crate::measure::Tools;
use crate::short;
use anyhow::Result;
use std::fs;

/// The dimensions of the blocks, and the multidegree of each generic equation.
const SYSTEMS: [(&[usize], &[&[usize]]); 8] = [
    (&[1], &[&[4], &[4]]),
    (&[1], &[&[16], &[16]]),
    (&[2], &[&[2], &[2], &[2]]),
    (&[2], &[&[3], &[3], &[3]]),
    (&[3], &[&[2], &[2], &[2], &[2]]),
    (&[1, 2], &[&[1, 1], &[1, 1], &[1, 1], &[1, 1]]),
    (&[1, 1], &[&[1, 1], &[2, 1], &[1, 2]]),
    (&[1, 2], &[&[1, 1], &[2, 1], &[1, 2], &[0, 1]]),
];

/// The monomials of a degree in some variables, each factor with a `*` before it.
fn monomials(variables: &[String], degree: usize) -> Vec<String> {
    let beginning_at = |first: usize| {
        monomials(&variables[first..], degree - 1).into_iter().map(move |rest| format!("*{}{rest}", variables[first]))
    };
    if degree == 0 { vec![String::new()] } else { (0..variables.len()).flat_map(beginning_at).collect() }
}

/// The problem file of generic equations, and its number of coefficients.
fn generic_problem(dimensions: &[usize], degrees: &[&[usize]]) -> (String, usize) {
    let names = |(&n, letter): (&usize, char)| (0..=n).map(|i| format!("{letter}{i}")).collect();
    let blocks: Vec<Vec<String>> = dimensions.iter().zip('x'..).map(names).collect();
    let (mut parameters, mut equations) = (Vec::new(), Vec::new());
    for degrees in degrees {
        let mut terms = vec![String::new()];
        for (block, &degree) in blocks.iter().zip(*degrees) {
            terms = monomials(block, degree).iter().flat_map(|m| terms.iter().map(move |t| t.clone() + m)).collect();
        }
        for term in &mut terms {
            parameters.push(format!("c{}", parameters.len()));
            term.insert_str(0, &parameters[parameters.len() - 1]);
        }
        equations.push(terms.join(" + "));
    }
    let variables = blocks.iter().map(|block| block.join(" ")).collect::<Vec<_>>().join(" | ");
    (
        format!("variables {variables}\nparameters {}\n{}\n", parameters.join(" "), equations.join("\n")),
        parameters.len(),
    )
}

/// The multihomogeneous Bezout number.
fn bezout(dimensions: &mut [usize], degrees: &[&[usize]]) -> usize {
    let Some((first, others)) = degrees.split_first() else { return 1 };
    let mut sum = 0;
    for block in 0..dimensions.len() {
        if dimensions[block] > 0 {
            dimensions[block] -= 1;
            sum += first[block] * bezout(dimensions, others);
            dimensions[block] += 1;
        }
    }
    sum
}

pub fn report(tools: &Tools) -> Result<()> {
    println!("\n| Space | Degrees of the equations | Coefficients | Degree | Program length | Prover, s |");
    println!("| --- | --- | ---: | ---: | ---: | ---: |");
    let (problem, program) = (tools.scratch().join("generic.txt"), tools.scratch().join("program"));
    for (dimensions, degrees) in SYSTEMS {
        let (text, coefficients) = generic_problem(dimensions, degrees);
        fs::write(&problem, text)?;
        let cost = tools.prove(
            &problem,
            &["resultant", "--no-expand", "--slp", &program.to_string_lossy()].map(String::from),
            2,
        )?;
        let answer: serde_json::Value = serde_json::from_slice(&fs::read(&tools.answer)?)?;
        let without =
            |skipped: usize| bezout(&mut dimensions.to_vec(), &[&degrees[..skipped], &degrees[skipped + 1..]].concat());
        let degree: usize = (0..degrees.len()).map(without).sum();
        let space = dimensions.iter().map(|n| format!("P^{n}")).collect::<Vec<_>>().join(" x ");
        let listed = degrees.iter().map(|d| format!("{d:?}").replace(' ', "")).collect::<Vec<_>>().join(" ");
        println!(
            "| {space} | `{listed}` | {coefficients} | {degree} | {} | {} |",
            answer["program_length"],
            short(cost.seconds)
        );
    }
    Ok(())
}
