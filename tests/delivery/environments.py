"""Fresh Python environments that know nothing of the checkout or of the user's Jupyter."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

from booktools.build import ROOT

_PRIVATE = ("PYTHON", "VIRTUAL_ENV", "JUPYTER", "IPYTHON", "SHOCKPROT_", "GITHUB_", "GIT_", "MAKE")


def git(folder, *arguments):
    settings = ["-c", "user.name=Test", "-c", "user.email=test@example.org"]
    settings += ["-c", "commit.gpgsign=false", "-c", f"core.hooksPath={os.devnull}"]
    return subprocess.check_output(["git", *settings, *arguments], cwd=folder, text=True)


def snapshot(folder):
    """A new repository with the working tree's files, less those that git ignores."""
    for name in git(ROOT, "ls-files", "-zco", "--exclude-standard").split("\0"):
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    git(folder, "init", "--quiet", "--initial-branch=main")
    git(folder, "add", ".")
    git(folder, "commit", "--quiet", "--message=Snapshot")
    return folder


def fresh_variables():
    """The variables of a shell that has never seen this project."""
    path = [p for p in os.get_exec_path() if Path(p) != Path(sys.executable).parent]
    return {k: v for k, v in os.environ.items() if not k.startswith(_PRIVATE)} | {
        "PATH": os.pathsep.join(path),
        "PIP_NO_COMPILE": "0",  # pip reads this backwards. Compiling triples the time.
    }


def install_quickly(python, *wanted, cwd):
    """With uv, for packages that a test needs but whose installation it is not about."""
    command = [sys.executable, "-m", "uv", "pip", "install", "--quiet", "--python", python, *wanted]
    subprocess.run(command, cwd=cwd, env=fresh_variables(), check=True)


class Environment:
    def __init__(self, folder):
        self.folder = folder
        subprocess.run([sys.executable, "-m", "venv", folder / "env"], check=True)
        self.programs = folder / "env" / ("Scripts" if os.name == "nt" else "bin")
        inherited = fresh_variables()
        self.variables = inherited | {
            "PATH": os.pathsep.join([str(self.programs), inherited["PATH"]]),
            "JUPYTER_CONFIG_DIR": str(folder / "config"),
            "JUPYTER_DATA_DIR": str(folder / "data"),
            "JUPYTER_RUNTIME_DIR": str(folder / "runtime"),
            "IPYTHONDIR": str(folder / "ipython"),
        }

    def run(self, *command, cwd):
        done = subprocess.run(
            command, cwd=cwd, env=self.variables, capture_output=True, text=True, timeout=1500
        )
        assert done.returncode == 0, f"{command}\n{done.stdout[-3000:]}\n{done.stderr[-6000:]}"
        return done.stdout

    def python(self, *arguments, cwd):
        return self.run(self.programs / "python", *arguments, cwd=cwd)

    @contextmanager
    def jupyterlab(self, root):
        """Real JupyterLab on loopback, under a sub-path as on Binder. Yields address and token."""
        token, log = secrets.token_hex(), self.folder / "jupyterlab.log"
        options = {
            "ServerApp.ip": "127.0.0.1",
            "ServerApp.port": 0,  # Two servers that start together would both choose 8888.
            "ServerApp.base_url": "/user/reader/",
            "ServerApp.allow_root": True,
            "ServerApp.open_browser": False,
            "IdentityProvider.token": token,
            "LabApp.news_url": None,
            "LabApp.check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
            "LabApp.extension_manager": "readonly",
            "LabApp.expose_app_in_browser": True,
        }
        command = [self.programs / "jupyter-lab", *(f"--{k}={v}" for k, v in options.items())]
        with log.open("w") as out:
            server = subprocess.Popen(command, cwd=root, env=self.variables, stdout=out, stderr=out)
        try:
            deadline = time.monotonic() + 120
            while "is running at" not in log.read_text():
                assert server.poll() is None and time.monotonic() < deadline, log.read_text()
                time.sleep(0.5)
            (record,) = (self.folder / "runtime").glob(f"jpserver-{server.pid}.json")
            yield json.loads(record.read_text())["url"], token
        finally:
            server.terminate()
            server.wait(60)


class Present(Environment):
    """The environment that runs the tests, with a Jupyter configuration of its own."""

    def __init__(self, folder):
        self.folder, self.programs = folder, Path(sys.executable).parent
        own = {f"JUPYTER_{part.upper()}_DIR": part for part in ("config", "data", "runtime")}
        self.variables = {k: v for k, v in os.environ.items() if not k.startswith("SHOCKPROT")}
        self.variables |= {name: str(folder / part) for name, part in own.items()}
        self.variables["PATH"] = os.pathsep.join([str(self.programs), *os.get_exec_path()])
