"""The fields of data/public-fields.toml, and how each kind of fact there is asked."""

import tomllib
from pathlib import Path

import sympy

FIELDS = tomllib.loads((Path(__file__).parents[1] / "data/public-fields.toml").read_text())["field"]


def built(number_field, tower):
    K = number_field(tower[0])
    for step in tower[1:]:
        K = K.extension(step)
    return K


def shape(K, p):
    return sorted([P.e, P.f] for P, _ in K.factor(p))


def at_primes(question):
    return lambda K, stated: {p: question(K, int(p)) for p in stated}


# Each takes the field, and the stated fact for the primes that it names.
FACTS = {
    "degree": lambda K, _: K.degree,
    "signature": lambda K, _: list(K.signature),
    "discriminant": lambda K, _: str(K.discriminant),
    "integral_basis_length": lambda K, _: len(K.integral_basis),
    "is_cm": lambda K, _: K.is_cm,
    "is_galois": lambda K, _: K.is_galois,
    "automorphisms": lambda K, _: len(K.automorphisms()),
    "galois_order": lambda K, _: K.galois_group().order,
    "closure_degree": lambda K, _: K.galois_closure().degree,
    "subfields": lambda K, _: len(K.subfields()),
    "subfields_over_base": lambda K, _: sum(K.base.generator in F for F in K.subfields()),
    "class_group": lambda K, _: list(K.class_group().invariants),
    "class_number": lambda K, _: K.class_group().order,
    "proved_class_number": lambda K, _: K.class_group(certify=True).order,
    "unit_rank": lambda K, _: K.units().rank,
    "roots_of_unity": lambda K, _: K.units().torsion_order,
    "proved_roots_of_unity": lambda K, _: K.units(certify=True).torsion_order,
    "splitting": at_primes(shape),
    "primes_above": at_primes(lambda K, p: len(K.factor(p))),
    "prime_norms": at_primes(lambda K, p: sorted(P.norm() for P, _ in K.factor(p))),
    "primes_above_those_below_100": lambda K, _: sum(
        len(K.factor(p)) for p in sympy.primerange(100)
    ),
}
