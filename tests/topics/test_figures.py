import math
import re
from xml.etree import ElementTree

import pytest
from places import ROOT
from svg_reader import SVG, boxes, faults

import soilgen

READINGS = ROOT / "examples/readings"
ENDS = """\
stress sigma_x=120kPa sigma_y=300kPa tau_xy=-40kPa theta=20deg
stress sigma_x=3000psf sigma_y=-300psf tau_xy=1400psf theta=120deg c=200psf phi=30deg
stress sigma_x=100kPa sigma_y=100kPa tau_xy=0kPa theta=30deg
stress sigma_1=9000kPa sigma_3=8900kPa alpha=5deg
triaxial sigma_3[1]=100kPa sigma_d[1]=150kPa u[1]=40kPa sigma_3[2]=200kPa sigma_d[2]=250kPa \
 u[2]=85kPa
triaxial sigma_3=0.01kg/cm2 phi=48deg c=0kPa
unconfined P=120N D=38mm L=76mm delta_L=6mm
direct_shear N=360N F=220N side=60mm c=0kPa
phase M=1890g V=1021cm3 w=8% Gs=2.65
phase gamma=15kN/m3 S=99.9% Gs=2.7
phase n=30%
earthwork e[1]=0.9 e[2]=0.6 V[2]=1200000m3 w[1]=1% w[2]=16% Gs=2.7
compaction gamma=19.5kN/m3 w=13% Gs=2.7 gamma_d_max=17.3kN/m3 w_opt=13.1%
vane T=0.6N.m H=25mm D=12mm -ends=bottom
embankment rho=1.6Mg/m3 A=0.5 B=0.9 H_0=0.1m H_f=60m K=0.5
skempton A=0.4 B=0.9 delta_sigma_3=100kPa delta_sigma_d=150kPa
profile H[1]=0.3m H[2]=30m H[3]=1m z=31m z_w=-3m gamma_sat[1]=20kN/m3 gamma_sat[2]=19kN/m3 \
 e[3]=0.9 Gs[3]=2.7
profile z=2m z_w=2m gamma=17kN/m3 q=10kPa
settlement H=15m e_0=1.2 C_c=0.5 sigma_0=55kPa delta_sigma=2kPa
settlement H=4m e_0=1.1 C_c=0.3 C_r=0.05 sigma_0=8kPa sigma_p=9kPa delta_sigma=1000kPa
consolidation H=6m c_v=2m2/yr t=0.01yr z=2m u_base=100kPa -drainage=double -initial=triangular
consolidation H=6m c_v=2m2/yr t=40yr z=6m u_0=100kPa -drainage=single
oedometer H=19.5mm H_end=19.25mm w=25% Gs=2.65
"""


@pytest.fixture
def drawn(tmp_path):
    def draw(line, name="figure.svg"):
        model, *words = line.split()
        pairs = [word.split("=") for word in words]
        options = {key[1:]: value for key, value in pairs if key[0] == "-"}
        soilgen.solve(
            model, {k: v for k, v in pairs if k[0] != "-"}, options=options, figure=tmp_path / name
        )
        return (tmp_path / name).read_bytes()

    return draw


def assert_sound(svg):
    assert faults(svg) == []
    assert len(ElementTree.fromstring(svg).find(f"{SVG}title").text) > 20
    assert not re.search(rb"nan|inf\b|<script|href| id=", svg)
    assert all(
        len(set(colour)) == 1 or colour[:2] * 3 == colour
        for colour in re.findall(r'"#(\w+)"', svg.decode())
    )


@pytest.mark.parametrize("line", ENDS.strip().splitlines())
def test_each_kind_at_the_ends_of_its_range(drawn, line):
    assert_sound(drawn(line))


@pytest.mark.parametrize(
    ("test", "file", "given", "options", "says"),
    [
        ("proctor", "proctor", {"V": "944 cm3", "Gs": 2.7, "RC": "95 %"}, {}, "Zero air voids"),
        (
            "oedometer",
            "oedometer",
            {"w": "30 %", "Gs": 2.7, "sigma_0": "80 kPa"},
            {},
            "Field curve",
        ),
        ("time", "load-step", {}, {}, "1.15 times"),
        ("time", "load-step", {}, {"method": "log_time"}, "Secondary compression"),
    ],
)
def test_constructions(tmp_path, test, file, given, options, says):
    soilgen.lab(test, READINGS / f"{file}.csv", given, options=options, figure=tmp_path / "a.svg")
    assert_sound((tmp_path / "a.svg").read_bytes())
    assert says in (tmp_path / "a.svg").read_text(encoding="utf-8")


def test_mohrs_circle_is_true_to_its_axes(drawn):
    svg = drawn(ENDS.strip().splitlines()[0])
    ticks = [
        (float(w.replace("−", "-")), *rest) for w, *rest in boxes(svg) if re.fullmatch(r"−?\d+", w)
    ]
    lowest = max(tick[2] for tick in ticks)
    across = {value: (left + right) / 2 for value, left, top, right, _ in ticks if top == lowest}
    down = {value: top for value, _, top, _, _ in ticks if top != lowest}
    assert all(value % 50 == 0 for value in (*across, *down))
    scale = (across[100] - across[0]) / 100
    assert (down[0] - down[100]) / 100 == pytest.approx(scale, rel=0.01)
    circles = list(ElementTree.fromstring(svg).iter(f"{SVG}circle"))
    big = max(circles, key=lambda circle: float(circle.get("r"))).attrib
    pole = next(circle for circle in circles if circle.get("fill") == "#fff").attrib
    assert (float(big["cx"]) - across[0]) / scale == pytest.approx(210, abs=1)
    assert float(big["r"]) / scale == pytest.approx(math.hypot(90, 40), abs=1)
    place = (float(pole["cx"]) - across[0]) / scale, (float(big["cy"]) - float(pole["cy"])) / scale
    assert place == pytest.approx((120, 40), abs=1)


def test_png_and_pdf(drawn):
    assert drawn("phase n=30%", "a.png").startswith(b"\x89PNG")
    assert drawn("phase n=30%", "a.pdf").startswith(b"%PDF")
    with pytest.raises(soilgen.SoilgenError, match="must end in"):
        drawn("phase n=30%", "a.jpg")
