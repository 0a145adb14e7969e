using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace AdsPipeline.Geo.Crowns;

/// <summary>An image file whose first three bands are red, green and blue, and its place on the ground if it has one.</summary>
internal sealed class AerialImage : IRgbImage, IDisposable
{
    private const int WidestPixels = 300_000;
    private const double EarthRadiusM = 6_371_000;

    private readonly RasterReader reader;
    private readonly double? noData;
    private ushort[] fourth = [];

    private AerialImage(RasterReader reader, Crs? crs) => (this.reader, Crs, noData) = (reader, crs ?? reader.Crs, reader.NoData());

    public string Name => reader.Name;

    public int Columns => reader.Columns;

    public int Rows => reader.Rows;

    public Crs? Crs { get; }

    public AffineTransformation? PixelToMap => reader.PixelToMap;

    public Envelope Extent => reader.Extent;

    /// <param name="crs">Overrides the file's own system.</param>
    public static AerialImage Open(string path, Crs? crs = null, string? name = null)
    {
        var reader = RasterReader.Open(path, name);
        var fault = reader.Bands < 3
            ? $"has {reader.Bands} band(s), but crowns need red, green and blue. Expand a palette with `gdal_translate -expand rgb`."
            : reader.CellType is not (CellType.Byte or CellType.UInt16 or CellType.Int16)
            ? $"holds {reader.CellType} values, but crowns need 8 or 16 bits. Convert it with `gdal_translate -ot Byte -scale`."
            : reader.Columns > WidestPixels
            ? $"is {reader.Columns:N0} pixels wide; the limit is {WidestPixels:N0}. Split it with `gdal_translate -srcwin`."
            : null;
        if (fault is not null)
        {
            reader.Dispose();
            throw new InputException($"{reader.Name}: {fault}");
        }

        return new AerialImage(reader, crs);
    }

    /// <summary>The central pixel's sides on the ground; null without georeferencing. Units without a system count as metres.</summary>
    public (double Across, double Down)? PixelSidesM()
    {
        var centre = new Coordinate(Columns / 2.0, Rows / 2.0);
        return PixelToMap is null ? null : (Distance(centre, new(centre.X + 1, centre.Y)), Distance(centre, new(centre.X, centre.Y + 1)));
    }

    /// <summary>The side of a pixel, which must be nearly square; null without georeferencing.</summary>
    public double? MeasurePixelM()
    {
        if (PixelSidesM() is not var (across, down))
        {
            return null;
        }

        if (!(Math.Max(across, down) < 1.1 * Math.Min(across, down)))
        {
            throw new InputException(
                $"{Name}: its pixels are {across:G3} x {down:G3} m on the ground, but crowns need square ones. "
                + "Check its coordinate system, or project it with `gdalwarp -t_srs`.");
        }

        // A map's own figure is kept where it is true to scale, so that a GeoTIFF gives what its PNG gives.
        var onMap = Math.Sqrt(Math.Abs(PixelToMap!.Determinant));
        var onGround = Math.Sqrt(across * down);
        return Math.Round(Math.Abs((onMap / onGround) - 1) < 0.02 ? onMap : onGround, 6);
    }

    /// <summary>The image's own system if its units are true metres, else the UTM zone of its centre.</summary>
    public Crs? MetricCrs()
    {
        if (Crs is null || PixelToMap is null || Math.Abs(MeasurePixelM()!.Value - Math.Sqrt(Math.Abs(PixelToMap.Determinant))) < 1e-6)
        {
            return Crs;
        }

        var (longitude, latitude) = Reprojection.Between(Crs, Crs.Wgs84).Apply(Extent.Centre.X, Extent.Centre.Y);
        return Crs.Parse($"EPSG:{(latitude >= 0 ? 32601 : 32701) + ((int)((longitude + 180) / 6) % 60)}");
    }

    public void Read(CellWindow window, Span<ushort> red, Span<ushort> green, Span<ushort> blue)
    {
        reader.Read(window, red, 1);
        reader.Read(window, green, 2);
        reader.Read(window, blue, 3);
        // A fourth band is transparency or near infrared, and either is 0 only where there is no picture.
        var hasFourth = reader.Bands > 3;
        if (hasFourth)
        {
            fourth = fourth.Length < window.Count ? new ushort[window.Count] : fourth;
            reader.Read<ushort>(window, fourth, 4);
        }

        // One saturated band is not a gap, although 255 is often the no-data value.
        for (var i = 0; (hasFourth || noData > 0) && i < window.Count; i++)
        {
            if ((hasFourth && fourth[i] == 0) || (red[i] == noData && green[i] == noData && blue[i] == noData))
            {
                red[i] = green[i] = blue[i] = 0;
            }
        }
    }

    public void Dispose() => reader.Dispose();

    private double Distance(Coordinate fromPixel, Coordinate toPixel)
    {
        Coordinate from = PixelToMap!.Transform(fromPixel, new Coordinate()), to = PixelToMap.Transform(toPixel, new Coordinate());
        if (Crs is null)
        {
            return from.Distance(to);
        }

        var toDegrees = Reprojection.Between(Crs, Crs.Wgs84);
        var (start, end) = (toDegrees.Apply(from.X, from.Y), toDegrees.Apply(to.X, to.Y));
        return EarthRadiusM * double.DegreesToRadians(double.Hypot((end.X - start.X) * double.CosPi(start.Y / 180), end.Y - start.Y));
    }
}
