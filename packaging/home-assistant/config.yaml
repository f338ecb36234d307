# The add-on's description, for Home Assistant's Supervisor.
name: Slukh
slug: slukh
version: 0.1.0
description: Offline Russian speech-to-text for Assist, which hears only what your home understands
arch: [amd64, aarch64]
init: false
homeassistant_api: true
discovery: [wyoming]
map:
  - homeassistant_config:ro
backup_exclude: ["*/models/*"]
ports:
  10300/tcp: null
ports_description:
  10300/tcp: Wyoming, which has no authentication. Home Assistant itself does not need it opened.
options:
  sensitivity: 0.5
  large_model: false
schema:
  sensitivity: float(0,1)
  large_model: bool
