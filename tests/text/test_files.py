import codecs
import unicodedata

import pytest

from slukh import InputError
from slukh.text.files import LARGEST_FILE_BYTES, decode_output, read_text

SHORT_FILES = [
    "да\nнет\nстоп\n",
    "ДА\nНЕТ\nСТОП\n",
    "Да\nНет\nСтоп\n",
    "вверх\nвниз\nввод",
    "открыть\nзакрыть\nсохранить\n",
    "ёж\nещё\nвсё\n",
    "один\nдва\nтри\n",
    "ПУСК\nПАУЗА\nТИШЕ\n",
    "кот\nдом\nлес\n",
    "commands:\n  save: сохранить\n",
]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]


@pytest.mark.parametrize("encoding", [*ENCODINGS, "cp1251", "koi8-r", "cp866"])
@pytest.mark.parametrize("text", SHORT_FILES)
def test_a_few_words_are_read_in_any_encoding(write, text, encoding):
    assert read_text(write("v.txt", text.encode(encoding))) == text


@pytest.mark.parametrize("ending", ["\r\n", "\r", "\r\r\n"])
def test_line_ends_do_not_matter(write, ending):
    assert read_text(write("v.txt", f"да{ending}нет{ending}")) == "да\nнет\n"


def test_invisible_differences_are_removed(write):
    typed = unicodedata.normalize("NFD", "мой\u00a0самолёт\u200b у\u00adлетел\x1a")
    assert read_text(write("v.txt", typed)) == "мой самолёт улетел"


def test_two_encodings_in_one_file_are_refused_by_line(write):
    data = "открыть\nзакрыть\n".encode() + "стоп\n".encode("cp1251")
    with pytest.raises(InputError, match="line 3: the text is damaged"):
        read_text(write("v.txt", data))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"PK\x03\x04\x14\x00\x06\x00 a word processor's file", "not plain text"),
        (b"{\\rtf1\\ansi", "not plain text"),
        (codecs.BOM_UTF16_LE + b"\x34", "damaged"),
        (b"a" * (LARGEST_FILE_BYTES + 1), "limit of 4 MB"),
    ],
    ids=["zip", "rtf", "cut", "huge"],
)
def test_what_is_not_text_is_refused(write, data, cause):
    with pytest.raises(InputError, match=cause):
        read_text(write("v.txt", data))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1251", "cp866"])
@pytest.mark.parametrize("text", ["да", "нет", "сетка", "Отказано в доступе.", "ok"])
def test_a_programs_output_is_read_in_any_encoding(text, encoding):
    assert decode_output(text.encode(encoding)) == text


def test_output_that_is_cut_inside_a_letter_loses_only_that():
    assert decode_output("Отказано в доступе".encode()[1:-1]) == "тказано в доступ"
