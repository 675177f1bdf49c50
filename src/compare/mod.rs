//! Listing and comparing languages.
