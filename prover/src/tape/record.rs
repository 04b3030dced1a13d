//! Recording a computation while it runs on concrete values.

use super::{Instruction, LONGEST_SUM};
use crate::arith::{Arithmetic, Field, Rng};
use rug::{Integer, Rational};
use rustc_hash::FxHashMap;

/// A value of the recorded computation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node(pub(super) u32);

/// Two values to multiply.
pub type Product = (Node, Node);

impl Node {
    pub const ZERO: Node = Node(0);
    pub const ONE: Node = Node(1);

    pub fn is_zero(self) -> bool {
        self == Node::ZERO
    }
}

/// A computation under way. Its inputs must be random, for the reason given in the module's documentation.
pub struct Recorder {
    field: Field,
    pub(super) values: Vec<u64>,
    pub(super) inputs: Vec<Node>,
    pub(super) constants: FxHashMap<Rational, Node>,
    /// The short integers among the constants, which are found here without an allocation.
    small: FxHashMap<i64, Node>,
    pub(super) instructions: Vec<Instruction>,
    pub(super) operands: Vec<[u32; 2]>,
}

impl Recorder {
    pub fn new(field: Field) -> Self {
        let constants = [(Rational::new(), Node::ZERO), (Rational::from(1), Node::ONE)].into_iter().collect();
        let (inputs, small, instructions, operands) = Default::default();
        Recorder { field, values: vec![0, 1], inputs, constants, small, instructions, operands }
    }

    pub fn field(&self) -> Field {
        self.field
    }

    pub fn value(&self, node: Node) -> u64 {
        self.values[node.0 as usize]
    }

    fn push(&mut self, value: u64) -> Node {
        if self.values.len().is_multiple_of(1 << 12) {
            crate::budget::checkpoint();
        }
        self.values.push(value);
        Node(self.values.len() as u32 - 1)
    }

    /// The tape's next input, with its value during the recording.
    pub fn input(&mut self, value: u64) -> Node {
        let node = self.push(value);
        self.inputs.push(node);
        node
    }

    pub fn random_inputs(&mut self, count: usize, rng: &mut Rng) -> Vec<Node> {
        (0..count).map(|_| self.input(rng.residue(self.field))).collect()
    }

    /// A rational number, which a replay reduces modulo its own prime.
    pub fn constant(&mut self, value: impl Into<Rational>) -> Node {
        let value = value.into();
        if let Some(&node) = self.constants.get(&value) {
            return node;
        }
        let node = self.push(self.field.of_rational(&value).unwrap_or(0));
        self.constants.insert(value, node);
        node
    }

    pub fn random_constants(&mut self, count: usize, rng: &mut Rng) -> Vec<Node> {
        (0..count).map(|_| self.constant(rng.word())).collect()
    }

    /// The sum of the products `plus`, less the sum of the products `minus`.
    pub fn sum(&mut self, plus: impl IntoIterator<Item = Product>, minus: impl IntoIterator<Item = Product>) -> Node {
        let start = self.operands.len();
        let live = |(a, b): Product| (!a.is_zero() && !b.is_zero()).then_some([a.0, b.0]);
        self.operands.extend(minus.into_iter().filter_map(live));
        let middle = self.operands.len();
        self.operands.extend(plus.into_iter().filter_map(live));
        if self.operands.len() - start > LONGEST_SUM {
            return self.long_sum(start, middle);
        }
        let total = |pairs: &[[u32; 2]]| {
            let wide = |index: u32| u128::from(self.values[index as usize]);
            if pairs.is_empty() { 0 } else { self.field.reduce(pairs.iter().map(|&[a, b]| wide(a) * wide(b)).sum()) }
        };
        let (minus, plus) = self.operands[start..].split_at(middle - start);
        let value = self.field.sub(total(plus), total(minus));
        let known = match (value, minus, plus) {
            (0 | 1, _, _) => Node(value as u32),
            (_, [], [[1, other]] | [[other, 1]]) => Node(*other),
            _ => {
                let (minus, plus) = (minus.len() as u16, plus.len() as u16);
                let node = self.push(value);
                self.instructions.push(Instruction { target: node.0, minus, plus });
                return node;
            }
        };
        self.operands.truncate(start);
        known
    }

    /// Records the products that stand after `start` in pieces.
    fn long_sum(&mut self, start: usize, middle: usize) -> Node {
        let (plus, minus) = (self.operands.split_off(middle), self.operands.split_off(start));
        let mut pieces = |pairs: Vec<[u32; 2]>| -> Vec<Product> {
            let products = |piece: &[[u32; 2]]| piece.iter().map(|&[a, b]| (Node(a), Node(b))).collect::<Vec<_>>();
            pairs.chunks(LONGEST_SUM).map(|piece| (self.sum(products(piece), Vec::new()), Node::ONE)).collect()
        };
        let (plus, minus) = (pieces(plus), pieces(minus));
        self.sum(plus, minus)
    }

    pub fn dot(&mut self, a: &[Node], b: &[Node]) -> Node {
        self.sum(a.iter().copied().zip(b.iter().copied()), [])
    }

    pub fn mul(&mut self, a: Node, b: Node) -> Node {
        self.sum([(a, b)], [])
    }

    pub fn add(&mut self, a: Node, b: Node) -> Node {
        self.sum([(a, Node::ONE), (b, Node::ONE)], [])
    }

    pub fn sub(&mut self, a: Node, b: Node) -> Node {
        self.sum([(a, Node::ONE)], [(b, Node::ONE)])
    }

    pub fn scaled(&mut self, vector: &[Node], factor: Node) -> Vec<Node> {
        vector.iter().map(|&entry| self.mul(entry, factor)).collect()
    }

    /// The inverse, which costs about as much as 200 products in a replay.
    pub fn inv(&mut self, a: Node) -> Result<Node, super::ZeroPivot> {
        match self.value(a) {
            0 => Err(super::ZeroPivot),
            1 => Ok(Node::ONE),
            value => {
                let node = self.push(self.field.inv(value));
                self.instructions.push(Instruction { target: node.0, minus: 0, plus: 0 });
                self.operands.push([a.0, a.0]);
                Ok(node)
            }
        }
    }
}

impl Arithmetic for Recorder {
    type Value = Node;
    type Sum = Vec<Product>;
    const ZERO: Node = Node::ZERO;
    const ONE: Node = Node::ONE;

    fn integer(&mut self, value: &Integer) -> Node {
        let Some(small) = value.to_i64() else { return self.constant(value) };
        let node = self.small.get(&small).copied().unwrap_or_else(|| self.constant(value));
        self.small.insert(small, node);
        node
    }

    fn accumulate(sum: &mut Vec<Product>, a: Node, b: Node) {
        sum.push((a, b));
    }

    fn settle(&mut self, sum: Vec<Product>) -> Node {
        self.sum(sum, [])
    }

    fn product(&mut self, a: Node, b: Node) -> Node {
        self.mul(a, b)
    }

    fn negated(&mut self, a: Node) -> Node {
        self.sum([], [(a, Node::ONE)])
    }

    fn inverse(&mut self, a: Node) -> Option<Node> {
        self.inv(a).ok()
    }

    fn less(&mut self, value: Node, pairs: impl IntoIterator<Item = Product>) -> Node {
        self.sum([(value, Node::ONE)], pairs)
    }
}
