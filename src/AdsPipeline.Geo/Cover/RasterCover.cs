using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace AdsPipeline.Geo.Cover;

/// <summary>
/// Forest is where the land-cover pixel under a cell's centre has one of the classes. GDAL projects a lattice of cells exactly,
/// and those between are interpolated. Over 1 km that errs by about 2 cm on the ground, however coarse the source is.
/// </summary>
internal sealed class RasterCover : ICoverSource
{
    private const double LatticeMetres = 1000;
    private const int MaxSourcePixels = 16 << 20;

    private readonly RasterReader raster;
    private readonly Crs source, target;
    private readonly AffineTransformation mapToPixel;
    private readonly byte[] isClass = new byte[ushort.MaxValue + 1];
    private readonly byte[] isForest;
    private readonly BandFacts band;
    private readonly double? noData;
    private readonly bool holdsCodes;
    private ushort[] pixels = [];

    public RasterCover(RasterReader raster, Crs source, Crs target, IEnumerable<int> classes, int band = 1)
    {
        (this.raster, this.source, this.target) = (raster, source, target);
        this.band = raster.Describe(band);
        noData = raster.NoData(band);
        holdsCodes = !this.band.IsScaled && raster.CellTypeOf(band) is CellType.Byte or CellType.UInt16;
        mapToPixel = raster.PixelToMap?.GetInverse() ?? throw new InputException($"{raster.Name}: is not georeferenced. Give a GeoTIFF.");
        foreach (var code in classes.Where(code => !holdsCodes || code != noData))
        {
            isClass[code] = 1;
        }

        // Other rasters are judged as they are read, and their pixels held as 0 or 1.
        isForest = holdsCodes ? isClass : [0, 1];
    }

    public void Fill(Grid block, Span<byte> mask)
    {
        mask[..block.All.Count].Clear();
        Fill(block, block.All, mask);
    }

    public void Dispose() => raster.Dispose();

    private void Fill(Grid block, CellWindow part, Span<byte> mask)
    {
        var step = Math.Clamp((int)(LatticeMetres / block.CellSize), 1, Math.Max(part.Columns, part.Rows));
        var across = ((part.Columns - 1) / step) + 2;
        var (x, y) = Lattice(block.Part(part), step, across);
        var window = SourceWindow(x, y);
        if (window.IsEmpty)
        {
            return;
        }

        if ((long)window.Columns * window.Rows > MaxSourcePixels && part.Count > 1)
        {
            foreach (var quarter in part.Blocks((Math.Max(part.Columns, part.Rows) + 1) / 2))
            {
                Fill(block, quarter, mask);
            }

            return;
        }

        ReadPixels(window);

        // A square at a time, because the source may be turned, and a long row would cross more of it than the cache holds.
        foreach (var square in part.Blocks(step))
        {
            var node = ((square.Row - part.Row) / step * across) + ((square.Column - part.Column) / step);
            for (var row = 0; row < square.Rows; row++)
            {
                var down = (double)row / step;
                double x0 = double.Lerp(x[node], x[node + across], down), x1 = double.Lerp(x[node + 1], x[node + 1 + across], down);
                double y0 = double.Lerp(y[node], y[node + across], down), y1 = double.Lerp(y[node + 1], y[node + 1 + across], down);
                if (double.IsFinite(x0 + x1))
                {
                    var run = mask.Slice(block.All.IndexOf(square.Column, square.Row + row), square.Columns);
                    Sample(run, window, x0 - window.Column, y0 - window.Row, (x1 - x0) / step, (y1 - y0) / step);
                }
            }
        }
    }

    private void ReadPixels(CellWindow window)
    {
        if (pixels.Length < window.Count)
        {
            pixels = new ushort[window.Count];
        }

        if (holdsCodes)
        {
            raster.Read<ushort>(window, pixels, band.Number);
            return;
        }

        var stored = new double[window.Columns];
        for (var row = 0; row < window.Rows; row++)
        {
            raster.Read<double>(new CellWindow(window.Column, window.Row + row, window.Columns, 1), stored, band.Number);
            for (var column = 0; column < stored.Length; column++)
            {
                var code = Math.Floor(band.ValueOf(stored[column]) + 0.5);
                var isCode = stored[column] != noData && code is >= 0 and <= ushort.MaxValue;
                pixels[(row * window.Columns) + column] = isCode ? isClass[(int)code] : (ushort)0;
            }
        }
    }

    /// <summary>Walks the source in 32.32 fixed point, where a shift finds the pixel.</summary>
    private unsafe void Sample(Span<byte> run, CellWindow window, double x, double y, double dx, double dy)
    {
        const double One = 1L << 32;
        long column = (long)(x * One), row = (long)(y * One), columnStep = (long)(dx * One), rowStep = (long)(dy * One);

        // The walk is straight, so once both its ends are within the window, every step is.
        while (!run.IsEmpty && !Holds(window, column, row))
        {
            run = run[1..];
            column += columnStep;
            row += rowStep;
        }

        while (!run.IsEmpty && !Holds(window, column + ((run.Length - 1) * columnStep), row + ((run.Length - 1) * rowStep)))
        {
            run = run[..^1];
        }

        long columns = window.Columns;
        fixed (ushort* values = pixels)
        fixed (byte* forest = isForest)
        {
            for (var i = 0; i < run.Length; i++, column += columnStep, row += rowStep)
            {
                run[i] = forest[values[((row >> 32) * columns) + (column >> 32)]];
            }
        }
    }

    private static bool Holds(CellWindow window, long column, long row) =>
        (ulong)(column >> 32) < (ulong)window.Columns && (ulong)(row >> 32) < (ulong)window.Rows;

    /// <summary>The source's column and row under every <paramref name="step"/>th cell centre, to just past the far edges.</summary>
    private (double[] X, double[] Y) Lattice(Grid grid, int step, int across)
    {
        var count = across * (((grid.Rows - 1) / step) + 2);
        double[] x = new double[count], y = new double[count];
        for (var i = 0; i < count; i++)
        {
            (x[i], y[i]) = (grid.CentreX(i % across * step), grid.CentreY(i / across * step));
        }

        Reprojection.Between(target, source).Apply(x, y);
        var m = mapToPixel.MatrixEntries;
        for (var i = 0; i < count; i++)
        {
            (x[i], y[i]) = ((m[0] * x[i]) + (m[1] * y[i]) + m[2], (m[3] * x[i]) + (m[4] * y[i]) + m[5]);
        }

        return (x, y);
    }

    private CellWindow SourceWindow(double[] x, double[] y)
    {
        var box = new Envelope();
        foreach (var (column, row) in x.Zip(y).Where(node => double.IsFinite(node.First)))
        {
            box.ExpandToInclude(column, -row);
        }

        return new Grid(0, 0, 1, raster.Columns, raster.Rows).WindowOf(box);
    }
}
