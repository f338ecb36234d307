"""The corpora that the recipe takes, on small stand-ins. Nothing is trained here."""

import json
import sys

import pytest
import soundfile

from slukh.acoustics.attention import stock_attention
from slukh.acoustics.encoder import stock_encoder
from tests.recordings import RATE, join, spoken
from training.labelling import aligned, with_texts
from training.recordings import CorpusError, between_pauses, transcribed, untranscribed

pytestmark = [
    pytest.mark.skipif(sys.platform != "linux", reason="the recipe runs on Debian"),
    pytest.mark.filterwarnings("ignore:.*use of fork"),
]
SENTENCES = {"до свидания": '"До свидания!', "быстрый набор": "Быстрый — набор."}


def record(path, samples):
    path.parent.mkdir(parents=True, exist_ok=True)
    soundfile.write(path, samples, RATE)


def labelled_texts(recordings):
    speech = aligned(with_texts(recordings, stock_attention()), stock_encoder())
    clips = [*speech.for_training, *speech.kept_out]
    return sorted(" ".join(word.text for word in clip.words) for clip in clips)


def test_a_common_voice_folder_is_labelled(tmp_path, write):
    rows = ["client_id\tpath\tsentence_id\tsentence\tup_votes", "a\tnot unpacked.mp3\t0\tДа.\t2"]
    for number, (said, sentence) in enumerate(SENTENCES.items()):
        record(tmp_path / f"clips/{number}.mp3", spoken(said))
        rows.append(f"a\t{number}.mp3\t{number}\t{sentence}\t2")
    recordings = transcribed(write("validated.tsv", "\ufeff" + "\r\n".join(rows)).parent)
    assert {recording.speaker for recording in recordings} == {"a"}
    assert labelled_texts(recordings) == sorted(SENTENCES)


def test_of_a_manifest_only_texts_that_fit_their_audio_are_kept(tmp_path, write):
    texts = ["до свидания", "режим записи", "до свидания 2", "", None]
    record(tmp_path / "files/a.wav", spoken("до свидания"))
    rows = [{"audio_filepath": "files/a.wav", "text": text, "duration": 2} for text in texts]
    rows.append({"audio_filepath": str(write("broken.wav", "no audio")), "text": "да"})
    manifest = write("manifest.jsonl", "\n\n".join(map(json.dumps, rows)))
    assert labelled_texts(transcribed(manifest)) == ["до свидания"]


def test_a_recording_with_no_text_is_cut_at_its_pauses_and_transcribed(tmp_path):
    record(tmp_path / "lesson/1.flac", spoken("спасибо", "до свидания", "сегодня"))
    assert labelled_texts(untranscribed(tmp_path)) == ["до свидания", "сегодня", "спасибо"]


def test_a_short_silence_does_not_cut_a_clip():
    samples = join(1.0, "завтра", 0.2, "пятница", 0.6, "спасибо", 1.0)
    assert len([*between_pauses(samples)]) == 2


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("m.jsonl", "", "lists no recordings"),
        ("m.jsonl", '{"audio_filepath": "a.wav", "text": "да"}', "none of its audio is there"),
        ("m.jsonl", '\n{"text": "да"}', "line 2: is not a JSON object"),
        ("m.jsonl", "[1]", "line 1: is not a JSON object"),
        ("m.jsonl", '{"audio_filepath": "a.wav", "text": 5}', "line 1: is not a JSON object"),
        ("m.jsonl", "да".encode("cp1251"), "cannot be read as UTF-8"),
        ("validated.tsv", "path\ttext\n", "has no column `sentence`"),
        ("other.tsv", "", "has no validated.tsv"),
    ],
)
def test_a_corpus_that_cannot_be_read_is_named_with_the_cause(write, name, content, cause):
    path = write(name, content)
    with pytest.raises(CorpusError, match=cause):
        transcribed(path.parent if name.endswith(".tsv") else path)
