# Commands for a whole desktop; docs/desktop.md describes them. To add your own, write a file with
# `include: desktop`. Where a name or a phrase is in both, yours wins. `primary` is Ctrl, and Cmd on macOS.
version: 1
include: [
  desktop/keyboard.yaml, desktop/pointer.yaml, desktop/screen.yaml, desktop/dictation.yaml,
  desktop/slukh.yaml, desktop/browser.yaml, desktop/terminal.yaml, desktop/writer.yaml,
]
sleep: (перестань слушать|режим сна)
wake: (начни слушать|проснись)
skip_words: [пожалуйста, ну, теперь, потом, затем]
chain: 5
rules:
  start: (открыть|запустить|открой|запусти)

commands:
  # Files
  new_file: {say: новый (файл|документ), keys: primary+n}
  open: {say: "(открыть|открой) [файл]", keys: primary+o}
  save: {say: "(сохранить|сохрани) [файл]", keys: primary+s}
  save_as: {say: (сохранить|сохрани) как, keys: primary+shift+s}
  close: {say: "(закрыть|закрой) [файл]", confirm: true, keys: primary+w}
  print: {say: "(печать|распечатать|распечатай)", keys: primary+p}
  rename: {say: (переименовать|переименуй), keys: {default: f2, macos: enter}}

  # Editing
  undo: {say: [отмена, "(отменить|отмени) [{count} (раз|раза)]"], keys: primary+z, repeat: "{count}"}
  # After a command that has failed, «отмена» is meant for that, and not for the document.
  never_mind: {say: [отмена, стоп], when: failed}
  redo: {say: (повторить|повтори), keys: {default: primary+shift+z, windows: ctrl+y}}
  cut: {say: (вырезать|вырежи), keys: primary+x}
  copy: {say: "(копировать|скопировать|копируй|скопируй)", keys: primary+c}
  paste: {say: (вставить|вставь), keys: primary+v}
  delete: {say: "(удалить|удали) [выделенное]", keys: delete}
  erase: {say: ["стереть [{count} (букву|буквы|букв)]", сотри], keys: backspace, repeat: "{count}"}
  erase_word: {say: стереть слово, keys: {default: ctrl+backspace, macos: alt+backspace}}
  select_all: {say: (выделить|выдели) всё, keys: primary+a}
  select_word:
    say: (выделить|выдели) слово
    keys: {default: ctrl+right ctrl+shift+left, macos: alt+right alt+shift+left}
  select_line:
    say: (выделить|выдели) строку
    keys: {default: home shift+end, macos: cmd+left cmd+shift+right}
  find: {say: [найти, найди, поиск], keys: primary+f}
  find_next: {say: (искать|ищи) дальше, keys: {default: f3, macos: cmd+g}}
  replace: {say: (заменить|замени), keys: {default: ctrl+h, macos: cmd+alt+f}}
  bold: {say: жирный шрифт, keys: primary+b}
  italic: {say: курсив, keys: primary+i}
  enter: {say: [ввод, новая строка], keys: enter}
  space: {say: пробел, keys: space}
  tab: {say: [табуляция, следующее поле], keys: tab}
  back_tab: {say: предыдущее поле, keys: shift+tab}
  escape: {say: [эскейп, (закрыть|закрой) меню], keys: escape}
  sign: {say: "(поставить|поставь) {sign}", type: "{sign}"}

  # Moving about
  up: {say: "вверх [на {count}]", keys: up, repeat: "{count}"}
  down: {say: "вниз [на {count}]", keys: down, repeat: "{count}"}
  left: {say: "влево [на {count}]", keys: left, repeat: "{count}"}
  right: {say: "вправо [на {count}]", keys: right, repeat: "{count}"}
  word_left: {say: слово (назад|влево), keys: {default: ctrl+left, macos: alt+left}}
  word_right: {say: слово (вперёд|вправо), keys: {default: ctrl+right, macos: alt+right}}
  line_start: {say: "[в] начало строки", keys: {default: home, macos: cmd+left}}
  line_end: {say: "[в] конец строки", keys: {default: end, macos: cmd+right}}
  top: {say: в начало, keys: {default: ctrl+home, macos: cmd+up}}
  bottom: {say: в конец, keys: {default: ctrl+end, macos: cmd+down}}
  page_up: {say: страница вверх, keys: pageup}
  page_down: {say: страница вниз, keys: pagedown}
  back: {say: назад, keys: {default: alt+left, macos: cmd+bracketleft}}
  forward: {say: вперёд, keys: {default: alt+right, macos: cmd+bracketright}}
  zoom_in: {say: (увеличить|увеличь) масштаб, keys: primary+plus}
  zoom_out: {say: (уменьшить|уменьши) масштаб, keys: primary+minus}
  zoom_reset: {say: обычный масштаб, keys: primary+0}

  # The mouse
  click: {say: [щелчок, кликнуть, кликни, щёлкни], click: left}
  double_click: {say: двойной щелчок, click: double}
  right_click: {say: [правый щелчок, контекстное меню], click: right}
  scroll_up: {say: (прокрутить|прокрути) вверх, scroll: up 5}
  scroll_down: {say: (прокрутить|прокрути) вниз, scroll: down 5}

  # Tabs
  new_tab: {say: новая вкладка, keys: primary+t}
  close_tab: {say: (закрыть|закрой) вкладку, keys: primary+w}
  reopen_tab: {say: (вернуть|верни) вкладку, keys: primary+shift+t}
  next_tab: {say: следующая вкладка, keys: ctrl+tab}
  previous_tab: {say: предыдущая вкладка, keys: ctrl+shift+tab}
  go_to_tab: {say: "вкладка [номер] {tab}", keys: {default: "primary+{tab}", linux: "alt+{tab}"}}
  address: {say: адресная строка, keys: primary+l}
  refresh: {say: "(обновить|обнови) [страницу]", keys: primary+r}
  bookmark: {say: (добавить|добавь) закладку, keys: primary+d}

  # Windows
  next_window: {say: следующее окно, window: next}
  previous_window: {say: предыдущее окно, window: previous}
  close_window: {say: (закрыть|закрой) окно, confirm: true, window: close}
  minimize: {say: "(свернуть|сверни) [окно]", window: minimize}
  maximize: {say: "(развернуть|разверни) [окно]", window: maximize}
  restore: {say: (восстановить|восстанови) окно, window: restore}
  snap_left: {say: окно налево, window: snap left}
  snap_right: {say: окно направо, window: snap right}
  workspace: {say: "рабочий стол [номер] {tab:number}", window: "workspace {number}"}
  next_workspace: {say: следующий рабочий стол, window: workspace next}
  previous_workspace: {say: предыдущий рабочий стол, window: workspace previous}
  full_screen: {say: полный экран, keys: {default: f11, macos: ctrl+cmd+f}}
  overview: {say: (показать|покажи) все окна, keys: {linux: super, windows: win+tab, macos: ctrl+up}}
  screenshot: {say: снимок экрана, keys: {default: print, macos: cmd+shift+3}}
  lock_screen:
    say: (заблокировать|заблокируй) экран
    confirm: true
    run:
      linux: [loginctl, lock-session]
      windows: [rundll32, "user32.dll,LockWorkStation"]
      macos: [pmset, displaysleepnow]
  help: {say: справка, keys: {default: f1, macos: cmd+shift+slash}}

  # Programs
  browser: {say: <start> браузер, open: "https://ru.wikipedia.org"}
  mail: {say: <start> почту, open: "mailto:"}
  files: {say: (открыть|открой) домашнюю папку, open: "~"}
  terminal:
    say: <start> терминал
    run: {linux: [x-terminal-emulator], windows: [wt], macos: [open, -a, Terminal]}

  # Media and volume. The play and mute keys are toggles.
  play: {say: [играть, играй, воспроизведение, пауза], keys: play}
  stop: {say: [стоп, (остановить|останови) музыку], keys: {linux: stop, windows: stop, macos: play}}
  next_track: {say: следующий трек, keys: next}
  previous_track: {say: предыдущий трек, keys: previous}
  louder: {say: "[сделай] громче [на {count}]", keys: volumeup, repeat: "{count}"}
  quieter: {say: "[сделай] тише [на {count}]", keys: volumedown, repeat: "{count}"}
  mute: {say: [(выключить|выключи) звук, без звука, (вернуть|верни) звук], keys: mute}
  volume:
    say: громкость {level} [процентов|процента|процент]
    run:
      linux: [pactl, set-sink-volume, "@DEFAULT_SINK@", "{level}%"]
      macos: [osascript, -e, "set volume output volume {level}"]
      # Windows has no such program. Its volume keys move by two: all the way down, then up.
      windows:
        - powershell
        - -NoProfile
        - -NonInteractive
        - -Command
        - >-
          $k = Add-Type -PassThru -Name Keys -MemberDefinition '[DllImport("user32.dll")]
          public static extern void keybd_event(byte key, byte scan, int flags, IntPtr extra);';
          foreach ($key in @(174) * 50 + @(175) * [math]::Ceiling({level} / 2))
          { $k::keybd_event($key, 0, 1, 0); $k::keybd_event($key, 0, 3, 0) }

slots:
  count: {range: [1, 20]}
  level: {range: [0, 100]}
  tab: {range: [1, 9]}
  sign:
    inflect: false
    values:
      точку: "."
      запятую: ","
      двоеточие: ":"
      тире: "—"
      вопросительный знак: "?"
      восклицательный знак: "!"
