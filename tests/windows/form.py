"""A dialog of Windows's plain controls. Its button prints the field's text and the box's state."""

import json

import win32con
import win32gui

FIELD, BOX, SEND = 101, 102, 103
SHOWN = win32con.WS_CHILD | win32con.WS_VISIBLE | win32con.WS_TABSTOP
FRAME = win32con.WS_OVERLAPPEDWINDOW | win32con.WS_VISIBLE
TEMPLATE = [
    ["Анкета", (40, 40, 200, 110), FRAME, None, (9, "Tahoma")],
    ["Button", "Кто вы", -1, (4, 2, 190, 50), SHOWN | win32con.BS_GROUPBOX],
    ["Static", "&Фамилия:", -1, (10, 16, 50, 12), SHOWN],
    ["Edit", "", FIELD, (64, 14, 120, 14), SHOWN | win32con.WS_BORDER],
    ["Button", "Со&гласна", BOX, (10, 34, 120, 12), SHOWN | win32con.BS_AUTOCHECKBOX],
    ["Button", "Отправить", SEND, (10, 60, 70, 16), SHOWN],
    ["Button", "Недоступно", 104, (10, 84, 70, 16), SHOWN | win32con.WS_DISABLED],
]


def on_command(dialog, _message, which, _control):
    if which == SEND:
        text = win32gui.GetWindowText(win32gui.GetDlgItem(dialog, FIELD))
        state = win32gui.SendMessage(win32gui.GetDlgItem(dialog, BOX), win32con.BM_GETCHECK)
        print(json.dumps([text, state]), flush=True)
    return 0


win32gui.DialogBoxIndirect(0, TEMPLATE, 0, {win32con.WM_COMMAND: on_command})
