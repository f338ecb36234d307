# A part of `desktop`, heard while LibreOffice Writer has the focus.
version: 1
group: Writer
app: libreoffice-writer
rules:
  insert: (вставь|вставить)

commands:
  writer_underline: {say: (подчеркни|подчеркнуть), keys: ctrl+u}
  writer_align: {say: "[выровняй|выровнять] по {edge}", keys: "ctrl+{edge}"}
  writer_heading: {say: "заголовок {heading}", keys: "ctrl+{heading}"}
  writer_body: {say: (основной|обычный) текст, keys: ctrl+0}
  writer_numbered: {say: нумерованный список, keys: f12}
  writer_bulleted: {say: маркированный список, keys: shift+f12}
  writer_page_break: {say: разрыв страницы, keys: ctrl+enter}
  writer_table: {say: <insert> таблицу, keys: ctrl+f12}
  writer_link: {say: <insert> ссылку, keys: ctrl+k}
  writer_comment: {say: <insert> примечание, keys: ctrl+alt+c}
  writer_paste_plain: {say: <insert> как текст, keys: ctrl+alt+shift+v}
  writer_spelling: {say: (проверь|проверить) орфографию, keys: f7}
  writer_superscript: {say: верхний индекс, keys: ctrl+shift+p}
  writer_subscript: {say: нижний индекс, keys: ctrl+shift+b}
  writer_plain: {say: (очисти|очистить) форматирование, keys: ctrl+m}
  writer_case: {say: (смени|сменить) регистр, keys: shift+f3}

slots:
  heading: {range: [1, 5]}
  edge:
    inflect: false
    values: {левому краю: l, правому краю: r, центру: e, ширине: j}
