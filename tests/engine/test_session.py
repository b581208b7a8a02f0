"""PARI's faults in running: stack, interrupts, threads, pickles and shared state."""

import pickle
import sys
import threading

import pytest

import cyclolab as cl


def test_imports_are_lazy(python):
    assert python("""
        import sys
        import cyclolab as cl
        from cyclolab.cli.main import run
        run(["--help"])
        heavy = {"cypari2", "sympy", "numba", "matplotlib", "numpy"}
        before = heavy & set(sys.modules)
        cl.CyclicAlgebra("Q(i)", -1).index
        print(before, heavy & set(sys.modules))
    """).endswith("set() {'cypari2'}")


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


def test_a_time_limit_stops_a_class_group_and_leaves_the_library_sound(python):
    assert (
        python("""
        import cyclolab as cl
        K = cl.NumberField("x^24 - 3x^7 + 1234567")
        for seconds in (0.001, 0.1, 0.5):
            for job in (K.class_group, lambda: cl.NumberField("Q(zeta211)").class_group()):
                try:
                    with cl.time_limit(seconds):
                        job()
                except cl.LimitExceeded:
                    print(cl.NumberField("x^3 - 11").class_group().order, end="")
    """)
        == "2" * 6
    )


@pytest.mark.skipif(sys.platform != "linux", reason="only there can the block be closed")
def test_an_error_after_an_interrupt_inside_a_try_block_of_pari_is_an_error(python):
    assert python("""
        import cypari2
        import cyclolab as cl
        from cyclolab.engine.session import guarded
        K = cl.NumberField("Q(i)")
        try:
            with cl.time_limit(0.01):
                guarded(cypari2.Pari())("iferr(while(1, ), E, 0)")
        except cl.LimitExceeded:
            try:
                cypari2.Pari()("1/0")
            except cypari2.PariError:
                print(K.discriminant)
    """).split() == ["-4"]


def test_an_interrupt_keeps_no_frame_alive_for_the_next_signal_handler_to_free(python):
    assert python("""
        import gc, signal, time, weakref
        import cyclolab as cl
        K = cl.NumberField("x^24 - 3x^7 + 1234567")
        K.integral_basis

        def interrupted(job):
            global held
            element = K("x + 1")
            held = weakref.ref(element)
            signal.setitimer(signal.ITIMER_REAL, 0.2)
            job()

        for job in (K.class_group, lambda: time.sleep(30)):
            try:
                interrupted(job)
            except KeyboardInterrupt:
                pass
            gc.collect()
            print(held())
    """).split() == ["None", "None"]


def test_an_alarm_that_is_swallowed_rings_again(python):
    assert (
        python("""
        import time
        import cyclolab as cl

        class Slow:
            def __del__(self):
                time.sleep(30)

        def careless():
            try:
                time.sleep(30)
            except BaseException:
                pass

        for swallow in (Slow, careless):
            try:
                with cl.time_limit(0.05):
                    swallow()
                    time.sleep(30)
            except cl.LimitExceeded:
                print("stopped")
    """).split()
        == ["stopped"] * 2
    )


def test_time_limits_nest_and_stop_plain_python():
    with pytest.raises(cl.LimitExceeded, match=r"0\.2 s"), cl.time_limit(0.2), cl.time_limit(50):
        while True:
            pass
    with cl.time_limit(50):
        with pytest.raises(cl.LimitExceeded, match=r"0\.1 s"), cl.time_limit(0.1):
            threading.Event().wait(20)
        assert cl.NumberField("Q(i)").discriminant == -4


@pytest.mark.parametrize("seconds", [0, -1, float("nan"), "soon"])
def test_a_time_limit_must_be_positive(seconds):
    with pytest.raises(cl.InputError, match="positive"), cl.time_limit(seconds):
        pass


def test_control_c_reaches_pari_after_jupyter_resets_the_handler(python):
    assert (
        python("""
        import os, signal, subprocess
        import cyclolab as cl
        K = cl.NumberField("x^24 - 3x^7 + 1234567")
        K.integral_basis
        signal.signal(signal.SIGINT, signal.default_int_handler)
        sender = subprocess.Popen(["sh", "-c", f"sleep 1; kill -INT {os.getpid()}"])
        try:
            K.class_group()
        except KeyboardInterrupt:
            print(cl.NumberField("x^2 + 23").class_group().order)
        sender.wait()
    """)
        == "3"
    )


def test_other_threads_get_a_clear_error_and_may_collect_garbage(python):
    assert python("""
        import gc
        from concurrent.futures import ThreadPoolExecutor
        import cyclolab as cl
        gc.disable()
        with ThreadPoolExecutor(1) as pool:
            print(pool.submit(lambda: cl.NumberField("Q(i)")).exception())
            for _ in range(20):
                K = cl.NumberField("Q(j)").extension("2cos(2pi/7)")
                kept = K.factor(7), K.class_group(), K.norm_test("j"), cl.cubic_lattice(K)
                a = K("theta")
                errors = {type(pool.submit(job).exception()) for job in (a.norm, K.units)}
                del K, a, kept
                pool.submit(gc.collect).result()
        print(errors, cl.perfect_code(3).minimum_determinant())
    """).splitlines() == [
        "PARI runs in the main thread only: use a process pool for parallel work",
        "{<class 'cyclolab.errors.CyclolabError'>} 1/49 (exact)",
    ]


def test_the_main_thread_can_work_while_another_collects_a_field(python):
    orders = python("""
        import gc, threading
        import cyclolab as cl
        halfway, resume = threading.Event(), threading.Event()

        class Pause:
            def __del__(self):
                halfway.set()
                resume.wait()

        Q = cl.NumberField("Q")
        gc.disable()
        for d in (5, 23, 14, 47) * 10:
            K = cl.NumberField(f"x^2 + {d}")
            print(K.class_group().order)
            K.factor(6)
            K._pause, K._cycle = Pause(), K
            del K
            collector = threading.Thread(target=gc.collect)
            collector.start()
            halfway.wait()
            Q(1) + 1
            resume.set()
            collector.join()
            halfway.clear(), resume.clear()
    """)
    assert orders.split() == ["2", "3", "4", "5"] * 10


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


def test_objects_are_immutable():
    with pytest.raises(AttributeError, match="immutable"):
        cl.NumberField("Q(i)").degree = 3


@pytest.mark.parametrize("starts_first", [True, False])
def test_a_time_limit_borrows_the_alarm_and_gives_it_back(python, starts_first):
    output = python(f"""
        import signal, time
        import cyclolab as cl

        heard = []
        def mine(number, frame):
            heard.append(number)
        def is_stopped(work):
            try:
                with cl.time_limit(0.3):
                    work()
            except cl.LimitExceeded:
                return True
        def in_pari():
            cl.NumberField("Q").factor((2**521 - 1) * (2**607 - 1))
        def rings():
            signal.setitimer(signal.ITIMER_REAL, 0.01)
            time.sleep(0.2)
            return heard.pop() == signal.SIGALRM and not heard

        if {starts_first}:
            cl.NumberField("Q")
        signal.signal(signal.SIGALRM, mine)
        cl.NumberField("Q(i)")
        print(rings())
        signal.alarm(1000)
        print(is_stopped(in_pari), 900 < signal.alarm(0) <= 1000, rings())
        signal.signal(signal.SIGINT, mine)
        print(is_stopped(lambda: time.sleep(60)), is_stopped(in_pari), rings())
        print(signal.getsignal(signal.SIGALRM) is signal.getsignal(signal.SIGINT) is mine)
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        print(is_stopped(in_pari))
        print(is_stopped(lambda: (signal.signal(signal.SIGALRM, mine), in_pari())), rings())
    """)
    assert output.split() == ["True"] * 11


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
