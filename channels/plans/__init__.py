"""Rule sets and their channel plans."""
