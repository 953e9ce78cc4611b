"""Read a table from a file as people really save it.

`reader.py` holds `read_table`, and takes a file through the other modules in this order.

1. From bytes to rows.
   `formats` refuses grids and the like. `workbook` gives a sheet's rows. Text goes through
   `decoding` (the encoding), `signs` (comments with %, ! or //), `separators` (which one) and
   `splitting` (the cells of each line).
2. From the first rows to a `layout`: the names, the width, and where the data start.
   `geoeas` knows GSLIB's. For any other, `head` measures the first rows and `header` chooses
   among them, with `comments` (names after a #), `row_names` (R's) and `units` (a second row).
   `rivals` questions the choice.
3. From the other rows to pieces of columns, a block at a time, in `body`.
   `plain` hands a clean block to pandas. `sifting` takes any other row by row, and `positions`
   cuts aligned text that has gaps. `pieces` turns a block's cells into numbers or text.
4. From the pieces to the table, in `assembly`.
   `columns` joins them, and `marks` settles the decimal mark. `doubts` gives the warnings, with
   `codes` (such as −999) and `labels` (such as 007).

All along, `cells` says what one cell may mean, and `names` what a row of names looks like.
"""
