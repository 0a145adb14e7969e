using AdsPipeline.Engine.Tabular;
using AdsPipeline.Geo.Crowns;
using AdsPipeline.Geo.Gdal;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.FollowUp.Crowns;

/// <summary>Writes crowns as CSV and as a GeoPackage, one by one as they are found.</summary>
internal static class CrownFiles
{
    private static readonly (VectorField Field, Func<Crown, object?> Value)[] Measures =
    [
        (new("xmin", typeof(int)), crown => crown.Box.Column),
        (new("ymin", typeof(int)), crown => crown.Box.Row),
        (new("xmax", typeof(int)), crown => crown.Box.EndColumn),
        (new("ymax", typeof(int)), crown => crown.Box.EndRow),
        (new("class", typeof(string)), crown => crown.ClassName),
        Rounded("area_m2", 2, crown => crown.Shape.AreaM2),
        Rounded("roundness", 3, crown => crown.Shape.Roundness),
        Rounded("elliptic_fit", 3, crown => crown.Shape.EllipticFit),
        Rounded("length_to_width", 3, crown => crown.Shape.LengthToWidth),
        Rounded("red_mean", 1, crown => crown.Colour.Red),
        Rounded("green_mean", 1, crown => crown.Colour.Green),
        Rounded("blue_mean", 1, crown => crown.Colour.Blue),
        Rounded("red_ratio", 4, crown => crown.Colour.RedRatio),
        Rounded("evidence", 3, crown => crown.Evidence),
    ];

    public static void Write(AerialImage image, IEnumerable<(int Id, Crown Crown)> crowns, TextWriter csv, string? geoPackage)
    {
        VectorField[] place = image.PixelToMap is null ? [] : [new("x", typeof(double)), new("y", typeof(double))];
        VectorField[] fields = [.. Measures.Select(measure => measure.Field), new("crown_id", typeof(int)), .. place];
        var decimals = image.Crs is { IsGeographic: true } ? 9 : 3;
        csv.Write($"{string.Join(',', fields.Select(field => field.Name))}\n");

        // One pass feeds both files, and no value is a user's text, so none needs quoting.
        object?[] WriteLine(int id, Crown crown)
        {
            object[] xy = image.PixelToMap?.Transform(crown.Centre, new Coordinate()) is { } centre
                ? [Math.Round(centre.X, decimals), Math.Round(centre.Y, decimals)]
                : [];
            object?[] values = [.. Measures.Select(measure => measure.Value(crown)), id, .. xy];
            csv.Write($"{string.Join(',', values.Select(ValueText.Exact))}\n");
            return values;
        }

        if (geoPackage is null)
        {
            foreach (var (id, crown) in crowns)
            {
                WriteLine(id, crown);
            }

            return;
        }

        using var writer = new VectorWriter(geoPackage);
        var features = crowns.Select(found =>
            ((Geometry?)image.PixelToMap!.Transform(found.Crown.Outline()), WriteLine(found.Id, found.Crown)));
        writer.WriteLayer("crowns", image.Crs, OgcGeometryType.Polygon, fields, features);
        writer.Complete();
    }

    private static (VectorField, Func<Crown, object?>) Rounded(string name, int decimals, Func<Crown, double?> value) =>
        (new(name, typeof(double)), crown => value(crown) is { } known ? Math.Round(known, decimals) : null);
}
