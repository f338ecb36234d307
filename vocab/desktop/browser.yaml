# A part of `desktop`, heard while Firefox, or Chromium or one of its kin, has the focus.
# On Windows, Yandex's is called only `browser`.
version: 1
group: браузер
app: [
  firefox, firefox-esr, org.mozilla.firefox, chromium, chromium-browser, google-chrome, yandex-browser,
  brave-browser, microsoft-edge, vivaldi-stable, chrome, msedge, browser, brave, vivaldi,
]
rules:
  show: (покажи|показать|открой|открыть)

commands:
  browser_history: {say: <show> историю, keys: ctrl+h}
  browser_bookmarks: {say: <show> закладки, keys: ctrl+shift+o}
  browser_downloads: {say: <show> загрузки, keys: ctrl+j, app: &chromium [
    chromium, chromium-browser, google-chrome, yandex-browser, brave-browser, microsoft-edge, vivaldi-stable,
    chrome, msedge, browser, brave, vivaldi,
  ]}
  browser_private: {say: приватное окно, keys: ctrl+shift+n, app: *chromium}
  firefox_downloads: {say: <show> загрузки, keys: ctrl+shift+y, app: &firefox [firefox, firefox-esr, org.mozilla.firefox]}
  firefox_private: {say: приватное окно, keys: ctrl+shift+p, app: *firefox}
  browser_home: {say: домашняя страница, keys: alt+home}
  browser_window: {say: новое окно, keys: ctrl+n}
  browser_last_tab: {say: последняя вкладка, keys: {default: primary+9, linux: alt+9}}
  browser_stop: {say: (останови|остановить) загрузку, keys: escape}
  browser_copy_address: {say: (скопируй|скопировать) адрес, keys: ctrl+l ctrl+c}
  browser_link_in_tab: {say: "[открой|открыть] в новой вкладке", click: middle}
  browser_source: {say: исходный код, keys: ctrl+u}
  browser_tools: {say: инструменты разработчика, keys: f12}
  # A question mark first makes the address bar search, even for what looks like an address.
  browser_search:
    say: "(найди|найти|поищи) в интернете {words:text}"
    do: [keys: ctrl+t, wait: 0.4, type: "? {text}", keys: enter]
