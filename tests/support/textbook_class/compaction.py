"""Phase relations, compaction and earthworks."""

from .pad import working


def dried(s, name, bulk, w):
    """A dry mass, density or unit weight, from the moist one and the water content in per cent."""
    if s.thinks("bulk for dry"):
        return s(name, bulk)
    on_total = s.thinks("water content on the total mass")
    return s(name, bulk * (1 - w / 100) if on_total else bulk / (1 + w / 100))


def void_ratio(s, dry, water):
    if s.by("e from the dry density", "e from the porosity") == "e from the porosity":
        n = s("n", 1 - dry / (s.Gs * water))
        return s("e", n if s.thinks("porosity for void ratio") else n / (1 - n))
    return s("e", s.Gs * water / dry - (0 if s.thinks("1 + e for e") else 1))


def saturation(s, dry, e):
    if s.by("S e = w Gs", "water over voids") == "S e = w Gs":
        return s("S", s.w * (1 if s.thinks("Gs left out") else s.Gs) / e)
    water = s("water_share", s.w / 100 * dry / s.rho_w)
    return s("S", 100 * water / s("void_share", e / (1 + e)))


def water_content(s):
    tin = 0 if s.thinks("container not taken off") else s.M_tin
    water, solids = s("tin_water", s.M_tin_wet - s.M_tin_dry), s("tin_solids", s.M_tin_dry - tin)
    on_total = s.thinks("water content on the total mass")
    return s("w", 100 * water / (solids + water if on_total else solids))


def relative_compaction(s, dry):
    ratio = dry / s.rho_d_max
    return s("RC", 100 * (1 / ratio if s.thinks("ratio upside down") else ratio))


@working(easy=lambda s: [2, s.Gs / 2, 1, s.w * s.Gs])
def core_cutter(s):
    volume = s("V", s.circle(s.D) * s.L / 1000)
    mass = s("M", s.M_full - (0 if s.thinks("container not taken off") else s.M_empty))
    bulk = s("rho", mass / volume)
    if s.by("densities", "masses and volumes") == "densities":
        dry = dried(s, "rho_d", bulk, s.w)
        saturation(s, dry, void_ratio(s, dry, s.rho_w))
        return
    solids = dried(s, "M_s", mass, s.w)
    s("rho_d", solids / volume)
    grains = s("V_s", solids / (s.Gs * s.rho_w))
    voids = s("V_v", volume - grains)
    s("e", voids / (volume if s.thinks("porosity for void ratio") else grains))
    s("S", 100 * s("V_w", s.w / 100 * solids / s.rho_w) / voids)


@working(easy=lambda s: [100, s.Gs, 50])
def moisture_tin(s):
    w = water_content(s)
    e = s("e", w * (1 if s.thinks("Gs left out") else s.Gs) / s.S)
    s("n", 100 * (e if s.thinks("porosity for void ratio") else e / (1 + e)))


@working(easy=lambda s: [500 * s.Gs, 1, s.w * s.Gs])
def fill_saturation(s):
    dry = dried(s, "rho_d", s.rho, s.w)
    saturation(s, dry, void_ratio(s, dry, s.rho_w))


@working(easy=lambda s: [s.gamma, s.e_min, 100])
def sand_relative_density(s):
    dry = dried(s, "gamma_d", s.gamma, s.w)
    e = void_ratio(s, dry, s.gamma_w)
    if s.by("void ratios", "unit weights") == "void ratios":
        gained = e - s.e_min if s.thinks("density from the wrong end") else s.e_max - e
        s("D_r", 100 * gained / (s.e_max - s.e_min))
    else:
        least = s("gamma_d_min", s.Gs * s.gamma_w / (1 + s.e_max))
        most = s("gamma_d_max", s.Gs * s.gamma_w / (1 + s.e_min))
        s("D_r", 100 * (dry - least) / (most - least) * most / dry)


@working(easy=lambda s: [1, 19.81, 10, s.V / 2])
def flooded_dock_fill(s):
    e = void_ratio(s, s.gamma_d, s.gamma_w)
    if s.by("phase formula", "dry weight plus water") == "phase formula":
        saturated = s("gamma_sat", (s.Gs + e) * s.gamma_w / (1 + e))
    else:
        saturated = s("gamma_sat", s.gamma_d + e / (1 + e) * s.gamma_w)
    if s.by("less γw", "(Gs − 1) γw/(1 + e)") == "less γw":
        s("gamma_sub", (s.gamma_d if s.thinks("dry for saturated") else saturated) - s.gamma_w)
    else:
        s("gamma_sub", (s.Gs - 1) * s.gamma_w / (1 + e))
    if s.by("n V", "V less the solids") == "n V":
        s("V_v", s.V * e / (1 + e))
    else:
        s("V_v", s.V - s("V_s", s.V * s.gamma_d / (s.Gs * s.gamma_w)))


@working(easy=lambda s: [1000, s.layers * s.blows * s.W_hammer * s.drop / 1000])
def rammer_energy(s):
    if s.by("area first", "in one line") == "area first":
        volume = s("V", s("area", s.circle(s.D)) * s.L / 1000)
    else:
        volume = s("V", s.circle(s.D) * s.L / 1000)
    blow = s("blow", s.W_hammer * (9.81 if s.thinks("weight as a mass") else 1) * s.drop / 1000)
    work = s("work", blow * s.blows * (1 if s.thinks("one layer only") else s.layers))
    s("E", 1000 * work / volume)


@working(easy=lambda s: [s.gamma_d_2, s.V_2, 0])
def borrow_pit(s):
    dry = dried(s, "gamma_d_1", s.gamma_1, s.w_1)
    route = s.by("weight of solids", "ratio of unit weights", "water in each state")
    if route == "ratio of unit weights":
        ratio = s("ratio", s.gamma_d_2 / dry)
        dug = s("V_1", s.V_2 / ratio if s.thinks("ratio upside down") else s.V_2 * ratio)
        solids = dug * dry
    else:
        solids = s("W_s", s.gamma_d_2 * s.V_2)
        s("V_1", solids / dry)
    present = 0 if s.thinks("water already there ignored") else s.w_1
    if route == "water in each state":
        added = s("W_w_2", solids * s.w_2 / 100) - s("W_w_1", solids * present / 100)
    else:
        added = s("W_added", solids * (s.w_2 - present) / 100)
    s("V_w_added", added / s.gamma_w)


@working(easy=lambda s: [1000, s.rho_d_max, 100, s.rho_d_max])
def field_compaction(s):
    volume = s("V", s.M_sand / s.rho_sand)
    if s.by("densities", "masses") == "densities":
        dry = dried(s, "rho_d", s("rho", s.M / volume), s.w)
    else:
        dry = s("rho_d", dried(s, "M_s", s.M, s.w) / volume)
    relative_compaction(s, dry)
    e = s("e_zav", s.w / 100 * (1 if s.thinks("Gs left out") else s.Gs))
    s("rho_zav", s.Gs * s.rho_w / (1 + e))


@working(easy=lambda s: [1000, s.M / 1000, 10, s.rho_d_max, 100, "B"])
def sand_cone_record(s):
    cone = 0 if s.thinks("sand in the cone not taken off") else s.M_cone
    volume = s("V", s("M_sand", s.M_jar_before - s.M_jar_after - cone) / s.rho_sand)
    bulk, w = s("rho", s.M / volume), water_content(s)
    by_mass = s.by("densities", "masses") == "masses"
    # A water content that was taken on the total mass is used as if it were the usual one.
    w = 0 if s.thinks("bulk for dry") else w / 100
    dry = s("rho_d", s("M_s", s.M / (1 + w)) / volume if by_mass else bulk / (1 + w))
    s.decide("RC", relative_compaction(s, dry) >= 95)


@working(easy=lambda s: [s.V_1 / 2, s.V_1 / 2, 50])
def rolling_a_loose_layer(s):
    def swell(e):
        return 1 / (1 - e) if s.thinks("porosity for void ratio") else 1 + e

    solids = s("V_s", s.V_1 / swell(s.e_1))
    afresh = s.by("from the solids", "ratio of 1 + e") == "ratio of 1 + e"
    rolled = s("V_2", s.V_1 * swell(s.e_2) / swell(s.e_1) if afresh else solids * swell(s.e_2))
    if s.by("volumes", "Δe/(1 + e)") == "volumes":
        base = rolled if s.thinks("loss on the final volume") else s.V_1
        s("volume_loss", 100 * s("lost", s.V_1 - rolled) / base)
    else:
        s("volume_loss", 100 * (s.e_1 - s.e_2) / (1 + s.e_1))


@working(easy=lambda s: [s.rho_d_max, s.rho_d_max * s.V_1, s.V_1, s.w_1, 0])
def wet_cutting(s):
    target = s("rho_d_2", s.rho_d_max * s.RC / 100)
    if s.by("densities", "masses") == "densities":
        solids = s("M_s", dried(s, "rho_d_1", s.rho_1, s.w_1) * s.V_1)
    else:
        solids = dried(s, "M_s", s("M", s.rho_1 * s.V_1), s.w_1)
    s("V_2", solids / target)
    air = 0 if s.thinks("air voids ignored") else s.n_a_2 / 100
    if s.by("air-voids line", "a unit volume") == "air-voids line":
        w = s("w_2", 100 * ((1 - air) * s.rho_w / target - 1 / s.Gs))
    else:
        water = s("V_w", 1 - air - s("V_s", target / (s.Gs * s.rho_w)))
        w = s("w_2", 100 * water * s.rho_w / target)
    s("M_w_added", solids * (w - s.w_1) / 100)
