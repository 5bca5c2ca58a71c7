"""What a frozen program needs that no import statement names: the packed data, the templates and the commands."""

from PyInstaller.utils.hooks import collect_data_files, collect_submodules

datas = collect_data_files("toltables")
hiddenimports = collect_submodules("toltables")
