"""Builds and runs the comparisons, and writes docs/figures.md and docs/speed.svg.

Arguments are the titles of the sections to remake; the default is all that this CPU can.
The other sections stay as they are. Needs Debian's wamerican-insane, xxhash, b3sum, rhash and time, and
an otherwise idle x86-64 machine.
"""

import os
import re
import subprocess
import sys
import textwrap
from dataclasses import dataclass, replace
from pathlib import Path

import chart

PEERS = Path(__file__).resolve().parent
ROOT = PEERS.parent.parent
PAGE = ROOT / "docs/figures.md"


@dataclass(frozen=True)
class Build:
    """One way to compile the comparisons, in a target folder of its own."""

    folder: str
    rustflags: str


DEFAULT = Build("target", "-C target-feature=+aes")
NATIVE = Build("target/native", "-C target-cpu=native")


@dataclass(frozen=True)
class Section:
    title: str
    binary: str
    arguments: tuple[str, ...] = ()
    build: Build = DEFAULT
    # What stands above the tables, if not the binary's own doc comment.
    method: str = ""
    # Whether the CPU must have AVX-512, or must lack it.
    avx512: bool | None = None
    features: str = ""


@dataclass(frozen=True)
class Script:
    """A shell command, run from the root, that prints its method and then its tables."""

    title: str
    command: str
    # Run first, so that nothing compiles while the command measures.
    build: str = "true"
    # What stands above the tables, if not what the command prints there.
    method: str = ""
    avx512: bool | None = None


def in_python(title: str, name: str) -> Script:
    return Script(
        title,
        f"target/python/venv/bin/python python/benches/{name}.py",
        "target/python/venv/bin/pip install --quiet --no-deps --force-reinstall ./python",
    )


def for_each_width(section: Section | Script) -> list[Section | Script]:
    """A section for CPUs without AVX-512, and one for those with it."""
    title = f"{section.title} with AVX-512"
    return [
        replace(section, avx512=False),
        replace(section, title=title, method="As above.", avx512=True),
    ]


SECTIONS: list[Section | Script] = [
    *for_each_width(Section("Strings", "strings", ("short", "long", "backends"))),
    Section(
        "Strings, built for the CPU",
        "strings",
        ("long",),
        NATIVE,
        "As above, with everything built with `target-cpu=native`.",
    ),
    *for_each_width(Section("Many strings at once", "columns")),
    *for_each_width(
        Script(
            "Arrow rows",
            "cargo run --quiet --release --manifest-path benches/columns/Cargo.toml",
            "cargo build --quiet --release --manifest-path benches/columns/Cargo.toml",
        )
    ),
    Section("Other calls", "calls"),
    Section("Rust values", "values"),
    Section("Maps", "maps"),
    Section("Threads", "threads", features="threads"),
    Section("The other families", "families"),
    Section("Perfect hash functions", "perfect", features="perfect-peers"),
    Section("Saved maps", "saved_maps", features="perfect-peers"),
    Section("Builds in passes", "passes"),
    Section("The command", "command", (str(ROOT / "target/release/widesum"),)),
    Script(
        "Trees of files",
        "cargo bench --quiet -p widesum --bench trees",
        "cargo bench --quiet -p widesum --bench trees --no-run",
    ),
    in_python("Calls from Python", "calls"),
    *for_each_width(in_python("Tables from Python", "tables")),
    in_python("Fingerprints of tables from Python", "table_fingerprints"),
    in_python("Slices from Python", "batches"),
    Script(
        "Java",
        "java -jar java/bench/target/benchmarks.jar",
        "mvn --quiet -f java/pom.xml -Pbench -DskipTests package",
    ),
    Script(
        "Spark",
        "target/python/venv/bin/python python/benches/cluster.py java/spark/target/widehash-spark-*.jar",
        "mvn --quiet -f java/pom.xml -DskipTests package && "
        "target/python/venv/bin/pip install --quiet --no-deps --force-reinstall ./python",
    ),
]

PREFACE = """\
# Figures

A figure with × is our speed over the other's, so under 1 is a loss. Contenders take turns within one run, and a ratio is
the median over the rounds. The machines are shared virtual ones: ratios move by a tenth or more between runs, and times by
more. The only build flag is `+aes`, which gxhash needs. NEON and wasm have not been timed.

`python3 benches/peers/figures.py` remakes this page, or the sections whose titles follow it. Where two sections differ in
AVX-512, it remakes the one for its CPU. It needs Debian's `wamerican-insane`, `xxhash`, `b3sum`, `rhash` and `time`, and what
`.ci/run install` sets up, Maven too.

![widehash's speed over each peer, by input length](speed.svg)
"""


def output_of(*command: str | Path) -> str:
    return subprocess.check_output(command, cwd=ROOT, text=True)


def cpu_fields() -> dict[str, str]:
    info = Path("/proc/cpuinfo").read_text()
    return dict(re.findall(r"^(.+?)\s*: (.*)$", info, re.MULTILINE))


def has_avx512() -> bool:
    return "avx512f" in cpu_fields()["flags"].split()


def cpu_name() -> str:
    fields = cpu_fields()
    vectors = "AVX-512" if has_avx512() else "no AVX-512"
    model = f"family {fields['cpu family']}, model {fields['model']}"
    return f"{fields['model name']} ({model}, {vectors}, {os.cpu_count()} cores)"


def build(section: Section) -> Path:
    cargo = ["cargo", "build", "--quiet", "--release"]
    if section.binary == "command":
        subprocess.run([*cargo, "-p", "widesum"], cwd=ROOT, check=True)
    settings = {
        "RUSTFLAGS": section.build.rustflags,
        "CARGO_TARGET_DIR": section.build.folder,
    }
    command = [*cargo, "--bin", section.binary, "--features", section.features]
    subprocess.run(command, cwd=PEERS, env=os.environ | settings, check=True)
    return PEERS / section.build.folder / "release" / section.binary


def method_of(binary: str) -> str:
    """The binary's doc comment, after the paragraph on how to call it."""
    source = (PEERS / f"src/bin/{binary}.rs").read_text().splitlines()
    comment = "\n".join(line[4:] for line in source if line.startswith("//!"))
    return comment.split("\n\n", 1)[1]


def run_script(script: Script) -> str:
    subprocess.run(script.build, shell=True, cwd=ROOT, check=True)
    printed = output_of("sh", "-c", script.command).strip()
    if script.method:
        printed = f"{script.method}\n\n{printed[printed.index('###') :]}"
    source = textwrap.fill(f"Made by `{script.command}`, on {cpu_name()}.", 125)
    return f"\n{source}\n\n{printed}\n"


def measure(section: Section | Script) -> str:
    print(f"measuring: {section.title}", flush=True)
    if isinstance(section, Script):
        return run_script(section)
    binary = build(section)
    if section is SECTIONS[0]:
        drawing = chart.draw(output_of(binary, "sweep"), cpu_name())
        (ROOT / "docs/speed.svg").write_text(drawing)
    rustc = " ".join(output_of("rustc", "--version").split()[:2])
    method = (
        f"{section.method or method_of(section.binary)} On {cpu_name()}, with {rustc}."
    )
    paragraph = textwrap.fill(method, 125, break_on_hyphens=False)
    return f"\n{paragraph}\n{output_of(binary, *section.arguments)}"


def write_section(title: str, body: str) -> None:
    _, *parts = re.split(r"\n## (.*)\n", PAGE.read_text())
    bodies = dict(zip(parts[::2], parts[1::2], strict=True)) | {title: body}
    titles = [section.title for section in SECTIONS if section.title in bodies]
    PAGE.write_text(
        PREFACE + "".join(f"\n## {each}\n{bodies[each]}" for each in titles)
    )


def main() -> None:
    titles = [section.title for section in SECTIONS]
    wanted = sys.argv[1:] or titles
    if unknown := set(wanted) - set(titles):
        sys.exit(f"no section is named {unknown.pop()!r}; there are: {titles}")
    for section in SECTIONS:
        if section.title in wanted and section.avx512 in (None, has_avx512()):
            write_section(section.title, measure(section))


if __name__ == "__main__":
    main()
