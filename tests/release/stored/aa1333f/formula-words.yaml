version: 2
constants:
  kB: {latex: 'k_{B}', say: постоянная* больцмана}
units:
  пк: парсек*
editing:
  undo: назад
