"""`slukh serve`: the vosk-server WebSocket protocol, and Wyoming. It never acts."""
