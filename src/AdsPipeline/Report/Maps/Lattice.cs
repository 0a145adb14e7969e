using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Report.Maps;

/// <summary>Longitude and latitude at the centres of a coarse grid. The page interpolates, and so needs no projection code.</summary>
internal sealed record Lattice(Grid Grid, double[] Longitudes, double[] Latitudes)
{
    private const int Side = 32;

    /// <summary>So that a small frame's surroundings have degrees too.</summary>
    private const double LeastWidthM = 300_000;

    /// <summary>Null if part of the extent has no place on the earth.</summary>
    public static Lattice? Over(Envelope extent, Crs crs)
    {
        var step = Math.Max(extent.MaxExtent, LeastWidthM) / (Side - 1);
        var grid = new Grid(extent.Centre.X - (step * Side / 2), extent.Centre.Y + (step * Side / 2), step, Side, Side);
        double[] x = [.. Enumerable.Range(0, Side * Side).Select(point => grid.CentreX(point % Side))];
        double[] y = [.. Enumerable.Range(0, Side * Side).Select(point => grid.CentreY(point / Side))];
        if (!Reprojection.Between(crs, Crs.Wgs84).Apply(x, y))
        {
            return null;
        }

        // Longitudes run on past 180 degrees, so that the page can interpolate across the Aleutians.
        var middle = x[(x.Length + Side) / 2];
        var longitudes = Array.ConvertAll(x, east => Math.Round(middle + Math.IEEERemainder(east - middle, 360), 8));
        return new(grid, longitudes, Array.ConvertAll(y, north => Math.Round(north, 8)));
    }
}
