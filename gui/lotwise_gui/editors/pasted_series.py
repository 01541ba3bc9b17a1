"""Several cells pasted into one box: a row or a column of them is that input's series."""

from lotwise.model import Cell, InputError
from lotwise_gui.background.waiting import wait_for
from lotwise_gui.document import Document
from lotwise_gui.editors.cell_edits import enter_cells
from lotwise_gui.editors.fields import Field
from lotwise_gui.editors.left_out import SEVERAL_ITEMS, past_the_horizon
from lotwise_gui.formatting import counted, sentence
from lotwise_gui.widgets.clipboard import CellBlock, filled_size


def paste_series(document: Document, field: Field, block: CellBlock) -> str:
    """Fills the periods from the first on, and returns a remark if that is not all of them. Raises InputError."""
    scenario, texts = document.scenario, [text for line in block for text in line]
    if not field.by_period:
        raise InputError(f"Nothing was pasted: this box takes one cell, not {counted(len(texts), 'cell')}.")
    if len(block) > 1 and len(texts) > len(block):
        problem = f"this box takes one row or one column, not {counted(len(block), 'row')}"
        raise InputError(f"Nothing was pasted: {problem}. {SEVERAL_ITEMS}")
    cells = {Cell(field.path, period): text for period, text in enumerate(texts[: scenario.horizon])}
    entered = wait_for(lambda: enter_cells(scenario, cells))
    for cell, why in entered.refused.items():
        raise InputError(f"Nothing was pasted. {sentence(scenario.period_name(cell.period or 0))}: {why}")
    document.set_scenario(entered.scenario, "Paste")
    remark = past_the_horizon(scenario, max(filled_size(block)))
    if len(texts) < scenario.horizon:
        remark = f"Pasted into the first {counted(len(texts), scenario.period_unit)}. The others are as they were."
    return f"{remark} {entered.remark}".strip()
