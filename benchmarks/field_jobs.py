"""The jobs of fields.py: each public operation on fields, beside the best bare call of PARI.

A job runs at a usual size and at ten times that: the degree, or the digits of a number, or a bound.
In its texts, {n} stands for the size. The peer is GP's source for a function of the data that
``needs`` names, which both sides have ready.
"""

from collections.abc import Callable
from typing import NamedTuple

import cyclolab as cl


class Family(NamedTuple):
    """A field for each size: our text, and GP's polynomial in y. A base makes it relative."""

    text: str
    gp: str
    sizes: tuple[int, int]
    base: str | None = None


class Job(NamedTuple):
    """``ours`` takes the field and the size. ``peer`` takes T, nf or bnf, and the size."""

    covers: str
    family: Family
    ours: Callable
    peer: str
    needs: str = "T"


PURE = Family("x^{n} - 2", "y^{n} - 2", (6, 60))
GENERIC = Family("x^{n} - x - 1", "y^{n} - y - 1", (6, 60))
CYCLOTOMIC = Family("Q(zeta{n})", "polcyclo({n}, y)", (7, 61))
REAL = Family("2cos(2pi/{n})", "polsubcyclo({n}, ({n} - 1)/2, y)", (13, 127))
TOWER = Family("x^{n} - 2 - i", "subst(rnfequation(y^2 + 1, x^{n} - 2 - y), x, y)", (3, 30), "Q(i)")
IMAGINARY = Family("x^2 + 10^{n} + 3", "y^2 + 10^{n} + 3", (2, 20))
SMALL_IMAGINARY = Family("x^2 + 8*{n} + 7", "y^2 + 8*{n} + 7", (200, 2000))
CUBIC = Family("x^3 - {n}", "y^3 - {n}", (10007, 100003))
FIXED_CUBIC = Family("x^3 - x - 7", "y^3 - y - 7", (3, 30))
BOUNDED = Family("x^3 - x - 7", "y^3 - y - 7", (1000, 10000))
GAUSSIAN = Family("x^2 + 1", "y^2 + 1", (91, 910))
SMALL_PURE = Family("x^3 - {n}", "y^3 - {n}", (7, 70))
SOLVABLE = Family("x^{n} - 2", "y^{n} - 2", (4, 9))

A = "Mod((y + 2)^5 + y^3/3, T)"
A_IN_NF = "Mod((y + 2)^5 + y^3/3, K.pol)"
P_IN_NF = "idealprimedec(K, 1009)[1]"
IDEAL = "idealhnf(K, 6*35, (y + 2)^3)"
RELATIVE = "my(B = nfinit(y^2 + 1), P = x^n - 2 - y); "


def a(K):
    return (K.generator + 2) ** 5 + K.generator**3 / 3


def prime(K):
    return K.factor(1009)[0][0]


def ideal(K):
    return K.ideal(6 * 35, (K.generator + 2) ** 3)


def dense(n):
    return " + ".join(f"{10**20 + k}x^{k}" for k in range(n))


def printed(value):
    return repr(value), value._repr_latex_()


def twice(source):
    """PARI's text, and its TeX."""
    return f"my(z = {source}); [Str(z), strtex(z)]"


FIELDS = [
    Job(
        "NumberField", GENERIC, lambda K, n: cl.NumberField(f"x^{n} - x - 1"), "polisirreducible(T)"
    ),
    Job("printing a field", GENERIC, lambda K, n: printed(K), twice("T")),
    Job(
        "generator polynomial", GENERIC, lambda K, n: (K.generator, K.polynomial), "[Mod(y, T), T]"
    ),
    Job(
        "signature is_totally_real real_places",
        GENERIC,
        lambda K, n: (K.is_totally_real, K.real_places),
        "polsturm(T)",
    ),
    Job(
        "is_cm complex_conjugation",
        CYCLOTOMIC,
        lambda K, n: (K.is_cm, K.complex_conjugation),
        "nfgaloisconj(T)",
    ),
    Job("discriminant ramified_primes", PURE, lambda K, n: K.ramified_primes, "factor(nfdisc(T))"),
    Job("integral_basis", PURE, lambda K, n: K.integral_basis, "nfbasis(T)"),
    Job("integral_basis", TOWER, lambda K, n: K.integral_basis, "nfbasis(T)"),
    Job(
        "different codifferent",
        PURE,
        lambda K, n: K.codifferent,
        "my(K = nfinit(T)); idealinv(K, K.diff)",
    ),
    Job(
        "relative_discriminant",
        TOWER,
        lambda K, n: K.relative_discriminant,
        RELATIVE + "rnfdisc(B, P)",
    ),
    Job(
        "relative_different",
        TOWER,
        lambda K, n: K.relative_different,
        "my(K = nfinit(T)); idealdiv(K, K.diff, 2)",
    ),
    Job("extension", PURE, lambda K, n: K.extension("t^3 - x - 1"), "nffactor(T, x^3 - y - 1)"),
    Job("compositum", PURE, lambda K, n: K.compositum("Q(j)"), "polcompositum(T, y^2 + y + 1, 1)"),
    Job(
        "subfields",
        CYCLOTOMIC,
        lambda K, n: K.subfields(),
        "[polredbest(s[1], 1) | s <- nfsubfields(T)]",
    ),
    Job(
        "printing subfields",
        PURE,
        lambda K, n: printed(K.subfields()),
        twice("[[polredbest(s[1], 1), nfdisc(s[1])] | s <- nfsubfields(T)]"),
    ),
    Job(
        "cyclic_subfields",
        CYCLOTOMIC,
        lambda K, n: cl.cyclic_subfields(n * 13, 6),
        "[nfdisc(f) | f <- polsubcyclo(n*13, 6)]",
    ),
    Job("simplified", PURE, lambda K, n: K.simplified(), "polredbest(T, 1)"),
    Job("over", PURE, lambda K, n: K.over("Q(sqrt(2))"), "nffactor(y^2 - 2, subst(T, y, x))"),
    Job(
        "== of fields",
        GENERIC,
        lambda K, n: cl.NumberField(K.generator**2 + K.generator) == K,
        "modreverse(Mod(y^2 + y, T))",
    ),
    Job(
        "maps_to",
        REAL,
        lambda K, n: cl.cyclic_subfields(n, 3)[0].maps_to(K),
        "nfisincl(polsubcyclo(n, 3), T)",
    ),
    Job(
        "is_isomorphic",
        PURE,
        lambda K, n: K.is_isomorphic(f"(x + 1)^{n} - 2"),
        "nfisisom(T, subst(T, y, y + 1))",
    ),
    Job("roots", PURE, lambda K, n: K.roots("t^4 - 4"), "nfroots(T, x^4 - 4)"),
    Job(
        "factor_polynomial",
        PURE,
        lambda K, n: printed(K.factor_polynomial("t^6 - 2")),
        twice("nffactor(T, x^6 - 2)"),
    ),
]
GALOIS = [
    Job("automorphisms", CYCLOTOMIC, lambda K, n: K.automorphisms(), "nfgaloisconj(T)"),
    Job("automorphisms", REAL, lambda K, n: K.automorphisms(), "nfgaloisconj(T)"),
    Job(
        "printing automorphisms",
        REAL,
        lambda K, n: printed(K.automorphisms()),
        twice("nfgaloisconj(T)"),
    ),
    Job("is_galois is_cyclic", GENERIC, lambda K, n: (K.is_galois, K.is_cyclic), "galoisinit(T)"),
    Job("sigma order", REAL, lambda K, n: K.sigma.order, "permorder(galoisinit(T).gen[1])"),
    Job("galois_group", REAL, lambda K, n: K.galois_group(), "galoisisabelian(galoisinit(T))"),
    Job(
        "galois_group",
        SOLVABLE,
        lambda K, n: K.galois_group(),
        "if(n < 8, polgalois(T), galoisidentify(galoissplittinginit(T)))",
    ),
    Job("galois_closure", SOLVABLE, lambda K, n: K.galois_closure(), "nfsplitting(T)"),
    Job(
        "fixed_field",
        CYCLOTOMIC,
        lambda K, n: K.fixed_field(K.sigma**2),
        "my(G = galoisinit(T)); polredbest(galoisfixedfield(G, G.gen[1]^2)[1], 1)",
    ),
    Job(
        "frobenius",
        REAL,
        lambda K, n: prime(K).frobenius(),
        f"my(G = galoisinit(K)); galoispermtopol(G, idealfrobenius(K, G, {P_IN_NF}))",
        "nf",
    ),
]
ELEMENTS = [
    Job("arithmetic", GENERIC, lambda K, n: (a(K) ** 20 + 1) / a(K), f"my(a = {A}); (a^20 + 1)/a"),
    Job(
        "reading an element",
        GENERIC,
        lambda K, n: K(dense(n)),
        "Mod(sum(k = 0, n - 1, (10^20 + k) * y^k), T)",
    ),
    Job("printing an element", GENERIC, lambda K, n: printed(a(K) ** 20), twice(f"lift(({A})^20)")),
    Job(
        "norm trace", GENERIC, lambda K, n: (a(K).norm(), a(K).trace()), f"[norm({A}), trace({A})]"
    ),
    Job(
        "relative_norm relative_trace",
        TOWER,
        lambda K, n: (a(K).relative_norm(), a(K).relative_trace()),
        "my(a = Mod((x + 2)^5 + x^3/3, x^n - 2 - Mod(y, y^2 + 1))); [norm(a), trace(a)]",
    ),
    Job("minimal_polynomial", GENERIC, lambda K, n: a(K).minimal_polynomial(), f"minpoly({A})"),
    Job(
        "is_integral is_unit",
        GENERIC,
        lambda K, n: (a(K).is_integral, a(K).is_unit),
        f"denominator(content(charpoly({A})))",
    ),
    Job(
        "is_totally_positive",
        REAL,
        lambda K, n: a(K).is_totally_positive,
        f"polsturm(charpoly({A}), [0, oo])",
    ),
    Job(
        "is_power root",
        GENERIC,
        lambda K, n: (a(K).is_power(), (a(K) ** 2).root()),
        f"nfroots(T, x^2 - lift(({A})^2))",
    ),
    Job(
        "coordinates",
        PURE,
        lambda K, n: a(K).coordinates(K.integral_basis),
        f"nfalgtobasis(nfinit(T, 4), {A})",
    ),
    Job(
        "conjugate", CYCLOTOMIC, lambda K, n: a(K).conjugate(), f"subst(lift({A}), y, 1/Mod(y, T))"
    ),
    Job(
        "embeddings numeric",
        GENERIC,
        lambda K, n: (a(K).embeddings(), a(K).numeric(200)),
        f"localbitprec(200); [subst(lift({A}), y, z) | z <- polroots(T)]",
    ),
    Job("to_sympy", CYCLOTOMIC, lambda K, n: a(K).to_sympy(), f"Str({A})"),
]
IDEALS = [
    Job(
        "factor",
        GENERIC,
        lambda K, n: K.factor(10**60 + 7),
        "[factormod(T, p) | p <- factor(10^60 + 7)[, 1]]",
    ),
    Job(
        "factor",
        PURE,
        lambda K, n: K.factor(1000003 * 65537 * 97),
        "idealfactor(K, 1000003*65537*97)",
        "nf",
    ),
    Job(
        "factor",
        FIXED_CUBIC,
        lambda K, n: K.factor(f"x + 10^{n // 2}"),
        "idealfactor(K, y + 10^(n\\2))",
        "nf",
    ),
    Job(
        "printing a factorisation",
        CYCLOTOMIC,
        lambda K, n: printed(K.factor(367)),
        twice("idealprimedec(K, 367)"),
        "nf",
    ),
    Job(
        "splitting",
        PURE,
        lambda K, n: printed(K.splitting()),
        "my(K = nfinit(T)); [idealprimedec(K, p) | p <- primes(10)]",
    ),
    Job(
        "ideal norm is_integral",
        PURE,
        lambda K, n: (ideal(K).norm(), ideal(K).is_integral),
        f"[idealnorm(K, {IDEAL}), {IDEAL}]",
        "nf",
    ),
    Job(
        "ideal arithmetic",
        PURE,
        lambda K, n: (ideal(K) ** 3 + 30) / ideal(K),
        f"idealdiv(K, idealadd(K, idealpow(K, {IDEAL}, 3), 30), {IDEAL})",
        "nf",
    ),
    Job("basis", PURE, lambda K, n: ideal(K).basis, f"K.zk * {IDEAL}", "nf"),
    Job(
        "generators, as printed",
        PURE,
        lambda K, n: printed(ideal(K)),
        twice(f"idealtwoelt(K, {IDEAL})"),
        "nf",
    ),
    Job(
        "Ideal.factor is_prime",
        PURE,
        lambda K, n: (ideal(K).factor(), ideal(K).is_prime),
        f"[idealfactor(K, {IDEAL}), idealismaximal(K, {IDEAL})]",
        "nf",
    ),
    Job(
        "Ideal.conjugate",
        CYCLOTOMIC,
        lambda K, n: K.ideal(367, K.generator**2 + 3).conjugate(),
        "nfgaloisapply(K, lift(1/Mod(y, K.pol)), idealhnf(K, 367, y^2 + 3))",
        "nf",
    ),
    Job(
        "Ideal.relative_norm",
        TOWER,
        lambda K, n: K.ideal(a(K) * 3).relative_norm(),
        RELATIVE + "[idealhnf(K, 3*(y + 2)^5 + y^3), idealhnf(B, norm(Mod(3*(x + 2)^5 + x^3, P)))]",
        "nf",
    ),
    Job(
        "p e f valuation",
        PURE,
        lambda K, n: prime(K).valuation(a(K) * 1009**5),
        f"nfeltval(K, {A_IN_NF} * 1009^5, {P_IN_NF})",
        "nf",
    ),
    Job(
        "below relative_e relative_f",
        TOWER,
        lambda K, n: prime(K).relative_f,
        RELATIVE + f"[{P_IN_NF}, idealprimedec(B, 1009)]",
        "nf",
    ),
    Job(
        "residue lift multiplicative_order",
        PURE,
        lambda K, n: K.factor(7)[0][0].residue(a(K)).multiplicative_order(),
        f"fforder(nfmodpr(K, {A_IN_NF}, idealprimedec(K, 7)[1]))",
        "nf",
    ),
    Job(
        "reduce",
        PURE,
        lambda K, n: ideal(K).reduce(3 * a(K)),
        f"nfeltreduce(K, 3*{A_IN_NF}, {IDEAL})",
        "nf",
    ),
    Job(
        "chinese",
        PURE,
        lambda K, n: K.chinese([(1, prime(K)), ("x", 5)]),
        f"my(F = idealfactor(K, 5));"
        f" idealchinese(K, matconcat([F; [{P_IN_NF}, 1]]), concat(vector(#F~, k, y), 1))",
        "nf",
    ),
    Job("ideals", BOUNDED, lambda K, n: K.ideals(n), "concat(ideallist(K, n))", "nf"),
]
CLASSES = [
    Job("class_group", IMAGINARY, lambda K, n: printed(K.class_group()), "bnfinit(T).cyc"),
    Job("class_group", CUBIC, lambda K, n: K.class_group(), "bnfinit(T).cyc"),
    Job(
        "ideal_class",
        IMAGINARY,
        lambda K, n: prime(K).ideal_class(),
        f"my(K = bnfinit(T)); bnfisprincipal(K, {P_IN_NF}, 0)",
    ),
    Job(
        "is_principal Ideal.generator",
        CUBIC,
        lambda K, n: (prime(K) ** int(K.class_group().order)).generator(),
        f"my(K = bnfinit(T, 1)); bnfisprincipal(K, idealpow(K, {P_IN_NF}, K.no), 3)",
    ),
    Job("units rank", CUBIC, lambda K, n: K.units().rank, "polsturm(T)"),
    Job("fundamental", CUBIC, lambda K, n: printed(K.units()), "Str(bnfinit(T, 1).fu)"),
    Job("regulator", CUBIC, lambda K, n: K.units().regulator, "bnfinit(T).reg"),
    Job(
        "ray_class_group",
        FIXED_CUBIC,
        lambda K, n: K.ray_class_group(3**n * 35),
        "bnrinit(bnfinit(T, 1), 3^n * 35, 1).gen",
    ),
    Job(
        "hilbert_class_field",
        SMALL_IMAGINARY,
        lambda K, n: K.hilbert_class_field(),
        "my(K = bnfinit(T, 1)); [bnfcertify(K), quadhilbert(K.disc)]",
    ),
    Job(
        "hilbert_class_field",
        SMALL_PURE,
        lambda K, n: K.hilbert_class_field(),
        "my(K = bnfinit(T, 1)); [bnfcertify(K), rnfpolredbest(K, bnrclassfield(K, , 1))]",
    ),
    Job(
        "cyclic_extensions conductors",
        GAUSSIAN,
        lambda K, n: K.cyclic_extensions(3, n),
        "my(K = bnfinit(T, 1), R = bnrinit(K, n));"
        " [rnfpolredbest(K, bnrclassfield(R, H, 1)) | H <- subgrouplist(R.cyc, [3])]",
    ),
    Job(
        "hilbert_symbol",
        FIXED_CUBIC,
        lambda K, n: K.hilbert_symbol(f"x + 10^{n // 2}", f"1 - x - 10^{n // 2} + 8x^2"),
        "nfhilbert(K, y + 10^(n\\2), 1 - y - 10^(n\\2) + 8*y^2)",
        "nf",
    ),
    Job(
        "solve_norm",
        SMALL_PURE,
        lambda K, n: K.solve_norm(1009**3 * (8 + n)),
        "bnfisnorm(bnfinit(T, 1), 1009^3 * (8 + n), 0)",
    ),
    Job(
        "solve_norm in integers",
        FIXED_CUBIC,
        lambda K, n: K.solve_norm(7**n * 13**3, integral=True),
        "my(K = bnfinit(T, 1)); [bnfisintnorm(K, 7^n * 13^3), bnfcertify(K)]",
    ),
    Job(
        "norm_test",
        Family("zeta{n}", "polcyclo({n}, y)", (3, 23)),
        lambda K, n: K.norm_test(47),
        "bnfisnorm(bnfinit(T, 1), 47, 0)",
    ),
]
JOBS = [*FIELDS, *GALOIS, *ELEMENTS, *IDEALS, *CLASSES]
