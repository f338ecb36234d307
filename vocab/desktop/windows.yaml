# A part of `desktop`: programs and windows, by the names that they have on your screen.
version: 1
group: окна

commands:
  launch:
    say: "(запусти|запустить|открой|открыть) [программу] {program}"
    launch: "{program}"
  focus:
    say: "((переключись|переключиться|перейди|перейти) (на|в) [окно]|[покажи] окно) {window}"
    focus: "{window}"
  close_window: {say: (закрыть|закрой) окно, confirm: true, window: close}
  next_window: {say: следующее окно, window: next}
  previous_window: {say: предыдущее окно, window: previous}
  close_named:
    say: "(закрой|закрыть) [окно|программу] {window}"
    window: "close {window}"
    confirm: true
  # Alone, these verbs are one sound from everyday ones.
  minimize: {say: "(свернуть|сверни) [окно]", window: minimize, confidence: 0.7}
  maximize: {say: "(развернуть|разверни) [окно]", window: maximize, confidence: 0.7}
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
  browser: {say: <start> браузер, open: "https://ru.wikipedia.org"}
  mail: {say: <start> почту, open: "mailto:"}
  terminal:
    say: <start> терминал
    run: {linux: [x-terminal-emulator], windows: [wt], macos: [open, -a, Terminal]}

slots:
  program: {supplied: programs}
  window: {supplied: windows}
