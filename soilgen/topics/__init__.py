"""All of the soil mechanics, one folder a topic. The catalogue finds each by looking here.

A topic has such of these as it needs: `relations`, `premises`, `figures` and `laboratory`, each a
file or a folder of files; and `soils.toml`. It may import the topics that it builds on. Equations
are sympy, declared with evaluation off so that they print as they are written.
"""
