"""Rebuild the network and the scorer. Run it again after a stop, and it goes on where it was."""

import argparse
import shutil
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import torch

from dtwcheck.acoustic.network import WEIGHTS, Network
from training import examples
from training.align import label
from training.batches import Batches
from training.corpus import FOLDS, manifests
from training.export import export
from training.importing import save_imported
from training.network import load_network
from training.pools import load_pools
from training.precision import PRECISION
from training.spectra import save_spectra
from training.synthesise import AMOUNTS, synthesise
from training.tokens import load_labelled
from training.train_network import Schedule, average, train
from training.train_scorer import train_scorer
from training.trials import Trials

Step = tuple[str, Callable[[], object]]


def steps(
    corpus: Path, work: Path, trunk_steps: int, fold_steps: int, anew: bool
) -> Iterator[Step]:
    trunk, folds = work / "trunk.pt", [work / f"fold{fold}.pt" for fold in FOLDS]
    shipped, final = work / "shipped.pt", work / "network.pt"

    def align(checkpoint: Path) -> None:
        network = load_network(checkpoint)
        for manifest in manifests(corpus, work).values():
            label(manifest, work, network.to(PRECISION))

    def train_trunk() -> None:
        pools = load_pools(corpus, work, lambda utterance: utterance.unheard_by is None)
        start, rate = (None, 3e-3) if anew else (shipped, 1.9e-3)
        train(pools, start, trunk, Schedule(trunk_steps, rate, 1.2e-3))

    def train_fold(fold: int) -> None:
        pools = load_pools(corpus, work, lambda utterance: utterance.unheard_by != fold)
        train(pools, trunk, folds[fold], Schedule(fold_steps, 1.25e-3, 2e-5))

    def train_final() -> None:
        average(folds, work / "mean.pt")
        pools = load_pools(corpus, work, lambda _: True)
        train(pools, work / "mean.pt", final, Schedule(fold_steps * 5 // 8, 6e-4, 1e-5))

    def export_all() -> None:
        batches = Batches(load_pools(corpus, work, lambda _: True), 0)
        for checkpoint in (*folds, final):
            export(checkpoint, batches, work)

    def practise(fold: int) -> None:
        trials = work / f"trials{fold}.pt"
        if not trials.exists():
            examples.prepare(Trials(load_labelled(corpus, work), fold), trials)
        network = Network(folds[fold].with_suffix(".npz"))
        examples.gather(trials, network, fold, work / f"examples{fold}.pt")

    for engine in AMOUNTS:
        yield f"synthesise-{engine}", partial(synthesise, engine, corpus, work)
    for name, manifest in manifests(corpus, work).items():
        yield f"spectra-{name}", partial(save_spectra, manifest, work)
    yield "import", partial(save_imported, WEIGHTS, work, shipped)
    yield "align", partial(align, shipped)
    yield "trunk", train_trunk
    yield "realign", partial(align, trunk)
    yield from ((f"fold{fold}", partial(train_fold, fold)) for fold in FOLDS)
    yield "final", train_final
    yield "export", export_all
    yield from ((f"examples{fold}", partial(practise, fold)) for fold in FOLDS)
    yield "scorer", partial(train_scorer, work, work)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m training", description=__doc__)
    parser.add_argument("corpus", type=Path, help="folder with native, learners and world.jsonl")
    parser.add_argument("work", type=Path, help="folder for the work and the finished models")
    parser.add_argument("--trunk-steps", type=int, default=6000)
    parser.add_argument("--fold-steps", type=int, default=1600)
    parser.add_argument("--anew", action="store_true", help="start from random weights")
    parser.add_argument("--install", action="store_true", help="copy the models into the package")
    args = parser.parse_args()
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    (args.work / "done").mkdir(parents=True, exist_ok=True)
    for name, run in steps(args.corpus, args.work, args.trunk_steps, args.fold_steps, args.anew):
        if not (mark := args.work / "done" / name).exists():
            print(name, flush=True)
            run()
            mark.touch()
    if args.install:
        shutil.copy(args.work / "network.npz", WEIGHTS)
        for name in ("scorer.npz", "thresholds.json"):
            shutil.copy(args.work / name, WEIGHTS.parents[1] / "scoring")


if __name__ == "__main__":
    main()
