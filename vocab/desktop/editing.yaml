# A part of `desktop`: the clipboard, and text by the letter, the word and the line.
version: 1
group: правка
rules:
  select: (выдели|выделить)
  erase: (удали|удалить|сотри)
  leftwards: (влево|назад|слева)
  rightwards: (вправо|вперёд|справа)

commands:
  undo: {say: [отмена, "(отменить|отмени) [{count} (раз|раза)]"], keys: primary+z, repeat: "{count}"}
  copy: {say: "(копировать|скопировать|копируй|скопируй)", keys: primary+c}
  paste: {say: (вставить|вставь), keys: primary+v}
  cut: {say: (вырезать|вырежи), keys: primary+x}
  redo: {say: (повторить|повтори), keys: {default: primary+shift+z, windows: ctrl+y}}
  select_all: {say: (выделить|выдели) всё, keys: primary+a}
  select_word:
    say: (выделить|выдели) слово
    keys: {default: ctrl+right ctrl+shift+left, macos: alt+right alt+shift+left}
  select_line:
    say: (выделить|выдели) строку
    keys: {default: home shift+end, macos: cmd+left cmd+shift+right}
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
  delete: {say: "(удалить|удали) [выделенное]", keys: delete}
  erase: {say: ["стереть [{count} (букву|буквы|букв)]", сотри], keys: backspace, repeat: "{count}"}
  erase_word: {say: стереть слово, keys: {default: ctrl+backspace, macos: alt+backspace}}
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
  find: {say: [найти, найди, поиск], keys: primary+f}
  find_next: {say: (искать|ищи) дальше, keys: {default: f3, macos: cmd+g}}
  replace: {say: (заменить|замени), keys: {default: ctrl+h, macos: cmd+alt+f}}
  bold: {say: жирный шрифт, keys: primary+b}
  italic: {say: курсив, keys: primary+i}
  sign: {say: "(поставить|поставь) {sign}", type: "{sign}"}

slots:
  sign:
    inflect: false
    values:
      точку: "."
      запятую: ","
      двоеточие: ":"
      тире: "—"
      вопросительный знак: "?"
      восклицательный знак: "!"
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
  side: {inflect: false, values: {<leftwards>: left, <rightwards>: right}}
  height: {inflect: false, values: {(вверх|выше): up, (вниз|ниже): down}}
