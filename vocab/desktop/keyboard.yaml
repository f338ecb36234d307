# A part of `desktop`: any key, spelling, and text by the letter, the word and the line.
version: 1
rules:
  # Not «нажмите»: that is how a radio or a telephone says «нажмите один».
  press: (нажми|нажать)
  select: (выдели|выделить)
  erase: (удали|удалить|сотри)
  go: "[перейди] [на]"
  letters: (буквы|букву|букв|символ|символа|символов)
  words: (слова|слово|слов)
  lines: (строки|строку|строк|строка)
  paragraphs: (абзаца|абзац|абзацев)
  leftwards: (влево|назад|слева)
  rightwards: (вправо|вперёд|справа)

commands:
  press_key:
    say: "<press> {key} [{few:count} (раза|раз)]"
    keys: "{key}"
    repeat: "{count}"
    confidence: 0.7
  next_layout: {say: "(переключи|переключить|смени|сменить) (раскладку|язык)", layout: next}
  again: {say: "ещё [{few:count}] (раз|раза)", again: true, repeat: "{count}"}

  # For ten seconds after spelling, more letters need no word before them.
  spell: {say: "(по буквам|набери|напиши) {russian:text}", type: "{text}", then: russian}
  spell_latin:
    say: "[набери|напиши] (латиницей|по-английски) {latin:text}"
    type: "{text}"
    then: latin
  spell_more: {say: "{russian:text}", type: "{text}", when: russian, confidence: 0.7}
  spell_more_latin: {say: "{latin:text}", type: "{text}", when: latin, confidence: 0.7}
  unspell: {say: [сотри, стереть], keys: backspace, when: [russian, latin]}

  select_letters:
    say: "<select> [{few:count}] {some_letters:way}"
    keys: "shift+{way}"
    repeat: "{count}"
  select_words:
    say: ["<select> {few:count} {some_words:way}", "<select> слово {side:way}"]
    keys: {default: "ctrl+shift+{way}", macos: "alt+shift+{way}"}
    repeat: "{count}"
  select_lines:
    say: ["<select> {few:count} {some_lines:way}", "<select> строку {height:way}"]
    keys: "shift+{way}"
    repeat: "{count}"
  select_paragraphs:
    say: "<select> [{few:count}] <paragraphs> {height:way}"
    keys: {default: "ctrl+shift+{way}", macos: "alt+shift+{way}"}
    repeat: "{count}"
  select_to_line_start: {say: <select> до начала строки, keys: {default: shift+home, macos: cmd+shift+left}}
  select_to_line_end: {say: <select> до конца строки, keys: {default: shift+end, macos: cmd+shift+right}}
  select_to_top: {say: <select> до начала текста, keys: {default: ctrl+shift+home, macos: cmd+shift+up}}
  select_to_bottom: {say: <select> до конца текста, keys: {default: ctrl+shift+end, macos: cmd+shift+down}}

  move_letters: {say: "<go> {few:count} <letters> {side:way}", keys: "{way}", repeat: "{count}"}
  move_words:
    say: "<go> {few:count} <words> {side:way}"
    keys: {default: "ctrl+{way}", macos: "alt+{way}"}
    repeat: "{count}"
  move_lines: {say: "<go> [{few:count}] <lines> {height:way}", keys: "{way}", repeat: "{count}"}
  move_paragraphs:
    say: "<go> [{few:count}] <paragraphs> {height:way}"
    keys: {default: "ctrl+{way}", macos: "alt+{way}"}
    repeat: "{count}"

  erase_letters:
    say: "<erase> [{few:count}] {erased_letters:key}"
    keys: "{key}"
    repeat: "{count}"
  erase_words:
    say: ["(<erase>|стереть) {few:count} {erased_words:key}", "<erase> {erased_word:key}"]
    keys: {default: "ctrl+{key}", macos: "alt+{key}"}
    repeat: "{count}"
  erase_lines:
    say: ["(<erase>|стереть) {few:count} <lines>", (<erase>|стереть) строку]
    keys: {default: home shift+down delete, macos: cmd+left shift+down delete}
    repeat: "{count}"

slots:
  key: {shortcut: true}
  russian: {spelling: russian}
  latin: {spelling: latin}
  side: {inflect: false, values: {<leftwards>: left, <rightwards>: right}}
  height: {inflect: false, values: {(вверх|выше): up, (вниз|ниже): down}}
  # With no way named, it is back over what was just typed; but lines go down.
  some_letters: {inflect: false, values: {"<letters> [<leftwards>]": left, <letters> <rightwards>: right}}
  some_words: {inflect: false, values: {"<words> [<leftwards>]": left, <words> <rightwards>: right}}
  some_lines: {inflect: false, values: {"<lines> [вниз|ниже]": down, <lines> (вверх|выше): up}}
  erased_letters:
    inflect: false
    values: {"<letters> [<leftwards>]": backspace, <letters> <rightwards>: delete}
  erased_words:
    inflect: false
    values: {"<words> [<leftwards>]": backspace, <words> <rightwards>: delete}
  erased_word:
    inflect: false
    values: {"слово [<leftwards>]": backspace, слово <rightwards>: delete}
  # A range would listen for each number in every case, and take four times as long.
  few:
    inflect: false
    values: {
      (один|одну|одно|одна): 1, (два|две): 2, три: 3, четыре: 4, пять: 5, шесть: 6, семь: 7, восемь: 8,
      девять: 9, десять: 10, одиннадцать: 11, двенадцать: 12, тринадцать: 13, четырнадцать: 14,
      пятнадцать: 15, шестнадцать: 16, семнадцать: 17, восемнадцать: 18, девятнадцать: 19, двадцать: 20,
    }
