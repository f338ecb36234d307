"""The constants of endpointing. Those that a user may tune are in `config/default.yaml`.

A name ends in its unit: seconds, ticks of 10 ms, frames of 20 ms, or a ratio of mean amplitudes.
"""

from slukh.units import TICK_S

# Closures: the silence inside a plosive, which must not pass for the end of the speech.

# A closure inside a word is seldom longer. An early endpoint may come after this much silence.
WORD_CLOSURE_S = 0.14
# Nor is that of a final plosive longer than this. A longer silence is a pause.
LONGEST_CLOSURE_S = 0.22

# The energy VAD.

# Measures are averaged over this many ticks. The 5 ms frames of Guo et al. flicker in a real room.
SMOOTHING_TICKS = 3
# The noise floor is this quantile of so many seconds. A phrase fills less than the rest of them.
NOISE_QUANTILE, NOISE_MEMORY_S = 0.3, 4.0
# Guo et al. 2000: speech starts with three loud frames running.
ONSET_TICKS = 3
# Sound this many times the noise floor is taken for speech, for a while, without the neural VAD.
SPEECH_RATIO = 8.0
# The end of sound this many times the noise floor is plain, so it may have an early endpoint.
CLEAR_RATIO = 40.0
# Sound 32 dB under the segment's peak is echo or breath, and does not hold the segment open.
TAIL_RATIO = 0.025
# For this long after speech, no segment is opened by its background, nor by a faint tail.
ECHO_S = 5.0
# Sound carries on the last utterance if it rises to within 12 dB of it, in this time.
RESUMED_RATIO, RESUMED_S = 0.25, 0.3
# Sound is new if it has risen this many times since the last encoding. An echo only falls.
RISE_RATIO = 2.0

# Masking: a background, such as a television's talk, that the speaker stands well over.

# The background's level is the lower of its peaks in two such stretches before the speech.
BACKGROUND_S, ONSET_S = 0.5, 0.15
# If either comes within 6 dB of the speech, it is the speaker's last phrase, and no background.
OWN_RATIO = 0.5
# Sound 12 dB under the speech is passed over, unless it is this many times the background too.
MASKED_RATIO, OVER_BACKGROUND_RATIO = 0.25, 3.0

# Foreground onset: a nearer voice that breaks in on other talk.

# In loud ticks: how long the talk must have gone on, and how long a syllable takes to rise.
BACKGROUND_TICKS, RISING_TICKS = 120, 30
# 8 dB over the loudest of the talk. One speaker's syllables seldom jump so far.
FOREGROUND_RATIO = 2.5
# For each loud tick. The talk's peak halves in seven seconds, so that one loud scene is forgotten.
PEAK_DECAY_RATIO = 0.999
# The nearer voice may have begun this long before its first loud vowel.
FOREGROUND_LEAD_S = 0.7

# The neural VAD.

# The encoder runs after this much silence, and as much is kept behind the speech for the decoder.
ENCODING_DELAY_S = 0.2
# A segment that stays loud is first encoded after this long, in case it is only noise.
FIRST_ENCODING_S = 1.0
# An echo leaves no silence, so it also runs when sound has faded from 12 dB down for this long.
FADED_RATIO, FADED_S = 0.25, 0.28
# However like speech it is, it is encoded this often, to find an end that the noise hides.
LONGEST_UNENCODED_S = 3.0
# Speech that the encoder finds further than this past the last loud tick is too weak to be loud.
WEAK_ENDING_S = 0.15
# The draft encoder is made for a command, and can take no more audio than this.
LONGEST_DRAFT_S = 3.0
# Shorter audio, which is any usual command, is always encoded whole.
WHOLE_ENCODING_S = 5.0
# In longer audio, this much of the last encoding is redone, since it lacked what follows; and the
# new part needs this much before it.
UNSETTLED_S, CONTEXT_S = 0.6, 1.6

# Where all speech is free text, it may last this many times `longest_utterance`, up to so long.
TEXT_LENGTH_RATIO, LONGEST_TEXT_S = 2.5, 25.0

# The turn policy.

# The confidence at which a phrase is answered before the trailing pause has run out.
SURE = 0.85
# At an early endpoint it must reach this. Under the second, the speech is not worth encoding again.
EARLY_SURE, HOPELESS = 0.9, 0.05
# In a chain, a command of one word waits out a breath: it may be the first word of a remark.
BREATH_S = 0.36
# The first sound after a pause to think may be a closure, and so be found this much late.
LATE_ONSET_S = round(WORD_CLOSURE_S + TICK_S, 3)
# The most parts that one phrase may be said in, which bounds the work of joining them.
MOST_PARTS = 8
# The longest that they may last together. With its margins, that is all that the encoder can take.
LONGEST_JOINED_S = 28.0
