import pytest

from lotwise.files.tables.sources.number_formats import format_shown, number_format


@pytest.mark.parametrize(
    ("code", "number", "text"),
    [('0 "days"', 14, "14 days"), (r'0.0\ "wks"', 1.5, "1.5 wks"), ('0" working days"', 10, "10 working days"),
     ('0 "Tage"', 3, "3 Tage"), (r"0\ \d\a\y\s", 2, "2 days"), ('General" weeks"', 2, "2 weeks"),
     ('0 "days"', 1.125, "1.1250 days"), ('#,##0 "days"_);[Red](0)', 1200, "1200 days"),
     ('[=1]0 "day";0 "days"', 5, "5 days"), ('"Week "0', 3, "Week 3"), ('"$"0.00"/month"', 0.5, "$0.5/month"),
     ('0% "p.a."', 0.25, "25% p.a."), ('0% "a month"', 0.02, "2% a month"), ('0% "off"', 0.07, "7%"),
     ("Percent", 0.12345, "12.3450%"), (r"000\-000", 1042, "001-042"), ("000", 2.5, None),
     ('0 "kg"', 5, None), ('0 "pcs"', 5, None), ('0 "kg/week"', 5, None), ('0 "units per day"', 5, None),
     ('yyyy" year"', 46027, None), ('[h] "days"', 2, None), ("General", 1, None), ("@", 1, None), ('"', 1, None)],
)  # fmt: skip
def test_a_format_makes_text_only_where_it_changes_the_meaning(code, number, text):
    assert number_format(code).text(number) == text


@pytest.mark.parametrize(
    ("code", "money"),
    [("$#,##0.00", True), (r"#,##0.00\ [$€-407]", True), ('0.00 "zł"', True), ("[$XOF] 0", True),
     ('_("£"* #,##0_);_("£"* (#,##0)', True), ("Euro Currency", True), ("[$-409]0.00", False),
     (r"_-* #,##0\ _€_-", False), ("_(* #,##0.00_)", False), ('0 "ft"', False), ("[$-409]d-mmm", False)],
)  # fmt: skip
def test_money_needs_a_currency_that_is_shown(code, money):
    assert number_format(code).money is money


@pytest.mark.parametrize(
    ("number", "shown", "text"),
    [(1.25, "1,3 Wochen", "1.25 Wochen"), (-2, "-2 days", "-2 days"), (0.25, "25 % p.a.", "25% p.a."),
     (417, "00417", "00417"), (2.5, "003", None), (5, "5 kg", None), (0, "-", None)],
)  # fmt: skip
def test_a_format_is_told_from_what_is_shown(number, shown, text):
    assert format_shown(number, shown, percent="%" in shown).text(number) == text
