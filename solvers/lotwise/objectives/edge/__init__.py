"""Satisfaction from plain solves along the lower edge of the band, which keeps independent items apart."""
