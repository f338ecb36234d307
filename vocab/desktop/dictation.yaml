# A part of `desktop`: free text, dictation and correction. In speech, these need a transcriber.
version: 1
group: диктовка

commands:
  start_dictation: {say: "[начни|начать|включи] (диктовка|диктовку)", dictation: start}
  write_text: {say: "(напиши|напечатай) {words:text}", write: "{text}"}
  scratch_that: {say: (удали|удалить|сотри) это, scratch: true, in_dictation: also}
  # The words are cut at a «на» when it is known which of them the field has.
  replace_text: {say: "замени {words:text}", replace: "{text}", in_dictation: also}
  select_text: {say: "выдели {words:text}", select: "{text}", in_dictation: also}
  find_text:
    say: "(найди|найти) {words:text}"
    do: [keys: primary+f, wait: 0.4, type: "{text}"]
  stop_dictation:
    say: [хватит, конец диктовки, стоп диктовка]
    dictation: stop
    in_dictation: only
  dictated: {say: "{words:text}", dictate: "{text}", in_dictation: only}
  verbatim: {say: "буквально {words:text}", verbatim: "{text}", in_dictation: only}
  dictation_help: {say: что можно сказать, show: commands, in_dictation: only}

slots:
  words: {text: true}
