# Adds one to a binary number.
input: '1011'
blank: ' '
start state: seek
synonyms:
  finish: {write: 1, L: done}
table:
  seek:
    [0, 1]: R
    ' ': {L: add}
  add:
    1: {write: 0, L}
    [0, ' ']: finish
  done:
