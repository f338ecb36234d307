# Everyday commands for a desktop. To add your own, write a file with `include: desktop`.
version: 1
commands:
  # Files
  new_file: новый (файл|документ)
  open: открыть [файл]
  save: сохранить [файл]
  save_as: сохранить как
  close: закрыть [файл]
  print: печать

  # Editing
  undo: [отмена, отменить]
  redo: повторить
  cut: вырезать
  copy: копировать
  paste: вставить
  delete: удалить
  select_all: выделить всё
  find: [найти, поиск]
  replace: заменить
  enter: ввод
  space: пробел

  # Moving about
  up: вверх
  down: вниз
  left: влево
  right: вправо
  back: назад
  forward: вперёд
  top: в начало
  bottom: в конец
  scroll_up: прокрутить вверх
  scroll_down: прокрутить вниз
  zoom_in: увеличить масштаб
  zoom_out: уменьшить масштаб
  refresh: обновить [страницу]

  # Tabs and windows
  new_tab: новая вкладка
  close_tab: закрыть вкладку
  next_tab: следующая вкладка
  previous_tab: предыдущая вкладка
  next_window: следующее окно
  previous_window: предыдущее окно
  close_window: закрыть окно
  minimize: свернуть [окно]
  maximize: развернуть [окно]
  full_screen: полный экран
  screenshot: снимок экрана
  lock_screen: заблокировать экран
  launch: (открыть|запустить) {program}
  help: справка

  # Sound
  play: [играть, воспроизведение]
  pause: пауза
  stop: стоп
  louder: громче
  quieter: тише
  mute: (выключить звук|без звука)
  unmute: вернуть звук
  volume: громкость {level} [процентов|процента|процент]

slots:
  level: {range: [0, 100]}
  program:
    values:
      браузер: browser
      терминал: terminal
      почту: mail
      калькулятор: calculator
      настройки: settings
