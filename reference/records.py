"""The tables of docs/certificate-format.md and docs/format/, field for field."""

from dataclasses import dataclass
from typing import Annotated

from .encoding import I32, I64, U32, U64, Choice, Int
from .packed import FormTerm, Packed

# Problems


@dataclass
class Term:
    coefficient: Int
    exponents: list[U32]


@dataclass
class Polynomial:
    terms: list[Term]


@dataclass
class Equation:
    numerator: Polynomial
    denominator: Int


@dataclass
class Problem:
    blocks: list[list[str]]
    affine: bool
    parameters: list[str]
    equations: list[Equation]


@dataclass
class System:
    sizes: list[U64]
    equations: list[Polynomial]


# Forms


@dataclass(order=True)
class Bracket:
    block: U64
    columns: list[U64]


@dataclass
class Form:
    brackets: list[Bracket]
    terms: list[FormTerm]


@dataclass
class PackedForm:
    brackets: list[Bracket]
    terms: Packed


AnyForm = Form | PackedForm


# Ceilings and samples


@dataclass
class FormStep:
    index: U32


@dataclass
class EquationStep:
    index: U32


@dataclass
class PairStep:
    first: U32
    second: U32


Step = Annotated[FormStep | EquationStep | PairStep, Choice(FormStep, EquationStep, PairStep)]


@dataclass
class Ceiling:
    prime: U64
    forms: list[list[list[U64]]]
    steps: list[Step]


@dataclass
class Univariate:
    modulus: list[Int]
    coordinates: list[list[Int]]


@dataclass
class Matrices:
    coordinates: list[list[list[Int]]]


Sample = Annotated[Univariate | Matrices, Choice(Univariate, Matrices)]

# Chow forms


@dataclass
class NotCertified:
    pass


@dataclass
class OverQ:
    pass


@dataclass
class OverC:
    pass


Irreducibility = Annotated[NotCertified | OverQ | OverC, Choice(NotCertified, OverQ, OverC)]


@dataclass
class Factor:
    form: Form
    multiplicity: U32
    irreducibility: Irreducibility


@dataclass
class ChowClaim:
    dimension: I32
    cut: list[U64]
    factors: list[Factor]


@dataclass
class Line:
    prime: U64
    base: list[list[list[U64]]]
    direction: list[list[U64]]


@dataclass
class FactorLines:
    square_free: Line | None
    patterns: list[list[Line]]


@dataclass
class Lift:
    exponent: U32
    factors: list[list[Int]]
    point: U64
    multipliers: list[Int]


@dataclass
class Chow:
    claim: ChowClaim
    prime_bits: U32
    ceilings: list[Ceiling]
    samples: list[Sample]
    lines: FactorLines


@dataclass
class LiftedChow(Chow):
    lifts: list[Lift | None]


@dataclass
class PackedFactor:
    form: PackedForm
    multiplicity: U32
    irreducibility: Irreducibility


@dataclass
class PackedChowClaim:
    dimension: I32
    cut: list[U64]
    factors: list[PackedFactor]


@dataclass
class PackedChow:
    claim: PackedChowClaim
    prime_bits: U32
    ceilings: list[Ceiling]
    samples: list[Sample]
    lines: FactorLines


AnyFactor = Factor | PackedFactor
AnyChowClaim = ChowClaim | PackedChowClaim
AnyChow = Chow | PackedChow

# Supports


@dataclass
class Multidegree:
    alpha: list[U64]
    degree: U64
    points: U64


@dataclass
class SupportClaim:
    dimension: I32
    support: list[Multidegree]


@dataclass
class Support:
    claim: SupportClaim
    prime_bits: U32
    ceilings: list[Ceiling]
    samples: list[Sample]


# Closures


@dataclass
class Round:
    degree: U32
    divisors: list[U32]
    steps: list[Step]


@dataclass
class Derivation:
    rounds: list[Round]
    basis: list[U32]


@dataclass
class Closure:
    equations: list[Polynomial]
    derivation: Derivation
    prime_bits: U32


# Images


@dataclass
class Hypersurface:
    factors: list[Packed]


@dataclass
class Generators:
    support: SupportClaim
    polynomials: list[Polynomial]


Description = Annotated[
    Hypersurface | Generators | SupportClaim, Choice(Hypersurface, Generators, SupportClaim)
]


@dataclass
class Section:
    points: U32
    hyperplanes: U64
    power: U32
    derivation: Derivation


@dataclass
class Plan:
    weights: list[list[I64]]
    sections: list[Section]


@dataclass
class Solutions:
    modulus: list[Int]
    unknowns: list[list[Int]]


@dataclass
class Reduction:
    forms: list[list[U64]]
    ceiling: Ceiling


@dataclass
class Proof:
    lines: list[Line]
    lift: Lift | None


@dataclass
class HypersurfaceDetails:
    proofs: list[Proof | None]


@dataclass
class GeneratorsDetails:
    closure: Closure | None
    ceilings: list[Ceiling]
    reduction: Reduction | None


@dataclass
class SupportDetails:
    pass


@dataclass
class Image:
    inequations: list[Polynomial]
    description: Description
    prime_bits: U32
    plan: Plan
    samples: list[list[Solutions]]
    details: Annotated[
        HypersurfaceDetails | GeneratorsDetails | SupportDetails,
        Choice(HypersurfaceDetails, GeneratorsDetails, SupportDetails),
    ]


# Certificates


def statements(image: type | str, of_image: type | str) -> Choice:
    variants: dict[int, type | str] = {
        0: Chow,
        1: Support,
        2: "a Hurwitz form",
        3: "generators",
        4: "a resultant",
        5: "roots",
        6: image,
        7: of_image,
        8: "a dual variety",
        9: "a discriminant",
        10: "a straight-line program",
        11: "generators",
        12: LiftedChow,
        13: "a Hurwitz form",
        14: "a refusal",
        15: "roots",
        16: "a resultant",
        17: PackedChow,
        18: "a straight-line program",
        19: "a Hurwitz form",
        20: "a resultant",
        21: "a discriminant",
    }
    return Choice(*variants.values(), may_grow=True)


@dataclass
class Nested:
    """A certificate inside another, which holds no third."""

    problem: Problem
    closure: Closure | None
    statement: Annotated[AnyChow | Support, statements("a nested image", "a nested image")]


@dataclass
class OfImage:
    image: Image
    nested: Nested


@dataclass
class Certificate:
    problem: Problem
    closure: Closure | None
    statement: Annotated[AnyChow | Support | Image | OfImage, statements(Image, OfImage)]
