"""Real files, against the point counts, steps and peaks in their providers' own headers."""

import re

import numpy as np
import pytest

from motions.samples import at2, dyna, knet, parse, wave
from quakespan.errors import InputError
from quakespan.motions.reading import GivenStepAndUnits, read_record
from quakespan.textfile import decode, read_text
from quakespan.units import G

# file: step in s, then each component's points and PGA in cm/s². PEER gives no PGA: those are the largest values.
HEADERS = {
    "peer/RSN763_LOMAP_GIL067.AT2": (0.005, [(7999, 35.853 * G)]),
    "peer/RSN8883_14383980_13849360.AT2": (0.005, [(16396, 15.980 * G)]),
    "peer/NIS090.AT2": (0.01, [(4096, 50.275 * G)]),
    "esm/HI.ARS1..HNE.D.20190728.160908.C.ACC.ASC": (0.005, [(19128, 0.300022)]),
    "afad/Ex20230206011732_0131_ap_Acc_E .asc": (0.01, [(12500, 163.672)]),
    "afad/20170720223109_0921.txt": (0.01, [(28683, 13.200), (28683, 12.164), (28683, 9.841)]),
    "csmip/ce36456p_CE36456.V2": (0.02, [(3251, 267.957), (3250, 94.805), (3250, 256.231)]),
    "csmip/CE89146.V2": (0.005, [(12000, 77.280), (12000, 20.529), (12000, 44.200)]),
    "knet/AOM0081801241951.EW": (0.01, [(13800, 30.248)]),
    "other/0111a.smc": (0.005, [(6001, 104.41)]),
    "other/20161113_110259_WTMC_20.V2A": (0.02, [(8192, 973.31), (8192, 796.64), (8192, 1802.19)]),
    "other/Cosmos12TimeSeriesTest.v1": (0.01, [(7000, 161.962)]),
}


def check(traces, name):
    dt, components = HEADERS[name]
    assert [len(t.component.acceleration) for t in traces] == [points for points, _ in components]
    assert [100 * t.component.pga for t in traces] == pytest.approx([pga for _, pga in components], rel=1e-4)
    assert {t.component.dt for t in traces} == {dt}
    assert not any(t.warnings for t in traces)


@pytest.mark.parametrize("name", HEADERS)
def test_each_file_gives_what_its_header_says(shared, name):
    check(read_record(shared / "data/records" / name, GivenStepAndUnits()), name)


@pytest.mark.parametrize("name", HEADERS)
def test_renamed_retitled_and_resaved_files_give_the_same(shared, name):
    text = "Sent by a colleague\n\n" + read_text(shared / "data/records" / name).swapcase().replace("\n", "\r\r")
    check(parse(decode(text.encode("utf-16")), file="download.dat"), name)


@pytest.mark.parametrize("name", HEADERS)
@pytest.mark.parametrize("kept", [0.002, 0.2, 0.55])
def test_truncated_files_are_refused(shared, name, kept):
    text = read_text(shared / "data/records" / name)
    with pytest.raises(InputError):
        parse(text[: int(kept * len(text))])


def test_a_cgs_spectrum_is_not_a_record(shared):
    with pytest.raises(InputError, match="holds a spectrum"):
        read_record(shared / "data/records/csmip/CE89146.V3", GivenStepAndUnits())


def test_full_cgs_fields_that_touch_are_parted_by_their_width(shared):
    text = read_text(shared / "data/records/csmip/CE89146.V2")
    trace = parse(text.replace("  -.000010  -.000009  -.000010", "100.000000123.456789  -.000010", 1))[0]
    assert trace.component.acceleration[:2] == pytest.approx([1.0, 1.23456789])
    assert "its header gives 0.0788 g" in trace.warnings[0]


def test_a_dyna_header_with_two_fields_on_one_line():
    trace = parse(dyna(100 * wave()).replace("HNE\nUNITS", "HNE UNITS").replace("ABC\nSAMP", "ABC SAMP"))[0]
    assert (trace.label, trace.channel.station, trace.component.dt) == ("HNE", "ABC", 0.005)
    assert trace.component.acceleration == pytest.approx(wave())


def test_knet_counts_lose_their_offset():
    # By hand: ±40 counts at 2000/8000 gal each are ±10 gal.
    trace = parse(knet(np.tile([1040, 960], 50), "N-S"))[0]
    assert trace.component.acceleration[:2] == pytest.approx([0.1, -0.1])


@pytest.mark.parametrize(
    "text",
    [
        at2(wave(), form="%14.7E"),  # negative values touch
        at2(wave(), form="%.6E"),  # all values touch
        re.sub(r"E(?=[-+])", "D", at2(wave())),
        at2(wave()).replace(".", ","),
        at2(wave()).replace("NPTS= 400, DT= 0.01 SEC", " 400   .0100   NPTS, DT"),
        at2(wave()).rstrip(),
    ],
)
def test_at2_numbers_however_they_are_written(text):
    component = parse(text)[0].component
    assert component.dt == 0.01
    assert component.acceleration == pytest.approx(G * wave())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (at2(wave()).replace("400", "405", 1), "line 4: the header gives 405 points, but 400 follow.*truncated"),
        (at2(wave()).replace("400", "395", 1), "395 points, but 400"),
        (at2(wave()[:-3])[:-5], "truncated inside its last number"),  # what is left still reads as a number
        (at2(wave()[:-3])[:-3], "truncated inside its last number"),
        (at2(np.r_[wave()[:7], np.nan, 0]), "line 6: 'NAN' is not a finite number"),
        (at2(wave(), quantity="VELOCITY", unit="CM/S"), "holds velocity"),
        (at2(wave(), unit="VOLTS"), "not a known unit"),
        (at2(wave(), dt=0), "time step of 0 s"),
        (at2(wave()).replace("400", "5000001", 1), "limit of 5,000,000"),
        (at2(np.r_[wave(), 1.7e38]), "missing data"),
        (dyna(wave(), data_type="DISPLACEMENT"), "holds displacement"),
        (dyna(wave(), data_type="ACCELERATION RESPONSE SPECTRUM"), "holds a spectrum"),
        (" \n\n", "empty"),
    ],
    ids=lambda value: value[:30] if "\n" not in value else "",
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=rf"record\.txt: .*{message}"):
        parse(text)


@pytest.mark.parametrize(
    ("values", "warning"),
    [
        (981 * wave(), "implausibly high"),
        (wave() / 981, "implausibly low"),
        (wave() + 0.01, "drifts"),
        (0 * wave(), "zero"),
    ],
)
def test_suspect_records_earn_a_warning(values, warning):
    (found,) = parse(at2(values))[0].warnings
    assert warning in found
