"""The workbook of `toltables export xlsx`, whose formulas sum the stored patches.

Its functions are those of both Excel 2010 and LibreOffice. XlsxWriter cannot calculate, so beside each set of
formulas stands the Python that gives the values they open with.
"""
