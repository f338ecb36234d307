"""The client of UI Automation, against a stand-in with the names and numbers of its reference."""

from types import SimpleNamespace
from unittest.mock import Mock

import pytest

from slukh.desktop.protocol import MOST_TARGETS, DesktopError
from slukh.desktop.win32.automation import Automation

TYPES = """Button Calendar CheckBox ComboBox Edit Hyperlink Image ListItem List Menu MenuBar
MenuItem ProgressBar RadioButton ScrollBar Slider Spinner StatusBar Tab TabItem Text ToolBar ToolTip
Tree TreeItem Custom Group Thumb DataGrid DataItem Document SplitButton Window Pane""".split()  # noqa: SIM905
PATTERNS = {
    "Invoke": (10000, "Invoke"),
    "ExpandCollapse": (10005, "Expand"),
    "SelectionItem": (10010, "Select"),
    "Toggle": (10015, "Toggle"),
    "LegacyIAccessible": (10018, "DoDefaultAction"),
}
PROPERTIES = {
    "BoundingRectangle": 30001,
    "ControlType": 30003,
    "Name": 30005,
    "IsEnabled": 30010,
    "IsOffscreen": 30022,
}
NAMES = SimpleNamespace(
    TreeScope_Descendants=4,
    **{f"UIA_{name}ControlTypeId": number for number, name in enumerate(TYPES, 50000)},
    **{f"UIA_{name}PropertyId": number for name, number in PROPERTIES.items()},
    **{f"UIA_{name}PatternId": number for name, (number, _) in PATTERNS.items()},
    **{f"IUIAutomation{name}Pattern": name for name in PATTERNS},
)
# comtypes gives an HRESULT as a signed number.
GONE, TIMEOUT = 0x80040201 - 2**32, 0x80131505 - 2**32


class COMError(Exception):
    pass


class Element:
    """Only what was asked for in the search can be read from its cache."""

    def __init__(self, kind, name, *patterns, failure=None, **properties):
        box = SimpleNamespace(left=-90, top=20, right=-10, bottom=50)
        self.CurrentControlType = 50000 + TYPES.index(kind)
        own = {"ControlType": self.CurrentControlType, "Name": name, "BoundingRectangle": box}
        self.own = own | {"IsEnabled": True, "IsOffscreen": False} | properties
        self.done, self._failure = [], failure
        self._patterns = {PATTERNS[name][0]: name for name in patterns}
        self.SetFocus = lambda: self._do("SetFocus")
        self.GetCurrentPattern = self._pattern

    def _pattern(self, number):
        if self._failure == GONE:
            raise COMError(GONE)
        if (name := self._patterns.get(number)) is None:
            return None
        method = PATTERNS[name][1]
        pattern = SimpleNamespace(CurrentIsSelected=1, **{method: lambda: self._do(method)})
        return SimpleNamespace(QueryInterface={name: pattern}.__getitem__)

    def _do(self, method):
        self.done.append(method)
        if self._failure:
            raise COMError(self._failure)


def automation(*elements, failure=None):
    by_number = {number: name for name, number in PROPERTIES.items()}

    def find(scope, condition, request):
        assert scope == NAMES.TreeScope_Descendants
        if failure:
            raise COMError(failure)
        found = [one for one in elements if condition(one.own)]
        for name in (by_number[call.args[0]] for call in request.AddProperty.mock_calls):
            for one in found:
                setattr(one, f"Cached{name}", one.own[name])
        return SimpleNamespace(Length=len(found), GetElement=found.__getitem__) if found else None

    client = SimpleNamespace(
        CreatePropertyCondition=lambda number, value: lambda own: own[by_number[number]] == value,
        CreateAndCondition=lambda one, other: lambda own: one(own) and other(own),
        CreateOrCondition=lambda one, other: lambda own: one(own) or other(own),
        CreateCacheRequest=Mock,
        ElementFromHandle=lambda _: SimpleNamespace(FindAllBuildCache=find),
    )
    return Automation(client, NAMES, COMError)


def test_only_controls_that_are_enabled_and_in_sight_are_found():
    client = automation(
        Element("Text", "Заголовок"),
        Element("Button", "Сохранить"),
        Element("Button", "Серая", IsEnabled=False),
        Element("Hyperlink", "Внизу", IsOffscreen=True),
        Element("Edit", None),
    )
    save, field = client.targets(1)
    assert (save.label, field.label) == ("Сохранить", "")
    assert client.place_of(save.node) == (-90, 20, 80, 30)


def test_a_window_may_have_nothing_or_too_much_or_be_gone_or_hang():
    assert automation().targets(1) == automation(failure=GONE).targets(1) == []
    many = automation(*(Element("ListItem", "я" * 999) for _ in range(MOST_TARGETS + 1))).targets(1)
    assert (len(many), len(many[0].label)) == (MOST_TARGETS, 200)
    with pytest.raises(DesktopError, match="does not answer"):
        automation(failure=TIMEOUT).targets(1)


@pytest.mark.parametrize(
    ("kind", "patterns", "done"),
    [
        ("ListItem", "LegacyIAccessible SelectionItem Invoke", "Invoke"),
        ("CheckBox", "LegacyIAccessible Toggle", "Toggle"),
        ("TabItem", "SelectionItem", "Select"),
        ("ComboBox", "ExpandCollapse", "Expand"),
        ("Button", "LegacyIAccessible", "DoDefaultAction"),
        ("Edit", "Invoke", "SetFocus"),
    ],
)
def test_an_element_is_pressed_once_in_its_own_way(kind, patterns, done):
    automation().press(element := Element(kind, "", *patterns.split()))
    assert element.done == [done]


def test_a_press_that_opens_a_dialog_is_done_but_one_that_cannot_be_is_told_of():
    automation().press(Element("Button", "", "Invoke", failure=TIMEOUT))
    for element in (Element("Button", ""), Element("Button", "", "Invoke", failure=GONE)):
        with pytest.raises(DesktopError, match="will not press"):
            automation().press(element)


def test_a_file_is_selected_without_being_opened():
    file = Element("ListItem", "план", "Invoke", "SelectionItem")
    assert (automation().pick(file), file.done) == (True, ["Select"])
    assert not automation().pick(Element("Button", "", "Invoke"))
