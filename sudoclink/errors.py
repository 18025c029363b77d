"""The errors that a user can act on. The command line prints them without a traceback."""


class SudoclinkError(Exception):
    """A failure whose message names the file or endpoint, the place and the cause."""


class InputError(SudoclinkError):
    """A file, a query or an option value cannot be used as given."""


class LimitError(InputError):
    """The input is past a stated limit of size, nesting or rate."""


class UnknownNameError(InputError):
    """No authority of the catalogue bears the name that was asked for."""


class StoreError(SudoclinkError):
    """A store or an endpoint failed, or could not give a complete answer."""


class OutputError(SudoclinkError):
    """A result could not be written. Earlier output is left as it was."""
