import unicodedata

import pytest

from slukh import InputError, Vocabulary
from tests.offsets import at_each_offset
from tests.recordings import hear, spoken, verdicts

CLEAN = ["быстрый набор", "верхний регистр", "сообщение удалено"]


def sounds(source):
    return [phrase.phonemes for phrase in Vocabulary(source).phrases()]


@pytest.mark.parametrize(
    "text",
    [
        "# мои команды\n\n  быстрый   набор  # первая\n\tверхний\tрегистр\n\n\nсообщение удалено",
        "быстрый\u00a0набор\r\nверхний регистр\r\nсообщение удалено\r\n",
        unicodedata.normalize("NFD", "\n".join(CLEAN)),
        "быcтpый нaбop\nвepxний peгистр\ncooбщение удaлено",
        "\n".join([*CLEAN, "Быстрый набор!", "-----"]),
    ],
    ids=["comments", "spaces", "decomposed", "latin", "repeats"],
)
def test_list_as_people_save_it_has_the_clean_lists_commands(write, text):
    assert Vocabulary(write("список.txt", text)).commands == tuple(CLEAN)


@pytest.mark.parametrize("form", [str.upper, str.title, "«{}»!".format, "- {};".format])
@at_each_offset
def test_case_and_punctuation_change_the_spelling_but_not_the_sound(form):
    typed = [form(phrase) for phrase in CLEAN]
    assert sounds(typed) == sounds(CLEAN)
    assert verdicts(hear(typed, spoken(*CLEAN))) == typed


def test_bad_word_is_refused_by_name_and_line(write):
    with pytest.raises(InputError, match=r"v\.txt, line 3: cannot pronounce 'їжак'"):
        Vocabulary(write("v.txt", "да\n\nсерый їжак\n"))


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ([], "empty"),
        (["", " "], "empty"),
        (["да", 5], "must be a string"),
        (None, "list of phrases or a path"),
        ("desktp", "no such file or shipped vocabulary. Did you mean desktop"),
        (["да " * 1000] * 201, "limit of 200,000 words"),
    ],
    ids=range(6),
)
def test_unusable_source_is_refused(source, message):
    with pytest.raises(InputError, match=message):
        Vocabulary(source)
