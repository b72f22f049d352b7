"""The limits that more than one module, page or message needs. docs/deployment.md lists them."""

MB = 2**20

MAX_RECORDING_BYTES = 100 * MB
MAX_PICTURE_BYTES = 10 * MB
MAX_VIDEO_BYTES = 50 * MB
MAX_PACK_BYTES = 200 * MB
MAX_PASTED_BYTES = 4 * MB
MAX_REQUEST_BYTES = MAX_PACK_BYTES + 10 * MB

# In characters.
MAX_NAME = 60
MAX_TITLE = 200
MAX_TEXT = 5000
MIN_PASSWORD = 8

MAX_TAKE_MINUTES = 5
MAX_KEEP_DAYS = 3650
