use crate::*;
use chowcert::Error;
use chowcert::resultant::internals::{read_number, read_program, run_program};

#[test]
fn programs_give_the_resultant_through_their_text() {
    let cases: [(&[usize], &[&[u32]]); 7] = [
        (&[2], &[&[3], &[4]]),
        (&[3], &[&[1], &[1], &[1]]),
        (&[3], &[&[2], &[2], &[3]]),
        (&[2, 2], &[&[1, 1], &[1, 1], &[1, 1]]),
        (&[2, 2], &[&[1, 0], &[1, 0], &[1, 2]]),
        (&[2, 2], &[&[1, 0], &[2, 0], &[1, 0]]),
        (&[2, 3], &[&[1, 1], &[2, 1], &[1, 2], &[0, 1]]),
    ];
    for (seed, (sizes, multidegrees)) in (0..).zip(cases) {
        let text = generic(sizes, multidegrees);
        let (parameters, claim) = (problem(&text).parameters, claim(&text, Encoding::Program));
        assert_eq!(claim.expansion, None);
        let program = claim.program.unwrap();
        assert_eq!(
            read_program("test", &program.display(&parameters).to_string()),
            Ok((parameters.clone(), program.clone()))
        );
        let point = random_point(parameters.len(), seed);
        assert_eq!(run_program(&program, &point).unwrap(), value(&numeric(sizes, multidegrees, &point)), "{text}");
    }
}

#[test]
fn programs_keep_fractions_and_degenerate_equations() {
    for text in [
        CONTRACTED_CURVE,
        "variables x y z; parameters a b; a*x^2/3 + y*z; y^2 - a^2*b*x*z/5; z/7 + x",
        "variables x y; parameters a b; a*x; b*y",
    ] {
        let point = random_point(2, 1);
        assert_eq!(
            run_program(&claim(text, Encoding::Program).program.unwrap(), &point).unwrap(),
            value_at(text, &point)
        );
    }
}

#[test]
fn the_shortest_construction_is_taken() {
    let length = |text: &str, encoding| claim(text, encoding).program.unwrap().steps.len();
    assert_eq!(length("variables x y; x^2 + y^2; x - 2*y", Encoding::Program), 0);
    assert_eq!(length(&generic(&[2], &[&[1], &[1]]), Encoding::Both), 3);
    // Berkowitz's method takes fewer than n^4 / 2 steps.
    assert!(length(&generic(&[6], &[&[1][..]; 6]), Encoding::Program) < 648);
}

#[test]
fn unreadable_programs_are_refused_with_their_line() {
    for (text, message) in [
        ("variables x", "f:1: this is neither"),
        ("program a a\nreturn a", "f:1: the parameters must differ"),
        ("program a\n%1 = 2\nreturn a", "f:2: the next register is %0"),
        ("program a\n\n# remark\n%0 = a * %0\nreturn %0", "f:4: %0 is not defined"),
        ("program a\n%0 = a / a\nreturn %0", "f:2: the operations are"),
        ("program a\n%0 = 1/0\nreturn %0", "f:2: 1/0 divides by zero"),
        ("program a\n%0 = a + a\n%1 = 2\nreturn %0", "f:3: constants come before"),
        ("program a\n%0 = a + a", "f:2: the program ends without"),
        ("program a\nreturn a\nreturn a", "f:3: nothing may follow"),
    ] {
        let error = read_program("f", text).unwrap_err();
        assert!(matches!(&error, Error::Usage(found) if found.starts_with(message)), "{error}");
    }
}

#[test]
fn repeated_squaring_meets_a_limit() {
    let squarings: String = (0..60).map(|k| format!("%{} = %{k} * %{k}\n", k + 1)).collect();
    let (_, program) = read_program("f", &format!("program\n%0 = 2\n{squarings}return %60")).unwrap();
    assert!(matches!(run_program(&program, &[]), Err(Error::Limit(_))));
}

#[test]
fn numbers_are_read_exactly() {
    for (text, fraction) in
        [("-3", (-3, 1)), ("+6/4", (3, 2)), ("-.25", (-1, 4)), ("1.5e-3", (3, 2000)), ("2E2/-3", (-200, 3))]
    {
        assert_eq!(read_number(text), Ok(Rational::from(fraction)));
    }
    for text in ["", ".", "-", "1.2.3", "1_0", "1 2", "1e", "1e999999999", "1/2/3", "x", "1.-2"] {
        assert!(read_number(text).is_err(), "{text}");
    }
}
