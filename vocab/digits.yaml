# One digit at a time. The slot `digit` holds its value.
version: 1
commands:
  digit: "{digit}"
slots:
  digit:
    inflect: false
    values:
      ноль|нуль: 0
      один: 1
      два: 2
      три: 3
      четыре: 4
      пять: 5
      шесть: 6
      семь: 7
      восемь: 8
      девять: 9
