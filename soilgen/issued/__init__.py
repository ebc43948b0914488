"""An exam as its key records it, read back without the bank.

Papers, worked solutions, marks and feedback are all made from this, so they agree with each other
and with what was handed out, whatever has changed in the bank since.
"""
