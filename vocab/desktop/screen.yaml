# A part of `desktop`: programs, windows and labels, by the names that they have on your screen.
version: 1
commands:
  launch:
    say: "(запусти|запустить|открой|открыть) [программу] {program}"
    launch: "{program}"
  focus:
    say: "((переключись|переключиться|перейди|перейти) (на|в) [окно]|[покажи] окно) {window}"
    focus: "{window}"
  close_named:
    say: "(закрой|закрыть) [окно|программу] {window}"
    window: "close {window}"
    confirm: true
  press_label:
    say: "(нажми|нажмите|нажать|кликни|щёлкни|выбери) [на] [кнопку|ссылку|вкладку|меню|поле] {label}"
    press: "{label}"

  show_numbers: {say: (покажи|показать) номера, numbers: open}
  press_number: {say: "[номер|нажми] {mark:number}", numbers: "{number}", when: numbers}
  hide_numbers: {say: [отмена, стоп, (убери|скрой) номера], numbers: close, when: numbers}

  show_commands: {say: [что можно сказать, (покажи|показать) команды], show: commands}
  hide_commands: {say: (скрой|убери) команды, show: nothing}

slots:
  program: {supplied: programs}
  window: {supplied: windows}
  label: {supplied: labels, inflect: false}
  mark: {range: [1, 999]}
