"""Writes a Maven project, in the given folder, from the examples in docs/guide/jvm.md."""

import re
import sys
from pathlib import Path

MANUAL = (Path(__file__).parents[1] / "docs/guide/jvm.md").read_text()

POM = """<project>
<modelVersion>4.0.0</modelVersion>
<groupId>stranger</groupId><artifactId>user</artifactId><version>1</version>
<properties>
<maven.compiler.source>17</maven.compiler.source>
<maven.compiler.target>17</maven.compiler.target>
</properties>
<dependencies>{}</dependencies>
</project>
"""

CLASS = """{imports}
class Example{number} {{
public static void main(String[] arguments) throws Exception {{
{body}
}}
}}
"""


def blocks(language: str) -> list[str]:
    return re.findall(rf"^```{language}\n(.*?)^```", MANUAL, re.MULTILINE | re.DOTALL)


def main(project: Path) -> None:
    (dependency,) = blocks("xml")
    (project / "pom.xml").write_text(POM.format(dependency))
    sources = project / "src/main/java"
    sources.mkdir(parents=True)
    for number, block in enumerate(blocks("java")):
        imports, body = block.split("\n\n", 1)
        source = CLASS.format(imports=imports, number=number, body=body)
        (sources / f"Example{number}.java").write_text(source)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
