# What `slukh demo` listens for. NOTICE.md credits the recording beside this file.
version: 1
commands:
  hello: здравствуйте
  record: режим записи
  play: режим воспроизведения
  pause: пауза
  folder: директория {number}
  capitals: верхний регистр
  quiet: не беспокоить
  goodbye: до свидания
slots:
  number: {range: [1, 99]}
