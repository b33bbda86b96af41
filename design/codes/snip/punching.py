"""Punching by SNiP 2.03.01-84*, 3.42."""

from plita.design.codes.common.punching import RussianPunching
from plita.design.materials import MPA
from plita.messages import Message


class Punching(RussianPunching):
    clause, steep_clause, stirrups_clause = Message("3.42, with SP 63 8.1.49"), "3.42", "3.42"
    stirrup_stress, least_share = 175 * MPA, 0.5
