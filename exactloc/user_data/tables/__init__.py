"""Points from rows and columns: delimited text, workbooks, records and data frames."""
