from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from slukh import InputError
from slukh.text.yamltree import parse_yaml


def plain(node):
    if isinstance(node.value, dict):
        return {key: plain(value) for key, (_, value) in node.value.items()}
    return [plain(item) for item in node.value] if isinstance(node.value, list) else node.value


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("no: нет\non: off\nn: 010", {"no": "нет", "on": "off", "n": "010"}),
        ("say: {level}", {"say": "{level}"}),
        ("say: {level} процентов  # note", {"say": "{level} процентов"}),
        (
            "say:\n  - [пожалуйста] сохрани\n  - {a} {b}",
            {"say": ["[пожалуйста] сохрани", "{a} {b}"]},
        ),
        ("run: [set, {level}]  # note", {"run": ["set", "{level}"]}),
        ("a:\n\tb: c", {"a": {"b": "c"}}),
        ("---\na: b\n---\n", {"a": "b"}),
        ("a: &x {b: c}\nd:\n  <<: *x\n  e: f", {"a": {"b": "c"}, "d": {"b": "c", "e": "f"}}),
        ("a: !!python/object/apply:os.getcwd []", {"a": []}),
    ],
)
def test_what_users_write_stays_text(text, expected):
    assert plain(parse_yaml(text, "f")) == expected


_LAUGHS = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(40))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a: 1\nb: 2\na: 3", "line 3: 'a' is repeated from line 1"),
        ("a: 1\nb: [x, y\nc: 2", "line 2: not valid YAML"),
        ('a: 1\nb: "x\nc: 2', "line 2: not valid YAML"),
        ("a: 1\n---\nb: 2", "line 3: a second document"),
        ("a:\n\tb: 1\n  c: 2", "line 3: .* Indent with spaces"),
        ("a: &x [*x]", "line 1: .x is not defined"),
        ("[" * 21 + "]" * 21, "limit of 20 levels"),
        ("[" * 100_000, "limit of 20 levels|nesting depth"),
        (_LAUGHS, "limit of 120,000 values"),
    ],
    ids=range(9),
)
def test_mistake_is_refused_with_its_line(text, message):
    with pytest.raises(InputError, match=message):
        parse_yaml(text, "f")


@given(st.text("ая :-[]{},&*!|>'\"#?%@\n\t<", max_size=30))
def test_any_text_parses_or_is_refused_cleanly(text):
    with suppress(InputError):
        assert parse_yaml(text, "f").place.file == "f"
