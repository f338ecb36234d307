version: 1
skip_words: [пожалуйста]
chain: 2
rules:
  put: (поставь|установи)
commands:
  heat: <put> {t} градусов
  date: <put> {day} число
  alarm: будильник на {at}
  timer: таймер на {span}
  volume: громкость {0..100,5:level}
  both: (свет;включи)
  call: позвони {who}
  open: открой {file}
  press: {say: "нажми {keys}", keys: "{keys}"}
  spell: {say: "по буквам {word}", type: "{word}"}
  find: {say: найди слово, keys: ctrl+f, then: searching}
  further: {say: дальше, keys: f3, when: searching}
  build: {say: собери проект, keys: f7, app: [code]}
  again: {say: ещё раз, again: true}
slots:
  t: {decimal: [0, 40], step: 0.5}
  day: {ordinal: [1, 31]}
  at: {time: true}
  span: {duration: true}
  who: [{in: мама, out: mother}]
  file: {supplied: true}
  keys: {shortcut: true}
  word: {spelling: russian}
