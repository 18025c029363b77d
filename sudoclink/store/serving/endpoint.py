"""Starting and stopping Oxigraph's server, with the gate before it."""

import shutil
import socket
import subprocess
import sysconfig
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path

from sudoclink.errors import InputError, StoreError
from sudoclink.progress import SILENT, Progress
from sudoclink.store.files.documents import scratch_folder
from sudoclink.store.options import DEFAULT_OPTIONS, SourceOptions
from sudoclink.store.serving.gate import LOOPBACK, Gate
from sudoclink.store.serving.snapshot import write_snapshot

_START_SECONDS = 120


@dataclass(frozen=True)
class Endpoint:
    page: str
    """Where a browser finds Oxigraph's query editor."""
    url: str
    _engine: "subprocess.Popen[bytes]"
    _log: Path

    def wait(self) -> None:
        """Serve until interrupted. The engine stopping by itself is a failure."""
        self._engine.wait()
        raise _stopped(self._log)


@contextmanager
def serving(
    sources: Sequence[str],
    port: int = 0,
    options: SourceOptions = DEFAULT_OPTIONS,
    progress: Progress = SILENT,
) -> Iterator[Endpoint]:
    """Serve a copy of the sources, findings included, with all graphs in the default graph."""
    program = _program()
    with ExitStack() as stack:
        gate = stack.enter_context(_bound(port, options.allow_network))
        folder = Path(stack.enter_context(scratch_folder(options)))
        write_snapshot(sources, folder / "store", replace(options, own_data="include"), progress)
        with socket.create_server((LOOPBACK, 0)) as free:
            gate.engine_port = free.getsockname()[1]
        command = [program, "serve-read-only", "--union-default-graph"]
        command += ["--location", str(folder / "store"), "--bind", f"{LOOPBACK}:{gate.engine_port}"]
        command += ["--timeout-s", str(max(1, round(options.timeout)))]
        log = folder / "server.log"
        output = stack.enter_context(log.open("wb"))
        engine = stack.enter_context(
            subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=output)
        )
        stack.callback(engine.kill)
        _await(engine, gate.engine_port, log)
        threading.Thread(target=gate.serve_forever, args=(0.05,), daemon=True).start()
        stack.callback(gate.shutdown)
        page = f"http://{LOOPBACK}:{gate.server_port}/"
        yield Endpoint(page, page + "query", engine, log)


def _program() -> str:
    found = shutil.which("oxigraph", path=sysconfig.get_path("scripts")) or shutil.which("oxigraph")
    if found is None:
        raise InputError(
            "Serving needs Oxigraph's server. Install it with: pip install 'oxigraph==0.5.*'"
        )
    return found


def _bound(port: int, allow_network: bool) -> Gate:
    if not 0 <= port <= 65535:
        raise InputError(f"--port must be from 0 to 65535, not {port}.")
    try:
        return Gate(port, allow_network)
    except OSError as error:
        raise InputError(
            f"Port {port} cannot be used: {error.strerror}. Choose another with --port."
        ) from None


def _await(engine: "subprocess.Popen[bytes]", port: int, log: Path) -> None:
    deadline = time.monotonic() + _START_SECONDS
    while engine.poll() is None and time.monotonic() < deadline:
        with suppress(OSError), socket.create_connection((LOOPBACK, port), timeout=1):
            return
        time.sleep(0.02)
    raise _stopped(log)


def _stopped(log: Path) -> StoreError:
    said = log.read_text(errors="replace").strip()[-500:]
    return StoreError(f"Oxigraph's server is not running. Its last words: {said or 'none'}")
