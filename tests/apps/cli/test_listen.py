"""`slukh listen` on a virtual microphone."""

import json
import os
import signal
import subprocess
import sys

from tests.microphone import PATIENCE_S, listening, running, said
from tests.programs import slukh
from tests.recordings import COMMANDS, STRANGER


def test_recording_played_into_the_microphone_comes_out_as_its_commands(server, write):
    with listening(server, write("v.txt", "\n".join(COMMANDS))) as process:
        server.say(COMMANDS[0], STRANGER, *COMMANDS[1:3])
        assert said(process.events.until(COMMANDS[2])) == [COMMANDS[0], None, *COMMANDS[1:3]]

        write("v.txt", "здравствуйте\n")
        process.notices.until("reloaded")
        server.say("здравствуйте")
        assert said(process.events.until("здравствуйте")) == ["здравствуйте"]

        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE_S) == 0
    assert [line for line in process.notices.queue if not line.startswith("slukh: ")] == []


def test_microphone_that_goes_away_is_noticed_and_reopened(server, write):
    with listening(server, write("v.txt", "\n".join(COMMANDS))) as process:
        server.stop()
        process.notices.until("sends no audio")
        server.start()
        process.notices.until("is back")
        server.say(COMMANDS[0])
        lines = process.events.until(COMMANDS[0])
    assert json.loads(lines[0])["reason"] == "audio_lost"
    assert said(lines) == [COMMANDS[0]]


def test_each_source_of_the_sound_server_goes_by_its_name(server, write):
    for module in (
        "module-null-sink sink_name=elsewhere",
        "module-remap-source master=elsewhere.monitor source_properties=device.description=Webcam",
        "module-remap-source master=room.monitor source_properties=device.description=Гарнитура",
    ):
        subprocess.run(
            ["pactl", "load-module", *module.split()], env=server.environment, check=True
        )
    default = ["pactl", "set-default-source", "elsewhere.monitor"]
    subprocess.run(default, env=server.environment, check=True)
    listed = slukh("devices", **server.variables).out
    assert [name in listed for name in ("Webcam", "Гарнитура", "Monitor")] == [True, True, False]
    with listening(server, write("v.txt", "спасибо"), "--device", "гарнитура") as process:
        server.say("спасибо")
        assert said(process.events.until("спасибо")) == ["спасибо"]


def test_closed_pipe_ends_listening_at_once(server):
    reader, writer = os.pipe()
    with listening(server, "digits", stdout=writer) as process:
        os.close(writer)
        os.close(reader)
        assert process.wait(PATIENCE_S) == 0


def test_unknown_or_absent_microphone_gives_the_remedy(server):
    run = slukh("listen", "--vocab", "digits", "--device", "no such", **server.variables)
    assert run.returncode == 1
    assert run.err == "slukh: there is no microphone 'no such'. See `slukh devices`.\n"


def test_enrolment_asks_again_for_a_bad_take_and_resumes_after_ctrl_c(server):
    """There are no recordings of the real script, so a shorter one stands in for it."""
    script = [STRANGER, "в какой директории сохранить сообщение", "нажмите один для ввода номера"]
    program = f"import slukh.enrolment.script as s; s.SCRIPT = {script!a}; "
    program += "from slukh.apps.cli.main import main; main()"
    command = [sys.executable, "-c", program, "enroll", "Вслух", "--device", "pulse"]
    with running(server, command) as process:
        process.events.until("1/3")
        server.say("до свидания")
        assert "does not match" in process.events.until("1/3")[0]
        server.say(script[0])
        process.events.until("2/3")
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE_S) == 130
    assert "Вслух  (enrolment unfinished)" in slukh("speakers").out

    with running(server, command) as process:
        assert not any("1/3" in line for line in process.events.until("2/3"))
        server.say(*script[1:])
        assert "from 3 takes" in process.events.until("Enrolled")[-1]
        assert process.wait(PATIENCE_S) == 0
    assert "Вслух" in slukh("speakers").out.splitlines()


def test_a_program_may_leave_the_loop_and_exit_without_closing(server):
    program = """
import slukh, sys
events = slukh.listen(["спасибо"], device="pulse", on_audio=lambda _: print("audio", flush=True))
print(next(event for event in events if isinstance(event, slukh.Command)).type)
"""
    with running(server, [sys.executable, "-c", program]) as process:
        process.events.until("audio")
        server.say("спасибо")
        process.events.until("command")
        assert process.wait(PATIENCE_S) == 0
    assert [line for line in process.notices.queue if "leaked" in line or "Error" in line] == []


def test_push_to_talk_by_signal_hears_only_between_the_two(server, write):
    vocabulary = write("v.txt", "\n".join(COMMANDS))
    with listening(server, vocabulary, "--push-to-talk", "signal") as process:
        server.say(COMMANDS[0])
        process.send_signal(signal.SIGUSR1)
        server.say(COMMANDS[1])
        assert said(process.events.until(COMMANDS[1])) == [COMMANDS[1]]


def test_doctor_measures_the_microphone_and_names_what_is_missing(server):
    server.environment |= {"DISPLAY": "", "WAYLAND_DISPLAY": ""}
    with running(server, [sys.executable, "-m", "slukh", "doctor", "--device", "pulse"]) as process:
        lines = process.events.until("Say a few words")
        server.say(STRANGER)
        lines += process.events.until("desktop")
        assert process.wait(PATIENCE_S) == 0
    assert [line.partition(":")[0] for line in lines if ":" in line] == [
        *("✓ model", "✓ PortAudio", "✓ microphone", "✓ level", "✓ clipping", "✓ noise", "! desktop")
    ]
