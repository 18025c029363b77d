"""`sudoclink review`: judge findings in the browser."""

from contextlib import ExitStack, suppress

from sudoclink.cli.commands._audit_flags import DEFAULT_METHOD, MethodFlags
from sudoclink.cli.options import DEFAULT_SOURCE, Location, SourceFlags, Sources
from sudoclink.cli.terminal import plain


def command(
    sources: Sources,
    /,
    *,
    findings: tuple[Location, ...] = (),
    reviewer: str | None = None,
    port: int | None = None,
    browser: bool = True,
    method: MethodFlags = DEFAULT_METHOD,
    source: SourceFlags = DEFAULT_SOURCE,
) -> None:
    """Open a local page on which to judge findings and to record decisions.

    New decisions go to the first journal given with --decisions, or else to decisions.ttl.
    The catalogue is never changed: `sudoclink apply` does that.

    Parameters
    ----------
    findings
        A file or a named graph of findings; may be repeated. Without any, a catalogue in files is
        audited first.
    reviewer
        The name that decisions are signed with. The default is your login name.
    port
        The port on 127.0.0.1. The default is 8750, or any free one if that is taken.
    browser
        Open the page in your browser.
    """
    import threading
    import webbrowser

    from sudoclink.cli.display import show_progress
    from sudoclink.review.opening import open_session
    from sudoclink.review.server import address, listen, make_server

    options = method.options()
    with ExitStack() as stack:
        listener = stack.enter_context(listen(port))
        with show_progress() as progress:
            session = stack.enter_context(
                open_session(
                    sources,
                    findings,
                    method.decisions,
                    reviewer,
                    options,
                    source.options(),
                    progress,
                )
            )
        print(f"The review page is at {address(listener)}")
        print(plain(f"Decisions go to {session.journal.description}, signed {session.reviewer}."))
        print("Press Ctrl-C to stop.", flush=True)
        if browser:
            threading.Thread(target=webbrowser.open, args=[address(listener)], daemon=True).start()
        with suppress(KeyboardInterrupt):  # The way to stop, and every decision is already saved.
            make_server(session).run([listener])
