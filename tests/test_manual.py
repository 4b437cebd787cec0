"""The manual's examples run and print what it says, and its signatures are the real ones.

A block that opens with a file's name is written to that file. A `print` is followed by its output as a comment, and a
block of text holds lines that the example before it prints.
"""

import ast
import inspect
import re
import shlex
from functools import reduce

import pytest

import ifcs
from tests.conftest import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w*) ?(\S*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
NOT_RUN = re.compile(r"^ifcs (explore|download|site) |\s~/|\s(GRAPH|FOLDER|IMDB)\b")


def commands_in(block):
    lines = block.replace("\\\n", " ").splitlines()
    return [
        shlex.split(each, comments=True)[1:] for each in lines if each.startswith("ifcs ") and not NOT_RUN.search(each)
    ]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_each_example_runs_and_prints_what_the_page_says(page, ifcs_command, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names, printed = {}, ""
    for kind, file, block in BLOCK.findall(page.read_text(encoding="utf-8")):
        if file:
            (tmp_path / file).write_text(block, encoding="utf-8")
        elif kind == "python":
            exec(block, names)
            printed = capsys.readouterr().out
            for promised in re.findall(r"^ *print\(.*\)  # (.*)$", block, re.MULTILINE):
                assert promised in printed.splitlines()
        elif kind == "sh":
            runs = [ifcs_command(*words) for words in commands_in(block)]
            printed = "".join(each.out + each.err for each in runs)
            assert not any(each.status for each in runs) or "Error: " in page.read_text(encoding="utf-8"), printed
        elif kind == "text":
            for line in block.splitlines():
                assert " ".join(line.split()) in " ".join(printed.split())


def test_each_signature_has_the_parameters_in_order_with_their_defaults_and_its_star():
    text = " ".join(page.read_text(encoding="utf-8") for page in (ROOT / "docs").glob("*.md"))
    written = [
        each for each in re.findall(r"`(?:ifcs\.)?([\w.]+)\(([^`]+)\)`", text) if each[0].split(".")[0] in ifcs.__all__
    ]
    assert len(written) > 15
    for name, parameters in written:
        real = inspect.signature(reduce(getattr, name.split("."), ifcs)).parameters
        shown = ast.parse(f"def shown({parameters.replace('*, ...', '*, _').replace(', ...', '')}): pass").body[0].args
        positional = [each for each in real.values() if each.kind is each.POSITIONAL_OR_KEYWORD]
        assert [each.arg for each in shown.args] == [each.name for each in positional], name
        assert [*map(ast.literal_eval, shown.defaults)] == [
            each.default for each in positional if each.default is not each.empty
        ]
        assert ("*" in parameters) == (len(positional) < len(real)), name
        for each, default in zip(shown.kwonlyargs, shown.kw_defaults, strict=True):
            assert each.arg == "_" or real[each.arg].default == ast.literal_eval(default), name
