"""A file that could not be saved is refused before the work."""

import pytest

from exactcheck.display.files import check_target, is_same_file
from exactcheck.errors import InputError


@pytest.mark.parametrize("name", ["link.svg", "a\0.svg"])
def test_a_path_that_cannot_be_written(name, tmp_path):
    (tmp_path / "link.svg").symlink_to("absent/picture.svg")
    with pytest.raises(InputError, match="cannot write"):
        check_target(tmp_path / name)


def test_two_names_for_one_file(tmp_path):
    assert is_same_file(tmp_path / "a.svg", tmp_path / "A.SVG")  # Neither exists, so case may not matter here.
    (tmp_path / "a.svg").touch()
    assert is_same_file(tmp_path / "a.svg", tmp_path / "A.SVG") == (tmp_path / "A.SVG").exists()
    assert not is_same_file(tmp_path / "a.svg", tmp_path / "b.svg")
