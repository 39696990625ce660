"""One way of reading and writing tables, whatever program saved them."""
