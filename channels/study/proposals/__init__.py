"""The best sets of carriers for a hop or a route.

A `Trial` studies every option on its own. `Pools` says which options may form a set, `Search`
finds the best set in a pool, and the `Proposer` ranks what the searches found.
"""

from channels.study.proposals.proposer import Proposer

__all__ = ["Proposer"]
