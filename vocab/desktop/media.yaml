# A part of `desktop`: the player and the volume.
version: 1
group: звук

commands:
  # The play and mute keys are toggles.
  play: {say: [играть, играй, воспроизведение, пауза], keys: play}
  louder: {say: "[сделай] громче [на {count}]", keys: volumeup, repeat: "{count}"}
  volume:
    say: громкость {level} [процентов|процента|процент]
    run:
      linux: [pactl, set-sink-volume, "@DEFAULT_SINK@", "{level}%"]
      macos: [osascript, -e, "set volume output volume {level}"]
      # Windows has no such program. Its volume keys move by two: all the way down, then up.
      windows:
        - powershell
        - -NoProfile
        - -NonInteractive
        - -Command
        - >-
          $k = Add-Type -PassThru -Name Keys -MemberDefinition '[DllImport("user32.dll")]
          public static extern void keybd_event(byte key, byte scan, int flags, IntPtr extra);';
          foreach ($key in @(174) * 50 + @(175) * [math]::Ceiling({level} / 2))
          { $k::keybd_event($key, 0, 1, 0); $k::keybd_event($key, 0, 3, 0) }
  quieter: {say: "[сделай] тише [на {count}]", keys: volumedown, repeat: "{count}"}
  mute: {say: [(выключить|выключи) звук, без звука, (вернуть|верни) звук], keys: mute}
  stop: {say: [стоп, (остановить|останови) музыку], keys: {linux: stop, windows: stop, macos: play}}
  next_track: {say: следующий трек, keys: next}
  previous_track: {say: предыдущий трек, keys: previous}

slots:
  level: {range: [0, 100]}
