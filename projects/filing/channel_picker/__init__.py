"""The part of a page on which channels are chosen, on the first page and in a draft.

`wish` reads the page's address, `studies` runs the studies that it asks for, and `picker` turns
their results into the plain values that the templates show.
"""
