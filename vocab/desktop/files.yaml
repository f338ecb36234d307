# A part of `desktop`: documents and files.
version: 1
group: файлы

commands:
  save: {say: "(сохранить|сохрани) [файл]", keys: primary+s}
  save_as: {say: (сохранить|сохрани) как, keys: primary+shift+s}
  open: {say: "(открыть|открой) [файл]", keys: primary+o}
  new_file: {say: новый (файл|документ), keys: primary+n}
  close: {say: "(закрыть|закрой) [файл]", confirm: true, keys: primary+w}
  print: {say: "(печать|распечатать|распечатай)", keys: primary+p}
  rename: {say: (переименовать|переименуй), keys: {default: f2, macos: enter}}
  files: {say: (открыть|открой) домашнюю папку, open: "~"}
