# A part of `desktop`: the caret, pages and the zoom.
version: 1
group: курсор
rules:
  go: "[перейди] [на]"

commands:
  down: {say: "вниз [на {count}]", keys: down, repeat: "{count}"}
  line_end: {say: "[в] конец строки", keys: {default: end, macos: cmd+right}}
  tab: {say: [табуляция, следующее поле], keys: tab}
  up: {say: "вверх [на {count}]", keys: up, repeat: "{count}"}
  left: {say: "влево [на {count}]", keys: left, repeat: "{count}"}
  right: {say: "вправо [на {count}]", keys: right, repeat: "{count}"}
  back_tab: {say: предыдущее поле, keys: shift+tab}
  word_left: {say: слово (назад|влево), keys: {default: ctrl+left, macos: alt+left}}
  word_right: {say: слово (вперёд|вправо), keys: {default: ctrl+right, macos: alt+right}}
  line_start: {say: "[в] начало строки", keys: {default: home, macos: cmd+left}}
  top: {say: в начало, keys: {default: ctrl+home, macos: cmd+up}}
  bottom: {say: в конец, keys: {default: ctrl+end, macos: cmd+down}}
  move_letters: {say: "<go> {few:count} <letters> {side:way}", keys: "{way}", repeat: "{count}"}
  move_words:
    say: "<go> {few:count} <words> {side:way}"
    keys: {default: "ctrl+{way}", macos: "alt+{way}"}
    repeat: "{count}"
  move_lines: {say: "<go> [{few:count}] <lines> {height:way}", keys: "{way}", repeat: "{count}"}
  move_paragraphs:
    say: "<go> [{few:count}] <paragraphs> {height:way}"
    keys: {default: "ctrl+{way}", macos: "alt+{way}"}
    repeat: "{count}"
  page_up: {say: страница вверх, keys: pageup}
  page_down: {say: страница вниз, keys: pagedown}
  zoom_in: {say: (увеличить|увеличь) масштаб, keys: primary+plus}
  zoom_out: {say: (уменьшить|уменьши) масштаб, keys: primary+minus}
  zoom_reset: {say: обычный масштаб, keys: primary+0}
