"""Where the book is published, according to the environment or the git remote."""

import os
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote, urlencode, urlsplit

from .build import ROOT

_SCP_STYLE = re.compile(r"(?:[^@/]+@)?([^:/]+):(?!//)(.+)")
_PUBLIC_HOST = re.compile(r"([a-z0-9-]+\.)+(?!(local|localhost|internal)$)[a-z]{2,}")
# Only for these do we know that an SSH address has an HTTPS twin.
_FORGES = ("github.com", "gitlab.com", "codeberg.org", "bitbucket.org")


@dataclass(frozen=True)
class Repository:
    """A web address with no credentials, and a branch, tag or commit."""

    url: str
    branch: str = "HEAD"

    @property
    def host(self) -> str:
        return urlsplit(self.url).netloc

    def new_issue(self, title: str) -> str:
        """A form with that title filled in, or the repository's own page on another host."""
        if self.host in ("github.com", "codeberg.org"):
            return f"{self.url}/issues/new?{urlencode({'title': title})}"
        if self.host == "gitlab.com":
            return f"{self.url}/-/issues/new?{urlencode({'issue[title]': title})}"
        return self.url

    def binder(self, path: str) -> str:
        """The address at which Binder opens one of the repository's files in JupyterLab."""
        _, host, project, *_ = urlsplit(self.url)
        if host == "github.com":
            source = f"gh{project}"
        elif host == "gitlab.com":
            source = f"gl/{quote(project[1:], safe='')}"
        else:
            source = f"git/{quote(self.url, safe='')}"
        branch = quote(self.branch, safe="")
        return f"https://mybinder.org/v2/{source}/{branch}?urlpath=lab/tree/{quote(path)}"

    @property
    def requirement(self) -> str:
        """What ``pip install`` takes to install the library."""
        return f"git+{self.url}.git" + ("" if self.branch == "HEAD" else f"@{quote(self.branch)}")


def web_address(remote: str) -> str | None:
    """The address of a git remote for a reader, or None if it is a path or a private name."""
    scp = _SCP_STYLE.fullmatch(remote)
    try:
        parts = urlsplit(f"ssh://{scp[1]}/{scp[2]}" if scp else remote)
        host, port = parts.hostname or "", parts.port
    except ValueError:
        return None
    project = parts.path.strip("/").removesuffix(".git")
    if not project:
        return None
    if host in _FORGES:
        return f"https://{host}/{project}"
    if parts.scheme == "https" and _PUBLIC_HOST.fullmatch(host):
        return f"https://{host}{f':{port}' if port else ''}/{project}"
    return None


def _git(folder: Path, *arguments: str) -> str:
    try:
        done = subprocess.run(
            ["git", *arguments], cwd=folder, capture_output=True, encoding="utf-8", check=False
        )
    except FileNotFoundError:
        return ""
    return "" if done.returncode else done.stdout.strip()


def _from_git(folder: Path) -> tuple[str, str]:
    # An unpacked archive may lie inside some other project's checkout.
    if not (folder / ".git").exists():
        return "", ""
    local = _git(folder, "branch", "--show-current")
    remote = _git(folder, "config", f"branch.{local}.remote") or "origin"
    # A branch that was never pushed does not exist for Binder.
    pushed = _git(folder, "config", f"branch.{local}.merge").removeprefix("refs/heads/")
    return _git(folder, "remote", "get-url", remote), pushed


def find_repository(folder: Path = ROOT) -> Repository | None:
    """From $SHOCKPROT_REPOSITORY, else from GitHub Actions, else from the git remote."""
    setting = os.environ.get
    if remote := setting("SHOCKPROT_REPOSITORY", ""):
        branch = ""
        if web_address(remote) is None:
            raise ValueError(
                "SHOCKPROT_REPOSITORY is not a public address like https://github.com/OWNER/NAME."
            )
    elif setting("GITHUB_SERVER_URL") and setting("GITHUB_REPOSITORY"):
        remote = f"{setting('GITHUB_SERVER_URL')}/{setting('GITHUB_REPOSITORY')}"
        branch = setting("GITHUB_BASE_REF") or setting("GITHUB_REF_NAME", "")
    else:
        remote, branch = _from_git(folder)
    url = web_address(remote)
    return Repository(url, setting("SHOCKPROT_BRANCH") or branch or "HEAD") if url else None


def site_address() -> str | None:
    """The address of the published site, if $SHOCKPROT_SITE gives one."""
    address = os.environ.get("SHOCKPROT_SITE", "").rstrip("/")
    if address and not re.fullmatch(r"https?://[^\s\"<>?#]+", address):
        raise ValueError("SHOCKPROT_SITE is not an address like https://OWNER.github.io/NAME.")
    return address or None
