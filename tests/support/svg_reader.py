"""Reads a figure back: its texts, with boxes from the widths of Times New Roman's letters."""

import re
from itertools import combinations
from xml.etree import ElementTree

SVG = "{http://www.w3.org/2000/svg}"
_EMS = (
    dict.fromkeys(" .,:;′'/iljt⁻⁰¹²³⁴⁵⁶⁷⁸⁹", 0.28)
    | dict.fromkeys("()fr·I", 0.33)
    | dict.fromkeys("acezs°στγε", 0.44)
    | dict.fromkeys("=+−×√", 0.56)
    | dict.fromkeys("ABCDEFGHKLNOPQRSTUVZw", 0.68)
    | dict.fromkeys("MWm%", 0.84)
)


def boxes(svg):
    """(words, left, top, right, bottom) for each text."""
    found = []
    for text in ElementTree.fromstring(svg).iter(f"{SVG}text"):
        runs = [(text.text or "", 13.0)]
        for span in text:
            runs += [(span.text, float(span.get("font-size", 13))), (span.tail or "", 13.0)]
        width = sum(size * _EMS.get(letter, 0.5) for letters, size in runs for letter in letters)
        words = "".join(letters for letters, _ in runs)
        if turned := text.get("transform"):
            x, y = map(float, re.findall(r"[\d.]+", turned)[:2])
            found.append((words, x - 10, y - width / 2, x + 3, y + width / 2))
        else:
            x = (
                float(text.get("x"))
                - width * {"start": 0, "middle": 0.5, "end": 1}[text.get("text-anchor")]
            )
            found.append((words, x, float(text.get("y")) - 10, x + width, float(text.get("y")) + 3))
    return found


def faults(svg):
    """Texts that collide or leave the sheet."""
    root, texts = ElementTree.fromstring(svg), boxes(svg)
    width, height = float(root.get("width")), float(root.get("height"))
    found = [t[0] for t in texts if t[1] < 0 or t[2] < 0 or t[3] > width or t[4] > height]
    return found + [
        (a[0], b[0])
        for a, b in combinations(texts, 2)
        if a[1] < b[3] and b[1] < a[3] and a[2] < b[4] and b[2] < a[4]
    ]
