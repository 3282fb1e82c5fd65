"""A file that could not be saved is refused before the work."""

import pytest

from exactcheck.display.files import check_target
from exactcheck.errors import InputError


@pytest.mark.parametrize("name", ["link.svg", "a\0.svg"])
def test_a_path_that_cannot_be_written(name, tmp_path):
    (tmp_path / "link.svg").symlink_to("absent/picture.svg")
    with pytest.raises(InputError, match="cannot write"):
        check_target(tmp_path / name)
