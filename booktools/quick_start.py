"""Sphinx and each chapter's kernel run this first, to spend less time in collecting garbage."""

import atexit
import gc

gc.set_threshold(100_000, 50)  # Most objects come from imports, and are never garbage.
atexit.register(gc.freeze)  # Nor is a last search worth its time when the process ends.
del atexit, gc  # A chapter must not find names here that it would lack in Jupyter.
