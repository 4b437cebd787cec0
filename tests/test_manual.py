"""The manual's signatures are the real ones."""

import ast
import inspect
import re
from functools import reduce

import ifcs
from tests.conftest import ROOT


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
