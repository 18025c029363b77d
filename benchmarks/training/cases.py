"""The labelled cases, read once."""

from dataclasses import dataclass, replace
from functools import cache

from sudoclink.auditing.blocks import make_blocks
from sudoclink.blocking.options import BlockingOptions
from sudoclink.catalogue import read_catalogue
from sudoclink.evaluation import read_sample
from sudoclink.store import open_source
from sudoclink.verdict.rarity import Rarity

CASES = ("sudoc", "arnetminer/noisy", "inspire/noisy", "arnetminer/clean", "inspire/clean")
TRAINING = ("sudoc", "arnetminer/clean", "inspire/clean")


@dataclass(frozen=True)
class Case:
    name: str
    blocks: list
    rarity: Rarity
    sample: list

    def only(self, folds, wanted):
        pairs = zip(self.blocks, folds, strict=True)
        return replace(self, blocks=[block for block, fold in pairs if fold in wanted])


def catalogue_file(data, name):
    return next((data / name).glob("catalogue.ttl*"))


def sample_of(data, name):
    return read_sample(next((data / name).glob("truth.tsv*")))


@cache
def load(data, name):
    with open_source(catalogue_file(data, name)) as source:
        catalogue = read_catalogue(source)
    blocks = make_blocks(catalogue, BlockingOptions()).blocks
    return Case(name, list(blocks), Rarity.of(catalogue.documents.values()), sample_of(data, name))
