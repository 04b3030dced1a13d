//! The report on a support.

use crate::{CREMONA, CUBIC, Desk};
use serde_json::json;

#[test]
fn the_report_on_the_graph_of_a_cremona_map() {
    let desk = Desk::with(&[("cremona.txt", CREMONA)]);
    let report = desk.json("chowcert support cremona.txt");
    assert_eq!(report["support"][1], json!({"alpha": [1, 1], "degree": 2, "points": 2}));
    assert_eq!(report["class"], "H1^2 + 2*H1*H2 + H2^2");
    assert_eq!(report["projections"][0], json!({"blocks": [1], "dimension": 2}));
    assert_eq!(report["polymatroid"]["elongation"], json!([[1, 2], [2, 1]]));
    assert_eq!(report["chow_formats"][1], json!({"alpha": [1, 0], "degrees": [1, 2]}));
    assert_eq!(report["hurwitz_formats"], json!([{"alpha": [1, 1], "in_support": true}]));
    assert_eq!(report["absolutely_irreducible"], "assumed");
    assert!(desk.out("chowcert support cremona.txt").contains("assumed, not proved"));
    // Two lines that meet have a Hurwitz form, though every slice is one point.
    assert!(desk.pipe("variables x0 x1 | y0 y1\nx0*y0", "chowcert support -").out.contains("assumed, not proved"));
}

#[test]
fn a_support_that_is_no_polymatroid_refutes_irreducibility() {
    let desk = Desk::with(&[("planes.txt", "variables x0 x1 x2 | y0 y1 y2\nx0*y0\nx0*y1\nx1*y0\nx1*y1")]);
    let report = desk.json("chowcert support planes.txt");
    assert_eq!((&report["polymatroid"], &report["absolutely_irreducible"]), (&json!(null), &json!("refuted")));
    assert_eq!(report["hurwitz_formats"], json!([{"alpha": [1, 1], "in_support": false}]));
}

#[test]
fn the_picture_marks_each_format() {
    let desk = Desk::with(&[("cremona.txt", CREMONA), ("cubic.txt", CUBIC)]);
    desk.out("chowcert support cremona.txt --svg lattice.svg");
    let picture = String::from_utf8(desk.read("lattice.svg")).unwrap();
    // The legend shows each mark once more.
    assert_eq!(["r='12'", "width='16'", "r='16'"].map(|mark| picture.matches(mark).count() - 1), [3, 2, 1]);
    desk.fails("chowcert support cubic.txt --svg lattice.svg", 2, "two or three blocks");
}
