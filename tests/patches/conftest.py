from tests.servers import capped_virtuoso, oxigraph_server, server, virtuoso_server  # noqa: F401
