using AdsPipeline.Geo.Crowns;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;

namespace AdsPipeline.Tests.Geo.Crowns;

/// <summary>An image in memory.</summary>
internal sealed class Picture : IRgbImage
{
    private readonly Rgb[] pixels;

    public Picture(int columns, int rows, Func<int, int, Rgb> colourAt)
    {
        (Columns, Rows) = (columns, rows);
        pixels = [.. Enumerable.Range(0, columns * rows).Select(i => colourAt(i % columns, i / columns))];
    }

    public int Columns { get; }

    public int Rows { get; }

    public long PixelsRead { get; private set; }

    public Rgb this[int column, int row] => pixels[(row * Columns) + column];

    public static Picture Load(string path)
    {
        using var reader = RasterReader.Open(path);
        var (red, green, blue, columns) = (reader.Read<float>(1), reader.Read<float>(2), reader.Read<float>(3), reader.Columns);
        return new Picture(columns, reader.Rows, (x, y) =>
            new Rgb(red[(y * columns) + x], green[(y * columns) + x], blue[(y * columns) + x]));
    }

    public Picture Recoloured(Func<Rgb, Rgb> change) => new(Columns, Rows, (x, y) => change(this[x, y]));

    public Picture Mirrored() => new(Columns, Rows, (x, y) => this[Columns - 1 - x, y]);

    public Picture Coarsened(int factor) => new(Columns / factor, Rows / factor, (x, y) =>
        Enumerable.Range(0, factor * factor).Select(i => this[(x * factor) + (i % factor), (y * factor) + (i / factor)])
            .Aggregate((sum, colour) => sum + colour) * (1f / (factor * factor)));

    public List<Crown> Crowns(double pixelM = 0.1, CrownThresholds thresholds = null) =>
        [.. new CrownDetector(this, pixelM, thresholds ?? new()).Strips().SelectMany(strip => strip.Crowns)];

    public void Read(CellWindow window, Span<ushort> red, Span<ushort> green, Span<ushort> blue)
    {
        PixelsRead += window.Count;
        for (var i = 0; i < window.Count; i++)
        {
            var colour = this[window.Column + (i % window.Columns), window.Row + (i / window.Columns)];
            (red[i], green[i], blue[i]) = (Whole(colour.Red), Whole(colour.Green), Whole(colour.Blue));
        }
    }

    public string Save(string path, Grid grid, Crs crs, double? noData = null)
    {
        using var writer = new GeoTiffWriter<ushort>(path, grid, crs, [new("red"), new("green"), new("blue")], noData);
        ushort[][] bands = [new ushort[pixels.Length], new ushort[pixels.Length], new ushort[pixels.Length]];
        Read(grid.All, bands[0], bands[1], bands[2]);
        foreach (var (index, band) in bands.Index())
        {
            writer.Write(grid.All, band, index + 1);
        }

        writer.Complete();
        return path;
    }

    private static ushort Whole(float value) => (ushort)Math.Clamp(value + 0.5f, 0, ushort.MaxValue);
}
