"""Ask the everyday questions of a release and of the checkout, and list what differs.

The arguments are git revisions. The default is the last release.
"""

import difflib
import io
import json
import multiprocessing
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path

from timing import header, row

ROOT = Path(__file__).resolve().parents[1]
LAST_RELEASE = "d3f8707"
CAP = 30
SLOWER, NOTICEABLE = 2, 0.02
REPEATS = 3


def attempt(question, pipe):
    """Send back the printed answer and the time. An error is an answer too, but has no time."""
    start = time.perf_counter()
    try:
        result = question()
        seconds, answer = time.perf_counter() - start, repr(result)
    except Exception as error:
        seconds, answer = None, f"{type(error).__name__}: {error}"
        answer = None if isinstance(error, AttributeError) else answer
    pipe.send((answer, seconds))


def serve():
    """Answer each question that is named on a line, in a process that has cached nothing."""
    import sympy  # noqa: F401  (Imports are not to be timed.)
    from everyday import QUESTIONS

    import cyclolab as cl

    sys.set_int_max_str_digits(0)
    for name in cl.__all__:
        getattr(cl, name)
    repr(cl.NumberField("Q(i)").ideal(2))
    print(json.dumps(sorted(QUESTIONS)), flush=True)
    for line in sys.stdin:
        ours, theirs = multiprocessing.Pipe()
        arguments = (QUESTIONS[json.loads(line)], theirs)
        child = multiprocessing.get_context("fork").Process(target=attempt, args=arguments)
        child.start()
        print(json.dumps(ours.recv() if ours.poll(CAP) else ("no answer", CAP)), flush=True)
        child.kill()
        child.join()


class Version:
    """The package in a folder, in a process of its own."""

    def __init__(self, folder):
        environment = os.environ | {"PYTHONPATH": str(folder)}
        command, pipe = [sys.executable, __file__, "--serve"], subprocess.PIPE
        self.process = subprocess.Popen(
            command, stdin=pipe, stdout=pipe, text=True, env=environment
        )
        self.questions = json.loads(self.process.stdout.readline())

    def ask(self, name):
        print(json.dumps(name), file=self.process.stdin, flush=True)
        return json.loads(self.process.stdout.readline())


def differences(old, new, names):
    """(name, old answer, new answer, old time, new time). A slow one is timed again."""
    for name in names:
        before, then = old.ask(name)
        if before is None:  # The release cannot be asked this.
            continue
        after, now = new.ask(name)
        for _ in range(REPEATS):
            if is_slower(then, now) and now < CAP:
                then, now = min(then, old.ask(name)[1]), min(now, new.ask(name)[1])
        yield name, before, after, then, now


def is_slower(then, now):
    return None not in (then, now) and now > SLOWER * then and now - then > NOTICEABLE


def report(revision, results):
    changed = [result for result in results if result[1] != result[2]]
    slower = [result for result in results if is_slower(*result[3:])]
    print(f"## Against {revision}\n")
    for name, before, after, *_ in changed:
        lines = difflib.ndiff(before.splitlines(), str(after).splitlines())
        print(name, *(f"  {line[:300]}" for line in lines if line[0] in "+-"), sep="\n")
    if slower:
        print()
        header("slower", "release, ms", "checkout, ms", "ratio")
    for name, _, _, then, now in slower:
        row(f"`{name}`", f"{1000 * then:.0f}", f"{1000 * now:.0f}", f"{now / then:.1f}")
    print(
        f"\nOf {len(results)} questions, {len(changed)} have another answer, and {len(slower)} "
        f"take over {SLOWER} times as long.\n"
    )


def main(revisions):
    checkout = Version(ROOT)
    for revision in revisions or [LAST_RELEASE]:
        archive = subprocess.check_output(["git", "archive", revision, "cyclolab"], cwd=ROOT)
        with (
            tempfile.TemporaryDirectory() as folder,
            tarfile.open(fileobj=io.BytesIO(archive)) as tar,
        ):
            tar.extractall(folder, filter="data")
            release = Version(folder)
            report(revision, list(differences(release, checkout, checkout.questions)))
            release.process.communicate()
    checkout.process.communicate()


if __name__ == "__main__":
    serve() if sys.argv[1:] == ["--serve"] else main(sys.argv[1:])
