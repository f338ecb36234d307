version: 1
letters:
  ħ: {latex: '\hbar', say: аш с чертой}
  y: у
functions:
  tg: {latex: '\operatorname{tg}', say: "тангенс[а]"}
editing:
  undo: назад
