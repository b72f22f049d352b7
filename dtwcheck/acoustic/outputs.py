"""The network's outputs for a frame: three states for each unit, silence, and two side tasks."""

from dtwcheck.text.inventory import UNITS

STATES_PER_UNIT = 3
UNIT_NUMBER = {unit: number for number, unit in enumerate(UNITS)}
SILENCE_OUTPUT = len(UNITS) * STATES_PER_UNIT
STATE_OUTPUTS = SILENCE_OUTPUT + 1
MARK_OUTPUT, STRESS_OUTPUT = STATE_OUTPUTS, STATE_OUTPUTS + 1
OUTPUTS = STATE_OUTPUTS + 2

# Beside its head for each language, the network has one that hears English as leniently as the
# experts who marked learners did.
LENIENT_HEAD = "en-learners"

# Frames of silence put on each side, so that every take starts and ends in a pause.
PAD = 8
