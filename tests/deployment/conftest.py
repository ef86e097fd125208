import os

import pytest

_AS_STARTED = {name: os.environ.get(name, "") for name in ("http_proxy", "https_proxy", "no_proxy")}


@pytest.fixture(scope="session")
def registry():
    """The settings with which installers reach their packages, past the tests' dead proxy."""
    return _AS_STARTED | {"UV_SYSTEM_CERTS": "1"}
