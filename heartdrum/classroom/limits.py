"""What a class may ask of the server. docs/classroom.md states each of these."""

MOST_CLASSES = 50
MOST_PHONES = 400  # in one class
MOST_BEATS = 1500  # of one phone: the run and two minutes more, at 280 a minute
MOST_BEATS_A_MESSAGE = 200
MOST_WITHDRAWALS = 5  # from one run, after which the phone cannot take part in it again

PHONE_MESSAGE_BYTES, TEACHER_MESSAGE_BYTES = 16 * 1024, 128 * 1024
MESSAGES_A_SECOND, MESSAGES_AT_ONCE = 20, 100
# Waiting to be read. A hall's lines, sent afresh, are 2 MB.
PHONE_UNREAD_BYTES, TEACHER_UNREAD_BYTES = 256 * 1024, 8 * 1024 * 1024

LONGEST_INTERVAL_MS = 60_000
FARTHEST_AHEAD_S, FARTHEST_BACK_S = 600, 30 * 86_400

HELLO_WITHIN_S = 10
SILENT_S = 150  # a browser lets a hidden tab speak once a minute
TEACHER_AWAY_S, UNSTEERED_S = 30 * 60, 3 * 3600

# Different codes tried from one address, other than those of classes that it is in.
CODES_AT_ONCE, CODES_A_SECOND, LONGEST_WAIT_S = 30, 1, 5
