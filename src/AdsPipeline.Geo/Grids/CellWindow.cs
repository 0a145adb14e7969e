namespace AdsPipeline.Geo.Grids;

/// <summary>A rectangle of a grid's cells. Its values are kept row by row from the north.</summary>
internal readonly record struct CellWindow(int Column, int Row, int Columns, int Rows)
{
    public int EndColumn => Column + Columns;

    public int EndRow => Row + Rows;

    public int Count => checked(Columns * Rows);

    public bool IsEmpty => Columns <= 0 || Rows <= 0;

    /// <summary>Where a cell of the grid stands among this window's values.</summary>
    public int IndexOf(int column, int row) => ((row - Row) * Columns) + column - Column;

    public CellWindow Intersect(CellWindow other)
    {
        int column = Math.Max(Column, other.Column), row = Math.Max(Row, other.Row);
        return new(
            column, row, Math.Max(0, Math.Min(EndColumn, other.EndColumn) - column), Math.Max(0, Math.Min(EndRow, other.EndRow) - row));
    }

    /// <summary>Parts of whole rows, from the north.</summary>
    public IEnumerable<CellWindow> Strips(int rows)
    {
        for (var row = Row; row < EndRow; row += rows)
        {
            yield return this with { Row = row, Rows = Math.Min(rows, EndRow - row) };
        }
    }

    /// <summary>Square parts, row by row; those at the east and south edges are smaller.</summary>
    public IEnumerable<CellWindow> Blocks(int size)
    {
        for (var row = Row; row < EndRow; row += size)
        {
            for (var column = Column; column < EndColumn; column += size)
            {
                yield return new(column, row, Math.Min(size, EndColumn - column), Math.Min(size, EndRow - row));
            }
        }
    }
}
