"""From bytes to text to a ``Table`` of cells, and what a cell says: a number or a name.

The limits and the errors that every reader shares are here too. Nothing here builds a network.
"""
