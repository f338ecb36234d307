"""What the docs show must work."""

import json
import re
import subprocess
import sys
from pathlib import Path

import jsonschema
import pytest
import yaml

import slukh
from slukh.vocabulary import yaml_format, yaml_slots
from slukh.vocabulary.loading import shipped_vocabularies
from tests import programs
from tests.recordings import FILES

ROOT = Path(__file__).parents[1]
PAGES = [*ROOT.glob("*.md"), *sorted((ROOT / "docs").rglob("*.md"))]


def examples(page):
    return re.findall(r"```yaml\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)


VOCABULARIES = [
    *examples("docs/vocabulary.md"),
    *examples("docs/actions.md"),
    *examples("docs/desktop.md"),
    *examples("docs/free-text.md"),
    *examples("docs/home-assistant.md"),
    *examples("README.md"),
]


@pytest.fixture(scope="module")
def schema():
    return json.loads(programs.slukh("vocab", "schema").out)


@pytest.mark.parametrize("text", VOCABULARIES, ids=range(len(VOCABULARIES)))
def test_vocabulary_loads_without_a_warning_and_fits_the_schema(write, schema, text):
    assert slukh.Vocabulary(write("v.yaml", text)).check() == []
    jsonschema.validate(yaml.safe_load(text), schema)


@pytest.mark.parametrize("name", shipped_vocabularies())
def test_so_does_a_shipped_one(schema, name):
    vocabulary = slukh.Vocabulary(name)
    assert vocabulary.check() == []
    for path in vocabulary.files:
        jsonschema.validate(yaml.safe_load(path.read_text(encoding="utf-8")), schema)


def test_schema_has_just_the_keys_that_the_loader_takes(schema):
    command, slot = (schema["definitions"][name]["anyOf"][1] for name in ("command", "slot"))
    assert set(schema["properties"]) == set(yaml_format.SECTIONS)
    assert set(command["properties"]) == set(yaml_format.COMMAND_KEYS)
    assert set(slot["properties"]) == {*yaml_slots.KINDS, *yaml_slots.OPTIONS}
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({"slots": {"n": {"range": [1]}}}, schema)


def test_settings_example_loads(write):
    [text] = examples("docs/settings.md")
    assert slukh.load_settings(write("settings.yaml", text)).trailing_pause == 0.7


def test_formula_language_example_loads(write):
    [text] = examples("docs/dictation.md")
    words = "постоянная больцмана равна двум парсекам икс назад"
    run = programs.slukh("dictate", "--words", write("w.yaml", text), "--text", words)
    assert run.out.strip() == r"k_{B}=2\,\text{пк}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    links = re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_anchors_lead_to_headings(page):
    def anchors(path):
        headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
        return {re.sub(r"[^\w -]", "", one.lower()).replace(" ", "-") for one in headings}

    links = re.findall(r"\]\((?!http)([^)#]*)#([^)]+)", page.read_text(encoding="utf-8"))
    assert [(to, at) for to, at in links if at not in anchors(page.parent / (to or page))] == []


def test_recording_example_runs():
    command = [sys.executable, "-X", "utf8", ROOT / "examples/recording.py", FILES["спасибо"]]
    output = subprocess.check_output([*command, "спасибо", "пауза"], encoding="utf-8")
    assert re.fullmatch(r"Command\(.*text='спасибо'.*\)\n", output)


@pytest.mark.parametrize(
    "arguments",
    [
        ["recording.py"],
        ["recording.py", "no.wav", "да"],
        ["with_asyncio.py", "no.wav"],
        ["tk_counter.py"],
    ],
    ids=" ".join,
)
def test_an_example_that_cannot_run_says_why(arguments):
    command = [sys.executable, ROOT / "examples" / arguments[0], *arguments[1:]]
    run = subprocess.run(command, capture_output=True, check=False)
    assert (bool(run.returncode), bool(run.stderr), b"Traceback" in run.stderr) == (
        True,
        True,
        False,
    )
