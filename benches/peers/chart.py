"""Draws the table of speed by length, from `strings sweep`, as an SVG chart."""

import math

HEADING = "### Over each peer, by length"
WIDTH, HEIGHT = 820, 460
LEFT, RIGHT, TOP, BOTTOM = 60, 690, 64, 410
COLOURS = ["#0072b2", "#56b4e9", "#d55e00", "#009e73", "#cc79a7", "#555555", "#b8860b"]
UNITS = {"B": 1, "KiB": 1024}
LOWEST, HIGHEST = 0.25, 16.0


def read_table(page: str) -> tuple[list[str], dict[str, list[float]]]:
    """The lengths as they are written, and each peer's ratios."""
    lines = page.split(HEADING)[1].strip().split("\n\n")[0].splitlines()
    header, _, *rows = [line.strip("| ").split(" | ") for line in lines]
    ratios = {
        peer: [float(row[column].removesuffix("×")) for row in rows]
        for column, peer in enumerate(header[1:], start=1)
    }
    return [row[0] for row in rows], ratios


def log_bytes(length: str) -> float:
    number, unit = length.split()
    return math.log2(int(number) * UNITS[unit])


def height_of(ratio: float) -> float:
    shown = min(max(ratio, LOWEST), HIGHEST)
    return BOTTOM - (BOTTOM - TOP) * math.log(shown / LOWEST, HIGHEST / LOWEST)


def text(x: float, y: float, words: str, style: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" {style}>{words}</text>'


def draw(page: str, cpu: str) -> str:
    lengths, ratios = read_table(page)
    first, last = log_bytes(lengths[0]), log_bytes(lengths[-1])
    scale = (RIGHT - LEFT) / (last - first)
    xs = [LEFT + scale * (log_bytes(length) - first) for length in lengths]
    even = height_of(1)

    parts = [
        f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>',
        f'<path d="M{LEFT} {even:.0f}H{RIGHT}V{BOTTOM}H{LEFT}z" fill="#fbeeee"/>',
        text(LEFT, 26, "Speed of hash64 over each peer", 'font-size="17"'),
        text(LEFT, 46, f"Strings of one length. {cpu}", 'fill="#555"'),
        text(RIGHT - 8, BOTTOM - 8, "widehash is slower", 'text-anchor="end"'),
        text(RIGHT - 8, TOP + 18, "widehash is faster", 'text-anchor="end"'),
    ]
    for ratio in (0.25, 0.5, 1, 2, 4, 8, 16):
        y, colour = height_of(ratio), "black" if ratio == 1 else "#ddd"
        parts.append(f'<path d="M{LEFT} {y:.0f}H{RIGHT}" stroke="{colour}"/>')
        label = f"{ratio:g}×" + ("+" if ratio == HIGHEST else "")
        parts.append(text(LEFT - 8, y + 4, label, 'text-anchor="end"'))
    for x, length in zip(xs, lengths, strict=True):
        parts.append(text(x, BOTTOM + 20, length, 'text-anchor="middle"'))

    label_y = 0.0
    peers = zip(ratios.items(), COLOURS, strict=True)
    for (peer, values), colour in sorted(peers, key=lambda each: -each[0][1][-1]):
        ys = [height_of(value) for value in values]
        points = " ".join(f"{x:.0f},{y:.0f}" for x, y in zip(xs, ys, strict=True))
        stroke = f'fill="none" stroke="{colour}" stroke-width="2"'
        parts.append(f'<polyline points="{points}" {stroke}/>')
        label_y = max(ys[-1] + 4, label_y + 14)
        parts.append(text(RIGHT + 8, label_y, peer, f'fill="{colour}"'))

    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}"'
        ' font-family="sans-serif" font-size="12">'
    )
    return "\n".join([opening, *parts, "</svg>\n"])
