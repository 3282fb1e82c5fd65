"""The same claim gives the same records as when these certificates were written."""

import pytest

from exactcheck.produce.enumeration import Enumerator
from tests.support import FROZEN, ROOT, contents

WRITTEN = [*FROZEN.glob("*-enumeration*"), *(ROOT / "certificates").glob("*alpha-*")]


@pytest.mark.parametrize("folder", sorted(WRITTEN), ids=lambda folder: folder.name)
def test_the_records_have_not_changed(folder):
    given = contents(folder)
    tree = Enumerator(**given.claim, balls=given.kind == "ball-enumeration")
    assert tree.records(0, tree.cases)[0] == given.records
