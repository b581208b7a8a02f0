"""Objects are immutable values that pass through pickles and process pools."""

import pickle

import pytest

import cyclolab as cl


@pytest.mark.parametrize("method", ["spawn", "fork"])
def test_objects_and_errors_pass_through_process_pools(python, method):
    assert (
        python(f"""
        import multiprocessing, operator
        from concurrent.futures import ProcessPoolExecutor
        import cyclolab as cl
        if __name__ == "__main__":
            with ProcessPoolExecutor(1, multiprocessing.get_context("{method}")) as pool:
                F = pool.submit(cl.NumberField, "2t^2 + 2").result()
                K = F.extension("2cos(2pi/15)")
                a, P = K("t*theta/3"), K.factor(5)[0][0]
                print(pool.submit(operator.mul, a, a).result() == a * a)
                print(pool.submit(operator.mul, P, P).result() == P * P)
                print(pool.submit(K.factor, 3).result() == K.factor(3))
                print(pool.submit(cl.perfect_code, 2).result().minimum_determinant().lower * 5 == 1)
                print(isinstance(pool.submit(operator.truediv, a, 0).exception(), cl.InputError))
    """).split()
        == ["True"] * 5
    )


def test_pickles_hold_plain_data_only():
    K = cl.NumberField("Q(j, 2cos(pi/14))")
    E = cl.NumberField("x^3 - 2", root=1j).extension("y^2 - x")
    A = cl.CyclicAlgebra("Q(zeta5)", 2)
    objects = [
        K,
        E,
        E("x*y/7"),
        K("j*theta"),
        K.different,
        K.factor(7)[1][0],
        K.class_group(),
        A.field.units(),
    ]
    objects += [
        A,
        A.sigma,
        A.element([1, "zeta5"]),
        A.field.norm_test(3),
        cl.rotation(6),
        cl.perfect_code(3),
    ]
    for value in objects:
        saved = pickle.dumps(value)
        assert b"cypari2" not in saved
        copy = pickle.loads(pickle.dumps(pickle.loads(saved)))
        assert (copy, hash(copy), repr(copy)) == (value, hash(value), repr(value))
    assert complex(pickle.loads(pickle.dumps(E)).generator) == complex(E.generator)


def test_objects_are_immutable():
    with pytest.raises(AttributeError, match="immutable"):
        cl.NumberField("Q(i)").degree = 3
