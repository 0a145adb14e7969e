using AdsPipeline.Engine;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using NetTopologySuite.Densify;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Model.Plans;

/// <summary>
/// A plan as files: plan.json for `estimate`, and the lines in flying order for spreadsheets, a GIS, Google Earth and a GPS.
/// </summary>
internal sealed class PlanFiles(FlightPlan plan)
{
    // A line that is straight on the map is a curve in degrees. Points this close keep a GPS within metres of it.
    private const double WaypointMetres = 10_000;

    private static readonly string[] FileNames = [PlanFolder.PlanFile, "lines.csv", "lines.gpkg", "lines.kml", "lines.gpx"];

    private static readonly VectorField[] Fields =
    [
        new("flight_order", typeof(int)), new("transect_id", typeof(int)), new("inclusion_probability", typeof(double)),
        new("weight", typeof(double)), new("kept", typeof(bool)), new("length_km", typeof(double)), new("ferry_km", typeof(double)),
        new("hours", typeof(double)), new("cost", typeof(double)),
        new("start_latitude", typeof(double)), new("start_longitude", typeof(double)),
        new("end_latitude", typeof(double)), new("end_longitude", typeof(double)),
    ];

    private readonly Crs? crs = plan.Data.Frame.CrsWkt is { } wkt ? new Crs(wkt) : null;

    public static IReadOnlyList<string> Columns { get; } = Array.ConvertAll(Fields, column => column.Name);

    public IEnumerable<object?[]> Rows() => plan.Route.Select(Row);

    /// <summary>
    /// Writes the files. A different plan that is already there may have been flown, so it is moved aside and never lost.
    /// </summary>
    /// <returns>The files' names, and where any earlier plan went.</returns>
    public (List<string> Written, string? MovedTo) Write(string folder)
    {
        var drafts = FileNames.ToDictionary(name => name, name => new DraftFile(Path.Combine(folder, name)));
        try
        {
            Directory.CreateDirectory(folder);
            File.WriteAllText(drafts[PlanFolder.PlanFile].Path, Json.Write(plan));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{folder}: the plan cannot be written here: {error.Message} Choose another folder with --to.", error);
        }

        try
        {
            WriteLines(name => drafts[name].Path);
            var movedTo = MoveAside(folder);
            var written = FileNames.Where(name => File.Exists(drafts[name].Path)).ToList();
            written.ForEach(name => drafts[name].Commit());
            return (written, movedTo);
        }
        finally
        {
            drafts.Values.ToList().ForEach(draft => draft.Dispose());
        }
    }

    private string? MoveAside(string folder)
    {
        var stored = Path.Combine(folder, PlanFolder.PlanFile);
        var present = FileNames.Where(name => File.Exists(Path.Combine(folder, name))).ToList();
        if (present.Count == 0 || (File.Exists(stored) && File.ReadAllText(stored) == Json.Write(plan)))
        {
            return null;
        }

        var aside = Enumerable.Range(1, int.MaxValue).Select(number => Path.Combine(folder, $"replaced-{number}"))
            .First(path => !Path.Exists(path));
        Directory.CreateDirectory(aside);
        present.ForEach(name => File.Move(Path.Combine(folder, name), Path.Combine(aside, name)));
        return aside;
    }

    private void WriteLines(Func<string, string> pathOf)
    {
        RowWriter.WriteCsvFile(pathOf("lines.csv"), Columns, Rows());
        if (crs is null)
        {
            return;
        }

        using (var package = new VectorWriter(pathOf("lines.gpkg")))
        {
            package.WriteLayer("lines", crs, OgcGeometryType.LineString, Fields, plan.Route.Select(line =>
                ((Geometry?)Wkb.Read(line.GeomWkb!), Row(line))));
            package.WriteLayer(
                "strips", crs, null, Fields[..2],
                plan.Lines.Zip(plan.Route, (line, leg) => ((Geometry?)plan.StripOf(line), Row(leg)[..2])));
            package.Complete();
        }

        var gpx = new GpxFile(plan.Route);
        using (var kml = new VectorWriter(pathOf("lines.kml")))
        {
            kml.WriteLayer(
                $"Survey lines {plan.Summary.Year}", Crs.Wgs84, OgcGeometryType.LineString, [new("Name", typeof(string)), .. Fields],
                plan.Route.Select(line => ((Geometry?)InDegrees(line), (object?[])[gpx.LineName(line), .. Row(line)])));
            kml.Complete();
        }

        gpx.Write(pathOf("lines.gpx"), InDegrees);
    }

    private LineString InDegrees(PlanLine line)
    {
        var shape = (LineString)Densifier.Densify(Wkb.Read(line.GeomWkb!), WaypointMetres);
        return Reprojection.Between(crs!, Crs.Wgs84).Apply(shape)
            ? shape
            : throw new InputException(
                $"Transect {line.TransectId} reaches beyond the area of {crs}. Shorten the strips with transects.length_m.");
    }

    private object?[] Row(PlanLine line)
    {
        var degrees = crs is null ? null : InDegrees(line);
        return
        [
            line.FlightOrder, line.TransectId, line.InclusionProbability, line.Weight, line.Kept, line.LengthKm, line.FerryKm,
            line.Hours, line.Cost, degrees?.StartPoint.Y, degrees?.StartPoint.X, degrees?.EndPoint.Y, degrees?.EndPoint.X,
        ];
    }
}
