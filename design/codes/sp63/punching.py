"""Punching by SP 63.13330.2018, 8.1.46 to 8.1.52."""

import math

from plita.design.codes.common.punching import RussianPunching
from plita.messages import Message


class Punching(RussianPunching):
    clause, steep_clause, stirrups_clause = "8.1.49", Message("SNiP 3.42"), "8.1.48"
    stirrup_stress, least_share = math.inf, 0.25 / 0.8
