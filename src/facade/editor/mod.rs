//! What an editor asks of a text, in byte offsets.
