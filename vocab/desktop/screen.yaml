# A part of `desktop`: what is in a window, by its label or its number.
version: 1
group: кнопки

commands:
  press_label:
    say: "(нажми|нажмите|нажать|кликни|щёлкни|выбери) [на] [кнопку|ссылку|вкладку|меню|поле] {label}"
    press: "{label}"
  show_numbers: {say: (покажи|показать) номера, numbers: open}
  pick_label: {say: "(выдели|отметь) (файл|папку|пункт) {label}", pick: "{label}"}
  open_label: {say: "(открой|открыть) (файл|папку) {label}", press: "{label}"}
  press_number: {say: "[номер|нажми] {mark:number}", numbers: "{number}", when: numbers}
  hide_numbers: {say: [отмена, стоп, (убери|скрой) номера], numbers: close, when: numbers}
  escape: {say: [эскейп, (закрыть|закрой) меню], keys: escape}
  help: {say: справка, keys: {default: f1, macos: cmd+shift+slash}}

slots:
  label: {supplied: labels, inflect: false}
  mark: {range: [1, 999]}
