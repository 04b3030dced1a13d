//! The lattice of formats as an SVG picture, for two and three blocks.

use super::{Formats, Irreducible, below};
use std::collections::BTreeSet;

const MARGIN: f64 = 56.0;
const LEGEND_WIDTH: f64 = 430.0;

#[derive(Clone, Copy)]
enum Mark {
    Support,
    Chow,
    Hurwitz,
    Other,
}

impl Mark {
    /// The marks differ in shape as well as in colour, so the picture survives printing in grey.
    fn at(self, (x, y): (f64, f64)) -> String {
        let circle = |radius: u32, style: &str| format!("<circle cx='{x:.1}' cy='{y:.1}' r='{radius}' {style}/>\n");
        match self {
            Mark::Support => circle(12, "fill='#1b5e9e'"),
            Mark::Hurwitz => circle(16, "fill='none' stroke='#d9730d' stroke-width='3'"),
            Mark::Other => circle(3, "fill='#999'"),
            Mark::Chow => {
                format!("<rect x='{:.1}' y='{:.1}' width='16' height='16' fill='#2e8b57'/>\n", x - 8.0, y - 8.0)
            }
        }
    }
}

fn text((x, y): (f64, f64), style: &str, words: &str) -> String {
    format!("<text x='{x:.1}' y='{y:.1}' {style}>{words}</text>\n")
}

/// Two blocks are the axes of the plane. Three are seen along (1,1,1), so that the formats one step below the support
/// lie at the centres of its triangles.
fn place(alpha: &[usize]) -> (f64, f64) {
    let entry = |block: usize| alpha[block] as f64;
    match alpha.len() {
        2 => (76.0 * entry(0), -76.0 * entry(1)),
        _ => (66.0 * (entry(1) - entry(0)), 38.0 * (entry(0) + entry(1)) - 76.0 * entry(2)),
    }
}

/// The formats that are drawn: those of the two levels with the marks, and with two blocks the whole box around them.
fn lattice(formats: &Formats, marked: &[Vec<usize>]) -> BTreeSet<Vec<usize>> {
    let side = |block: usize| {
        let entries = || marked.iter().map(|alpha| alpha[block]);
        entries().min().unwrap_or(0).saturating_sub(2)..=formats.n[block].min(entries().max().unwrap_or(0) + 2)
    };
    let plane = side(0).flat_map(|a| side(1).map(move |b| vec![a, b]));
    if formats.n.len() == 2 {
        return plane.collect();
    }
    let level: usize = formats.claim.support.first().map_or(0, |row| row.alpha.iter().sum());
    let complete = |pair: Vec<usize>| Some(vec![pair[0], pair[1], level.checked_sub(pair[0] + pair[1])?]);
    let top: Vec<Vec<usize>> = plane.filter_map(complete).filter(|alpha| side(2).contains(&alpha[2])).collect();
    below(&top).into_iter().chain(top).collect()
}

fn legend(formats: &Formats, (left, top): (f64, f64)) -> String {
    let hurwitz = match formats.irreducible() {
        Irreducible::Proved => "Hurwitz format",
        Irreducible::Assumed => "Hurwitz format (absolute irreducibility assumed)",
        Irreducible::Refuted => "Hurwitz format (undecided in the support)",
    };
    let rows =
        [(Mark::Support, "support, with the multidegree"), (Mark::Chow, "Chow format"), (Mark::Hurwitz, hurwitz)];
    let row = |((mark, words), row): ((Mark, &str), u8)| {
        let y = top + 34.0 * f64::from(row);
        mark.at((left, y)) + &text((left + 28.0, y + 5.0), "font-size='14'", words)
    };
    rows.into_iter().zip(0..).map(row).collect()
}

/// The lattice of formats as an SVG file. There must be two or three blocks.
pub fn picture(formats: &Formats) -> String {
    let mut marks: Vec<(Mark, Vec<usize>)> = formats.chow().into_iter().map(|f| (Mark::Chow, f.alpha)).collect();
    marks.extend(formats.hurwitz().into_iter().map(|format| (Mark::Hurwitz, format.alpha)));
    marks.extend(formats.claim.support.iter().map(|row| (Mark::Support, row.alpha.clone())));
    let lattice = lattice(formats, &marks.iter().map(|(_, alpha)| alpha.clone()).collect::<Vec<_>>());

    let mut body = String::new();
    for alpha in &lattice {
        for lower in below([alpha]).iter().filter(|lower| lattice.contains(*lower)) {
            let ((x1, y1), (x2, y2)) = (place(alpha), place(lower));
            body += &format!("<path d='M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}' stroke='#ddd'/>\n");
        }
    }
    for alpha in &lattice {
        let ((x, y), entries) = (place(alpha), alpha.iter().map(usize::to_string).collect::<Vec<_>>());
        body += &Mark::Other.at((x, y));
        body += &text((x, y + 31.0), "font-size='11' fill='#444' text-anchor='middle'", &entries.join(","));
    }
    body.extend(marks.iter().map(|(mark, alpha)| mark.at(place(alpha))));
    for row in &formats.claim.support {
        let ((x, y), degree) = (place(&row.alpha), row.degree.to_string());
        let size = (36 / degree.len()).min(13);
        let style = format!("font-size='{size}' fill='white' text-anchor='middle'");
        body += &text((x, y + size as f64 / 2.8), &style, &degree);
    }

    let extent = |coordinate: fn((f64, f64)) -> f64| {
        let values = || lattice.iter().map(|alpha| coordinate(place(alpha)));
        (values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max))
    };
    let ((left, right), (top, bottom)) = (extent(|point| point.0), extent(|point| point.1));
    let (width, height) = ((right - left + 2.0 * MARGIN).max(LEGEND_WIDTH), bottom - top + 2.0 * MARGIN + 140.0);
    let (x, y) = ((left + right - width) / 2.0, top - MARGIN - 20.0);
    let raised = |digit: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit.to_digit(10)? as usize);
    let power = |n: &usize| format!("P{}", n.to_string().chars().filter_map(raised).collect::<String>());
    let space: Vec<String> = formats.n.iter().map(power).collect();
    let title = format!("Formats in {}, dimension {}", space.join(" × "), formats.claim.dimension);
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='{x:.1} {y:.1} {width:.1} {height:.1}' width='{width:.1}' \
         height='{height:.1}' font-family='sans-serif'>\n<title>{title}</title>\n\
         <rect x='{x:.1}' y='{y:.1}' width='{width:.1}' height='{height:.1}' fill='white'/>\n{}{body}{}</svg>\n",
        text((x + 18.0, y + 30.0), "font-size='16'", &title),
        legend(formats, (x + 34.0, bottom + MARGIN + 20.0)),
    )
}
