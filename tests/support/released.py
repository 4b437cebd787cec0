"""What a release promises, read off the package that is imported.

To pin a release, run this file with that release on the path, and keep the output in saved/.
"""

import dataclasses
import enum
import hashlib
import inspect
import json
import tomllib

import typer

import ifcs
from ifcs import cli


def parameters(function):
    return [
        [each.name, each.kind.name, None if each.default is each.empty else repr(each.default)]
        for each in inspect.signature(function).parameters.values()
    ]


def public(thing):
    return {name: getattr(thing, name) for name in vars(thing) if not name.startswith("_")}


def exported():
    events = public(ifcs.events).items()
    return {name: getattr(ifcs, name) for name in ifcs.__all__} | {
        f"events.{name}": kind for name, kind in events if getattr(kind, "__module__", "").endswith(".events")
    }


def signatures():
    found = {}
    for name, thing in exported().items():
        is_class = inspect.isclass(thing) and not issubclass(thing, Exception | enum.Enum)
        if is_class or inspect.isfunction(thing):
            found[name] = parameters(thing)
        for method, member in public(thing).items() if is_class else ():
            if inspect.isfunction(member) or inspect.ismethod(member):
                found[f"{name}.{method}"] = parameters(member)
    return found


def names():
    found = set(exported())
    graph = ifcs.load("running-example")
    result = ifcs.search(graph, "(:author)-->(:paper)<--(:author)", algorithm="fva")
    for thing in (graph, result, result.motif, result.motif.edges[0], result.stats, result.fairest[0]):
        found |= {f"{type(thing).__name__}.{name}" for name in dir(thing) if not name.startswith("_")}
    found |= {f"Stage.{stage.name}={stage.value}" for stage in ifcs.Stage}
    found |= {f"Explanation.{field.name}" for field in dataclasses.fields(ifcs.Explanation)}
    return sorted(found)


def flags():
    app = cli.app if hasattr(cli, "app") else cli.application()
    return {
        f"{name} {flag}": [each.required, each.multiple, getattr(each, "is_flag", False), str(each.default)]
        for name, command in typer.main.get_command(app).commands.items()
        for each in command.params
        for flag in each.opts
    }


def samples():
    catalogue = ifcs.__path__[0] + "/../sample_data/samples.toml"
    with open(catalogue, "rb") as file:  # noqa: PTH123
        graphs = {name: ifcs.load(name) for name in tomllib.load(file)}
    return {
        name: hashlib.sha256(repr((graph.ids, graph.labels, dict(graph.types), [*graph.edges()])).encode()).hexdigest()
        for name, graph in graphs.items()
    }


if __name__ == "__main__":
    parts = {part.__name__: part() for part in (names, signatures, flags, samples)}
    print("{\n" + ",\n".join(f'"{name}": {json.dumps(part)}' for name, part in parts.items()) + "\n}")
