"""Motions that differ by support, in a set CSV."""

import numpy as np
import pytest

from examples import noise, write_at2
from quakespan import InputError, records
from quakespan.ec8.action.spectra import Spectrum
from quakespan.motions.scaling import scale_set
from quakespan.motions.sets import read_set

TARGET = Spectrum(2.0, 1.0, 0.15, 0.4, 2.0)


@pytest.fixture
def listed(tmp_path):
    for seed, axis in enumerate("xyz"):
        write_at2(tmp_path / f"a{axis}.AT2", noise(seed))
        write_at2(tmp_path / f"b{axis}.AT2", 3 * noise(seed))

    def write(*rows):
        (tmp_path / "set.csv").write_text("\n".join(["name,support,x,y,z,scale", *rows]) + "\n")
        return tmp_path / "set.csv"

    return write


def test_rows_that_share_a_name_are_one_motion(listed):
    file = listed("m,A1,ax.AT2,ay.AT2,,2", "uniform,,az.AT2,ay.AT2,,", "m,P1,bx.AT2,by.AT2,,2")
    varying, uniform = read_set(file).motions
    assert list(varying.at_supports) == ["A1", "P1"]
    assert varying.x is varying.at_supports["A1"].x
    assert varying.scale == 2
    np.testing.assert_allclose(varying.at_supports["P1"].y.acceleration, 3 * noise(1), atol=1e-5)
    assert not uniform.at_supports
    assert list(records.info(file).components["motion"].unique()) == ["m at A1", "m at P1", "uniform"]


def test_their_folder_is_not_read_as_independent_motions(listed):
    with pytest.raises(InputError, match=r"set\.csv lists motions that differ by support\. Give that file"):
        read_set(listed("m,A1,ax.AT2,ay.AT2,,", "m,P1,bx.AT2,by.AT2,,").parent)


def test_scaling_takes_the_mean_of_the_supports(listed):
    # Spectra are linear in the record, so supports at 1 and 3 times a motion average twice that motion.
    def factors(*rows):
        scaling = scale_set(
            read_set(listed(*rows)), "ec8", TARGET, (0.2, 1.5), vertical_target=TARGET, vertical_range=(0.1, 0.5)
        )
        return np.array([*scaling.factors, *scaling.vertical_factors])

    both = factors("m,A1,ax.AT2,ay.AT2,az.AT2,", "m,P1,bx.AT2,by.AT2,bz.AT2,")
    np.testing.assert_allclose(both, factors("m,,ax.AT2,ay.AT2,az.AT2,") / 2, rtol=1e-6)


@pytest.mark.parametrize(
    ("second", "message"),
    [
        ("m,A1,bx.AT2,by.AT2,,", "two rows for the support 'A1'"),
        ("m,,bx.AT2,by.AT2,,", "only some rows of 'm' name a support"),
        ("m,P1,bx.AT2,by.AT2,,2", "scale of 'm' is 2 here, but 1"),
        ("m,P1,bx.AT2,by.AT2,bz.AT2,", "only some rows of 'm' have a z"),
    ],
)
def test_rows_that_disagree_are_refused(listed, second, message):
    with pytest.raises(InputError, match=f"line 3: .*{message}"):
        read_set(listed("m,A1,ax.AT2,ay.AT2,,", second))
