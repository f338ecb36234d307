import pytest

from slukh import InputError
from slukh.text.lists import read_list


@pytest.mark.parametrize(
    "content",
    [
        "file\ttext\nзвук/a.wav\tда нет\n",
        "File;Text\r\nзвук\\a.wav;да нет\r\n;\r\n".encode("cp1251"),
        'Мои записи\n\ntext,voice,file\n"да нет",я,звук/a.wav\n'.encode("utf-16"),
        "file,text\n# a comment\nзвук/a.wav, да,нет\n",
        '```tsv\nfile\ttext\nзвук/a.wav\t"да\nнет"\n```\n',
    ],
    ids=["clean", "excel", "title", "unquoted", "pasted"],
)
def test_list_as_people_save_it_gives_the_same_rows(write, tmp_path, content):
    [row] = read_list(write("list.tsv", content))
    assert (row.file, row.text) == (tmp_path / "звук/a.wav", "да нет")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("a.wav\tда", "line 1: the first row must name the columns"),
        ("file\ttext\na.wav\tда\nb.wav\n", "line 3: the row needs both"),
        ("file\ttext\n", "lists no recordings"),
    ],
)
def test_bad_list_is_refused_by_line(write, content, message):
    with pytest.raises(InputError, match=message):
        read_list(write("list.tsv", content))
