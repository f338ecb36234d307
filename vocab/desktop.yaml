# Commands for a whole desktop; docs/desktop.md describes them. To add your own, write a file with
# `include: desktop`. Where a name or a phrase is in both, yours wins. `primary` is Ctrl, and Cmd on macOS.
version: 1
# The help lists the groups in this order, each with its first commands.
include: [
  desktop/windows.yaml, desktop/screen.yaml, desktop/dictation.yaml, desktop/pointer.yaml,
  desktop/editing.yaml, desktop/moving.yaml, desktop/keyboard.yaml, desktop/files.yaml, desktop/tabs.yaml,
  desktop/media.yaml, desktop/slukh.yaml,
  desktop/browser.yaml, desktop/terminal.yaml, desktop/writer.yaml, desktop/file_manager.yaml,
]
sleep: (режим сна|перестань слушать)
wake: (проснись|начни слушать)
skip_words: [пожалуйста, ну, теперь, потом, затем]
chain: 5
rules:
  start: (открыть|запустить|открой|запусти)
  letters: (буквы|букву|букв|символ|символа|символов)
  words: (слова|слово|слов)
  lines: (строки|строку|строк|строка)
  paragraphs: (абзаца|абзац|абзацев)

commands:
  show_group: {say: "(команды|что можно сказать) (про|из раздела|для) {group}", show: "commands {group}"}
  show_commands: {say: [что можно сказать, (покажи|показать) команды], show: commands}
  hide_commands: {say: (скрой|убери) команды, show: nothing}
  # After a command that has failed, «отмена» is meant for that, and not for the document.
  never_mind: {say: [отмена, стоп], when: failed}

slots:
  group: {supplied: groups}
  count: {range: [1, 20]}
  tab: {range: [1, 9]}
  # A range would listen for each number in every case, and take four times as long.
  few:
    inflect: false
    values: {
      (один|одну|одно|одна): 1, (два|две): 2, три: 3, четыре: 4, пять: 5, шесть: 6, семь: 7, восемь: 8,
      девять: 9, десять: 10, одиннадцать: 11, двенадцать: 12, тринадцать: 13, четырнадцать: 14,
      пятнадцать: 15, шестнадцать: 16, семнадцать: 17, восемнадцать: 18, девятнадцать: 19, двадцать: 20,
    }
