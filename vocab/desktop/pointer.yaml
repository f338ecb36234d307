# A part of `desktop`: the pointer.
version: 1
group: мышь
rules:
  mouse: (мышь|мышку|мышка|указатель)

commands:
  # A short word, after which any digit moves the pointer.
  grid: {say: [сетка, (покажи|показать) сетку], grid: open, confidence: 0.8}
  click: {say: [щелчок, кликнуть, кликни, щёлкни], click: left}
  scroll_down: {say: (прокрутить|прокрути) вниз, scroll: down 5}
  scroll_up: {say: (прокрутить|прокрути) вверх, scroll: up 5}
  double_click: {say: двойной щелчок, click: double}
  right_click: {say: [правый щелчок, контекстное меню], click: right}
  grid_cell: {say: "{cell}", grid: "{cell}", when: grid}
  grid_cells: {say: "{cells}", grid: "{cells}", when: grid}
  grid_back: {say: назад, grid: back, when: grid}
  grid_close: {say: [отмена, стоп, готово, (убери|закрой|скрой) сетку], grid: close, when: grid}
  nudge: {say: "<mouse> {bearing:way}", pointer: "{way} 30"}
  nudge_a_little: {say: "<mouse> чуть {bearing:way}", pointer: "{way} 4"}
  nudge_by: {say: "<mouse> {bearing:way} на {pixels}", pointer: "{way} {pixels}"}
  middle_click: {say: средний щелчок, click: middle}
  click_with:
    say: "(щелчок|кликни|щёлкни) с {with_key:key}"
    do: [hold: "{key}", click: left, hold: nothing]
  hold_key: {say: "(зажми|зажать) {held_key:key}", hold: "{key}"}
  release_key: {say: "(отпусти|отпустить) (шифт|контрол|альт|клавиши)", hold: nothing}
  drag_from: {say: "(перетащи|перетащить) [отсюда]", do: [{pointer: mark}, {grid: open}]}
  drag_to: {say: [брось сюда, отпусти здесь], pointer: drag}
  hold_button: {say: (зажми|зажать) (мышь|кнопку мыши), pointer: hold}
  release_button: {say: "(отпусти|отпустить) (мышь|кнопку [мыши])", pointer: release}
  scroll_sideways: {say: "(прокрути|прокрутить) {sideways:way}", scroll: "{way} 5"}
  scroll_on: {say: "(листай|прокручивай|листать|прокручивать) {bearing:way}", scroll: "{way} endless"}
  scroll_stop: {say: [стоп, хватит], scroll: stop, when: scrolling}

slots:
  cell: {digits: 1}
  cells: {digits: [2, 5]}
  pixels: {range: [1, 300]}
  sideways: {inflect: false, values: {влево: left, вправо: right}}
  bearing: {inflect: false, values: {вверх: up, вниз: down, влево: left, вправо: right}}
  held_key: {inflect: false, values: {шифт: shift, контр+ол: ctrl, альт: alt}}
  with_key: {inflect: false, values: {ш+ифтом: shift, контр+олом: ctrl, +альтом: alt}}
