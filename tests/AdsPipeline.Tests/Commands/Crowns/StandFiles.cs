using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Tests.Geo.Crowns;
using AdsPipeline.Tests.Support;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Tests.Commands.Crowns;

/// <summary>The synthetic stand as a GeoTIFF, and its trees in each format that outlines come in.</summary>
internal sealed class StandFiles : IDisposable
{
    public const double West = 420_000, North = 4_400_040, PixelM = 0.2;

    private static readonly Picture Stand = SyntheticStand.Paint();

    public StandFiles() => Stand.Save(Image, new Grid(West, North, PixelM, 360, 360), TestProject.Crs);

    /// <summary>In pixels.</summary>
    public static Envelope[] Boxes { get; } = Array.ConvertAll(SyntheticStand.Trees, tree => new Envelope(
        (tree.X - tree.RadiusM) / PixelM, (tree.X + tree.RadiusM) / PixelM,
        (tree.Y - tree.RadiusM) / PixelM, (tree.Y + tree.RadiusM) / PixelM));

    public TempFolder Folder { get; } = new();

    public string Image => Folder["stand.tif"];

    public string Write(string name, string text)
    {
        File.WriteAllText(Folder[name], text);
        return Folder[name];
    }

    public string Outlines(string format, IEnumerable<Envelope> boxes) => format switch
    {
        "voc" => Write("trees.xml", $"<annotation><filename>stand.png</filename>{string.Concat(boxes.Select(VocObject))}</annotation>"),
        "pixels" => Table(boxes),
        "metres" => Table(boxes.Select(OnMap)),
        "polygons" => Layer(boxes.Select(box => Wkb.Factory.ToGeometry(OnMap(box))), OgcGeometryType.Polygon),
        _ => Layer(boxes.Select(box => Wkb.Factory.CreatePoint(OnMap(box).Centre)), OgcGeometryType.Point),
    };

    public void Dispose() => Folder.Dispose();

    private static Envelope OnMap(Envelope box) =>
        new(West + (PixelM * box.MinX), West + (PixelM * box.MaxX), North - (PixelM * box.MinY), North - (PixelM * box.MaxY));

    private static string VocObject(Envelope box) =>
        $"<object><bndbox><xmin>{box.MinX}</xmin><ymin>{box.MinY}</ymin><xmax>{box.MaxX}</xmax><ymax>{box.MaxY}</ymax></bndbox></object>";

    /// <summary>As pandas writes DeepForest's predictions, with an unnamed index.</summary>
    private string Table(IEnumerable<Envelope> boxes) => Write("trees.csv", string.Join('\n', boxes
        .Select((box, row) => $"{row},{box.MinX:F1},{box.MinY:F1},{box.MaxX:F1},{box.MaxY:F1},Tree,0.5,C:\\flight\\stand.tif")
        .Prepend(",xmin,ymin,xmax,ymax,label,score,image_path")));

    /// <summary>In degrees, which the image is not.</summary>
    private string Layer(IEnumerable<Geometry> shapes, OgcGeometryType type)
    {
        var features = shapes.ToList();
        features.ForEach(shape => Reprojection.Between(TestProject.Crs, Crs.Wgs84).Apply(shape));
        using var writer = new VectorWriter(Folder["trees.gpkg"]);
        writer.WriteLayer("trees", Crs.Wgs84, type, [], features.Select(shape => (shape, Array.Empty<object>())));
        writer.Complete();
        return Folder["trees.gpkg"];
    }
}
