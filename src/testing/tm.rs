//! Random Turing machines, and a single-stepper to hold faster code to.
