"""Where `exactcheck` and `python -m exactcheck` begin."""

from exactcheck.audit.current_folder import shut_out


def main() -> int:
    shut_out()
    from exactcheck import cli  # Only now is it safe to import.

    return cli.main()


if __name__ == "__main__":
    raise SystemExit(main())
