from tests.cli.conftest import refusal, run  # noqa: F401
from tests.servers import any_server, server  # noqa: F401
