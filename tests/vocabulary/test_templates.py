"""Rules, permutations, inline ranges and escapes, and templates beside hassil's reading of them."""

import re
from itertools import permutations

import pytest
from hassil import parse_sentence
from hassil.sample import sample_expression
from hypothesis import given
from hypothesis import strategies as st

from slukh import InputError, Vocabulary
from slukh.graph.phrases import paths
from slukh.graph.vocabulary import grammar_of
from tests.recordings import typed

REJECTED = "not_in_vocabulary"


def test_rules_nest_glue_to_words_and_are_shared_with_included_files(write):
    write("more.yaml", "rules: {lamp: [лампу, свет]}\ncommands: {off: <stop> <lamp>}")
    text = "include: more.yaml\nrules: {verb: (вы|от)ключи, stop: '<verb>[те]'}\n"
    path = write("v.yaml", text + "commands: {on: включи <lamp>}")
    assert typed(path, "отключите свет", "включи лампу") == [("off", {}), ("on", {})]


def test_a_permutation_takes_each_part_once_in_any_order(write):
    path = write("v.yaml", "commands: {it: '(включи;[весь] свет;на {0..100,10:level})'}")
    orders = [" ".join(order) for order in permutations(["включи", "свет", "на сорок"])]
    assert typed(path, *orders) == [("it", {"level": 40})] * 6
    wrong = "включи свет", "свет свет на сорок", "включи свет на сорок пять"
    assert typed(path, *wrong) == [REJECTED] * 3


def test_an_escaped_sign_is_text(write):
    vocabulary = Vocabulary(write("v.yaml", r"commands: {it: 'план \(а\|б\) \[второй\]'}"))
    assert {phrase.text for phrase in vocabulary.phrases()} == {"план (а|б) [второй]"}
    assert vocabulary.check() == []


def test_brackets_around_spaces_do_not_multiply_a_slot(write):
    line = "{n:h} час[а|ов][ [и ]{n:m} минут[у|ы]]"
    lines = "".join(f"  c{n}: '{word} {line}'\n" for n, word in enumerate("аоуыэи"))
    vocabulary = Vocabulary(write("v.yaml", f"commands:\n{lines}slots: {{n: {{range: [0, 999]}}}}"))
    assert len(grammar_of(vocabulary).graph.arcs.sites) == 12
    assert typed(vocabulary, "у два часа и пять минут") == [("c2", {"h": 2, "m": 5})]


def _groups(inner):
    options = st.lists(inner, min_size=1, max_size=3)
    return st.one_of(
        options.map("".join),
        options.map(lambda some: f"({'|'.join(some)})"),
        options.map(lambda some: f"[{'|'.join(some)}]"),
        st.tuples(inner, inner).map(lambda two: " (ра{};ру{}) ".format(*two)),
    )


@given(st.recursive(st.sampled_from(["ма", "ло", " ", " ни", "ту "]), _groups, max_leaves=6))
def test_a_template_stands_for_the_phrases_that_hassil_finds_in_it(tmp_path_factory, part):
    path, template = tmp_path_factory.getbasetemp() / "hassil.yaml", f"на{part}ка"
    path.write_text(f"commands: {{it: '{template}'}}", encoding="utf-8")
    own = {" ".join(arc.text for arc in p) for p in paths(grammar_of(Vocabulary(path)), 5_000)}
    samples = sample_expression(parse_sentence(template).expression)
    assert own == {" ".join(sample.split()) for sample in samples}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("rules: {lamp: свет}\ncommands: {a: <lmap>}", "Did you mean <lamp>?"),
        ("rules: {a: <b>, b: да <a>}\ncommands: {a: <a>}", "cycle: <a> → <b> → <a>"),
        ("rules: {a: (да}\ncommands: {a: <a>}", "in the rule <a>, the bracket ( is never closed"),
        ("commands: {a: (а;б;в;г;д;е;ж)}", "limit of 6 parts"),
        ("commands: {a: 'да {9..1:n}'}", "a range goes up"),
        ("commands: {a: 'да {1...9:n}'}", "is not defined"),
        (
            "rules: {a: (;;;;;), b: (<a>;<a>;<a>;<a>)}\ncommands: {a: да (<b>;<b>;<b>;<b>;<b>)}",
            "200,000 words",
        ),
        ("commands: {a: 'да%sнет'}" % ("( |)" * 400), "more than 500 forms"),
        ("commands: {a: да}\nchain: 11", "from 1 to 10"),
        ("commands: {a: да}\nskip_words: ['{1..5:n}']", "cannot hold a slot"),
        ("commands: {a: да}\nskip_words: [日本]", "cannot pronounce"),
        (
            "commands: {a: <r0>}\nrules:\n  r9: да\n"
            + "".join(f"  r{n}: {f'<r{n + 1}> ' * 9}\n" for n in range(9)),
            "limit of 20,000 characters",
        ),
    ],
    ids=lambda value: value[-20:],
)
def test_a_mistake_is_named(write, text, message):
    with pytest.raises(InputError, match=rf"v.yaml, line \d: .*{re.escape(message)}"):
        Vocabulary(write("v.yaml", text))


OWN_FORM = "rules: {%s}\ncommands: {a: [%s]}"
SENTENCES_FORM = "expansion_rules: {%s}\nintents: {A: {data: [{sentences: [%s]}]}}"
BLOCK_FORM = "intents: {A: {data: [{expansion_rules: {%s}, sentences: [%s]}]}}"


@pytest.mark.parametrize("form", [OWN_FORM, SENTENCES_FORM, BLOCK_FORM])
@pytest.mark.parametrize(
    ("rule", "limit"),
    [("да " * 600, "200,000 words"), ("() " * 600, "1,000,000 characters")],
    ids=["words", "brackets"],
)
def test_rules_that_stand_for_too_much_are_refused_before_a_phrase_is_parsed(
    write, form, rule, limit
):
    rules = f"a: '{rule}', b: '{'<a> ' * 10}'"
    phrases = "'(never closed', " + "'да <b>', " * 100
    with pytest.raises(InputError, match=f"v.yaml, line .*limit of {limit}"):
        Vocabulary(write("v.yaml", form % (rules, phrases)))


def test_brackets_that_leave_no_choice_may_be_many_in_one_word(write):
    text = "commands: {a: 'да%s'}" % ("()" * 900 + "( нет)")
    assert typed(write("v.yaml", text), "да нет") == [("a", {})]


@pytest.mark.parametrize("head", ["commands: {a: да}", "intents: {A: {data: [{sentences: [да]}]}}"])
@pytest.mark.parametrize("words", [["ну"] * 201, ["ну " * 150, "вот " * 51]], ids=len)
def test_too_many_skip_words_are_refused_in_the_file_that_has_them(write, head, words):
    with pytest.raises(InputError, match=r"v.yaml, line 2: over the limit of 200 skip words"):
        Vocabulary(write("v.yaml", f"{head}\nskip_words: {words}"))


def test_a_text_that_can_be_cut_in_very_many_ways_is_still_a_chain(write):
    path = write("v.yaml", "chain: 10\ncommands: {a: 'да [да] [да] [да] [да]'}")
    assert typed(path, "да " * 50) == [("a", {})] * 10
    assert typed(path, "да " * 51) == ["not_in_vocabulary"]


def test_numerals_agree_with_their_nouns_in_what_is_shown(write):
    text = "commands: {a: 'отменить {n} (раз|раза)', b: 'до {n} минут[а|у|ы]'}"
    vocabulary = Vocabulary(write("v.yaml", text + "\nslots: {n: {range: [1, 2]}}"))
    assert {phrase.text for phrase in vocabulary.phrases()} == {
        "отменить один раз",
        "отменить два раза",
        "до одной минуты",
        "до двух минут",
    }
