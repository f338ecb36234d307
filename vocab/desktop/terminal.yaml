# A part of `desktop`, heard while a terminal has the focus. There Ctrl+C would stop a program, so
# these go before the usual commands with the same words.
version: 1
group: терминал
app: [
  gnome-terminal, gnome-terminal-server, org.gnome.terminal, kgx, org.gnome.console, ptyxis, org.gnome.ptyxis,
  konsole, org.kde.konsole, xfce4-terminal, mate-terminal, lxterminal, qterminal, tilix, terminator,
  alacritty, kitty, foot, xterm, uxterm, windowsterminal, cmd, powershell, pwsh,
]

commands:
  terminal_copy: {say: (скопируй|копируй|копировать|скопировать), keys: ctrl+shift+c}
  terminal_paste: {say: (вставь|вставить), keys: ctrl+shift+v}
  terminal_new_tab: {say: новая вкладка, keys: ctrl+shift+t}
  terminal_close_tab: {say: (закрой|закрыть) вкладку, confirm: true, keys: ctrl+shift+w}
  terminal_find: {say: [найди, найти, поиск], keys: ctrl+shift+f}
  terminal_interrupt: {say: "(прерви|прервать) [команду]", keys: ctrl+c}
  terminal_clear: {say: (очисти|очистить) экран, keys: ctrl+l}
  terminal_previous: {say: предыдущая команда, keys: up}
  terminal_next: {say: следующая команда, keys: down}
  terminal_history: {say: поиск в истории, keys: ctrl+r}
  terminal_complete: {say: (дополни|дополнить), keys: tab}
  terminal_argument: {say: последний аргумент, keys: alt+period}
  terminal_erase_word: {say: (сотри|стереть|удали|удалить) слово, keys: ctrl+w}
  terminal_erase_line: {say: (сотри|стереть|удали|удалить) строку, keys: ctrl+e ctrl+u}
  terminal_end_input: {say: конец ввода, confirm: true, keys: ctrl+d}
  # Some terminals have no search, and none selects by keys. The words would reach the shell.
  terminal_find_text: {say: "(найди|найти) {words:text}", keys: ctrl+shift+f}
  terminal_select_text: {say: "выдели {words:text}", in_dictation: also}
