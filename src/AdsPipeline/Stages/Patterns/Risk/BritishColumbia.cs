using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.Patterns.Risk;

/// <summary>A rough outline of the province, good to about 50 km in the mountains, to decide whether its location factor applies.</summary>
internal static class BritishColumbia
{
    private static readonly Coordinate[] Outline =
    [
        new(-139.1, 60), new(-120, 60), new(-120, 53.8), new(-118.4, 52.8), new(-116.3, 51.5), new(-114.7, 50.3), new(-114.05, 49),
        new(-123.05, 49), new(-123.2, 48.25), new(-124.8, 48.5), new(-134, 52), new(-133.5, 54.5), new(-130.6, 54.7), new(-130, 56),
        new(-131.8, 56.6), new(-135.4, 59.8), new(-137.5, 58.9), new(-139.1, 60),
    ];

    public static bool Holds(double longitude, double latitude) => PointLocation.IsInRing(new Coordinate(longitude, latitude), Outline);
}
