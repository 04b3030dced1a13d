//! Polynomials in one variable over a prime field: coefficients from the constant term up, with no leading zeros.

use super::{Field, Rng};

pub type Poly = Vec<u64>;

pub fn trimmed(mut f: Poly) -> Poly {
    while f.last() == Some(&0) {
        f.pop();
    }
    f
}

pub fn scaled(field: Field, f: &[u64], factor: u64) -> Poly {
    trimmed(f.iter().map(|&c| field.mul(c, factor)).collect())
}

pub fn monic(field: Field, f: &[u64]) -> Poly {
    scaled(field, f, f.last().map_or(0, |&lead| field.inv(lead)))
}

pub fn sub(field: Field, f: &[u64], g: &[u64]) -> Poly {
    let at = |f: &[u64], i: usize| f.get(i).copied().unwrap_or(0);
    trimmed((0..f.len().max(g.len())).map(|i| field.sub(at(f, i), at(g, i))).collect())
}

/// The coefficient of degree `k` in the product.
fn product_coefficient(field: Field, f: &[u64], g: &[u64], k: usize) -> u64 {
    let start = (k + 1).saturating_sub(g.len());
    field.dot(f.get(start..).unwrap_or(&[]), g[..k + 1 - start].iter().rev())
}

pub fn mul(field: Field, f: &[u64], g: &[u64]) -> Poly {
    if f.is_empty() || g.is_empty() {
        return Vec::new();
    }
    (0..f.len() + g.len() - 1).map(|k| product_coefficient(field, f, g, k)).collect()
}

/// Quotient and remainder by a non-zero `g`.
pub fn div_rem(field: Field, f: &[u64], g: &[u64]) -> (Poly, Poly) {
    let degree = g.len() - 1;
    let inverse = if g[degree] == 1 { 1 } else { field.inv(g[degree]) };
    let mut quotient = vec![0; f.len().saturating_sub(degree)];
    for k in (0..quotient.len()).rev() {
        let known = field.dot(&quotient[k + 1..], g[..degree].iter().rev());
        quotient[k] = field.mul(field.sub(f[k + degree], known), inverse);
    }
    let low = f.iter().take(degree).enumerate();
    let remainder = low.map(|(k, &c)| field.sub(c, product_coefficient(field, &quotient, g, k))).collect();
    (quotient, trimmed(remainder))
}

pub fn mul_mod(field: Field, f: &[u64], g: &[u64], modulus: &[u64]) -> Poly {
    div_rem(field, &mul(field, f, g), modulus).1
}

pub fn pow_mod(field: Field, f: &[u64], exponent: u64, modulus: &[u64]) -> Poly {
    (0..u64::BITS - exponent.leading_zeros()).rev().fold(vec![1], |power, bit| {
        let square = mul_mod(field, &power, &power, modulus);
        if exponent >> bit & 1 == 1 { mul_mod(field, &square, f, modulus) } else { square }
    })
}

/// The monic greatest common divisor.
pub fn gcd(field: Field, f: &[u64], g: &[u64]) -> Poly {
    let (mut f, mut g) = (f.to_vec(), g.to_vec());
    while !g.is_empty() {
        let remainder = div_rem(field, &f, &g).1;
        f = std::mem::replace(&mut g, remainder);
    }
    monic(field, &f)
}

/// The inverse of `f` modulo a polynomial, if they are coprime.
pub fn inv_mod(field: Field, f: &[u64], modulus: &[u64]) -> Option<Poly> {
    let (mut r, mut next_r) = (modulus.to_vec(), div_rem(field, f, modulus).1);
    let (mut s, mut next_s) = (Vec::new(), vec![1]);
    while !next_r.is_empty() {
        let (quotient, remainder) = div_rem(field, &r, &next_r);
        let cofactor = sub(field, &s, &mul(field, &quotient, &next_s));
        r = std::mem::replace(&mut next_r, remainder);
        s = std::mem::replace(&mut next_s, cofactor);
    }
    (r.len() == 1).then(|| scaled(field, &s, field.inv(r[0])))
}

pub fn derivative(field: Field, f: &[u64]) -> Poly {
    trimmed(f.iter().zip(0..).skip(1).map(|(&c, k)| field.mul(c, k)).collect())
}

pub fn evaluate(field: Field, f: &[u64], x: u64) -> u64 {
    f.iter().rev().fold(0, |value, &c| field.add(field.mul(value, x), c))
}

/// The polynomial of least degree with the given values at `first`, `first + 1`, and so on.
pub fn interpolate(field: Field, first: u64, values: &[u64]) -> Poly {
    let mut newton = values.to_vec();
    for order in 1..newton.len() {
        let inverse = field.inv(order as u64);
        for i in (order..newton.len()).rev() {
            newton[i] = field.mul(field.sub(newton[i], newton[i - 1]), inverse);
        }
    }
    for i in (1..newton.len()).rev() {
        let node = field.add(first, i as u64 - 1);
        for k in i..newton.len() {
            newton[k - 1] = field.sub(newton[k - 1], field.mul(node, newton[k]));
        }
    }
    trimmed(newton)
}

pub fn is_square_free(field: Field, f: &[u64]) -> bool {
    gcd(field, f, &derivative(field, f)).len() == 1
}

/// The monic, square-free, coprime parts of a non-zero `f` of degree below p, with their multiplicities, increasing.
pub fn square_free_parts(field: Field, f: &[u64]) -> Vec<(Poly, u32)> {
    let mut rest = gcd(field, f, &derivative(field, f));
    let mut radical = div_rem(field, &monic(field, f), &rest).0;
    let (mut parts, mut multiplicity) = (Vec::new(), 0);
    while radical.len() > 1 {
        let deeper = gcd(field, &radical, &rest);
        multiplicity += 1;
        if deeper.len() < radical.len() {
            parts.push((div_rem(field, &radical, &deeper).0, multiplicity));
        }
        rest = div_rem(field, &rest, &deeper).0;
        radical = deeper;
    }
    parts
}

/// The products of a square-free polynomial's irreducible factors of each degree, by increasing degree and on demand.
pub struct DistinctDegrees {
    field: Field,
    whole: Poly,
    rest: Poly,
    /// x^(p^degree) modulo `whole`.
    power: Poly,
    degree: usize,
    /// The powers of x^p modulo `whole`, made when first needed.
    frobenius: Vec<Poly>,
}

impl DistinctDegrees {
    pub fn new(field: Field, f: &[u64]) -> Self {
        let whole = monic(field, f);
        DistinctDegrees { field, rest: whole.clone(), whole, power: Vec::new(), degree: 0, frobenius: Vec::new() }
    }

    fn advance(&mut self) {
        let (field, size) = (self.field, self.whole.len() - 1);
        self.degree += 1;
        if self.degree == 1 {
            self.power = pow_mod(field, &[0, 1], field.p(), &self.whole);
            return;
        }
        if self.frobenius.is_empty() {
            let next = |row: &Poly| Some(mul_mod(field, row, &self.power, &self.whole));
            self.frobenius = std::iter::successors(Some(vec![1]), next).take(size).collect();
        }
        let column = |k: usize| field.dot(&self.power, self.frobenius.iter().map(|row| row.get(k).unwrap_or(&0)));
        self.power = trimmed((0..size).map(column).collect());
    }
}

impl Iterator for DistinctDegrees {
    /// A degree, and the product of the factors of that degree.
    type Item = (usize, Poly);

    fn next(&mut self) -> Option<(usize, Poly)> {
        while self.rest.len() > 2 * (self.degree + 1) {
            self.advance();
            let found = gcd(self.field, &self.rest, &sub(self.field, &self.power, &[0, 1]));
            if found.len() > 1 {
                self.rest = div_rem(self.field, &self.rest, &found).0;
                return Some((self.degree, found));
            }
        }
        let last = std::mem::take(&mut self.rest);
        (last.len() > 1).then(|| (last.len() - 1, last))
    }
}

/// The degrees of the irreducible factors of a square-free polynomial.
pub fn degree_pattern(field: Field, f: &[u64]) -> Vec<usize> {
    DistinctDegrees::new(field, f).flat_map(|(degree, part)| vec![degree; (part.len() - 1) / degree]).collect()
}

/// The monic irreducible factors of a square-free polynomial, by Cantor and Zassenhaus's method.
pub fn factors(field: Field, f: &[u64], rng: &mut Rng) -> Vec<Poly> {
    let mut pending: Vec<(usize, Poly)> = DistinctDegrees::new(field, f).collect();
    let mut found = Vec::new();
    while let Some((degree, part)) = pending.pop() {
        if part.len() == degree + 1 {
            found.push(part);
            continue;
        }
        // The norm of a random element down to F_p is a square at about half of the factors.
        let mut conjugate = rng.residues(field, part.len() - 1);
        let mut norm = conjugate.clone();
        for _ in 1..degree {
            conjugate = pow_mod(field, &conjugate, field.p(), &part);
            norm = mul_mod(field, &norm, &conjugate, &part);
        }
        let squares = gcd(field, &part, &sub(field, &pow_mod(field, &norm, field.p() / 2, &part), &[1]));
        let others = div_rem(field, &part, &squares).0;
        pending.extend([squares, others].into_iter().filter(|half| half.len() > 1).map(|half| (degree, half)));
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn factors_multiply_back() {
        let mut rng = Rng::new(3);
        let field = rng.field();
        for degree in 1..20 {
            let f = monic(field, &rng.residues(field, degree + 1));
            let found = factors(field, &f, &mut rng);
            assert_eq!(found.len(), degree_pattern(field, &f).len());
            assert_eq!(found.iter().fold(vec![1], |product, g| mul(field, &product, g)), f);
            let values: Vec<u64> = (5..6 + degree as u64).map(|x| evaluate(field, &f, x)).collect();
            assert_eq!(interpolate(field, 5, &values), f);
            let g = monic(field, &rng.residues(field, 3));
            let product = mul(field, &mul(field, &g, &g), &mul(field, &g, &f));
            assert_eq!(square_free_parts(field, &product), [(f.clone(), 1), (g.clone(), 3)]);
            assert_eq!(mul_mod(field, &g, &inv_mod(field, &g, &f).unwrap(), &f), [1]);
        }
    }
}
