# The default profile. To change a value, put its line in your own settings file or pass
# `--set name=value`; docs/settings.md says where that file lives. Times are in seconds.
version: 1

# From 0 to 1. A command fires when its confidence is at least 1 - sensitivity, so a higher value
# gives fewer misses and more false commands.
sensitivity: 0.5

# Who is asked again about a doubtful utterance: the shipped model (small), the large model (large),
# or the large one if it is installed (auto). `slukh model install large` builds it.
model: auto

# Who writes free text: the large model (large), or a model of the onnx-asr library, by its name or
# its folder. `slukh model install` takes either name.
text_model: large

# Get used to the voice and its level from the commands that fire, and doubt speech that is much
# fainter. Nothing is stored: each stream begins afresh.
adapt: true

# The silence that ends an utterance: 10,000 samples at 22,050 Hz (Shelepov et al. 2012, §1),
# long enough to hold the silent closure of a final plosive.
trailing_pause: 0.4535
# Answer halfway through that pause or sooner, if the phrase is sure and no longer one can begin
# with it.
early_decision: true
# After an unfinished phrase, or a number that may go on, speech that begins within this time is
# heard together with it. 0 turns that off.
thinking_pause: 0.85
# Audio kept from before the detected start, so that a weak first sound is not clipped.
pre_roll: 0.3
# Longer speech is rejected as too_long. In dictation it may last 2.5 times as long, up to 25 s.
longest_utterance: 10

# A frame is loud when its energy, its zero crossings or their product (EFP) is this many times
# the room's (after Guo et al. 2000).
energy_ratio: 1.7
crossing_ratio: 2.0
efp_ratio: 2.0

# How far under the best phrase, in natural log units, each pruning stage still keeps a phrase:
# by v/р/ш/п/x, by а/м, and phoneme by phoneme.
class_beam: 36
vowel_beam: 36
phoneme_beam: 20

# The weight of a feature system's template score beside the encoder's score, in each voter.
template_weight: 0.2
