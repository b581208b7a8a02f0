"""PARI's stack has a cap, and its objects are freed safely wherever they die."""

import gc
import traceback

import pytest

import cyclolab as cl


def test_the_stack_grows_silently_to_a_cap_that_can_be_set(python):
    assert python("""
        import cyclolab as cl
        K = cl.NumberField("x^2 + 1")
        cl.set_memory_limit(1)
        try:
            K("1 + 2x") ** 3000000
        except cl.LimitExceeded as error:
            print(error)
        cl.set_memory_limit(500)
        print((K("1 + x") ** 3000000).norm() == 2**3000000)
    """).splitlines() == [
        (
            "the computation needs more than the memory limit of 1 MB; raise it with "
            "cyclolab.set_memory_limit"
        ),
        "True",
    ]


def test_fields_that_other_threads_collect_do_not_pile_up(python):
    counts = python("""
        import gc
        from concurrent.futures import ThreadPoolExecutor
        import cypari2
        import cyclolab as cl
        Q = cl.NumberField("Q")
        gc.disable()
        with ThreadPoolExecutor(1) as pool:
            for d in range(30, 60):
                K = cl.NumberField(f"x^2 + {d}")
                K.class_group(), K.factor(6)
                del K
                pool.submit(gc.collect).result()
                Q(1) + 1
                print(sum(type(item) is cypari2.Gen for item in gc.get_objects()))
    """).split()
    assert int(counts[-1]) <= 2 * int(counts[0])


def test_elements_that_die_in_another_thread_are_all_freed_by_the_next_call(python):
    before, after = python("""
        import gc
        from concurrent.futures import ThreadPoolExecutor
        import cypari2
        import cyclolab as cl
        a = cl.NumberField("x^3 + 2")("x")
        with ThreadPoolExecutor(1) as pool:
            for length in (1, 500):
                elements = [a * a + k for k in range(length)]
                pool.submit(elements.clear).result()
                a + 1
                print(sum(type(item) is cypari2.Gen for item in gc.get_objects()))
    """).split()
    assert int(after) <= int(before)


def test_a_caught_error_leaves_no_pari_object_for_another_thread_to_free(python):
    assert python("""
        import gc
        import cypari2
        import cyclolab as cl
        K = cl.NumberField("x^24 - 3x^7 + 1234567")
        K.integral_basis

        def count():
            gc.collect()
            return sum(type(item) is cypari2.Gen for item in gc.get_objects())

        def interrupted():
            with cl.time_limit(0.05):
                K.class_group()

        for job in (lambda: cl.NumberField("x^2 - 4"), lambda: K("1/(x - x)"), interrupted):
            try:
                job()
            except cl.CyclolabError as error:
                kept = error
            before = count()
            del kept
            print(before - count())
    """).split() == ["0", "0", "0"]


def test_what_a_closure_in_a_traceback_holds_is_left_to_the_main_thread():
    from cyclolab.engine.orphans import orphans

    L = cl.named_lattice("D32+")
    with pytest.raises(cl.LimitExceeded) as caught:
        L.is_isometric(L.dual())
    frames = (frame for frame, _ in traceback.walk_tb(caught.tb))
    functions = [f for f in gc.get_referents(*frames) if getattr(f, "__closure__", None)]
    values = gc.get_referents(*(cell for f in functions for cell in f.__closure__))
    captured = {id(value) for value in values if type(value).__name__ == "Gen"}
    assert captured and captured <= set(orphans._held)
