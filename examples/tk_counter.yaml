commands:
  add: плюс {amount}
  subtract: минус {amount}
  reset: сброс
  quit: до свидания
slots:
  amount: {range: [1, 100]}
