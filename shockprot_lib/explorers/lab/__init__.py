"""The lab, its puzzles and fired shocks: explorers whose formulas solve the network themselves."""
