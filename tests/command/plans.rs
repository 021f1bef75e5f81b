//! Closest plans on the command line.
