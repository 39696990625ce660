"""Workbooks of every format, read in a process of their own. Nothing here imports Django."""
