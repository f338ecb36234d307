// What Slukh asks of KWin, in Plasma 5 or 6. kwin.py adds a line that calls one of these.
const isOld = workspace.windowList === undefined;
const activeName = isOld ? "activeClient" : "activeWindow";
const all = () => (isOld ? workspace.clientList() : workspace.windowList());
const idOf = (window) => String(window.internalId).replace(/[{}-]/g, "");
const rect = (one) => [one.x, one.y, one.width, one.height];
const byId = (id) => all().find((window) => idOf(window) === id);

function isHere(window) {
  const current = workspace.currentDesktop;
  return window.onAllDesktops || (isOld ? window.desktop === current : window.desktops.includes(current));
}

function windows() {
  return all()
    .filter((window) => window.normalWindow || window.dialog)
    .sort((one, other) => other.stackingOrder - one.stackingOrder)
    .map((window) => ({
      id: idOf(window),
      title: String(window.caption),
      classes: [String(window.resourceClass), String(window.resourceName)],
      owner: window.transientFor ? idOf(window.transientFor) : null,
      pid: window.pid,
      place: rect(window.bufferGeometry),
      frame: rect(window.frameGeometry),
      room: rect(workspace.clientArea(KWin.MaximizeArea, window)),
      isFocused: window.active,
      isX11: Boolean(window.windowId),
      isHidden: window.minimized || !isHere(window),
    }));
}

function monitors() {
  if (!isOld) return workspace.screens.map((screen) => rect(screen.geometry));
  const area = (_, screen) => workspace.clientArea(KWin.ScreenArea, screen, workspace.currentDesktop);
  return Array.from({ length: workspace.numScreens }, area).map(rect);
}

function position() {
  return [workspace.cursorPos.x, workspace.cursorPos.y];
}

function change(id, request, place) {
  const window = byId(id);
  if (request === "focus") workspace[activeName] = window;
  else if (request === "close") window.closeWindow();
  else if (request === "minimize") window.minimized = true;
  else window.setMaximize(request === "maximize", request === "maximize");
  if (place) window.frameGeometry = { x: place[0], y: place[1], width: place[2], height: place[3] };
}

function watch() {
  const follow = (window) => window.captionChanged.connect(() => window.active && tell("Changed", ""));
  const signal = (name) => workspace[(isOld ? "client" : "window") + name];
  all().forEach(follow);
  signal("Added").connect(follow);
  for (const name of ["Activated", "Added", "Removed"]) signal(name).connect(() => tell("Changed", ""));
}

function answer(ask) {
  try {
    tell("Answer", JSON.stringify({ result: ask() }));
  } catch (error) {
    tell("Answer", JSON.stringify({ error: String(error) }));
  }
}
