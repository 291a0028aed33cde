"""Reach each chapter's kernel by sockets in the file system, which have names of their own.

Jupyter chooses a kernel's TCP ports before the kernel takes them. Two kernels that start
together are therefore sometimes given the same port, and the build fails.
"""

import os
import secrets
from tempfile import gettempdir

from jupyter_client import KernelManager
from myst_nb.core.execute import inline


class _Client(inline.ModifiedNotebookClient):
    def create_kernel_manager(self) -> KernelManager:
        manager = super().create_kernel_manager()
        manager.transport = "ipc"
        manager.ip = os.path.join(gettempdir(), f"kernel-{secrets.token_hex(6)}")
        return manager


def avoid_ports() -> None:
    """Windows lacks such sockets, but runs only one chapter at a time."""
    if os.name == "posix":
        inline.ModifiedNotebookClient = _Client
