"""Figures as SVG, drawn from a problem's own numbers, in black and white.

An SVG here has no ids, styles or links, so it can stand inline beside others, in HTML or in Typst.
A question's sketch is handed the givens alone, so it cannot give an answer away.
"""
