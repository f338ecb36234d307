"""How a document's lines are written as Markdown or as LaTeX, and found in such a file.

A line is a paragraph. Text that is not Slukh's is never changed, only looked through for formulas.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from slukh.formula.editing.lines import Piece, Source
from slukh.formula.writing.latex import ESCAPES, escaped
from slukh.runtime.messages import bad_input

_FORMULA = re.compile(
    r"""\\[\\$]
    |\$\$(?P<a>[^$]+)\$\$|\$(?P<b>(?:[^$\\]|\\.)+)\$
    |\\\[(?P<c>.{1,5000}?)\\\]|\\\((?P<d>.{1,5000}?)\\\)
    |\\begin\{equation\*?\}(?P<e>.{1,5000}?)\\end\{equation\*?\}""",
    re.VERBOSE | re.DOTALL,
)
NEWLINE = r"(?:\r\n|\r(?!\n)|\n)"
_GAP = re.compile(rf"({NEWLINE}(?:[ \t]*{NEWLINE})+)")
_SPECIAL_IN_MARKDOWN = re.compile(r"[\\`*_#$<>&|~^@]|^[-+]|(?<=^\d)[.)]|(?<=^\d\d)[.)]|(?<=\])\(")
_UNESCAPES = {code: sign for sign, code in ESCAPES.items()}
_PREAMBLE = r"""\documentclass[12pt,a4paper]{article}
\usepackage[T2A]{fontenc}
\usepackage[utf8]{inputenc}
\usepackage[russian]{babel}
\usepackage{amsmath,amssymb}

\begin{document}

"""


@dataclass(frozen=True)
class Markup:
    """One of the two formats of a document."""

    name: str
    """Pandoc's name for it."""
    head: str
    tail: str
    """What a new file has before its lines, and after them."""
    display: str
    comment: str
    """Templates for a formula on a line of its own, and for a comment."""
    escape: Callable[[str], str]
    unescape: Callable[[str], str]
    frame: re.Pattern[str]
    """Matches a file's head, its lines and its tail."""

    def written(self, pieces: Iterable[Piece]) -> str:
        """A line's text. A lone formula is displayed, and one among words stands in the line."""
        match [*pieces]:
            case [Piece(latex, True)]:
                return self.display.format(latex)
            case several:
                return "".join(f"${t}$" if is_math else self.escape(t) for t, is_math in several)

    def split(self, text: str) -> tuple[str, list[Source], str]:
        """A file's head, its lines and its tail. Joined with the lines' gaps, they are the file."""
        head, body, tail = (
            found.groups() if (found := self.frame.fullmatch(text)) else ("", text, "")
        )
        start, end = len(body) - len(body.lstrip()), len(body.rstrip())
        head, tail = head + body[:start], body[max(start, end) :] + tail
        parts = [*_GAP.split(body[start:end]), ""]
        paragraphs = zip(parts[::2], parts[1::2], strict=True)
        return head, [Source(one, self.pieces(one), gap) for one, gap in paragraphs if one], tail

    def pieces(self, text: str) -> tuple[Piece, ...]:
        """The words and the formulas in a line's text."""
        pieces, place = [], 0
        for found in _FORMULA.finditer(text):
            if found.lastgroup:
                pieces.append(Piece(self.unescape(text[place : found.start()]), is_formula=False))
                pieces.append(Piece(found[found.lastgroup].strip(), is_formula=True))
                place = found.end()
        pieces.append(Piece(self.unescape(text[place:]), is_formula=False))
        return tuple(piece for piece in pieces if piece.text)


MARKDOWN = Markup(
    name="markdown",
    head="",
    tail="\n",
    display="$${}$$",
    comment="<!-- {} -->",
    escape=lambda text: _SPECIAL_IN_MARKDOWN.sub(r"\\\g<0>", text),
    unescape=lambda text: re.sub(r"\\([^\w\s]|_)", r"\1", text),
    frame=re.compile(rf"(---{NEWLINE}.*?{NEWLINE}---{NEWLINE})(.*)()", re.DOTALL),
)
LATEX = Markup(
    name="latex",
    head=_PREAMBLE,
    tail="\n\n\\end{document}\n",
    display="\\[{}\\]",
    comment="% {}",
    escape=escaped,
    unescape=lambda text: re.sub(r"\\text\w+\{\}|\\.", lambda m: _UNESCAPES.get(m[0], m[0]), text),
    frame=re.compile(
        r"(.*?(?<![^\r\n])[^%\r\n]*?\\begin\{document\})(.*?)(\\end\{document\}.*|)", re.S | re.M
    ),
)
MARKUPS = {".md": MARKDOWN, ".markdown": MARKDOWN, ".tex": LATEX}


def markup_of(path: Path) -> Markup:
    """The format that a file's name asks for; `InputError` if it is neither."""
    if path.suffix.lower() not in MARKUPS:
        raise bad_input(
            "{path}: a document's name must end in .md or .tex. For Word, add --export FILE.docx.",
            path=path,
        )
    return MARKUPS[path.suffix.lower()]
