"""Giving a new file the permissions of the one that it will replace."""

import contextlib
import ctypes
import os
import shutil
import sys
from pathlib import Path


def copy_permissions(old: Path, new: Path) -> None:
    """Copies owner, access list and mode, as far as the drive and the user's rights allow. Never fails."""
    for copy in (_copy_owner, _copy_access_list, shutil.copymode):
        with contextlib.suppress(OSError):
            copy(old, new)


def _copy_owner(old: Path, new: Path) -> None:
    if sys.platform != "win32":
        status = old.stat()
        os.chown(new, -1, status.st_gid)  # Any member may set the group, but only root the owner.
        os.chown(new, status.st_uid, -1)


if sys.platform == "win32":

    def _copy_access_list(old: Path, new: Path) -> None:
        a_file, access_list, protected_bit, protected, inheriting = 1, 4, 0x1000, 0x8000_0000, 0x2000_0000
        security, at = ctypes.WinDLL("advapi32"), ctypes.byref
        entries, descriptor = ctypes.c_void_p(), ctypes.c_void_p()
        if security.GetNamedSecurityInfoW(str(old), a_file, access_list, None, None, at(entries), None, at(descriptor)):
            return
        control, revision = ctypes.c_uint16(), ctypes.c_uint32()
        if entries and security.GetSecurityDescriptorControl(descriptor, at(control), at(revision)):
            parts = ctypes.c_uint32(access_list | (protected if control.value & protected_bit else inheriting))
            security.SetNamedSecurityInfoW(str(new), a_file, parts, None, None, entries, None)
        ctypes.WinDLL("kernel32").LocalFree(descriptor)

elif sys.platform == "darwin":

    def _copy_access_list(old: Path, new: Path) -> None:
        only_the_access_list = 1  # COPYFILE_ACL
        ctypes.CDLL(None).copyfile(bytes(old), bytes(new), None, only_the_access_list)

else:

    def _copy_access_list(old: Path, new: Path) -> None:
        attribute = "system.posix_acl_access"
        if attribute in os.listxattr(old):
            os.setxattr(new, attribute, os.getxattr(old, attribute))
        else:
            os.removexattr(new, attribute)  # What the folder hands down to new files.
