"""A random formula, read aloud by rule, comes back among the readings.

The rules here are a person's, and share nothing with the grammar. They may leave the scope of
the last term unmarked, as people do, and otherwise mark it in one of several ways.
"""

import random

from slukh.russian.numerals import nominative
from tests.formula.formulas import readings
from tests.formula.test_writing import assert_compiles

LETTERS = {"x": "икс", "y": "игрек", "t": "тэ", "p": "пэ", "q": "ку", r"\alpha ": "альфа"}
POWERS = {"2": "в квадрате", "3": "в кубе", "7": "в седьмой степени", "n": "в энной степени"}
INDICES = {"0": "нулевое", "2": "второе", "k": "катое"}
FUNCTIONS = {r"\sin ": "синус", r"\cos ": "косинус", r"\ln ": "натуральный логарифм"}
SIGNS = {"+": "плюс", "-": "минус"}
RELATIONS = {"=": "равно", "<": "меньше", r"\ge ": "больше или равно", r"\ne ": "не равно"}


class Reader:
    """Each method gives the LaTeX and the words of something random."""

    def __init__(self, seed):
        self.rng = random.Random(seed)

    def one_of(self, table):
        return self.rng.choice(list(table.items()))

    def number(self):
        value = self.rng.choice([self.rng.randint(2, 12), self.rng.randint(13, 2500)])
        return str(value), " ".join(nominative(value)).replace("+", "")

    def letter(self):
        latex, words = self.one_of(LETTERS)
        for table, mark in ((INDICES, "_"), (POWERS, "^")):
            if self.rng.random() < 0.25:
                script, said = self.one_of(table)
                latex, words = f"{latex}{mark}{{{script}}}", f"{words} {said}"
        return latex, words

    def monomial(self):
        parts = self.rng.choice([[self.number], [self.letter], [self.number, self.letter]])
        return self.joined(part() for part in parts)

    def sum(self, depth):
        return self.joined([self.term(depth), self.one_of(SIGNS), self.term(depth)])

    def term(self, depth, *, is_vague=False):
        kind = self.rng.choice(
            ["monomial"] * 3 + ["function", "root", "fraction", "power"] * bool(depth)
        )
        if kind == "monomial":
            return self.monomial()
        if kind == "function":
            return self.joined([self.one_of(FUNCTIONS), self.letter()])
        latex, words = self.sum(depth - 1)
        if kind == "root":
            ways = ["начало корня {} конец корня", "корень из открыть скобку {} закрыть скобку"]
            way = "корень из {}" if is_vague else self.rng.choice(ways)
            return rf"\sqrt{{{latex}}}", way.format(words)
        if kind == "power":
            power, said = self.one_of(POWERS)
            return f"({latex})^{{{power}}}", f"открыть скобку {words} закрыть скобку {said}"
        above, said = self.monomial()
        way = "{} делить на {}" if is_vague else "дробь {} в знаменателе {} конец дроби"
        return rf"\frac{{{above}}}{{{latex}}}", way.format(said, words)

    def formula(self):
        left = self.rng.choice([self.term, self.sum])(self.rng.randint(1, 2))
        last = self.term(1, is_vague=self.rng.random() < 0.6)
        return self.joined([left, self.one_of(RELATIONS), last])

    def joined(self, parts):
        latex, words = zip(*parts, strict=True)
        return "".join(latex), " ".join(words)


def test_it_is_among_the_readings_and_they_all_compile(tmp_path):
    every, missed = [], []
    for seed in range(200):
        latex, words = Reader(seed).formula()
        every += (found := readings(words))
        if latex.replace(" ", "") not in [one.replace(" ", "") for one in found]:
            missed.append((words, latex, found))
    assert missed == []
    assert_compiles(every, tmp_path)
