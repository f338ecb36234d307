# A part of `desktop`, heard while a file manager has the focus.
version: 1
group: папки
app: [thunar, nautilus, org.gnome.nautilus, dolphin, org.kde.dolphin, nemo, caja, explorer]

commands:
  # Thunar describes the rows of its list to other programs, but not its icons.
  thunar_list: {say: (покажи|показать) файлы, keys: ctrl+2, app: thunar}
  thunar_numbers:
    say: (покажи|показать) номера
    do: [keys: ctrl+2, wait: 0.5, numbers: open]
    app: thunar
  folder_up: {say: [на уровень выше, папка выше], keys: alt+up}
  folder_new: {say: (новая папка|создай папку), keys: ctrl+shift+n}
  thunar_icons: {say: (покажи|показать) значки, keys: ctrl+1, app: thunar}
