# A part of `desktop`: Slukh itself, in `slukh desktop`. These work even while commands are only shown.
version: 1
group: Слух

commands:
  learn: {say: (запомни|запомнить) команду, slukh: learn}
  own_menu: {say: "[открой|открыть] меню Слуха", slukh: menu}
  own_commands: {say: (открой|открыть) мои команды, slukh: commands}
  forget: {say: (забудь|забыть) команду, slukh: forget}
  # Consent is given for good, and so must be heard well.
  allow_control: {say: разрешаю управление, slukh: allow, confidence: 0.85}
  forbid_control: {say: [запрещаю управление, "не разрешаю [управление]"], slukh: forbid}
  formulas: {say: (запиши|записать) решение, slukh: formulas, confidence: 0.7}
  practise: {say: (проверь|проверить) микрофон, slukh: practise}
  install_dictation: {say: (установи|установить) диктовку, slukh: install}
  usual_microphone: {say: (обычный|системный) микрофон, slukh: microphone default}
  next_microphone: {say: (следующий|другой) микрофон, slukh: microphone next}
  keener: {say: (повысь|повысить) чувствительность, slukh: sensitivity up}
  stricter: {say: (снизь|снизить) чувствительность, slukh: sensitivity down}
