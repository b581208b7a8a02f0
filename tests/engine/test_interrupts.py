"""Time limits and Ctrl-C stop a computation, and leave PARI sound."""

import sys
import threading

import pytest

import cyclolab as cl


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
