version: 1
model: small
adapt: false
thinking_pause: 1,2
