"""How well `audit` does on the labelled cases, as Markdown tables.

python -m benchmarks.accuracy DATA/authors [--embeddings] [--plot FILE] RUN...
"""

import argparse
from collections import defaultdict
from dataclasses import replace
from pathlib import Path
from statistics import fmean

import numpy as np

import sudoclink
from benchmarks.reliability import first_findings, plot, ranked
from benchmarks.training.cases import CASES, FOLDS, REAL, catalogue_file, load, sample_of, source_of
from benchmarks.training.recipe import train
from sudoclink.auditing.embeddings import FITTED_FOR
from sudoclink.auditing.habits import sampled_doubts
from sudoclink.auditing.tasks import plan
from sudoclink.evaluation import evaluate
from sudoclink.findings import Findings, start_run
from sudoclink.scoring.error_rate import Doubts, estimate_offsets

WITH_ERRORS = (
    "average_precision precision recall f1 first_20 first_100 sure_precision repairs_right "
    "queue_share queue_recall missing_precision missing_recall merge_precision merge_recall"
).split()
WITHOUT_ERRORS = ("false_alarms", "queue_share")


def audited(data, **options):
    return {
        name: sudoclink.audit(catalogue_file(data, name), all=True, **options) for name in CASES
    }


def judged(parts):
    """Each part of a case has its own models, which estimate the error rate together."""
    doubts = [sampled_doubts(whole.blocks, whole.traits, default) for whole, default, _ in parts]
    offsets, batches = (
        estimate_offsets(Doubts(*map(np.concatenate, zip(*filter(None, doubts), strict=True)))),
        [],
    )
    for whole, _, model in parts:
        settings = replace(whole.settings, model=model, everything=True)
        traits = replace(whole.traits, habits=whole.traits.habits._replace(offsets=offsets))
        for task in plan(whole._replace(settings=settings, traits=traits)):
            batches += task.judged().batches
    return Findings.in_order(start_run("audit", ()), batches)


def models(data, embeddings, **taught):
    default = train(data, **taught)
    return default, train(data, embeddings, **taught) if embeddings else default


def leaving_out_names(data, embeddings):
    parts = defaultdict(list)
    for fold in range(FOLDS):
        fitted = models(data, embeddings, folds=sorted(set(range(FOLDS)) - {fold}))
        for name in CASES:
            parts[name].append((load(data, name, embeddings).fold(fold).whole, *fitted))
    return {name: judged(parts[name]) for name in CASES}


def leaving_out_sources(data, embeddings):
    results = {}
    for source in dict.fromkeys(map(source_of, CASES)):
        others = [name for name in CASES if source_of(name) != source]
        fitted = models(data, embeddings, names=others)
        for name in set(CASES) - set(others):
            results[name] = judged([(load(data, name, embeddings).whole, *fitted)])
    return results


RUNS = {
    "names": ("Refitted without the names that it is tested on", leaving_out_names),
    "sources": ("Refitted without the source that it is tested on", leaving_out_sources),
    "shipped": ("The shipped model", lambda data, model: audited(data, embeddings=model)),
    "partition": ("The partition method", lambda data, _: audited(data, method="partition")),
}


def show(title, results, data):
    print(f"\n{title}\n\n| | {' | '.join(WITH_ERRORS)} | false_alarms |")
    print(f"|---|{'---:|' * (len(WITH_ERRORS) + 1)}")
    real = []
    for name in CASES:
        figures = dict(evaluate(results[name], sample_of(data, name)).figures)
        figures |= first_findings(ranked(results[name], sample_of(data, name)))
        real += [figures] * (name in REAL)
        shown, places = (WITH_ERRORS, 3) if figures["wrong"] else (WITHOUT_ERRORS, 4)
        cells = {k: f"{figures[k]:.{places}f}" for k in shown if figures.get(k) is not None}
        row = (cells.get(column, "") for column in (*WITH_ERRORS, "false_alarms"))
        print(f"| {name} | {' | '.join(row)} |")
    for measure in ("average_precision", "f1"):
        print(f"Mean {measure}, real errors: {fmean(f[measure] for f in real):.3f}", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of the labelled cases")
    parser.add_argument("runs", nargs="+", choices=RUNS)
    parser.add_argument("--embeddings", action="store_true", help=f"with {FITTED_FOR}")
    parser.add_argument("--plot", type=Path, help="an SVG file for the reliability of each run")
    arguments = parser.parse_args()
    data = arguments.data
    for title, run in map(RUNS.get, arguments.runs):
        results = run(data, FITTED_FOR if arguments.embeddings else None)
        show(title, results, data)
        if arguments.plot:
            plot(
                {name: ranked(results[name], sample_of(data, name)) for name in CASES},
                arguments.plot,
            )


if __name__ == "__main__":
    main()
