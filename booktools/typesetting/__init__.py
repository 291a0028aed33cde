"""Formulas typeset when the book is built, and fonts cut down to the characters in use."""
