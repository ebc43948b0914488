"""Ways to damage a valid input: by its structure, by its words, or as raw bytes."""

import copy
import csv
import io
import json
import re
import zipfile

NUMBERS = [0, 1, -1, 2, 21, 0.5, -0.5, 1e-300, 1e-20, 1e-9, 1e9, 1e20, 1e299, 10**30, 10**400]
NUMBERS += [float("nan"), float("inf")]
FACTORS = [0, -1, 0.5, 0.99, 1.01, 2, 10, 1e3, 1e-3, 1e6, 1e-9, 1e25, 1e-25]
WORDS = [
    *[
        "",
        " ",
        "0",
        "-1",
        "1e30",
        "1e-30",
        "1e999",
        "nan",
        "inf",
        "1/0",
        "1,250",
        "0.0001",
        "99999",
    ],
    *["²", "٣", "①", "½", "İ", "ß", "σ′", "\u0378", "\u03a2", "😀", "\u202e", "\ud800", "\0", "\n"],
    *[
        "(",
        ")",
        "[",
        "]",
        "[0]",
        "[1]",
        "[21]",
        "^",
        "^-12",
        "=",
        "|",
        "%",
        "°",
        "'",
        '"',
        "\\",
        "/",
    ],
    *[
        ".",
        ",",
        ":",
        ";",
        "-",
        "*",
        "~",
        "√",
        "tan",
        "ln",
        "exp",
        "pi",
        "e",
        "w",
        "m",
        "kPa",
        "deg",
    ],
    *["{{", "}}", "{{ w.x }}", "{{ w[1] }}", "{{ [1][2] }}", "{{ -soil }}", "{{ w|upper(1) }}"],
    *["{% if w %}", "{% endif %}", "{% for w in [1] %}{{ loop }}{% endfor %}", "{{ '\\0' }}"],
    *["9" * 150, "9" * 5000, "(" * 90, "-" * 3000 + "x", "{{" * 3000, " " * 3000, "1:00", "a.b.c"],
]
_NUMBER = re.compile(r"[0-9]+\.?[0-9]*")
_PIECE = re.compile(r"\d+\.?\d*|\w+|\W")


def _numbers_in(pieces):
    return [at for at, piece in enumerate(pieces) if _NUMBER.fullmatch(piece)]


def text(chance, original, others=()):
    pieces = _PIECE.findall(original) or [""]
    for _ in range(chance.choice([1, 1, 1, 2, 4])):
        at = chance.randrange(len(pieces))
        word = chance.choice(_PIECE.findall(chance.choice([original, *others])) or [""])
        word = chance.choice([word, chance.choice(WORDS)])
        if chance.randrange(3) or not (numbers := _numbers_in(pieces)):
            pieces[at] = chance.choice([word, word, word + pieces[at], pieces[at] + word, ""])
        else:
            at = chance.choice(numbers)
            pieces[at] = f"{float(pieces[at]) * chance.choice(FACTORS):.5g}"
    return "".join(pieces)


def raw(chance, original):
    data = bytearray(original)
    for _ in range(chance.choice([1, 1, 2, 8])):
        at = chance.randrange(len(data) + 1)
        fill = chance.choice([b"", b"\0", b"\xff" * 4, chance.randbytes(2), data[at : at + 40] * 3])
        data[at : at + chance.choice([0, len(fill), len(fill), 9, len(data)])] = fill
    return bytes(data)


def _places(node):
    for key in list(node) if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from _places(node[key])


def tree(chance, original):
    """Nested tables and lists, with something dropped, renamed, doubled or replaced."""
    root = copy.deepcopy(original)
    for _ in range(chance.choice([1, 1, 1, 2])):
        places = list(_places(root))
        if not places:
            break
        node, key = chance.choice(places)
        alike = [n[k] for n, k in places if type(n[k]) is type(node[key])]
        way = chance.randrange(8)
        if way == 0:
            del node[key]
        elif way == 1 and isinstance(node, list):
            node.insert(key, copy.deepcopy(node[key]))
        elif way == 1:
            names = [k for _, k in places if isinstance(k, str)]
            node[chance.choice([text(chance, key), chance.choice(names)])] = node.pop(key)
        elif way == 2:
            node[key] = chance.choice([None, True, [], {}, [[]], [{}], "x", 3, [node[key]]])
        elif isinstance(node[key], str) and way > 4:
            node[key] = text(chance, node[key], alike)
        elif isinstance(node[key], int | float) and way > 3:
            node[key] = chance.choice(NUMBERS)
        else:
            node[key] = copy.deepcopy(chance.choice(alike))
    return root


def as_toml(table):
    def written(value):
        if isinstance(value, dict):
            return "{" + ", ".join(f"{written(k)} = {written(v)}" for k, v in value.items()) + "}"
        if isinstance(value, list):
            return "[" + ", ".join(map(written, value)) + "]"
        if isinstance(value, str | bool):
            return json.dumps(value, ensure_ascii=False)
        return "false" if value is None else str(value)

    lines = "".join(f"{written(name)} = {written(value)}\n" for name, value in table.items())
    return lines.encode(errors="replace")


def grid(chance, original):
    """Rows of cells, with a cell, a row or a column changed."""
    rows = [list(row) for row in original]
    for _ in range(chance.choice([1, 1, 2, 4])):
        row, other = chance.choice(rows), chance.choice(rows)
        at, way = chance.randrange(len(row) or 1), chance.randrange(10)
        cell = "".join(row[at : at + 1])
        if way == 0:
            rows.insert(chance.randrange(len(rows)), list(row))
        elif way == 1:
            rows = rows[: chance.randrange(len(rows)) + 1]
        elif way == 2:
            del row[at:]
        elif way == 3:
            rows = [
                each[:at] + each[at : at + 1] * chance.choice([0, 2]) + each[at + 1 :]
                for each in rows
            ]
        elif way == 4:
            for each in rows[chance.randrange(1, 4) :]:
                each[at : at + 1] = [cell]
        elif way == 6:
            factor = chance.choice(FACTORS)
            for each in (each for each in rows if at in _numbers_in(each)):
                each[at] = f"{float(each[at]) * factor:.5g}"
        elif way == 5:
            row[at : at + 1] = other[at : at + 1]
        else:
            row[at : at + 1] = [chance.choice([text(chance, cell, other), chance.choice(WORDS)])]
    return rows


def as_csv(rows, separator=","):
    content = io.StringIO()
    csv.writer(content, delimiter=separator).writerows(rows)
    return content.getvalue().encode(errors="replace")


def archive(chance, original):
    """A zipped workbook, with the XML of one member changed."""
    content = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(original)) as old, zipfile.ZipFile(content, "w") as new:
        chosen = chance.choice([n for n in old.namelist() if re.search("sheet|book|Str|^cont", n)])
        for name in old.namelist():
            data = old.read(name)
            if name == chosen and (values := list(re.finditer(rb'(?<=[">])[\w.:]+(?=["<])', data))):
                start, end = chance.choice(values[len(values) // 3 :]).span()
                word = chance.choice([*WORDS, *map(str, NUMBERS), "XFD1048576", "A0", "4294967295"])
                data = data[:start] + word.encode(errors="replace") + data[end:]
            new.writestr(name, data)
    return content.getvalue()
