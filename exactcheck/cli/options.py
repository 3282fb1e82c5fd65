"""Options that several commands share."""

from argparse import ArgumentParser


def add_parameters(parser: ArgumentParser, ratios_help: str) -> None:
    parser.add_argument("--alpha", required=True, metavar="A", help="the multiplier α ≥ 0, such as 1, 1/3 or 0.25")
    parser.add_argument("--ratios", required=True, metavar="R,R,...", help=ratios_help)
    parser.add_argument("--beta", default="1/2", metavar="B", help="the target β in (0, 1] (default: 1/2)")
    parser.add_argument("--balls", action="store_true", help="use ball arithmetic, which allows sqrt(2), pi and e")


def add_signing_key(parser: ArgumentParser) -> None:
    parser.add_argument("--key", metavar="FILE", help="a minisign secret key (default: yours, made on first use)")


def add_signers(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--signer",
        action="append",
        default=[],
        metavar="PUBKEY",
        help="also trust this minisign public key, given as a file or as its text",
    )


def add_workers(parser: ArgumentParser) -> None:
    parser.add_argument("--jobs", type=int, metavar="N", help="processes to use (default: all cores)")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on the Dask cluster at this address")


def add_output(parser: ArgumentParser, what: str) -> None:
    parser.add_argument("--out", metavar="DIR", help=what)
    add_signing_key(parser)
