version: 1
include: [phrases.txt, digits]
sleep: не беспокоить
wake: здравствуйте
confirm_yes: спасибо
commands:
  record:
    say: ["реж(им|има) записи", "[начать] запись"]
    confidence: 0,6
    switch: recording
    do:
      - keys: Ctrl+Shift+R enter
      - wait: 0.5
      - type: "запись {{n}} "
  folder:
    say: директория {n}
    run: {default: [echo, "{n}"]}
    repeat: "{n}"
  day: {say: "{day:when}", open: "https://example.org/{when}"}
  code: пароль {pin}
  leave: {say: до свидания, confirm: yes, click: double, scroll: down 2}
  play: режим Qt
slots:
  n: {range: [-5, 20]}
  pin: {digits: [2, 3]}
  day:
    values: {понедельник: 1, пятница: "5", "завтра|сегодня": no}
modes:
  idle: [record, folder]
  recording: [play]
pronunciations:
  Qt: [воспроизведения, кьют]
