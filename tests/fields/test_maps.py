"""Maps between fields, and other presentations of one field."""

import itertools
import pickle

import pytest
from support.fields import N, each_field, field, some_elements

import cyclolab as cl
from cyclolab.engine import core, guarded, pari
from cyclolab.fields import inner
from cyclolab.fields.core import towers


@pytest.mark.parametrize(
    ("source", "target", "count"),
    [
        ("Q", "x^3 - 2", 1),
        ("Q", "Q", 1),
        ("2t^2 - 1", "Q(zeta8)", 2),
        ("4x^3 - 1", "Q(j, cbrt(2))", 3),
        ("x^3 - 2", "x^6 - 2", 1),
        ("Q(i, sqrt(5))", "Q(zeta20)", 4),
        ("x^2 + 2", "Q(zeta12)", 0),
        ("x^3 - 2", "x^2 - 2", 0),
    ],
)
def test_maps_are_ring_homomorphisms(source, target, count):
    K, L = N(source), N(target)
    maps, (a, b) = K.maps_to(target), some_elements(K, 2)
    assert len(maps) == len(set(maps)) == count
    for f in maps:
        assert (f(a * b + 3), f(a).minimal_polynomial()) == (
            f(a) * f(b) + 3,
            a.minimal_polynomial(),
        )
        assert f(K.ideal(6, a)) == L.ideal(6, f(a))
        assert pickle.loads(pickle.dumps(f)) == f == cl.Embedding(K, L, f(K.generator))


def test_a_map_refuses_what_is_not_in_its_domain():
    f = N("x^2 - 2").maps_to("Q(zeta8)")[0]
    for value in ("i", N("Q(i)").ideal("1 + i")):
        with pytest.raises(cl.InputError, match="not in"):
            f(value)
    with pytest.raises(cl.InputError, match="holds for 0 maps"):
        cl.Embedding(f.domain, f.codomain, "i")


def test_arithmetically_equivalent_fields_are_not_isomorphic():
    K, L = N("x^7 - 7x + 3"), N("x^7 + 14x^4 - 42x^2 - 21x + 9")  # Trinks.
    assert K.discriminant == L.discriminant and not K.is_isomorphic(L)
    assert K.is_isomorphic(N(K("x^2/3 + x"))) and not K.is_isomorphic("Q(i)")


@each_field
def test_a_field_is_the_same_in_each_presentation(definition):
    K = field(*definition)
    (a,) = some_elements(K, 1)
    for L in (K.simplified(), K.over("Q"), K.over(K), *map(K.over, K.subfields()[:3])):
        assert L == K == L and L.discriminant == K.discriminant
        assert K(L(a)) == a and L(a).norm() == a.norm()
        assert complex(L(a)) == pytest.approx(complex(a))
    assert K.simplified().base.degree == 1


def test_a_base_must_lie_in_the_field():
    with pytest.raises(cl.InputError, match=r"Q\(i\) is not in Q\(x\)$"):
        N("x^4 - 2").over("Q(i)")
    with pytest.raises(cl.InputError, match="holds a conjugate"):
        N("x^6 - 2").over(N("t^3 - 2", root=1j))


def test_the_diagram_has_the_edges_of_the_lattice_of_subgroups():
    from matplotlib import pyplot

    ax = N("Q(i, root(2, 4))").subfields().plot()
    # D₄ has 10 subgroups, and 15 pairs of which one is maximal in the other.
    assert (len(ax.texts), len(ax.lines)) == (10, 15)
    ax.figure.canvas.draw()
    pyplot.close(ax.figure)


@pytest.mark.parametrize("text", ["Q(j, 2cos(pi/14))", "x^4 + x + 1, t^2 - 3", "Q(zeta63)"])
def test_no_edge_of_the_diagram_passes_through_another_field(text):
    from matplotlib import pyplot

    ax = N(text).subfields().plot()
    ax.figure.canvas.draw()
    boxes = [label.get_window_extent() for label in ax.texts]
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))
    for line in ax.lines:
        path = line.get_path().transformed(ax.transData)
        ends = {round(y) for y in line.get_ydata()[[0, -1]]}
        passed = [
            b for b, t in zip(boxes, ax.texts, strict=True) if t.get_position()[1] not in ends
        ]
        assert not any(path.intersects_bbox(box, filled=False) for box in passed)
    pyplot.close(ax.figure)


def test_a_table_of_subfields_can_be_read_back():
    K = field("Q(j)", "2cos(2pi/7)")
    header, *rows = repr(K.subfields()).splitlines()
    start, middle = header.index("polynomial"), header.index("a root")
    assert len(rows) == 4
    assert all(K(row[middle:]) in K.roots(row[start:middle]) for row in rows)


def test_maps_compose_with_each_other_and_with_automorphisms():
    F, K = N("t^2 - 2"), N("Q(zeta8)")
    f, g = F.maps_to(K)
    assert f * F.sigma == g and K.complex_conjugation * f == f
    assert {h * f for h in K.maps_to(K)} == {f, g}
    assert sorted(K.fixed_field(h).degree for h in K.maps_to(K)) == [2, 2, 2, 4]
    with pytest.raises(cl.InputError, match="is not a map of"):
        f * g
    with pytest.raises(cl.InputError, match="to itself"):
        K.fixed_field(f)


def test_a_letter_has_one_meaning_in_a_field_and_its_subfields():
    K = N("Q(i)").extension("x^4 - 3")
    with pytest.raises(cl.InputError, match="x is not defined"):
        K.fixed_field(K.sigma**2)("x^2")
    assert repr(N("x^4 - 2").subfields(2)).split()[-4:-1] == ["y²", "-", "2"]


def test_an_embedding_restricts_to_the_one_that_gives_the_subfield_its_values():
    K, F = cl.NumberField("x^6 - 2"), cl.NumberField("t^3 - 2")
    below, above = F.generator.embeddings(), K(F.generator).embeddings()
    indices = guarded(towers.restrictions)(core(K), core(F))
    assert [below[k] for k in indices] == pytest.approx(above)


@pytest.mark.parametrize(("definition", "degree"), [("Q(zeta8)", 4), ("Q(i)", 4), ("Q", 2)])
def test_a_root_is_adjoined_only_if_the_field_lacks_it(definition, degree):
    @guarded
    def root():
        field = core(cl.NumberField(definition))
        point = lambda bits: -pari(2).sqrt(precision=bits)  # noqa: E731
        return inner.public(towers.adjoin_root(field, pari.x**2 - 2, point, "t"))

    assert root() ** 2 == 2
    assert float(root()) < 0
    assert root().field.degree == degree
