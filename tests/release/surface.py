"""Describes what a program can depend on: the functions, the classes, the flags and the fields of the JSON."""

import inspect

import clausework
from clausework.cli.app import app


def functions():
    found = {name: getattr(clausework, name) for name in clausework.__all__}
    return {
        name: [[each.name, each.kind.name, repr(each.default)] for each in inspect.signature(item).parameters.values()]
        for name, item in found.items()
        if inspect.isfunction(item)
    }


def flags():
    return {
        name: {flag: [each.required, each.multiple, each.nargs] for each in command.params for flag in each.opts}
        for name, command in app.commands.items()
    }


def samples(projects):
    """One of each kind of object that the API hands out."""
    project = projects / "any-edition.toml"
    results = clausework.check(projects / "warehouse.toml")
    sizing = clausework.size(project, "IPB", "pub74")
    comparison = clausework.compare(project, ["pub74", "aisc360-16"])
    differences = clausework.diff("aisc360-10", "aisc360-16")
    compared = next(each for each in comparison if any(each.causes))
    sized = next(each for each in sizing if each.options)
    change = next(each for each in differences.changes if each.lines)
    examples = clausework.run_examples("gotevot-211")["gotevot-211"]
    try:
        clausework.check(project, "no-such-edition")
    except clausework.InputError as caught:
        error = caught
    return {
        **{"Results": results, "SubjectResult": results["C1"], "CheckResult": results["C1"].governing},
        **{"Sizing": sizing, "Sized": sized, "Option": sized.options[0]},
        **{"Comparison": comparison, "Compared": compared, "Cause": compared.causes[1][0]},
        **{"Differences": differences, "ClauseChange": change, "LineChange": change.lines[0]},
        **{"DesignTable": clausework.table("A", "pub74", sections="IPB"), "Code": clausework.codes()[0]},
        **{"ExampleResults": examples, "ExampleResult": examples[0]},
        **{"InputError": error, "Problem": error.problems[0]},
    }


def attributes(item):
    inherited = set(dir(list)) | set(dir(Exception))
    return sorted(name for name in set(dir(item)) - inherited if not name.startswith("_"))


def json_fields(content, path=""):
    if isinstance(content, dict):
        return {
            each for key, value in content.items() for each in (f"{path}.{key}", *json_fields(value, f"{path}.{key}"))
        }
    return {each for item in content for each in json_fields(item, f"{path}[]")} if isinstance(content, list) else set()
