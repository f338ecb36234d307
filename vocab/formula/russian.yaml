# The spoken language of `slukh dictate`; docs/dictation.md describes this format. To add to it,
# write a file with any of these sections and pass it as --words. Your phrases win over these.
version: 1

# The Russian name, the English one, and a word that cannot be taken for another letter.
letters:
  a: [а, эй, а+нна]
  b: [бэ, бе, би, бори+с]
  c: [цэ, це, си, ца+пля]
  d: [дэ, де, ди, дми+трий]
  e: [е, э, еле+на]
  f: [эф, фёдор]
  g: [жэ, же, гэ, джи, григо+рий]
  h: [аш, ха, эйч, харито+н]
  i: [и, ай, ива+н]
  j: [жи, йот, джей, джэй, йо+гурт]
  k: [ка, кей, кэй, константи+н]
  l: [эль, эл, леони+д]
  m: [эм, михаи+л]
  n: [эн, никола+й]
  o: [о, о+у, о+льга]
  p: [пэ, пе, па+вел]
  q: [ку, кью, щу+ка]
  r: [эр, ар, рома+н]
  s: [эс, серге+й]
  t: [тэ, те, ти, татья+на]
  u: [у, ю, улья+на]
  v: [вэ, ве, ви, васи+лий]
  w: [ду+бль вэ, да+бл ю, да+блъю, вашингто+н]
  x: [икс, экс, икса+, иксу+, иксо+м, ксе+ния]
  y: [и+грек, уа+й, и+грека, и+греку, и+греком]
  z: [зет, зэт, зед, зэд, зинаи+да]
  α: {latex: '\alpha', capital: A, say: [а+льфа, а+льфы, а+льфе, а+льфу]}
  β: {latex: '\beta', capital: B, say: [бэ+та, бе+та, бе+ты, бе+те, бе+ту]}
  γ: {latex: '\gamma', capital: '\Gamma', say: [га+мма, га+ммы, га+мме, га+мму]}
  δ: {latex: '\delta', capital: '\Delta', say: [де+льта, де+льты, де+льте, де+льту]}
  ε: {latex: '\varepsilon', capital: E, say: [э+псилон]}
  ζ: {latex: '\zeta', capital: Z, say: [дзе+та]}
  η: {latex: '\eta', capital: H, say: [э+та]}
  θ: {latex: '\theta', capital: '\Theta', say: [тэ+та, те+та]}
  ι: {latex: '\iota', capital: I, say: [йо+та]}
  κ: {latex: '\kappa', capital: K, say: [ка+ппа]}
  λ: {latex: '\lambda', capital: '\Lambda', say: [ля+мбда, ля+мда, ла+мбда, ля+мбды, ля+мбде]}
  μ: {latex: '\mu', capital: M, say: [мю]}
  ν: {latex: '\nu', capital: N, say: [ню]}
  ξ: {latex: '\xi', capital: '\Xi', say: [кси]}
  ο: {latex: o, capital: O, say: [о+микрон]}
  π: {latex: '\pi', capital: '\Pi', say: [пи]}
  ρ: {latex: '\rho', capital: P, say: [ро]}
  σ: {latex: '\sigma', capital: '\Sigma', say: [си+гма, си+гмы, си+гме]}
  τ: {latex: '\tau', capital: T, say: [та+у]}
  υ: {latex: '\upsilon', capital: '\Upsilon', say: [и+псилон]}
  φ: {latex: '\varphi', capital: '\Phi', say: [фи]}
  χ: {latex: '\chi', capital: X, say: [хи]}
  ψ: {latex: '\psi', capital: '\Psi', say: [пси]}
  ω: {latex: '\omega', capital: '\Omega', say: [оме+га, оме+ги, оме+ге]}

# The numerals up to the millions are built in, in every case. These are said in their place.
numbers:
  1: едини+ц(а|ы|е|у|ей)
  2: дво+йк(а|и|е|у)
  3: тро+йк(а|и|е|у)

constants:
  ∞: {latex: '\infty', say: бесконе+чност(ь|и)}
  …: {latex: '\ldots', say: [многото+чие, и так да+лее]}
  ∅: {latex: '\emptyset', say: пусто+е мно+жество}

# These may also stand before an operand.
signs:
  +: [плюс, приба+вить]
  −: {latex: '-', say: [ми+нус, вы+честь, отня+ть]}
  ±: {latex: '\pm', say: плюс ми+нус}

operators:
  ⋅: {latex: '\cdot', say: "(умно+жить|умно+женн(ое|ый|ая)|помно+жить) [на]"}
  ×: {latex: '\times', say: [кре+стик, ве+кторно на]}
  ∪: {latex: '\cup', say: "объедине+ние [с]"}
  ∩: {latex: '\cap', say: "пересече+ние [с]"}

relations:
  '=': [равно+, ра+вен, равна+, равны+, равня+ется, ра+вн(ого|ом)]
  ≠: {latex: '\ne', say: не (равно+|ра+вен|равна+|равны+|равня+ется)}
  <: ме+ньше [чем]
  '>': бо+льше [чем]
  ≤: {latex: '\le', say: [ме+ньше (и+ли|ли+бо) (равно+|ра+вен|равна+), не бо+льше]}
  ≥: {latex: '\ge', say: [бо+льше (и+ли|ли+бо) (равно+|ра+вен|равна+), не ме+ньше]}
  ≈: {latex: '\approx', say: (приме+рно|приблизи+тельно|приближённо) (равно+|ра+вен|равна+)}
  ≡: {latex: '\equiv', say: "тожде+ственно [равно+]"}
  ∈: {latex: '\in', say: принадлежи+т}
  ⇒: {latex: '\Rightarrow', say: сле+довательно}

postfixes:
  '!': факториа+л[а|у]
  '%': {latex: '\%', say: "проце+нт[а|ов]"}

functions:
  sin: {latex: '\sin', say: "си+нус[а|у]"}
  cos: {latex: '\cos', say: "ко+синус[а|у]"}
  tan: {latex: '\tan', say: "та+нгенс[а|у]"}
  cot: {latex: '\cot', say: "кота+нгенс[а|у]"}
  arcsin: {latex: '\arcsin', say: "аркси+нус[а|у]"}
  arccos: {latex: '\arccos', say: "аркко+синус[а|у]"}
  arctan: {latex: '\arctan', say: "аркта+нгенс[а|у]"}
  arccot: {latex: '\operatorname{arccot}', say: "арккота+нгенс[а|у]"}
  sinh: {latex: '\sinh', say: гиперболи+ческий си+нус}
  cosh: {latex: '\cosh', say: гиперболи+ческий ко+синус}
  ln: {latex: '\ln', say: ["натура+льн(ый|ого|ому) логари+фм[а|у]", логари+фм натура+льный]}
  lg: {latex: '\lg', say: "десяти+чн(ый|ого|ому) логари+фм[а|у]"}
  log: {latex: '\log', say: "логари+фм[а|у]"}
  exp: {latex: '\exp', say: экспоне+нт(а|ы|е|у)}
  max: {latex: '\max', say: ма+ксимум}
  min: {latex: '\min', say: ми+нимум}

# These take bounds.
sums:
  ∑: {latex: '\sum', say: су+мм(а|ы|е|у)}
  ∏: {latex: '\prod', say: произведе+ни(е|я|ю)}
integrals:
  ∫: {latex: '\int', say: "интегра+л[а|у]"}
  ∬: {latex: '\iint', say: двойно+й интегра+л}
  ∮: {latex: '\oint', say: ко+нтурный интегра+л}

# Whole powers, indices, roots and denominators that have a name.
exponents:
  2: [в квадра+те, квадра+т, "во второ+й [сте+пени]"]
  3: [в ку+бе, куб, "в тре+тьей [сте+пени]"]
  1: в пе+рвой [сте+пени]
  4: в четвёртой [сте+пени]
  5: в пя+той [сте+пени]
  6: в шесто+й [сте+пени]
  7: в седьмо+й [сте+пени]
  8: в восьмо+й [сте+пени]
  9: в девя+той [сте+пени]
  10: в деся+той [сте+пени]
  n: в э+нной [сте+пени]
  −1: {latex: '-1', say: "в ми+нус пе+рвой [сте+пени]"}
  −2: {latex: '-2', say: "в ми+нус второ+й [сте+пени]"}
  ∘: {latex: '\circ', say: "гра+дус[а|ов]"}
indices:
  0: нулево+е
  1: пе+рвое
  2: второ+е
  3: тре+тье
  i: и+тое
  n: э+нное
roots:
  3: ["куби+ческий ко+рень [из]", "ко+рень (куби+ческий|тре+тьей сте+пени) [из]"]
  4: ко+рень четвёртой сте+пени [из]
  5: ко+рень пя+той сте+пени [из]
  6: ко+рень шесто+й сте+пени [из]
  n: ко+рень э+нной сте+пени [из]
denominators:
  2: [втора+я, вторы+х, попола+м]
  3: [тре+тья, тре+тьих]
  4: [четвёртая, четвёртых]
  5: [пя+тая, пя+тых]
  6: [шеста+я, шесты+х]
  7: [седьма+я, седьмы+х]
  8: [восьма+я, восьмы+х]
  9: [девя+тая, девя+тых]
  10: [деся+тая, деся+тых]
  100: со+т(ая|ых)
  1000: ты+сячн(ая|ых)

# The names here are fixed; the phrases are yours to change.
structure:
  capital: больш(о+е|а+я|о+й)|загла+вн(ое|ая)
  small: ма+л(ое|ая)|ма+леньк(ое|ая)
  comma: запята+я
  point: то+чка|це+л(ых|ая)
  power: в сте+пени|сте+пень
  index: и+ндекс|с и+ндексом|ни+жний и+ндекс
  base: по основа+нию
  prime: штрих
  double_prime: два штриха+
  divide: (раздели+ть|подели+ть|дели+ть|делённ(ое|ый|ая)) [на]
  root: ["[квадра+тный] ко+рень [из]", "(ко+рня|ко+рню) из", ко+рень квадра+тный из]
  root_of_degree: ко+рень сте+пени
  modulus: мо+дул(ь|я|ю)
  of: от|из
  until: до
  over: по
  limit: преде+л[а|у]
  as: при
  tends: стремя+щ(емся|имся|ейся|емуся) к|стреми+тся к
  derivative: произво+дн(ая|ой|ую)
  second_derivative: втора+я произво+дная
  partial_derivative: ча+стн(ая|ой|ую) произво+дн(ая|ой|ую)
  by_d: по дэ
  open_round: (откры+ть|откро+й) ско+бк(у|и)|ско+бка открыва+ется|(ле+вая|открыва+ющая) ско+бка
  close_round: (закры+ть|закро+й) ско+бк(у|и)|ско+бка закрыва+ется|(пра+вая|закрыва+ющая) ско+бка
  open_square: откры+ть квадра+тную ско+бку|ле+вая квадра+тная ско+бка
  close_square: закры+ть квадра+тную ско+бку|пра+вая квадра+тная ско+бка
  open_curly: откры+ть фигу+рную ско+бку|ле+вая фигу+рная ско+бка
  close_curly: закры+ть фигу+рную ско+бку|пра+вая фигу+рная ско+бка
  open_modulus: нача+ло мо+дуля|откры+ть мо+дуль
  close_modulus: коне+ц мо+дуля|закры+ть мо+дуль
  open_root: нача+ло ко+рня
  close_root: коне+ц ко+рня
  open_power: нача+ло сте+пени
  close_power: коне+ц сте+пени
  open_index: нача+ло и+ндекса
  close_index: коне+ц и+ндекса
  open_fraction: ["(дробь|нача+ло дро+би) [числи+тель|в числи+теле]", числи+тель]
  denominator: знамена+тель|в знамена+теле
  close_fraction: коне+ц дро+би
  open_group: нача+ло
  close_group: коне+ц

editing:
  undo: отме+на|отмени+ть
  redo: повто+р|повтори+ть|верну+ть
  clear: очи+стить [всё]|стере+ть всё
  done: гото+во
  keep: пе+рвый вариа+нт
  swap: второ+й вариа+нт|друга+я бу+ква
