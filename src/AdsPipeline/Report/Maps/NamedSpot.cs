using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Stages.Patterns.HotSpots;

namespace AdsPipeline.Report.Maps;

/// <summary>One of the significant hot spots that the page names.</summary>
/// <param name="X">With <paramref name="Y"/>, a point inside it in the project's CRS.</param>
/// <param name="Place">That point's latitude and longitude, as text.</param>
internal sealed record NamedSpot(
    int Year, string Agent, int HotspotId, double AreaHa, double PeakDensity, double X, double Y, string Place, double PValue)
{
    private const double SignificanceLevel = 0.05;

    private const int PerAgent = 5;

    /// <summary>Each agent's largest first.</summary>
    /// <param name="year">A unit of the hot-spot stage.</param>
    public static List<HotSpot> Significant(UnitResult year)
    {
        var table = TableDefinition.Of<HotSpot>();
        if (year.File(UnitResult.TablePath(table)) is not { } path)
        {
            return [];
        }

        using var database = Database.InMemory();
        return database.Select<HotSpot>($"{table.SelectFrom([path])} WHERE p_value <= {SignificanceLevel} ORDER BY agent, hotspot_id");
    }

    /// <summary>The first few of each agent.</summary>
    public static List<NamedSpot> FirstOf(IEnumerable<HotSpot> spots, Crs crs) =>
        [.. spots.GroupBy(spot => spot.Agent).SelectMany(some => some.Take(PerAgent)).Select(spot => Of(spot, crs))];

    private static NamedSpot Of(HotSpot spot, Crs crs)
    {
        var inside = Wkb.Read(spot.GeomWkb).InteriorPoint;
        var (longitude, latitude) = Reprojection.Between(crs, Crs.Wgs84).Apply(inside.X, inside.Y);
        var place = $"{Math.Abs(latitude):0.000}°{(latitude < 0 ? 'S' : 'N')}, "
            + $"{Math.Abs(longitude):0.000}°{(longitude < 0 ? 'W' : 'E')}";
        return new(spot.Year, spot.Agent, spot.HotspotId, spot.AreaHa, spot.PeakDensity, inside.X, inside.Y, place, spot.PValue);
    }
}
