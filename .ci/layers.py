"""Fails if a module of src/ imports through lib.rs, from a later layer, or in a circle."""

import re
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

Module = tuple[str, ...]

SOURCE = Path(__file__).parent.parent / "src"
MOST_LOOSE_FILES = 5
# The order of ARCHITECTURE.md. A module may import from its own layer and from earlier ones.
LAYERS = [
    "base",
    "key",
    "backend",
    "hash",
    "parts",
    "column",
    "cell",
    "fingerprint",
    "arrow",
    "serde",
    "binding",
    "map",
    "int",
    "crc",
    "secure",
    "perfect",
    "reference",
]


def module_of(file: Path) -> Module:
    parts = file.relative_to(SOURCE).with_suffix("").parts
    return parts[:-1] if parts[-1] == "mod" else parts


def paths_in(file: Path) -> Iterator[list[str]]:
    """The paths that start in this crate, outside comments and unit tests."""
    code = re.sub(r"//.*", "", file.read_text().split("#[cfg(test)]\nmod tests {")[0])
    code = re.sub(r"pub\(in [^)]*\)", "", code)
    innermost_group = re.compile(r"((?:\w+::)+)\{([^{}]*)\}")
    while group := innermost_group.search(code):
        spread = ", ".join(group[1] + name.strip() for name in group[2].split(",") if name.strip())
        code = code[: group.start()] + spread + code[group.end() :]
    for path in re.findall(r"(?<![\w:$])(?:crate|super|self)(?:::\w+)+", code):
        yield path.split("::")
    for path in re.findall(r"\buse ((?!crate|super|self)\w+(?:::\w+)+)", code):
        yield ["self", *path.split("::")]


def target_of(importer: Module, path: list[str], modules: set[Module]) -> Module:
    target = importer
    for name in path:
        if name == "crate":
            target = ()
        elif name == "super":
            target = target[:-1]
        elif (*target, name) in modules:
            target = (*target, name)
        elif name != "self":
            break
    return target


def faults() -> Iterator[str]:
    if len(list(SOURCE.glob("*.rs"))) > MOST_LOOSE_FILES:
        yield f"src/ has more than {MOST_LOOSE_FILES} loose files"
    files = {module_of(file): file for file in SOURCE.rglob("*.rs") if file != SOURCE / "lib.rs"}
    imports: dict[Module, set[Module]] = {}
    for module, file in files.items():
        for path in paths_in(file):
            target = target_of(module, path, set(files))
            if not target:
                yield f"{file}: {'::'.join(path)} goes through lib.rs"
            elif LAYERS.index(target[0]) > LAYERS.index(module[0]):
                yield f"{file}: {'::'.join(path)} is in a later layer"
            elif target != module:
                imports.setdefault(module, set()).add(target)
    try:
        TopologicalSorter(imports).prepare()
    except CycleError as error:
        yield "a circle of imports: " + " <- ".join("::".join(each) for each in error.args[1])


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or None)
