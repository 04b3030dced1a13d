//! Replaying a tape modulo a prime of any size.

use super::{Tape, ZeroPivot};
use rug::{Assign, Integer};

impl Tape {
    /// The outputs at one point, in `0..prime`.
    pub fn run_big<'a>(
        &self,
        prime: &Integer,
        inputs: impl IntoIterator<Item = &'a Integer>,
    ) -> Result<Vec<Integer>, ZeroPivot> {
        let inverse = |value: &Integer| value.clone().invert(prime).map_err(|_| ZeroPivot);
        let mut memory: Vec<Integer> = inputs.into_iter().cloned().collect();
        assert_eq!(memory.len(), self.inputs);
        for constant in &self.constants {
            let scale = if constant.is_integer() { Integer::from(1) } else { inverse(constant.denom())? };
            memory.push(scale * constant.numer() % prime);
        }
        memory.resize(self.slots, Integer::new());
        let mut sum = Integer::new();
        for (instruction, minus, plus) in self.steps() {
            if instruction.is_inverse() {
                memory[instruction.target as usize] = inverse(&memory[plus[0][0] as usize])?;
                continue;
            }
            sum.assign(0);
            minus.iter().for_each(|&[a, b]| sum -= &memory[a as usize] * &memory[b as usize]);
            plus.iter().for_each(|&[a, b]| sum += &memory[a as usize] * &memory[b as usize]);
            // A short multiple of a residue is not worth a division.
            if sum.as_limbs().len() > prime.as_limbs().len() + 1 {
                memory[instruction.target as usize].assign(&sum % prime);
            } else {
                memory[instruction.target as usize].assign(&sum);
            }
        }
        Ok(self.outputs.iter().map(|&slot| memory[slot as usize].clone().modulo(prime)).collect())
    }
}
