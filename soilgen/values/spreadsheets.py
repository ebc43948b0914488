"""What a spreadsheet leaves where a number was typed: an error, a date or a time."""

import re

from soilgen.errors import UnreadableValue, quoted

# In any language an error ends in ! or ?, but for "not available". LibreOffice numbers its own.
_ERROR = re.compile(
    r"#{2,}|#[¡¿]?[^\W\d][\w/ .]{0,24}[!?]|#[^\W\d]/[^\W\d]"
    r"|#(?:NV|YOK|BRAK|HIÁNYZIK|NENÍ_K_DISPOZICI|NEDOSTUPNÝ|GETTING_DATA|DIV/0|VALUE|REF|NUM)"
    r"|(?:Err|Error|Fehler|Errore|Erro|Fout) ?:5\d\d"
)
# How the months' names start in the languages that write them in Latin, Cyrillic or Greek letters.
_MONTHS = """
jan feb mar apr may jun jul aug sep oct nov dec jän mär mrz mai okt dez fév fev avr jui aoû déc
ene abr ago dic gen mag giu lug set ott out mrt mei maj des sty lut kwi cze lip sie wrz paź lis gru
oca şub nis haz tem ağu eyl eki kas ara tammi helmi maalis huhti touko kesä heinä elo syys loka
joulu янв фев мар апр май мая июн июл авг сен окт ноя дек ιαν φεβ μαρ απρ μαϊ ιου αυγ σεπ οκτ νοε
δεκ
"""
_ENDING = r"r?uary?|ch|il|ust|t?ember|ober|kuu|[eyvrslnitz]|[а-яα-ω]{1,5}"
_MONTH = rf"(?:{'|'.join(_MONTHS.split())})(?:{_ENDING})?\.?"
_GAP, _DAY, _YEAR = r"[-./, ]{0,2}", r"\d\d?", r"\d\d(?:\d\d)?"
_TIME = r"\d{1,9}:\d\d(?::\d\d)?(?:[.,]\d+)?(?: ?[ap]\.?m\.?)?"
_DATE = re.compile(
    rf"(?i)(?:{_DAY}{_GAP}{_MONTH}(?:{_GAP}{_YEAR})?|{_MONTH}{_GAP}\d{{1,4}}(?:, ?{_YEAR})?"
    rf"|{_DAY}([-./]) ?{_DAY}\1 ?{_YEAR}|\d{{4}}([-./]) ?{_DAY}\2 ?{_DAY}|0\d/\d\d|\d\d/0\d"
    rf"|(?:\d{{4}}[年년] ?)?{_DAY}[月월](?: ?{_DAY}[日일])?)\.?(?:[ T]{_TIME})?"
)
_CLOCK = re.compile(f"(?i){_TIME}")


def is_error(cell: str) -> bool:
    return _ERROR.fullmatch(cell) is not None


def refuse_if_converted(text: str) -> None:
    if text.startswith("##") and is_error(text):
        raise UnreadableValue(
            f"{quoted(text)} is what a spreadsheet shows where a cell is too narrow for its value."
        )
    if is_error(text):
        raise UnreadableValue(f"{quoted(text)} is a spreadsheet's error, and not a value.")
    if _DATE.fullmatch(text):
        raise _converted(text, "date")


def refuse_if_clock(text: str) -> None:
    if _CLOCK.fullmatch(text):
        raise _converted(text, "time")


def _converted(text: str, form: str) -> UnreadableValue:
    return UnreadableValue(
        f"{quoted(text)} is a {form}. A spreadsheet may have made it of the number that was typed."
    )
