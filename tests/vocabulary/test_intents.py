"""Home Assistant's sentence files, with its own matcher as the judge."""

import logging

import pytest

from slukh import InputError, Vocabulary
from slukh.decoding.search import beam_search
from slukh.graph.vocabulary import grammar_of, home_vocabulary
from slukh.recognition.typed import typed_events
from slukh.vocabulary import budget
from slukh.vocabulary.home import Home, Thing
from tests.homes import Assist, drawn_phrases, large_home
from tests.offsets import at_each_offset
from tests.recordings import STRANGER, hear, spoken, typed

CUSTOM = """
language: ru
intents:
  Feed:
    data:
      - sentences: ["<give> {pet} {grams}[ ]грамм[ов]", "найди {anything}", "корм;{pet}"]
        slots: {bowl: big}
        response: default
      - sentences: ["<turn_on> поилку [{anything}] [на {less}]"]
        lists: {less: {range: {from: 1, to: 5, multiplier: -1, fractions: halves}}}
lists:
  pet: {values: [Кошка, {in: "(пёс|псу)", out: dog}]}
  grams: {range: {type: number, from: 10, to: 100, step: 10}}
  anything: {wildcard: true}
expansion_rules: {give: "(дай|насыпь)"}
skip_words: [будь добр]
responses: {intents: {Feed: {default: "Готово, {{ slots.pet }}"}}}
"""


def test_a_sentence_file_is_a_vocabulary_whose_wildcards_are_text_slots(write, caplog):
    with caplog.at_level(logging.WARNING):
        vocabulary = Vocabulary(write("pets.yaml", CUSTOM))
    assert caplog.text == ""
    assert typed(vocabulary, "найди мячик") == [("Feed", {"bowl": "big", "anything": "мячик"})]
    texts = "будь добр дай кошке сорок грамм", "псу корм", "включи поилку на два с половиной"
    assert [(e.text, e.command, e.slots) for e in typed_events(vocabulary, texts)] == [
        ("дай Кошка 40 грамм", "Feed", {"bowl": "big", "pet": "Кошка", "grams": 40}),
        ("псу корм", "Feed", {"bowl": "big", "pet": "dog"}),
        ("включи поилку на 2.5", "Feed", {"less": -2.5}),
    ]


def test_files_of_a_folder_share_their_lists_and_intents(write):
    intent = "language: ru\nintents: {Go: {data: [{sentences: ['%s {where}']}]}}"
    one = write("custom_sentences/ru/a.yaml", intent % "иди")
    write("custom_sentences/ru/b.yaml", intent % "беги")
    write("custom_sentences/ru/_common.yaml", "language: ru\nlists: {where: {values: [домой]}}")
    assert typed(one.parents[1], "иди домой", "беги домой") == [("Go", {"where": "домой"})] * 2
    assert typed(one, "иди домой") == [("Go", {"where": "домой"})]


def test_a_vocabulary_may_give_the_names_for_the_stock_sentences(write):
    path = write("v.yaml", "include: home-assistant\nslots: {area: [Спальня]}")
    expected = ("HassTurnOn", {"area": "Спальня", "domain": "light"})
    assert typed(path, "включи свет в спальне") == [expected]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("language: en\nintents: {}", "line 1: Slukh knows only Russian"),
        ("language: ru\nintents:\n  A: {sentences: [да]}", "line 3: the intent 'A' needs `data:`"),
        ("intents: {A: {data: [{sentences: ['да {x}']}]}}", "line 1: slot {x} is not defined"),
        ("intents: {A: {data: [{sentences: ['{x}']}]}}\nlists: {x: {}}", "line 2: the list 'x'"),
    ],
)
def test_a_mistake_in_a_sentence_file_is_named(write, text, message):
    with pytest.raises(InputError, match=message):
        Vocabulary(write("v.yaml", text))


def test_home_assistant_reads_a_transcript_as_it_was_meant():
    home = large_home(places=2)
    vocabulary, resolve = home_vocabulary(home, None), Assist(home).resolve
    named = 0
    for words, meant in drawn_phrases(grammar_of(vocabulary), 60, seed=0):
        [event] = typed_events(vocabulary, [words])
        assert resolve(event.text) == (meant.command, dict(meant.slots)), words
        named += not {"name", "area", "floor"}.isdisjoint(event.slots)
    assert named > 20


def test_an_entity_is_heard_by_any_alias_and_only_in_the_sentences_of_its_domain():
    lamp = Thing("💡 Lamp 7", ("Настольная лампа",), "light")
    home = Home((lamp, Thing("Засов", domain="lock"), Thing("文", domain="fan")))
    vocabulary = home_vocabulary(home, None)
    [event] = typed_events(vocabulary, ["выключи настольную лампу"])
    assert Assist(home).resolve(event.text) == (event.command, event.slots)
    assert (event.command, event.slots["name"]) == ("HassTurnOff", "💡 Lamp 7")
    # Only the later sentences keep this one to lights.
    [dimmed] = typed(vocabulary, "установи яркость засова на сорок")
    assert (dimmed == "not_in_vocabulary") == (
        not Assist(home).resolve("установи яркость Засов на 40")
    )
    assert (
        "1 of the names cannot be said, such as '文'"
        in grammar_of(vocabulary).definition.notices[-1]
    )


@at_each_offset
def test_beam_search_over_a_whole_home_changes_no_result(monkeypatch):
    home = Home(large_home(places=1).entities, triggers=("режим записи", "директория пять"))
    vocabulary = home_vocabulary(home, None)
    audio = spoken("режим записи", "пауза", STRANGER, "здравствуйте", "директория восемь")

    def commands():
        return [
            (e.text, round(e.confidence, 2)) for e in hear(vocabulary, audio) if e.type == "command"
        ]

    assert len(grammar_of(vocabulary).graph.arcs) > beam_search.MANY_ARCS
    searched = commands()
    with monkeypatch.context() as patch:
        patch.setattr(beam_search, "MANY_ARCS", 10**9)
        assert searched == commands()
    assert searched[0][0] == "режим записи"


def test_a_list_in_too_many_contexts_is_refused(write):
    values = ", ".join(["да"] * 1_000)
    blocks = (f"{{sentences: ['{{x}}'], requires_context: {{domain: d{n}}}}}" for n in range(301))
    text = f"lists: {{x: {{values: [{values}]}}}}\nintents: {{A: {{data: [{', '.join(blocks)}]}}}}"
    with pytest.raises(InputError, match="line 1: over the limit of 300,000 values"):
        Vocabulary(write("v.yaml", text))


@pytest.mark.parametrize(
    ("home", "limit"),
    [
        (Home(areas=(Thing("Сад", ("Двор",)),) * 2_501), "5,000 names"),
        (Home((Thing("свет " * 26, domain="light"),) * 1_000), "25,000 words in names"),
    ],
)
def test_too_large_a_home_is_refused(home, limit):
    with pytest.raises(InputError, match=f"^Home Assistant: over the limit of {limit}"):
        home_vocabulary(home, None)


def test_names_that_make_too_large_a_graph_are_blamed_and_not_the_sentences(monkeypatch):
    monkeypatch.setattr(budget, "MOST_ARCS", 10_000)
    with pytest.raises(InputError, match=r"^Home Assistant: with these names.*Expose fewer"):
        home_vocabulary(large_home(places=1), None)


def test_a_long_name_and_triggers_past_the_limits_are_left_out_with_a_notice():
    lamp = Thing("лампа " * 40, ("Торшер",), "light")
    triggers = ("да " * 201, *(f"сцена {n}" for n in range(500)))
    vocabulary = home_vocabulary(Home((lamp,), triggers=triggers), None)
    assert typed(vocabulary, "включи торшер", "сцена 498", "сцена 499") == [
        ("HassTurnOn", {"name": lamp.name}),
        ("сцена 498", {}),
        "not_in_vocabulary",
    ]
    *_, about_triggers, about_names = grammar_of(vocabulary).definition.notices
    assert "left out 2 of the sentence triggers" in about_triggers
    assert "1 of the names cannot be said" in about_names
