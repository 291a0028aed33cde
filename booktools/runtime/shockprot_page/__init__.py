"""The Python that runs in the browser's worker, around the student's code."""
