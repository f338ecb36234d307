# The published method. Each value is the paper's own, unless the published one stands beside it;
# docs/papers.md gives the measurement behind each change. Times are in seconds.
version: 1

# Shelepov et al. 2012, §1: 10,000 samples at 22,050 Hz.
trailing_pause: 0.4535
# Ours: longer speech is rejected as too_long.
longest_utterance: 10
# Ours: the peak that an utterance is scaled to before it is rounded to 8 bits.
peak_level: 127

# Guo et al. 2000, §4. Frames of 5 ms; thresholds are multiples of the same measure in silence.
silence_frames: 15
start_frames: 3
start_energy: 1.5
start_crossings: 2
start_product: 2
voicing_frames: 10
voicing_energy: 5.6
voicing_crossings_low: 0  # published: 0.5
voicing_crossings_high: 3.5
voicing_quotient: 5
end_frames: 5
end_ratio: 2
syllable_gap_frames: 30
# §5: multiples of the first syllable's means.
refined_voicing_energy: 0.5
refined_voicing_quotient: 0.5
refined_start_energy: 0.15
refined_start_product: 0.3
refined_end_energy: 0.2
refined_end_quotient: 0.2

# Shelepov et al. 2012. Windows of 256 samples; runs are in samples.
voice_band_low_hz: 100
voice_band_high_hz: 200
constant_share: 0.9  # published: 0.5
pause_run: 200
interval_windows: 20
silence_run: 1000
plosive_sum: 1500  # published: 3000

# Nitsenko and Shelepov 2004, §2: unvoiced frames.
unvoiced_low_pass_hz: 500
unvoiced_share: 0.25  # published: 0.5
# §3: р.
vowel_band_low_hz: 300
vowel_band_high_hz: 1300
r_depth: 20
r_depth_over_level: -7
r_slope: 3
# Ours, as the paper gives no figure: the change in the quasi-period that confirms an р.
r_period_change: 0.05
# §6 gives only ц and ч a second transcription. With 1, so have these sounds.
r_may_be_missed: 1  # published: 0
plosives_may_hiss: 1  # published: 0
# §4: m runs from 2 to this.
table_columns: 25
# §6: the lengths of a segment, in frames.
shortest_segment: 4
longest_segment: 25
# §6: ж and з.
noisy_low_pass_hz: 400
noisy_ratio: 4
