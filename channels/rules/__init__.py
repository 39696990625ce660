"""The rules that a link is checked against.

To add one: give it a code in `problems`, words in `wording`, and a function in the `RULES` of the
module for its subject. `assessment` runs them all.
"""
