using AdsPipeline.Bench.Synthetic;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using NetTopologySuite.Geometries;
using NetTopologySuite.Triangulate;

namespace AdsPipeline.Bench.Sample;

/// <summary>The sample's invented counties, each the ground nearest to its seat. Together they cover the landscape.</summary>
internal static class SampleCounties
{
    // In kilometres from the landscape's south-western corner.
    private static readonly (string Name, double East, double North)[] Seats =
    [
        ("Alder", 13, 49),
        ("Bristlecone", 39, 53),
        ("Columbine", 61, 44),
        ("Juniper", 15, 17),
        ("Larkspur", 37, 25),
        ("Sagebrush", 59, 12),
    ];

    public static void Write(string folder)
    {
        var extent = SampleLandscape.Extent;
        var seats = Seats.ToDictionary(
            seat => new Coordinate(extent.MinX + (1000 * seat.East), extent.MinY + (1000 * seat.North)), seat => seat.Name);
        var voronoi = new VoronoiDiagramBuilder { ClipEnvelope = extent };
        voronoi.SetSites(seats.Keys);
        var counties =
            from cell in voronoi.GetDiagram(Wkb.Factory).Geometries
            let name = seats[(Coordinate)cell.UserData]
            orderby name
            select ((Geometry?)cell.Intersection(Wkb.Factory.ToGeometry(extent)), (object?[])[name]);

        VectorField[] fields = [new("name", typeof(string))];
        SurveyFiles.Plain(Path.Combine(folder, "counties.gpkg"), writer => writer.WriteLayer(
            "synthetic_counties", SampleLandscape.Crs, OgcGeometryType.Polygon, fields, counties, "SPATIAL_INDEX=NO"));
    }
}
