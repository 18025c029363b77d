from tests.servers import (  # noqa: F401
    any_server,
    capped_virtuoso,
    oxigraph_server,
    server,
    virtuoso_server,
)
