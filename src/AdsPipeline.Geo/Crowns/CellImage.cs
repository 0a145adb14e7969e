using System.Numerics;
using AdsPipeline.Geo.Grids;

namespace AdsPipeline.Geo.Crowns;

/// <summary>An image averaged into cells of about 20 cm, the paper's resolution. Finer pixels add twigs and work, but no crowns.</summary>
internal sealed class CellImage
{
    private const double PreferredCellM = 0.2;

    // Whole rows of this many pixels fit GDAL's cache, so that a PNG, a JPEG or a striped TIFF is decoded once.
    private const int PixelsPerPass = 13_000_000;
    private const int CellsPerRead = 1024;

    private readonly IRgbImage image;
    private readonly int pixelsPerCell;
    private ushort[] red = [], green = [], blue = [];

    public CellImage(IRgbImage image, double pixelM)
    {
        this.image = image;
        pixelsPerCell = Math.Max(1, (int)Math.Round(PreferredCellM / pixelM));
        CellM = pixelM * pixelsPerCell;
        All = new CellWindow(0, 0, ((image.Columns - 1) / pixelsPerCell) + 1, ((image.Rows - 1) / pixelsPerCell) + 1);
    }

    public double CellM { get; }

    public CellWindow All { get; }

    public CellWindow PixelsOf(CellWindow cells) =>
        new CellWindow(cells.Column * pixelsPerCell, cells.Row * pixelsPerCell, cells.Columns * pixelsPerCell, cells.Rows * pixelsPerCell)
            .Intersect(new CellWindow(0, 0, image.Columns, image.Rows));

    /// <summary>Moves the block to the window, reading only the rows that it lacks.</summary>
    public void Read(CellWindow window, CellBlock block)
    {
        var missing = block.MoveTo(window);
        // Passes end on powers of two, as a TIFF's tiles do.
        var rowsPerPass = 1 << BitOperations.Log2((uint)Math.Clamp(PixelsPerPass / image.Columns / pixelsPerCell, 1, 512));
        for (var row = missing.Row - (missing.Row % rowsPerPass); row < missing.EndRow; row += rowsPerPass)
        {
            for (var column = missing.Column; column < missing.EndColumn; column += CellsPerRead)
            {
                if (missing.Intersect(new CellWindow(column, row, CellsPerRead, rowsPerPass)) is { IsEmpty: false } part)
                {
                    ReadPart(part, block);
                }
            }
        }
    }

    private void ReadPart(CellWindow cells, CellBlock block)
    {
        var pixels = PixelsOf(cells);
        if (red.Length < pixels.Count)
        {
            (red, green, blue) = (new ushort[pixels.Count], new ushort[pixels.Count], new ushort[pixels.Count]);
        }

        image.Read(pixels, red, green, blue);
        for (var row = 0; row < cells.Rows; row++)
        {
            var target = block.From(cells.Column, cells.Row + row);
            if (pixelsPerCell == 1)
            {
                Interleave(row * cells.Columns, cells.Columns, target);
                continue;
            }

            for (var column = 0; column < cells.Columns; column++)
            {
                Average(column * pixelsPerCell, row * pixelsPerCell, pixels, target.Slice(3 * column, 3));
            }
        }
    }

    private void Interleave(int first, int count, Span<ushort> target)
    {
        ReadOnlySpan<ushort> reds = red.AsSpan(first, count), greens = green.AsSpan(first, count), blues = blue.AsSpan(first, count);
        for (var i = 0; i < count; i++)
        {
            (target[3 * i], target[(3 * i) + 1], target[(3 * i) + 2]) = (reds[i], greens[i], blues[i]);
        }
    }

    private void Average(int left, int top, CellWindow pixels, Span<ushort> cell)
    {
        int width = Math.Min(pixelsPerCell, pixels.Columns - left), bottom = Math.Min(top + pixelsPerCell, pixels.Rows);
        int reds = 0, greens = 0, blues = 0, withData = 0;
        for (var row = top; row < bottom; row++)
        {
            var first = (row * pixels.Columns) + left;
            for (var i = first; i < first + width; i++)
            {
                (reds, greens, blues) = (reds + red[i], greens + green[i], blues + blue[i]);
                withData += (red[i] | green[i] | blue[i]) == 0 ? 0 : 1;
            }
        }

        static ushort Mean(int sum, int count) => (ushort)((sum + (count / 2)) / Math.Max(1, count));
        (cell[0], cell[1], cell[2]) = (Mean(reds, withData), Mean(greens, withData), Mean(blues, withData));
    }
}
