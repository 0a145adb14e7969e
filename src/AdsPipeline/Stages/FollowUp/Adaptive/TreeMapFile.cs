using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Sources;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Model.Trees;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.FollowUp.Adaptive;

/// <summary>
/// Reads dead trees from a user's table of points, file of crowns or survey file. Of classed crowns, the red ones count.
/// </summary>
/// <param name="agent">Null for every feature.</param>
/// <param name="year">Null for the latest.</param>
internal sealed class TreeMapFile(OpenSource source, Agent? agent, int? year, Action<string> warn)
{
    private const string Trees = "trees|tree_count|count|num_trees|aerial_trees";
    private const int SampledFeatures = 2000;

    private readonly SourceFile file = source.File;

    public TreeMap Read()
    {
        if (source.Vectors.Count == 0)
        {
            return source.Tables is [var table]
                ? ReadTable(table)
                : throw new InputException($"{file.Name}: must hold one raster, map or table.");
        }

        var layers = source.Layers();
        return layers is [var only] && only.Layer.FieldIndex("class") >= 0 && only.Layer.FieldIndex(Trees.Split('|')) < 0
            && only.Layer.Read(only.Layer.FieldIndex("class")).All(crown => RedTrees($"{crown.Values[0]}") is not null)
            ? ReadCrowns(only.Layer, only.Name)
            : ReadSurvey();
    }

    private static double Count(UserRow row) =>
        (row.OptionalCount(Trees) ?? row.Number(Trees)) is >= 0 and <= RasterCounts.MostTrees and var trees
            ? trees
            : throw row.Error(Trees, "a count must be from 0 to a billion. Correct it.");

    private static double? RedTrees(string crownClass) => crownClass.Trim().ToLowerInvariant() switch
    {
        "red" => 1,
        "green" or "grey" or "gray" => 0,
        _ => null,
    };

    /// <summary>The source's own system where it is in metres and true to area; otherwise an equal-area one.</summary>
    private static Crs Metric(Crs stated, List<Geometry> sample, string place)
    {
        var toDegrees = Reprojection.Between(stated, Crs.Wgs84);
        var centres = sample.Select(shape => toDegrees.Apply(shape.Coordinate.X, shape.Coordinate.Y))
            .Where(point => Math.Abs(point.Y) <= 90).ToList();
        var isFit = stated is { IsProjected: true, MetresPerUnit: 1 }
            && Math.Abs(Projections.WorstAreaScale(stated, TreeMap.Around(sample)) - 1) <= MappedCounts.AreaTolerance;
        return isFit || sample.Count == 0 ? stated
            : centres.Count > 0 ? Projections.EqualAreaAround(centres)
            : throw new InputException($"{place}: its coordinates are not valid in {stated}. Give the right system with --crs or `crs`.");
    }

    private TreeMap ReadTable(SourcePart part)
    {
        var table = UserTable.Read(part.Path, "x|easting|longitude|lon", "y|northing|latitude|lat");
        RefuseAgent();
        var rows = table.Rows.ToList();
        if (table.Has("year") || year is not null)
        {
            var chosen = ChooseYear(rows.Select(row => row.Year("year")));
            rows.RemoveAll(row => row.Year("year") != chosen);
        }

        double TreesOf(UserRow row) =>
            table.Has(Trees) ? Count(row)
            : table.Has("class") ? RedTrees(row.Text("class")) ?? throw row.Error("class", "a crown is red, green or grey. Correct it.")
            : 1;

        if (!table.Has(Trees) && !table.Has("class"))
        {
            warn($"{part.Name} has no column named trees or class, so each row counts as one tree.");
        }

        var points = rows.ConvertAll(row => new MappedTrees(new Point(row.Number("x"), row.Number("y")), TreesOf(row)));
        var stated = file.Settings.Crs is { } given ? Crs.Parse(given) : table.Has("x|easting") ? null : Crs.Wgs84;
        if (stated is null && new Envelope(-180, 180, -90, 90).Contains(TreeMap.Around(points.Select(point => point.Shape))))
        {
            warn($"{part.Name} has no coordinate system, so x and y are taken as metres. If they are degrees, give --crs EPSG:4326.");
        }

        return Place(points, stated, part.Name);
    }

    private TreeMap ReadCrowns(VectorLayer layer, string name)
    {
        RefuseAgent();
        var crowns =
            from crown in layer.Read(layer.FieldIndex("class"))
            let shape = FeatureConverter.Parse(crown.Wkb).Shape
            select shape is { IsEmpty: false }
                ? new MappedTrees(new Point(shape.EnvelopeInternal.Centre), RedTrees($"{crown.Values[0]}"))
                : throw new InputException($"{name}, feature {crown.Id}: has no geometry. Remove it.");
        return Place([.. crowns], file.CrsOf(layer.Crs, name), name);
    }

    private static TreeMap Place(List<MappedTrees> points, Crs? stated, string name)
    {
        var crs = stated is null ? null : Metric(stated, [.. points.Take(SampledFeatures).Select(point => point.Shape)], name);
        if (crs is not null && points.Find(point => !Reprojection.Between(stated!, crs).Apply(point.Shape)) is { } lost)
        {
            throw new InputException(
                $"{name}: the point {lost.Shape.Coordinate} is not valid in {stated}. Correct it, or the coordinate system.");
        }

        return new(name, crs, points, TreeMap.Around(points.Select(point => point.Shape)));
    }

    private TreeMap ReadSurvey()
    {
        // Features without a year are wanted too, and the converter would leave them out.
        var settings = new SurveySource { Crs = file.Settings.Crs, Year = FileYear.Of(file) ?? year ?? SurveySource.FirstYear };
        var found = SurveyLayer.Of(source, isSurveyed: false);
        var layers =
            found.Count == 1 ? [found[0] with { Role = LayerRole.Damage }] : found.FindAll(layer => layer.Role == LayerRole.Damage);
        Crs? crs = null;
        var (observations, leftOut) = (new List<DamageObservation>(), 0);
        foreach (var layer in layers)
        {
            var shapes = layer.Read().Take(SampledFeatures).Select(feature => FeatureConverter.Parse(feature.Wkb).Shape);
            if (shapes.OfType<Geometry>().Where(shape => !shape.IsEmpty).ToList() is not { Count: > 0 } sample)
            {
                continue;
            }

            crs ??= Metric(file.CrsOf(layer.StatedCrs, layer.Place), sample, layer.Place);
            var converter = new FeatureConverter(file with { Settings = settings }, layer, crs, layer.Name);
            var features = layer.Read().Select(converter.Convert).ToList();
            observations.AddRange(features.SelectMany(feature => feature.Observations));
            leftOut += features.Count(feature => !feature.IsStored);
        }

        if (observations.Count == 0)
        {
            throw new InputException($"{file.Name}: holds no damage points or polygons. `adspipe inspect` shows how it is read.");
        }

        if (leftOut > 0)
        {
            warn($"{file.Name}: {leftOut:N0} features have no usable geometry or observation, and are left out.");
        }

        var chosen = ChooseYear(observations.Select(row => row.Year));
        return TreeMap.OfSurvey(file.Name, crs!, DamageFeature.Group(observations.FindAll(row => row.Year == chosen)), agent ?? Agent.All);
    }

    private int ChooseYear(IEnumerable<int> present)
    {
        var years = present.Distinct().Order().ToList();
        if (year is null && years.Count > 1)
        {
            warn($"{file.Name} holds {years.Count} years; {years[^1]} is used. Choose another with --year or `year`.");
        }

        return year is null ? years.LastOrDefault()
            : years.Contains(year.Value) ? year.Value
            : throw new InputException($"{file.Name}: has nothing for {year}. Its years are {string.Join(", ", years)}.");
    }

    private void RefuseAgent()
    {
        if (agent is not null && agent != Agent.All)
        {
            throw new InputException(
                $"{file.Name}: an agent can be chosen only in a survey map. Leave the agent out, or filter the file first.");
        }
    }
}
