"""What set-up does with apt, which is a mock here."""

import pytest

INSTALL = "apt-get install -y -qq --no-install-recommends --no-remove npm"


@pytest.fixture
def debian(clone):
    clone.mock("apt-get")
    clone.mock("sudo", then='[ "$1" = -n ] && shift; exec "$@"')
    return clone


@pytest.mark.parametrize(
    ("settings", "typed", "asks", "installs"),
    [
        ([], None, False, True),
        ([], "y\n", True, True),
        ([], "YES\n", True, True),
        ([], "n\n", True, False),
        ([], "\n", True, False),
        (["APT=yes"], "n\n", False, True),
        (["APT=no"], "y\n", False, False),
        (["APT=no"], None, False, False),
    ],
)
def test_it_asks_at_a_terminal_and_can_be_forbidden(settings, typed, asks, installs, debian):
    done = debian.make("npm", *settings, typed=typed)
    calls = debian.calls()
    assert (done.returncode, "[y/N]" in done.stderr) == (0, asks)
    assert (INSTALL in calls, bool(calls)) == (installs, installs)
    assert ("sudo apt-get install npm" in done.stderr) == (not installs)


@pytest.mark.parametrize(("typed", "sudo"), [(None, "sudo -n env "), ("y\n", "sudo env ")])
def test_sudo_may_ask_for_a_password_only_at_a_terminal(typed, sudo, debian):
    code = "import os, tools.system_packages as it; os.geteuid = lambda: 1000; it.install('npm', 'ask')"
    debian.run("python3", "-c", code, typed=typed)
    assert debian.calls()[-2].startswith(sudo)


def test_what_is_there_is_not_installed(debian):
    debian.mock("npm")
    debian.mock("google-chrome")
    assert debian.make("npm", "browser", "SKIP_NOTHING=yes").returncode == 0
    assert debian.calls() == []


@pytest.mark.parametrize(
    ("settings", "status"),
    [
        ([], 0),
        (["SKIP_NOTHING=yes"], 2),
        (["FORTRAN=enabled"], 2),
        (["FORTRAN=enabled", "SKIP_NOTHING=no"], 0),
    ],
)
def test_which_settings_demand_a_browser(settings, status, debian):
    assert debian.make("browser", "APT=no", *settings).returncode == status


@pytest.mark.parametrize(
    ("setting", "status"), [("FORTRAN=auto", 0), ("FORTRAN=enabled", 2), ("SKIP_NOTHING=yes", 2)]
)
def test_which_settings_demand_a_compiler(setting, status, debian):
    debian.make_venv(by_set_up=True)
    done = debian.make("setup", "APT=no", setting)
    assert (done.returncode, "gfortran is missing" in done.stderr) == (status, True)


def test_a_mistyped_setting_installs_nothing(debian):
    done = debian.make("npm", "APT=never")
    assert (done.returncode, "ask, yes, no" in done.stderr, debian.calls()) == (2, True, [])
