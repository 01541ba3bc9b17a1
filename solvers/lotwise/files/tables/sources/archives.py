"""What xlsx and ods files have in common: both are zip archives."""

import zipfile

from lotwise.model import InputError
from lotwise.model.wording import figure

MOST_UNPACKED_BYTES = 512 * 1024 * 1024


def check_unpacked_size(archive: zipfile.ZipFile) -> None:
    if (size := sum(entry.file_size for entry in archive.infolist())) > MOST_UNPACKED_BYTES:
        raise InputError(
            f"The workbook unpacks to {figure(size / 2**20, ',.0f')} MB; "
            f"the limit is {MOST_UNPACKED_BYTES // 2**20} MB. Save the sheet that you need as CSV."
        )
