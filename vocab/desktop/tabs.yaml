# A part of `desktop`: tabs and their pages.
version: 1
group: вкладки

commands:
  new_tab: {say: новая вкладка, keys: primary+t}
  next_tab: {say: следующая вкладка, keys: ctrl+tab}
  close_tab: {say: (закрыть|закрой) вкладку, keys: primary+w}
  previous_tab: {say: предыдущая вкладка, keys: ctrl+shift+tab}
  reopen_tab: {say: (вернуть|верни) вкладку, keys: primary+shift+t}
  go_to_tab: {say: "вкладка [номер] {tab}", keys: {default: "primary+{tab}", linux: "alt+{tab}"}}
  back: {say: назад, keys: {default: alt+left, macos: cmd+bracketleft}}
  forward: {say: вперёд, keys: {default: alt+right, macos: cmd+bracketright}}
  address: {say: адресная строка, keys: primary+l}
  refresh: {say: "(обновить|обнови) [страницу]", keys: primary+r}
  bookmark: {say: (добавить|добавь) закладку, keys: primary+d}
