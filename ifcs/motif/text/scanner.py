"""The words, signs, names and values of motif text, also as a word processor leaves them."""

import re
from datetime import date
from math import isfinite

from ifcs.motif.conditions import NOWHERE, MotifSyntaxError, Place, Value

MOST_CHARACTERS = 100_000
MOST_DIGITS = 300

DASH = "[-\u2010-\u2015\u2212]"
NAME = r"`(?:[^`]|``)+`|\w+"
_GAP = re.compile(r"(?:\s|[\u200b\ufeff]|//[^\n]*|/\*.*?\*/)*", re.DOTALL)
_NUMBER = rf"(?:\+|{DASH})?\s*(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?(?![\w.])"
_CLOSING_QUOTES = {"'": "'", '"': '"', "‘": "’", "’": "’", "“": "”", "”": "”", "„": "“”"}
ESCAPES = {"n": "\n", "r": "\r", "t": "\t", "b": "\b", "f": "\f", "\\": "\\", "'": "'", '"': '"'}


class Scanner:
    def __init__(self, text: str, is_whole_motif: bool = True) -> None:
        self.text = text
        self._is_whole_motif = is_whole_motif
        self.position = 0
        if len(text) > MOST_CHARACTERS:
            raise self.error(f"the text is longer than the limit of {MOST_CHARACTERS:,} characters", MOST_CHARACTERS)

    def here(self) -> int:
        """Skip white space and comments, and give the position."""
        if gap := _GAP.match(self.text, self.position):
            self.position = gap.end()
        return self.position

    def place(self) -> Place:
        return Place(self.text, self.here()) if self._is_whole_motif else NOWHERE

    def sees(self, pattern: str) -> re.Match[str] | None:
        """Whether this regular expression comes next, in any case."""
        return re.compile(pattern, re.IGNORECASE).match(self.text, self.here())

    def take(self, pattern: str) -> str:
        """What matches next, or nothing."""
        found = self.sees(pattern)
        self.position = found.end() if found else self.position
        return found[0] if found else ""

    def accept(self, sign: str) -> bool:
        return bool(self.take(re.escape(sign)))

    def keyword(self, words: str) -> bool:
        """A word that a dot follows is a name, as in `not.year`."""
        start = self.position
        if all(self.take(rf"{word}\b(?!\.[^\W\d]|\.`)") for word in words.split()):
            return True
        self.position = start
        return False

    def require(self, sign: str, what: str = "") -> None:
        if not self.accept(sign):
            raise self.expected(what or f"'{sign}'")

    def name(self) -> str:
        found = self.take(NAME)
        if not found and self.sees("`"):
            raise self.error("this backtick needs a name and a closing backtick")
        return found[1:-1].replace("``", "`") if found.startswith("`") else found

    def required_name(self, what: str) -> str:
        if name := self.name():
            return name
        raise self.expected(what)

    def sees_value(self) -> bool:
        # A vertex may be named with digits, so 1.year is an attribute.
        words = r"(?:true|false|null)\b(?!\s*\.)|date\s*\(|\$"
        return bool(self.sees(f"{_NUMBER}|[{''.join(_CLOSING_QUOTES)}]|{words}"))

    def value(self) -> Value:
        start = self.here()
        if self.text[start : start + 1] in _CLOSING_QUOTES:
            return self._string()
        if number := self.take(_NUMBER):
            return self._number(number, start)
        if word := self.take(r"(?:true|false)\b"):
            return word.lower() == "true"
        if self.take(r"date\s*\("):
            return self._date(start)
        if self.sees(r"null\b"):
            raise self.error("nothing equals null; write IS NULL or IS NOT NULL")
        if self.sees(r"\$"):
            raise self.error("parameters are not supported; write the value itself")
        raise self.expected("a value such as 5, 'text', true or date('2020-01-31')")

    def expected(self, what: str) -> MotifSyntaxError:
        sign = self.sees(r"\w{1,30}|[\s\S]")
        return self.error(f"expected {what}, but " + (f"found '{sign[0]}'" if sign else "the text ends"))

    def error(self, problem: str, position: int | None = None) -> MotifSyntaxError:
        return MotifSyntaxError(problem, self.text, self.here() if position is None else position)

    def _number(self, written: str, start: int) -> int | float:
        digits = re.sub(rf"^{DASH}\s*", "-", re.sub(r"^\+\s*", "", written))
        if len(digits) > MOST_DIGITS or not isfinite(float(digits)):
            raise self.error("this number is too large", start)
        return int(digits) if digits.lstrip("-").isdecimal() else float(digits)

    def _date(self, start: int) -> date:
        written = self._string() if self.text[self.here() : self.position + 1] in _CLOSING_QUOTES else ""
        try:
            day = date.fromisoformat(written)
        except ValueError:
            raise self.error("a date is written as year, month and day: date('2020-01-31')", start) from None
        self.require(")")
        return day

    def _string(self) -> str:
        """A closing quote is doubled, or follows a backslash, to stand for itself."""
        start, closing = self.position, _CLOSING_QUOTES[self.text[self.position]]
        # Curly quotes come with curly apostrophes, which a letter follows.
        apostrophe = r"|’(?=\w)" if closing == "’" else ""
        body = re.compile(rf"((?:[^{closing}\\]|\\.|[{closing}]{{2}}{apostrophe})*+)[{closing}]", re.DOTALL)
        found = body.match(self.text, start + 1)
        if found is None:
            raise self.error("this quote is never closed", start)
        self.position = found.end()

        def unescaped(escape: re.Match[str]) -> str:
            if escape[1] and not 0xD800 <= int(escape[1], 16) < 0xE000:
                return chr(int(escape[1], 16))
            if escape[0][0] != "\\":
                return escape[0][0]
            if escape[2] not in ESCAPES:
                raise self.error("this backslash is no escape; write \\\\ for a backslash", start + 1 + escape.start())
            return ESCAPES[escape[2]]

        return re.sub(rf"\\u([0-9a-fA-F]{{4}})|\\(.)|[{closing}]{{2}}", unescaped, found[1], flags=re.DOTALL)
