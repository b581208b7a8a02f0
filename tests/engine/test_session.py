"""PARI starts on first use, and shares the process with the user's own code."""

import sys

import pytest

import cyclolab as cl


def test_imports_are_lazy(python):
    assert python("""
        import sys
        import cyclolab as cl
        from cyclolab.cli.main import run
        run(["--help"])
        heavy = {"cypari2", "sympy", "numba", "matplotlib", "numpy", "flint"}
        before = heavy & set(sys.modules)
        cl.CyclicAlgebra("Q(i)", -1).index
        print(before, heavy & set(sys.modules))
    """).endswith("set() {'cypari2'}")


def test_the_users_gp_variables_and_seed_change_nothing(python):
    program = """
        import cypari2
        import cyclolab as cl
        gp = cypari2.Pari()
        gp("{}")
        seed = gp.getrand()
        K = cl.NumberField("x^2 + 5").extension("y^3 - 3y - 1")
        print(K.class_group(), K.units(), K.factor(109))
        print(K.norm_test("x").explain(), cl.perfect_code(3).lattice.basis)
        assert gp.getrand() == seed
    """
    assert python(program.format("x = 3; y = 5; w = 7; setrand(99)")) == python(program.format("1"))


def test_starting_does_not_need_the_private_symbol(python):
    output = python("""
        import ctypes
        import cyclolab as cl

        real = ctypes.CDLL
        ctypes.CDLL = lambda name, **options: real("libm.so.6" if "cypari2" in str(name) else name)
        print(cl.NumberField("x^2 + 23").class_group().order)
        try:
            with cl.time_limit(0.1):
                while True:
                    cl.NumberField("Q(i)")
        except cl.LimitExceeded:
            print(cl.NumberField("Q(i)").discriminant)
    """)
    assert output.split() == ["3", "-4"]


def test_pythons_limit_on_digits_is_put_back():
    before = sys.get_int_max_str_digits()
    with pytest.raises(cl.InputError, match="-1000"):
        cl.perfect_code(-(10**5000))
    assert sys.get_int_max_str_digits() == before


def test_an_expert_gets_paris_objects(gp):
    K = cl.NumberField("Q(i)").extension("sqrt(5)")
    a, P = K("1 + i*sqrt(5)"), K.factor(3)[0][0]
    assert gp.nfeltnorm(K, a) == 36
    assert gp.idealnorm(K, P * P) == 81
    assert gp.nfeltval(K, a, P) == P.valuation(a)
