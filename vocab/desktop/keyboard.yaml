# A part of `desktop`: any key, and spelling.
version: 1
group: клавиши
rules:
  # Not «нажмите»: that is how a radio or a telephone says «нажмите один».
  press: (нажми|нажать)

commands:
  enter: {say: [ввод, новая строка], keys: enter}
  press_key:
    say: "<press> {key} [{few:count} (раза|раз)]"
    keys: "{key}"
    repeat: "{count}"
    confidence: 0.7
  # Spelling goes on, with no word before the letters, until «хватит» or a command that is no key.
  spell: {say: "(по буквам|набери|напиши) {russian:text}", type: "{text}", then: russian}
  spell_latin:
    say: "[набери|напиши] (латиницей|по-английски) {latin:text}"
    type: "{text}"
    then: latin
  start_spelling: {say: "[набор|набери] по буквам", then: russian, confidence: 0.7}
  start_spelling_latin: {say: "[набор|набери] латиницей", then: latin, confidence: 0.7}
  stop_spelling: {say: [хватит, готово, стоп], when: [russian, latin]}
  spell_more: {say: "{russian:text}", type: "{text}", when: russian, confidence: 0.7}
  spell_more_latin: {say: "{latin:text}", type: "{text}", when: latin, confidence: 0.7}
  # With no word before it, too much other talk would pass for some case of a number.
  spell_number: {say: "число {whole:number}", type: "{number}", when: [russian, latin], confidence: 0.7}
  unspell: {say: [сотри, стереть], keys: backspace, when: [russian, latin]}
  space: {say: пробел, keys: space}
  next_layout: {say: "(переключи|переключить|смени|сменить) (раскладку|язык)", layout: next}
  again: {say: "ещё [{few:count}] (раз|раза)", again: true, repeat: "{count}"}

slots:
  key: {shortcut: true}
  russian: {spelling: russian}
  latin: {spelling: latin}
  whole: {range: [10, 9999]}
