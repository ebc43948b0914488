"""Permeameter tests."""

from math import log, log10

from .pad import working


@working(easy=lambda s: [10, 1e-7, s.t_1])
def falling_head_test(s):
    def fall(name, start, end):
        if s.thinks("log for ln"):
            return s(name, log10(start / end))
        if s.by("ln", "2.303 log") == "ln":
            return s(name, log(start / end))
        return 2.303 * s(name, log10(start / end))

    pipe, area = s("a", s.circle(s.d)), s("A", s.circle(s.D))
    minute = 1 if s.thinks("minutes as seconds") else 60
    ratio = area / pipe if s.thinks("areas exchanged") else pipe / area
    first = fall("fall_1", s.h_1_1, s.h_2_1)
    k = s("k", ratio * s.L / 1000 * first / s("seconds", minute * s.t_1))
    second = fall("fall_2", s.h_1_2, s.h_2_2)
    if s.thinks("head falls at a steady rate"):
        s("t_2", s.t_1 * (s.h_1_2 - s.h_2_2) / (s.h_1_1 - s.h_2_1))
    elif s.by("from k", "in proportion") == "from k":
        s("t_2", s("seconds_2", ratio * s.L / 1000 * second / k) / minute)
    else:
        s("t_2", s.t_1 * second / first)


@working(easy=lambda s: [1, 1, 4 / (3.14 * s.D**2)])
def constant_head_test(s):
    head, length = (s.L, s.h) if s.thinks("ratio upside down") else (s.h, s.L)
    gradient, flow, area = s("i", head / length), s("q", s.Q / s.t), s("A", s.circle(s.D))
    route = s.by("q/(i A)", "Q L/(A h t)", "velocity")
    if route == "q/(i A)":
        s("k", flow / (gradient * area))
    elif route == "velocity":
        s("k", s("v", flow / area) / gradient)
    else:
        s("k", s.Q * length / (area * head * s.t))
