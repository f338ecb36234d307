# Everyday commands for a desktop: `slukh listen --vocab desktop --act`. To add your own, write a
# file with `include: desktop`. `primary` is Ctrl, and Cmd on macOS.
version: 1
sleep: (перестань слушать|режим сна)
wake: (начни слушать|проснись)

commands:
  # Files
  new_file: {say: новый (файл|документ), keys: primary+n}
  open: {say: "открыть [файл]", keys: primary+o}
  save: {say: "сохранить [файл]", keys: primary+s}
  save_as: {say: сохранить как, keys: primary+shift+s}
  close: {say: "закрыть [файл]", confirm: true, keys: primary+w}
  print: {say: "(печать|распечатать)", keys: primary+p}
  rename: {say: переименовать, keys: {default: f2, macos: enter}}

  # Editing
  undo: {say: [отмена, "отменить [{count} (раз|раза)]"], keys: primary+z, repeat: "{count}"}
  redo: {say: повторить, keys: {default: primary+shift+z, windows: ctrl+y}}
  cut: {say: вырезать, keys: primary+x}
  copy: {say: "(копировать|скопировать)", keys: primary+c}
  paste: {say: вставить, keys: primary+v}
  delete: {say: удалить, keys: delete}
  erase: {say: "стереть [{count} (букву|буквы|букв)]", keys: backspace, repeat: "{count}"}
  erase_word: {say: стереть слово, keys: {default: ctrl+backspace, macos: alt+backspace}}
  select_all: {say: выделить всё, keys: primary+a}
  select_word:
    say: выделить слово
    keys: {default: ctrl+right ctrl+shift+left, macos: alt+right alt+shift+left}
  select_line:
    say: выделить строку
    keys: {default: home shift+end, macos: cmd+left cmd+shift+right}
  find: {say: [найти, поиск], keys: primary+f}
  find_next: {say: искать дальше, keys: {default: f3, macos: cmd+g}}
  replace: {say: заменить, keys: {default: ctrl+h, macos: cmd+alt+f}}
  bold: {say: жирный шрифт, keys: primary+b}
  italic: {say: курсив, keys: primary+i}
  enter: {say: [ввод, новая строка], keys: enter}
  space: {say: пробел, keys: space}
  tab: {say: [табуляция, следующее поле], keys: tab}
  back_tab: {say: предыдущее поле, keys: shift+tab}
  escape: {say: [эскейп, закрыть меню], keys: escape}
  sign: {say: "поставить {sign}", type: "{sign}"}

  # Moving about
  up: {say: "вверх [на {count}]", keys: up, repeat: "{count}"}
  down: {say: "вниз [на {count}]", keys: down, repeat: "{count}"}
  left: {say: "влево [на {count}]", keys: left, repeat: "{count}"}
  right: {say: "вправо [на {count}]", keys: right, repeat: "{count}"}
  word_left: {say: слово назад, keys: {default: ctrl+left, macos: alt+left}}
  word_right: {say: слово вперёд, keys: {default: ctrl+right, macos: alt+right}}
  line_start: {say: начало строки, keys: {default: home, macos: cmd+left}}
  line_end: {say: конец строки, keys: {default: end, macos: cmd+right}}
  top: {say: в начало, keys: {default: ctrl+home, macos: cmd+up}}
  bottom: {say: в конец, keys: {default: ctrl+end, macos: cmd+down}}
  page_up: {say: страница вверх, keys: pageup}
  page_down: {say: страница вниз, keys: pagedown}
  back: {say: назад, keys: {default: alt+left, macos: cmd+bracketleft}}
  forward: {say: вперёд, keys: {default: alt+right, macos: cmd+bracketright}}
  zoom_in: {say: увеличить масштаб, keys: primary+plus}
  zoom_out: {say: уменьшить масштаб, keys: primary+minus}
  zoom_reset: {say: обычный масштаб, keys: primary+0}

  # The mouse
  click: {say: [щелчок, кликнуть], click: left}
  double_click: {say: двойной щелчок, click: double}
  right_click: {say: [правый щелчок, контекстное меню], click: right}
  scroll_up: {say: прокрутить вверх, scroll: up 5}
  scroll_down: {say: прокрутить вниз, scroll: down 5}

  # Tabs
  new_tab: {say: новая вкладка, keys: primary+t}
  close_tab: {say: закрыть вкладку, keys: primary+w}
  reopen_tab: {say: вернуть вкладку, keys: primary+shift+t}
  next_tab: {say: следующая вкладка, keys: ctrl+tab}
  previous_tab: {say: предыдущая вкладка, keys: ctrl+shift+tab}
  go_to_tab: {say: "вкладка [номер] {tab}", keys: {default: "primary+{tab}", linux: "alt+{tab}"}}
  address: {say: адресная строка, keys: primary+l}
  refresh: {say: "обновить [страницу]", keys: primary+r}
  bookmark: {say: добавить закладку, keys: primary+d}

  # Windows. On Linux these are GNOME's keys; other desktops may differ.
  next_window: {say: следующее окно, keys: {default: alt+tab, macos: cmd+tab}}
  previous_window: {say: предыдущее окно, keys: {default: alt+shift+tab, macos: cmd+shift+tab}}
  close_window: {say: закрыть окно, confirm: true, keys: {default: alt+f4, macos: cmd+shift+w}}
  minimize: {say: "свернуть [окно]", keys: {linux: super+h, windows: win+down, macos: cmd+m}}
  maximize: {say: "развернуть [окно]", keys: {default: super+up, macos: ctrl+cmd+f}}
  snap_left: {say: окно налево, keys: {linux: super+left, windows: win+left}}
  snap_right: {say: окно направо, keys: {linux: super+right, windows: win+right}}
  full_screen: {say: полный экран, keys: {default: f11, macos: ctrl+cmd+f}}
  overview: {say: показать все окна, keys: {linux: super, windows: win+tab, macos: ctrl+up}}
  screenshot: {say: снимок экрана, keys: {default: print, macos: cmd+shift+3}}
  lock_screen:
    say: заблокировать экран
    confirm: true
    run:
      linux: [loginctl, lock-session]
      windows: [rundll32, "user32.dll,LockWorkStation"]
      macos: [pmset, displaysleepnow]
  help: {say: справка, keys: {default: f1, macos: cmd+shift+slash}}

  # Programs
  browser: {say: (открыть|запустить) браузер, open: "https://ru.wikipedia.org"}
  mail: {say: (открыть|запустить) почту, open: "mailto:"}
  files: {say: открыть домашнюю папку, open: "~"}
  terminal:
    say: (открыть|запустить) терминал
    run: {linux: [x-terminal-emulator], windows: [wt], macos: [open, -a, Terminal]}

  # Media and volume. The play and mute keys are toggles.
  play: {say: [играть, воспроизведение, пауза], keys: play}
  stop: {say: [стоп, остановить музыку], keys: {linux: stop, windows: stop, macos: play}}
  next_track: {say: следующий трек, keys: next}
  previous_track: {say: предыдущий трек, keys: previous}
  louder: {say: "[сделай] громче [на {count}]", keys: volumeup, repeat: "{count}"}
  quieter: {say: "[сделай] тише [на {count}]", keys: volumedown, repeat: "{count}"}
  mute: {say: [выключить звук, без звука, вернуть звук], keys: mute}
  volume:
    say: громкость {level} [процентов|процента|процент]
    run:
      linux: [pactl, set-sink-volume, "@DEFAULT_SINK@", "{level}%"]
      macos: [osascript, -e, "set volume output volume {level}"]

slots:
  count: {range: [1, 20]}
  level: {range: [0, 100]}
  tab: {range: [1, 9]}
  sign:
    values:
      точку: "."
      запятую: ","
      двоеточие: ":"
      тире: "—"
      вопросительный знак: "?"
      восклицательный знак: "!"
