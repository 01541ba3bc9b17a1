from lotwise.files.tables import cell_codes, dates
from lotwise.files.tables.sheet import Sheet
from tests.support.tables import demand


def test_a_column_of_receipts_keeps_its_values_blanks_and_repeated_headings(monkeypatch):
    monkeypatch.setattr(cell_codes, "MOST_WORTH_SHARING", 100)
    rows = [["Receipt", "Item"], *([f"R{number}", f"Item {number % 3}"] for number in range(3000))]
    rows[1200], rows[1800], rows[2400], rows[2900] = rows[0], ["", "Item 0"], [" ", "Item 0"], ["R2000", "Item 0"]
    sheet = Sheet.from_rows("Till", rows)
    assert [[sheet.text(row, column) for column in (0, 1)] for row in range(3001)] == [
        [cell.strip() for cell in row] for row in rows
    ]
    assert sheet.grid[1200].tolist() == sheet.grid[0].tolist()
    assert len(sheet.distinct(sheet.grid[:, 1])) == 4
    assert sheet.grid[2900, 0] != sheet.grid[2001, 0]


def test_a_till_logs_times_are_summed_by_day_however_many_there_are(monkeypatch):
    monkeypatch.setattr(dates, "_TIMES_AT_ONCE", 700)
    sales = [
        f"2026-01-0{5 + n % 3} {n // 60 % 12 + 1}:{n % 60:02}:{n // 720:02} PM,Milk,{1 + n % 3}" for n in range(1500)
    ]
    assert demand("\n".join(["Date,Item,Quantity", *sales])) == {"Milk": [500, 1000, 1500]}
