"""Each method for an exact determinant, beside the general one that it stands in for.

The ratio is the time of the general method over that of the special one.
"""

import random

import numpy as np
from timing import best_of, header, row

import cyclolab as cl
from cyclolab.codes.core.spans import Determinants
from cyclolab.codes.core.sparse import SparseMatrices
from cyclolab.codes.families.split_prime import ModularDeterminant
from cyclolab.engine import convert, core, guarded, pari
from cyclolab.fields import scalars
from cyclolab.fields.core import determinants
from cyclolab.fields.root_sums import RootSum

draw = random.Random(1)


def compare(matrix, general_name, general, special_name, special):
    (slow, expected), (fast, found) = best_of(general, 0.2), best_of(special, 0.2)
    times = [f"{1000 * seconds:.2f} ms" for seconds in (slow, fast)]
    row(matrix, general_name, times[0], special_name, times[1], f"{slow / fast:.1f}")
    return expected, found


def dense(text, n):
    field = cl.NumberField("Q(i)").extension(text)

    def number():
        terms = (field.generator**k for k in range(field.relative_degree))
        return sum(a * field(f"{draw.randint(-3, 3)} + {draw.randint(0, 3)}i") for a in terms)

    rows = [[core(number()) for _ in range(n)] for _ in range(n)]
    matrix = convert.from_rows([[a.value for a in line] for line in rows])
    expected, found = compare(
        f"{n}×{n} in degree {field.degree}",
        "elimination",
        lambda: pari.matdet(matrix),
        "primes",
        lambda: determinants.by_primes(rows),
    )
    assert found.value == expected


def roots_of_unity(order, n):
    field = cl.NumberField(f"Q(zeta{order})")

    def in_field(a):
        return sum((c * field.generator**k for k, c in a.terms.items()), field(0))

    def number():
        return RootSum(order, [(draw.randrange(order), draw.randint(1, 3)) for _ in range(n)])

    sums = [[number() for _ in range(n)] for _ in range(n)]
    elements = [list(map(in_field, line)) for line in sums]
    expected, found = compare(
        f"{n}×{n} sums of roots in Q(ζ{order})",
        "in the field",
        lambda: scalars.determinant(elements),
        "minors",
        lambda: scalars.determinant(sums),
    )
    assert in_field(found) == expected


def batch(count):
    matrices = core(cl.named_code("silver")).matrices
    vectors = np.random.default_rng(1).integers(-1, 2, (count, len(matrices.real_basis)))
    batched = Determinants(matrices.real_basis, matrices.shape, matrices.omega * 0)
    expected, found = compare(
        f"{count} words of the Silver code",
        "one by one",
        lambda: [matrices.determinant(matrices.from_real(v)) for v in vectors],
        "in a batch",
        lambda: batched.of(vectors),
    )
    value = batched.number(found[0].tolist())
    assert value * value.conjugate() == expected[0]


def codeword(n):
    code = cl.perfect_code(n)
    layers = core(code).matrices
    vector = [(draw.randint(-1, 1), draw.randint(-1, 1)) for _ in range(n * n)]
    symbols = [layers.base(layers.coordinates.number(point)) for point in vector]
    modular = ModularDeterminant(core(code.lattice).module, layers._sigma, layers.gamma)
    expected, found = compare(
        f"a word of `perfect_code({n})`",
        "in the field",
        lambda: SparseMatrices.determinant(layers, vector),
        "a split prime",
        lambda: modular(symbols),
    )
    assert found == expected


@guarded
def main():
    header("matrix", "general method", "time", "special method", "time", "ratio")
    for n in (2, 8, 12):
        dense("2cos(2pi/15)", n)
    dense("2cos(2pi/23)", 8)
    roots_of_unity(256, 4)
    batch(500)
    for n in (5, 11, 17):
        codeword(n)


if __name__ == "__main__":
    main()
