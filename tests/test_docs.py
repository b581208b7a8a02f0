"""The examples in the README and the docs, their links and tables, and the notebooks."""

import doctest
import re
import runpy
import shlex
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import cyclolab as cl

ROOT = Path(__file__).parent.parent
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")])
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def blocks(page, language):
    return re.findall(f"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def pages_with(language):
    return pytest.mark.parametrize(
        "page", [p for p in PAGES if blocks(p, language)], ids=lambda p: str(p.relative_to(ROOT))
    )


@pages_with("pycon")
def test_python_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    test = doctest.DocTestParser().get_doctest(
        "\n".join(blocks(page, "pycon")), {"cl": cl}, page.name, None, 0
    )
    assert doctest.DocTestRunner(optionflags=FLAGS).run(test).failed == 0


@pages_with("console")
def test_command_examples(page, command, tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    for example in "".join(blocks(page, "console")).split("$ cyclolab ")[1:]:
        line, _, expected = example.partition("\n")
        output = command(*shlex.split(line))[1]
        assert doctest.OutputChecker().check_output(expected, output, FLAGS), output


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\(([\w./-]+\.\w+)[#)]", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), (page.name, target)


@pytest.mark.parametrize(
    ("script", "page"),
    [
        ("rotation_table.py", "rotations.md"),
        ("complex_rotation_table.py", "complex-rotations.md"),
        ("code_table.py", "proofs.md"),
    ],
)
def test_a_table_is_current(script, page, capsys, monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    runpy.run_path(str(ROOT / "benchmarks" / script), run_name="__main__")
    assert capsys.readouterr().out in (ROOT / "docs" / page).read_text(encoding="utf-8")


@pytest.mark.slow
@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda p: p.stem)
def test_notebooks_run_without_warnings(path, tmp_path, monkeypatch, capfd):
    monkeypatch.delenv("MPLBACKEND")
    notebook = nbformat.read(path, 4)
    assert all(cell.execution_count for cell in notebook.cells if cell.cell_type == "code")
    for cell in notebook.cells:  # A few of the words run the same code.
        cell.source = re.sub(r"(max_words\W+[0-9_]+)", r"\1 // 25", cell.source)
    NotebookClient(notebook, timeout=400, resources={"metadata": {"path": tmp_path}}).execute()
    capfd.readouterr()  # Discard the kernel's start-up log.
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []


def test_the_reference_lists_each_public_name_once():
    page = (ROOT / "docs" / "api" / "index.md").read_text(encoding="utf-8")
    assert sorted(re.findall(r"^   (\w+)$", page, re.MULTILINE)) == sorted(cl.__all__)


def test_the_version_is_the_same_everywhere():
    assert f"\nversion: {cl.__version__}\n" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")
    changes = (ROOT / "CHANGELOG.md").read_text(encoding="utf-8")
    assert re.search("^## ([0-9].*)", changes, re.MULTILINE)[1] == cl.__version__


def test_our_column_and_that_of_gp_agree(python):
    page = (ROOT / "docs" / "other-systems.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `(.*?)` \|.*\| `(.*?)` \|$", page, re.MULTILINE)
    output = python(f"""
        import cypari2, cyclolab as cl
        from numbers import Rational
        names, gp = {{"cl": cl}}, cypari2.Pari()
        gp.allocatemem(10**8, silent=True)
        for ours, theirs in {rows!a}:
            exec("value = " + ours, names)
            expected = gp(theirs)
            if isinstance(names["value"], Rational | cl.Minimum):
                print(int(names["value"]) == expected)
    """)
    assert len(rows) > 25 and output.split() == ["True"] * 12
