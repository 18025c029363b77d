"""How a long job tells its caller what it is doing."""


class Progress:
    """Ignores every report. Subclass it to show them."""

    def stage(self, description: str, total: int | None = None) -> None:
        """A new stage of `total` steps begins, which ends the one before."""

    def advance(self, steps: int = 1) -> None:
        """Some steps of the current stage are done."""

    def note(self, message: str) -> None:
        """Something about the job that is worth a line of its own."""

    def warn(self, message: str) -> None:
        """Something that the user should know, although the job goes on."""


SILENT = Progress()
