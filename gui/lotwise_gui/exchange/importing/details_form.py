"""Says which detail of the items each column holds, whatever its heading."""

from functools import partial

from PySide6.QtWidgets import QComboBox, QWidget

from lotwise.files.tables.choices import Detail
from lotwise.files.tables.contents import Content
from lotwise.files.tables.reading import Reading
from lotwise.files.tables.vocabulary import ALL_FIELDS, field_name
from lotwise_gui.exchange.importing.chosen import Chosen
from lotwise_gui.exchange.importing.controls import combo_box, fill, form_layout
from lotwise_gui.widgets.controls import column
from lotwise_gui.widgets.plain_text import ElidedLabel, label

_MOST_COLUMNS = 100
_FIELDS = {"": "Not used"} | {field: field_name(field).capitalize() for field in ALL_FIELDS}


class DetailsForm(QWidget):
    def __init__(self, chosen: Chosen) -> None:
        super().__init__()
        self._chosen, self._form = chosen, form_layout()
        self._reading: Reading | None = None
        self._titles: dict[int, str] = {}
        self.boxes: dict[int, QComboBox] = {}
        column(label("What the other columns hold"), self._form, on=self, margins=(0, 4, 0, 4))

    def display(self, reading: Reading | None) -> bool:
        """Shows the reading's columns, and returns whether there is one to ask about."""
        self._reading = reading
        headings, layout = (reading.headings, reading.layout) if reading else (None, None)
        held = {position: field for field, position in layout.fields.items()} if layout else {}
        taken = layout.used - held.keys() if layout else set()
        contents = headings.contents if headings else ()
        free = [at for at, content in enumerate(contents) if content is not Content.NOTHING and at not in taken]
        titles = {position: headings.label(position) for position in free[:_MOST_COLUMNS]} if headings else {}
        if titles != self._titles:
            self._titles, self.boxes = titles, {position: combo_box() for position in titles}
            while self._form.rowCount():
                self._form.removeRow(0)
            for position, box in self.boxes.items():
                box.setAccessibleName(titles[position])
                box.activated.connect(partial(self._picked, position))
                title = ElidedLabel(titles[position], "muted")
                title.setFixedWidth(8 * self.fontMetrics().height() - 10)
                self._form.addRow(title, box)
        for position, box in self.boxes.items():
            fill(box, _FIELDS, held.get(position, ""))
        return bool(titles)

    def _picked(self, position: int, index: int) -> None:
        reading, field = self._reading, self.boxes[position].itemData(index)
        self._chosen.keep(reading, "layout", "item", "details")
        before = reading.layout.fields if reading and reading.layout else {}
        details = {each.field: each.column for each in self._chosen.choices.details}
        details |= {name: None for name, held_in in before.items() if held_in == position}
        details |= {field: position} if field else {}
        self._chosen.choose(details=tuple(Detail(field=name, column=held_in) for name, held_in in details.items()))
