"""The first page: two towers and a need. Its address holds the whole question.

`question` reads the address, `answer` runs the studies, and `drafting` turns a design into a draft.
"""
