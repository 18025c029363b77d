"""Which shipped profile fits a source."""

from collections.abc import Iterator

from sudoclink.catalogue.probes import probe
from sudoclink.catalogue.profiles import Profile, load_profile
from sudoclink.errors import InputError
from sudoclink.store import Source

DETECTION_ORDER = (
    "lobid",
    "bibframe",
    "wikidata",
    "dblp",
    "semopenalex",
    "bnf",
    "dnb",
    "sudoc",
    "schema-org",
    "dublin-core",
)
"""The most distinctive first: many vocabularies also use relators or Dublin Core."""


def matching_profiles(source: Source) -> Iterator[Profile]:
    """The shipped profiles whose marks are in the source, the most distinctive first."""
    profiles = map(load_profile, DETECTION_ORDER)
    return (profile for profile in profiles if source.ask(profile.queries["detect"]))


def detect_profile(source: Source) -> Profile:
    """The first matching profile that finds a link, or else the first that matches."""
    without_links = []
    for profile in matching_profiles(source):
        if has_link(source, profile):
            return profile
        without_links.append(profile)
    if not without_links:
        raise no_link_error(source, "no shipped profile recognises its vocabulary")
    return without_links[0]


def has_link(source: Source, profile: Profile) -> bool:
    return source.ask(probe("any", profile.queries["links"]))


def no_link_error(source: Source, cause: str) -> InputError:
    return InputError(
        f"{', '.join(source.description) or 'The source'}: no link from a document to a person "
        f"was found: {cause}. Run `sudoclink inspect` on it to see what it holds."
    )
