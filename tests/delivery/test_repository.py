import pytest

from booktools.repository import Repository, find_repository, site_address, web_address
from tests.delivery.environments import git

pytestmark = pytest.mark.usefixtures("no_settings")
FORK = "https://github.com/ada/book"


@pytest.mark.parametrize(
    ("remote", "expected"),
    [
        ("https://github.com/ada/book.git", FORK),
        ("https://github.com/ada/book/", FORK),
        ("https://ada:hunter2@github.com/ada/book.git?token=hunter2", FORK),
        ("git@github.com:ada/book.git", FORK),
        ("ssh://git@github.com:22/ada/book.git", FORK),
        ("git@gitlab.com:uni/maths/book.git", "https://gitlab.com/uni/maths/book"),
        ("https://a:b@git.example.org:8443/book.git", "https://git.example.org:8443/book"),
        ("git@git.example.org:book.git", None),
        ("work-alias:ada/book.git", None),
        ("https://localhost/ada/book", None),
        ("https://127.0.0.1/ada/book", None),
        ("https://git.local/ada/book", None),
        ("https://github.com", None),
        ("https://github.com:port/ada/book", None),
        ("/srv/git/book.git", None),
        ("../book", None),
        ("C:\\books\\book", None),
        ("file:///srv/book.git", None),
        ("", None),
    ],
)
def test_web_address(remote, expected):
    assert web_address(remote) == expected


@pytest.mark.parametrize(
    ("repository", "expected"),
    [
        (Repository(FORK, "term/1"), "gh/ada/book/term%2F1"),
        (Repository("https://gitlab.com/uni/maths/book"), "gl/uni%2Fmaths%2Fbook/HEAD"),
        (Repository("https://codeberg.org/a/b"), "git/https%3A%2F%2Fcodeberg.org%2Fa%2Fb/HEAD"),
    ],
)
def test_binder_address(repository, expected):
    address = f"https://mybinder.org/v2/{expected}?urlpath=lab/tree/notebooks/star.ipynb"
    assert repository.binder("notebooks/star.ipynb") == address


def test_each_source_overrides_the_one_before(tmp_path, monkeypatch):
    git(tmp_path, "init", "--quiet", "--initial-branch=draft")
    assert find_repository(tmp_path) is None
    git(tmp_path, "remote", "add", "origin", "https://ada:hunter2@github.com/ada/book.git")
    assert find_repository(tmp_path) == Repository(FORK, "HEAD")  # The branch was never pushed.
    git(tmp_path, "config", "branch.draft.remote", "origin")
    git(tmp_path, "config", "branch.draft.merge", "refs/heads/term/1")
    assert find_repository(tmp_path) == Repository(FORK, "term/1")

    monkeypatch.setenv("GITHUB_SERVER_URL", "https://github.com")
    monkeypatch.setenv("GITHUB_REPOSITORY", "bob/course")
    monkeypatch.setenv("GITHUB_REF_NAME", "7/merge")
    monkeypatch.setenv("GITHUB_BASE_REF", "main")
    assert find_repository(tmp_path) == Repository("https://github.com/bob/course", "main")

    monkeypatch.setenv("SHOCKPROT_REPOSITORY", "git@gitlab.com:cy/notes.git")
    monkeypatch.setenv("SHOCKPROT_BRANCH", "v1")
    assert find_repository(tmp_path) == Repository("https://gitlab.com/cy/notes", "v1")


def test_an_archive_does_not_borrow_the_remote_of_a_checkout_around_it(tmp_path):
    git(tmp_path, "init", "--quiet")
    git(tmp_path, "remote", "add", "origin", FORK)
    (tmp_path / "book").mkdir()
    assert find_repository(tmp_path / "book") is None


def test_a_mistyped_setting_is_refused(tmp_path, monkeypatch):
    monkeypatch.setenv("SHOCKPROT_REPOSITORY", "ada/book")
    with pytest.raises(ValueError, match="SHOCKPROT_REPOSITORY"):
        find_repository(tmp_path)


@pytest.mark.parametrize(
    ("url", "form"),
    [
        (FORK, "/issues/new?title=A+%26+B"),
        ("https://codeberg.org/a/b", "/issues/new?title=A+%26+B"),
        ("https://gitlab.com/uni/maths/book", "/-/issues/new?issue%5Btitle%5D=A+%26+B"),
        ("https://bitbucket.org/a/b", ""),
        ("https://git.example.org/book", ""),
    ],
)
def test_where_a_typo_is_reported(url, form):
    assert Repository(url).new_issue("A & B") == url + form


def test_a_site_address_without_its_scheme_is_refused(monkeypatch):
    monkeypatch.setenv("SHOCKPROT_SITE", "ada.github.io/book")
    with pytest.raises(ValueError, match="SHOCKPROT_SITE is not an address"):
        site_address()
