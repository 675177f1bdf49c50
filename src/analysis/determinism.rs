//! Whether a machine is deterministic.
