"""A new installation's checklist, and its way to the first approval."""
