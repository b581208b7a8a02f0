"""Each result of a question about a field prints in the user's letters, and can be stored."""

import pickle
import re

import pytest
from support.fields import N

RESULTS = {
    "roots": lambda K: K.roots("w^2 = -alpha"),
    "factors": lambda K: K.factor_polynomial("2w^4 - 10"),
    "factor": lambda K: K.factor_polynomial("w^4 - 5")[0][0],
    "closure": lambda K: K.galois_closure(),
    "subfields": lambda K: K.subfields(),
    "maps": lambda K: K.base.maps_to(K),
    "map": lambda K: K.base.maps_to(K)[0],
    "ideals": lambda K: K.ideals(5),
    "residue": lambda K: K.base.ideal(3).residue("alpha + 4"),
    "units": lambda K: K.units(),
    "ray classes": lambda K: K.base.ray_class_group("4 + alpha", narrow=True),
    "extensions": lambda K: K.base.cyclic_extensions(2, "4alpha"),
    "solutions": lambda K: K.solve_norm("alpha + 1", integral=True),
    "obstruction": lambda K: K.solve_norm("4 - alpha"),
}


@pytest.fixture(scope="module")
def tower():
    return N("alpha^2 - 5").extension("beta^2 + alpha")


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_is_written_in_the_users_letters(name, tower):
    result = RESULTS[name](tower)
    text, latex = repr(result), result._repr_latex_()
    assert re.search("α|β", text) and re.search(r"\\alpha|\\beta", latex)
    assert not re.search(r"Mod|\by\b|\*|\^|object at", text)
    assert latex.isascii() and latex[0] == latex[-1] == "$"
    assert latex.count("{") == latex.count("}") and latex.count(r"\left") == latex.count(r"\right")


OTHERS = {
    "group": lambda K: K.galois_group(),
    "class": lambda K: K.ideal(2).ideal_class(),
    "class field": lambda K: K.hilbert_class_field(),
}


@pytest.mark.parametrize("name", RESULTS | OTHERS)
def test_a_result_is_stored_whole(name, tower):
    result = (RESULTS | OTHERS)[name](tower)
    stored = pickle.loads(pickle.dumps(result))
    assert (type(stored), stored, repr(stored)) == (type(result), result, repr(result))
    assert stored._repr_latex_() == result._repr_latex_()
