//! What values mean.
